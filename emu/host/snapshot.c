#include "emu/host/snapshot.h"

#include "emu/base/file.h"
#include "emu/host/computer_private.h"
#include "emu/host/stored_fields.h"

#include <zlib.h>

#define MAGIC "KDF9SNAP"

/* The purpose; and by name each part's fields, its medium (sector words, the numbers of the written
 * sectors, their words) and whatever else it saves. */
#define PART_TYPE     "(a{sv}(uauat)ay)"
#define CONTENTS_TYPE "(sa{s" PART_TYPE "})"

enum {
    FORMAT = 1
};

/* Little-endian, like the contents, which follow it deflated. */
typedef struct {
    char magic[8];
    uint32_t format;
    uint32_t packed_size, size;
    uint32_t checksum; /* of the packed contents */
} Heading;

static GVariant *store_medium(const Medium *medium)
{
    const uint32_t sector_words = medium != NULL ? medium_sector_words(medium) : 0;
    g_autoptr(GArray) sectors = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    g_autoptr(GArray) words = g_array_new(FALSE, FALSE, sizeof(uint64_t));
    for (uint32_t sector = 0; medium != NULL && medium_next_written(medium, &sector); sector++) {
        g_array_append_val(sectors, sector);
        g_array_append_vals(words, medium_read(medium, sector), sector_words);
    }
    return g_variant_new(
        "(u@au@at)", sector_words,
        g_variant_new_fixed_array(G_VARIANT_TYPE_UINT32, sectors->data, sectors->len, 4),
        g_variant_new_fixed_array(G_VARIANT_TYPE_UINT64, words->data, words->len, 8));
}

static GVariant *store_part(const Part *part, bool with_medium)
{
    g_autoptr(GBytes) saved = part->save != NULL ? part->save(part->context) : g_bytes_new("", 0);
    return g_variant_new("(@a{sv}@(uauat)@ay)", fields_store(part->fields, part->state),
                         store_medium(with_medium ? part->medium : NULL),
                         g_variant_new_from_bytes(G_VARIANT_TYPE_BYTESTRING, saved, TRUE));
}

/* A part with nothing to keep, such as a monitor, need not be there when the snapshot is read. */
static GVariant *store_parts(const Computer *computer, bool with_media)
{
    GVariantBuilder parts;
    g_variant_builder_init(&parts, G_VARIANT_TYPE("a{s" PART_TYPE "}"));
    const Part *part;
    for (unsigned i = 0; (part = computer_nth_part(computer, i)) != NULL; i++) {
        if (part->fields != NULL || part->medium != NULL || part->save != NULL)
            g_variant_builder_add(&parts, "{s@" PART_TYPE "}", part->name,
                                  store_part(part, with_media));
    }
    return g_variant_builder_end(&parts);
}

static GVariant *little_endian(GVariant *value)
{
    g_autoptr(GVariant) held = g_variant_ref_sink(value);
    return G_BYTE_ORDER == G_LITTLE_ENDIAN ? g_variant_ref(held) : g_variant_byteswap(held);
}

GBytes *snapshot_to_bytes(const Computer *computer)
{
    g_autoptr(GVariant) contents = little_endian(
        g_variant_new("(s@a{s" PART_TYPE "})", computer->purpose, store_parts(computer, true)));
    const size_t size = g_variant_get_size(contents);
    uLongf packed_size = compressBound(size);
    uint8_t *file = g_malloc(sizeof(Heading) + packed_size);
    uint8_t *packed = file + sizeof(Heading);
    if (compress2(packed, &packed_size, g_variant_get_data(contents), size, Z_BEST_SPEED) != Z_OK)
        g_error("there is no memory for the snapshot");

    Heading heading = {.format = GUINT32_TO_LE(FORMAT),
                       .packed_size = GUINT32_TO_LE((uint32_t)packed_size),
                       .size = GUINT32_TO_LE((uint32_t)size),
                       .checksum = GUINT32_TO_LE((uint32_t)crc32_z(0, packed, packed_size))};
    memcpy(heading.magic, MAGIC, sizeof heading.magic);
    memcpy(file, &heading, sizeof heading);
    return g_bytes_new_take(file, sizeof(Heading) + packed_size);
}

bool snapshot_save(const Computer *computer, const char *path, GError **error)
{
    g_autoptr(GBytes) bytes = snapshot_to_bytes(computer);
    return file_write_bytes(path, bytes, error);
}

static bool unpack(const char *name, const uint8_t *file, size_t size, GVariant **contents,
                   GError **error)
{
    Heading heading;
    if (size == 0 || memcmp(file, MAGIC, MIN(size, sizeof heading.magic)) != 0)
        return fail_input(error, "%s: this is not a kdf9 snapshot", name);
    if (size < sizeof heading)
        return fail_input(error, "%s: the snapshot has been cut short", name);
    memcpy(&heading, file, sizeof heading);
    if (GUINT32_FROM_LE(heading.format) != FORMAT) {
        return fail_input(error, "%s: the snapshot has format %u, which needs a later kdf9", name,
                          GUINT32_FROM_LE(heading.format));
    }
    const uint8_t *packed = file + sizeof heading;
    const size_t packed_size = size - sizeof heading;
    if (packed_size < GUINT32_FROM_LE(heading.packed_size))
        return fail_input(error, "%s: the snapshot has been cut short", name);

    uLongf length = GUINT32_FROM_LE(heading.size);
    if (packed_size != GUINT32_FROM_LE(heading.packed_size) || length > SNAPSHOT_LIMIT_BYTES ||
        crc32_z(0, packed, packed_size) != GUINT32_FROM_LE(heading.checksum))
        return fail_input(error, "%s: the snapshot is damaged: its checksum is wrong", name);
    uint8_t *data = g_try_malloc(length + 1);
    if (data == NULL)
        return fail_input(error, "%s: there is not enough memory to unpack the snapshot", name);
    g_autoptr(GBytes) bytes = g_bytes_new_take(data, length);
    if (uncompress(data, &length, packed, packed_size) != Z_OK ||
        length != GUINT32_FROM_LE(heading.size))
        return fail_input(error, "%s: the snapshot is damaged: it cannot be unpacked", name);
    *contents =
        little_endian(g_variant_new_from_bytes(G_VARIANT_TYPE(CONTENTS_TYPE), bytes, FALSE));
    return g_variant_is_normal_form(*contents) ||
           fail_input(error, "%s: the snapshot is damaged: its contents are malformed", name);
}

/* A new medium of the same shape as `model`, or NULL if what is stored does not fit that. */
static Medium *read_medium(const Medium *model, GVariant *stored)
{
    uint32_t sector_words;
    g_autoptr(GVariant) stored_sectors = NULL;
    g_autoptr(GVariant) stored_words = NULL;
    g_variant_get(stored, "(u@au@at)", &sector_words, &stored_sectors, &stored_words);
    size_t count, word_count;
    const uint32_t *sectors = g_variant_get_fixed_array(stored_sectors, &count, 4);
    const uint64_t *words = g_variant_get_fixed_array(stored_words, &word_count, 8);
    if (sector_words != medium_sector_words(model) || word_count != count * sector_words)
        return NULL;
    g_autoptr(Medium) medium = medium_new(medium_sectors(model), sector_words);
    for (size_t i = 0; i < count; i++) {
        const uint64_t *sector = words + i * sector_words;
        if (sectors[i] >= medium_sectors(model) || !words_are_sound(sector, sector_words))
            return NULL;
        medium_write(medium, sectors[i], sector);
    }
    return g_steal_pointer(&medium);
}

static bool load_state(const AddedPart *added, GVariant *stored)
{
    const Part *part = &added->part;
    if (part->size > 0)
        memcpy(part->state, added->first_state, part->size);
    if (stored == NULL)
        return true;
    g_autoptr(GVariant) fields = g_variant_get_child_value(stored, 0);
    g_autoptr(GVariant) extra = g_variant_get_child_value(stored, 2);
    g_autoptr(GBytes) saved = g_variant_get_data_as_bytes(extra);
    return fields_load(part->fields, part->state, fields) &&
           (part->load == NULL || part->load(part->context, saved));
}

/* Gives the name of the first part that could not be loaded, or NULL. */
static const char *load_states(Computer *computer, GVariant *parts)
{
    for (unsigned i = 0; i < computer->parts->len; i++) {
        const AddedPart *added = computer->parts->pdata[i];
        g_autoptr(GVariant) stored = g_variant_lookup_value(parts, added->part.name, NULL);
        if (!load_state(added, stored))
            return added->part.name;
    }
    return NULL;
}

/* Likewise, making a table from each part to its new medium. */
static const char *read_media(const Computer *computer, GVariant *parts, GHashTable *media)
{
    const Part *part;
    for (unsigned i = 0; (part = computer_nth_part(computer, i)) != NULL; i++) {
        g_autoptr(GVariant) stored = g_variant_lookup_value(parts, part->name, NULL);
        if (stored == NULL || part->medium == NULL)
            continue;
        g_autoptr(GVariant) stored_medium = g_variant_get_child_value(stored, 1);
        Medium *medium = read_medium(part->medium, stored_medium);
        if (medium == NULL)
            return part->name;
        g_hash_table_insert(media, part->medium, medium);
    }
    return NULL;
}

static bool check_fit(const Computer *computer, const char *name, const char *purpose,
                      GVariant *parts, GError **error)
{
    if (strcmp(purpose, computer->purpose) != 0) {
        return fail_input(error, "%s: the snapshot is of 'kdf9 %.16s', not of 'kdf9 %s'", name,
                          purpose, computer->purpose);
    }
    GVariantIter iterator;
    g_variant_iter_init(&iterator, parts);
    for (const char *part; g_variant_iter_next(&iterator, "{&s*}", &part, NULL);) {
        if (computer_part(computer, part) == NULL)
            return fail_input(error, "%s: the snapshot needs %.16s, which is not here", name, part);
    }
    g_autoptr(GVariant) machine = g_variant_lookup_value(parts, "machine", NULL);
    return machine != NULL || fail_input(error, "%s: the snapshot holds no machine", name);
}

static void install_medium(void *old, void *medium, G_GNUC_UNUSED void *context)
{
    medium_restore(old, medium);
}

bool snapshot_from_bytes(Computer *computer, const char *name, const void *data, size_t size,
                         GError **error)
{
    g_autoptr(GVariant) contents = NULL;
    if (!unpack(name, data, size, &contents, error))
        return false;
    const char *purpose;
    g_autoptr(GVariant) parts = NULL;
    g_variant_get(contents, "(&s*)", &purpose, &parts);
    if (!check_fit(computer, name, purpose, parts, error))
        return false;

    /* The media change last, because a disc may be writing through to its image. */
    g_autoptr(GHashTable) media =
        g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)medium_free);
    g_autoptr(GVariant) before = g_variant_ref_sink(store_parts(computer, false));
    const char *unsound = read_media(computer, parts, media);
    if (unsound == NULL)
        unsound = load_states(computer, parts);
    if (unsound != NULL) {
        load_states(computer, before);
        return fail_input(error, "%s: the snapshot's record of %s is not valid", name, unsound);
    }
    g_hash_table_foreach(media, install_medium, NULL);
    history_forget(computer);
    computer_announce_jump(computer);
    return true;
}

bool snapshot_restore(Computer *computer, const char *path, GError **error)
{
    g_autoptr(GBytes) bytes = file_read(path, SNAPSHOT_LIMIT_BYTES, error);
    return bytes != NULL && snapshot_from_bytes(computer, path, g_bytes_get_data(bytes, NULL),
                                                g_bytes_get_size(bytes), error);
}
