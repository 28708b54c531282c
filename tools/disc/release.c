#include "tools/disc/release.h"

#include "emu/base/resource.h"
#include "emu/devices/disc.h"
#include "tools/disc/directory.h"

#include <string.h>

const char *const release_wanteds[] = {"knight", "thrifty", "split", NULL};

static GVariant *release_parts(void)
{
    const Resource *resource = resource_find(RELEASE_RESOURCE);
    return g_variant_ref_sink(g_variant_new_from_data(G_VARIANT_TYPE(RELEASE_TYPE), resource->data,
                                                      resource->size, TRUE, NULL, NULL));
}

GPtrArray *release_module_names(void)
{
    g_autoptr(GVariant) parts = release_parts();
    GPtrArray *names = g_ptr_array_new();
    GVariantIter iterator;
    g_variant_iter_init(&iterator, parts);
    for (const char *key; g_variant_iter_next(&iterator, "{&s*}", &key, NULL);) {
        if (key[0] != '/')
            g_ptr_array_add(names, g_strdup(key));
    }
    return names;
}

static GBytes *release_part(const char *key)
{
    g_autoptr(GVariant) parts = release_parts();
    g_autoptr(GVariant) part = g_variant_lookup_value(parts, key, NULL);
    return part != NULL ? g_variant_get_data_as_bytes(part) : NULL;
}

Program *release_program(const char *key)
{
    g_autoptr(GBytes) object = release_part(key);
    if (object == NULL)
        return NULL;
    return program_from_object(key, g_bytes_get_data(object, NULL), g_bytes_get_size(object), NULL);
}

Medium *release_disc(void)
{
    const size_t record_bytes = BYTES_PER_WORD + BYTES_PER_SECTOR;
    g_autoptr(GBytes) sectors = release_part(RELEASE_SECTORS);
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
