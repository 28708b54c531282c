#include "tools/disc/release.h"

#include "emu/base/resource.h"
#include "emu/devices/disc.h"
#include "tools/disc/directory.h"

#include <string.h>

const char *const release_wanteds[] = {WANTED_NAMES, NULL};
_Static_assert(G_N_ELEMENTS(release_wanteds) - 1 <=
                   (SERVICE_SECTOR - RESIDENT_SECTOR) / SLOT_SECTORS,
               "the disc has no slot for another WANTED");

static GBytes *whole_release(void)
{
    const Resource *resource = resource_find(RELEASE_RESOURCE);
    return g_bytes_new_static(resource->data, resource->size);
}

/* They may have come from a file, so GLib is told not to trust them. */
static GVariant *as_parts(GBytes *parts)
{
    return g_variant_ref_sink(g_variant_new_from_bytes(G_VARIANT_TYPE(RELEASE_TYPE), parts, FALSE));
}

static GBytes *part_of(GBytes *parts, const char *key)
{
    g_autoptr(GVariant) table = as_parts(parts);
    g_autoptr(GVariant) part = g_variant_lookup_value(table, key, NULL);
    return part != NULL ? g_variant_get_data_as_bytes(part) : NULL;
}

Program *release_program_in(GBytes *modules, const char *key)
{
    g_autoptr(GBytes) object = part_of(modules, key);
    if (object == NULL)
        return NULL;
    return program_from_object(key, g_bytes_get_data(object, NULL), g_bytes_get_size(object), NULL);
}

Program *release_program(const char *key)
{
    g_autoptr(GBytes) whole = whole_release();
    return release_program_in(whole, key);
}

GBytes *release_modules(void)
{
    g_autoptr(GBytes) whole = whole_release();
    g_autoptr(GVariant) parts = as_parts(whole);
    GVariantBuilder modules;
    g_variant_builder_init(&modules, G_VARIANT_TYPE(RELEASE_TYPE));
    for (size_t i = 0; i < g_variant_n_children(parts); i++) {
        g_autoptr(GVariant) entry = g_variant_get_child_value(parts, i);
        const char *key;
        g_variant_get_child(entry, 0, "&s", &key);
        if (key[0] != '/')
            g_variant_builder_add_value(&modules, entry);
    }
    g_autoptr(GVariant) table = g_variant_ref_sink(g_variant_builder_end(&modules));
    return g_variant_get_data_as_bytes(table);
}

GPtrArray *release_names_in(GBytes *modules)
{
    g_autoptr(GVariant) table = as_parts(modules);
    GPtrArray *names = g_ptr_array_new();
    GVariantIter iterator;
    g_variant_iter_init(&iterator, table);
    for (char *key; g_variant_iter_next(&iterator, "{s*}", &key, NULL);)
        g_ptr_array_add(names, key);
    return names;
}

Medium *release_disc(void)
{
    const size_t record_bytes = BYTES_PER_WORD + BYTES_PER_SECTOR;
    g_autoptr(GBytes) whole = whole_release();
    g_autoptr(GBytes) sectors = part_of(whole, RELEASE_SECTORS);
    size_t size;
    const uint8_t *bytes = g_bytes_get_data(sectors, &size);

    Medium *disc = medium_new(FD_DRIVE_SECTORS, WORDS_PER_SECTOR);
    for (size_t done = 0; done < size; done += record_bytes) {
        Word record[1 + WORDS_PER_SECTOR];
        pack_bytes(record, bytes + done, record_bytes);
        write_sector(disc, record[0], record + 1);
    }
    directory_format(disc);
    return disc;
}

size_t release_catalogue(const Medium *disc, SystemProgram catalogue[CATALOGUE_LIMIT])
{
    read_words(disc, CATALOGUE_SECTOR, catalogue, CATALOGUE_LIMIT * WORDS_IN(SystemProgram));
    size_t count = 0;
    while (count < CATALOGUE_LIMIT && catalogue[count].sector != 0)
        count++;
    return count;
}

bool release_has_program(Name name)
{
    g_autoptr(Medium) disc = release_disc();
    SystemProgram catalogue[CATALOGUE_LIMIT];
    for (size_t i = 0, count = release_catalogue(disc, catalogue); i < count; i++) {
        if (name_equal(catalogue[i].name, name))
            return true;
    }
    return false;
}

bool release_is_installed(const Medium *disc)
{
    g_autoptr(Medium) ours = release_disc();
    return sector_is_same(disc, ours, STAMP_SECTOR);
}

void release_install(Medium *disc)
{
    static const Word no_stamp[WORDS_PER_SECTOR];
    g_autoptr(Medium) ours = release_disc();
    write_sector(disc, STAMP_SECTOR, no_stamp);
    for (Word sector = STAMP_SECTOR + 1; sector < HEAD_SECTOR; sector++) {
        if (!sector_is_same(disc, ours, sector))
            write_sector(disc, sector, read_sector(ours, sector));
    }
    write_sector(disc, STAMP_SECTOR, read_sector(ours, STAMP_SECTOR));
}
