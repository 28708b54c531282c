/* Snapshots. Packing a whole computer is slow, so the file's form is fuzzed with a very small one,
 * and the parts' checks of their state are fuzzed with no file. */
#include "emu/devices/drum.h"
#include "emu/host/snapshot.h"
#include "tests/fuzz/computers.h"

#include <zlib.h>

/* ---- The file, as in docs/snapshots.md. The input is the bits that are to be wrong in the
 * heading, and then the contents. ---- */

enum {
    MAGIC_BYTES = 8,
    HEADING_BYTES = 24,
    DRUM_BUFFER = 14,
};

static void sow_snapshots(Seeds *seeds)
{
    g_autoptr(GVariant) contents = g_variant_ref_sink(g_variant_new_parsed(
        "('run', {'machine': ({'now': <[uint64 5]>, 'test': <[byte 1]>, 'ba': <[uint16 0]>,"
        "                      'core': <[uint64 33, 7]>, 'phu': <[{'held': <[byte 0]>}]>},"
        "                     (uint32 0, @au [], @at []), @ay []),"
        "         'DR0': ({}, (128, [3], %@at), [])})",
        g_variant_new_fixed_array(G_VARIANT_TYPE_UINT64, (Word[128]){1}, 128, sizeof(Word))));
    GByteArray *seed =
        g_byte_array_append(g_byte_array_new(), (uint8_t[HEADING_BYTES]){0}, HEADING_BYTES);
    g_byte_array_append(seed, g_variant_get_data(contents), (guint)g_variant_get_size(contents));
    sow_bytes(seeds, g_byte_array_free_to_bytes(seed));
}

static GBytes *pack(Input input)
{
    const Input faults = {input.bytes, MIN(input.size, HEADING_BYTES)};
    const Input contents = {input.bytes + faults.size, input.size - faults.size};
    uLongf packed_size = compressBound(contents.size);
    uint8_t *file = g_malloc(HEADING_BYTES + packed_size), *packed = file + HEADING_BYTES;
    compress2(packed, &packed_size, contents.bytes, contents.size, Z_NO_COMPRESSION);
    const uint32_t numbers[] = {GUINT32_TO_LE(1), GUINT32_TO_LE((uint32_t)packed_size),
                                GUINT32_TO_LE((uint32_t)contents.size),
                                GUINT32_TO_LE((uint32_t)crc32_z(0, packed, packed_size))};
    memcpy(file, (char[MAGIC_BYTES]){"KDF9SNAP"}, MAGIC_BYTES);
    memcpy(file + MAGIC_BYTES, numbers, sizeof numbers);
    for (size_t i = 0; i < faults.size; i++)
        file[i] ^= faults.bytes[i];
    const size_t size = contents.size > 0 ? HEADING_BYTES + packed_size : faults.size;
    return g_bytes_new_take(g_realloc(file, size), size);
}

static bool restore_file(Input input, GError **error)
{
    static Computer *computer;
    static Bookmark *start;
    if (computer == NULL) {
        computer = computer_new("run");
        computer_attach(computer, device_new(&drum_type, 0, DRUM_BUFFER, NULL));
        start = bookmark_new(computer);
    }
    g_autoptr(GBytes) packed = pack(input);
    const Input file = input_of_bytes(packed);
    if (!snapshot_from_bytes(computer, "input", file.bytes, file.size, error)) {
        g_assert_cmpstr(bookmark_difference(start, computer), ==, NULL);
        return false;
    }
    run_briefly(computer, 100);
    bookmark_restore(start, computer);
    return true;
}

/* ---- The state. The input is a list of changes, each to a number in some part. ---- */

static const Field *choose_field(const Field fields[], Input *input)
{
    size_t count = 1;
    while (fields[count].name != NULL)
        count++;
    return &fields[input_take(input, 1) % count];
}

/* Small numbers, and those at the ends of the range, are the likeliest to matter. */
static uint64_t choose_value(const Field *field, Input *input)
{
    const uint64_t form = input_take(input, 1);
    const uint64_t value = input_take(input, 1 + form % field->size);
    if (field->is_bool)
        return value % 2;
    return (form & 0x40 ? ~value : value) ^ (form >> 7 << (8 * field->size - 1));
}

static void change_field(const Field fields[], uint8_t *state, Input *input)
{
    const Field *field = choose_field(fields, input);
    const uint64_t index = input_take(input, field->count > 256 ? 2 : field->count > 1);
    uint8_t *place = state + field->offset + index % field->count * field->size;
    if (field->members != NULL) {
        change_field(field->members, place, input);
        return;
    }
    const uint64_t value = choose_value(field, input);
    const size_t unused = G_BYTE_ORDER == G_BIG_ENDIAN ? sizeof value - field->size : 0;
    memcpy(place, (const uint8_t *)&value + unused, field->size);
}

static void change_medium(Medium *medium, Input *input)
{
    const uint32_t sector = (uint32_t)input_take(input, 1) % medium_sectors(medium);
    Word words[MEDIUM_MOST_SECTOR_WORDS];
    memcpy(words, medium_read(medium, sector), medium_sector_words(medium) * sizeof(Word));
    const uint64_t index = input_take(input, 1) % medium_sector_words(medium);
    words[index] = input_take(input, SYLLABLES_PER_WORD);
    medium_write(medium, sector, words);
}

static GPtrArray *what_parts_save(const Computer *computer)
{
    GPtrArray *saved = g_ptr_array_new();
    const Part *part;
    while ((part = computer_nth_part(computer, saved->len)) != NULL)
        g_ptr_array_add(saved, part->save != NULL ? part->save(part->context) : g_bytes_new("", 0));
    return saved;
}

/* As a snapshot with these changes would be taken in. */
static bool load_changes(Computer *computer, const GPtrArray *saved, Input input, GError **error)
{
    while (input.size > 0) {
        const uint64_t choice = input_take(&input, 1);
        const Part *part = computer_nth_part(computer, (unsigned)(choice % 128 % saved->len));
        if (choice >= 128 && part->medium != NULL)
            change_medium(part->medium, &input);
        else if (part->fields != NULL && part->fields->name != NULL)
            change_field(part->fields, part->state, &input);
    }
    for (guint i = 0; i < saved->len; i++) {
        const Part *part = computer_nth_part(computer, i);
        if (part->load != NULL && !part->load(part->context, saved->pdata[i]))
            return fail_input(error, "the record of %s is not valid", part->name);
    }
    g_autoptr(GArray) changed = bookmark_new(computer);
    bookmark_restore(changed, computer);
    return true;
}

static bool change_run(Input input, GError **error)
{
    static Run *run;
    static Bookmark *start;
    static GPtrArray *saved;
    if (run == NULL) {
        run = exercise_new(exercise_program(), NULL, NULL);
        g_assert(run_briefly(run_computer(run), 40) != COMPUTER_FINISHED);
        start = bookmark_new(run_computer(run));
        saved = what_parts_save(run_computer(run));
    }
    bookmark_restore(start, run_computer(run));
    if (!load_changes(run_computer(run), saved, input, error))
        return false;
    exercise_run(run);
    return true;
}

static bool change_boot(Input input, GError **error)
{
    static GPtrArray *saved;
    Installation *installation = busy_installation();
    if (saved == NULL)
        saved = what_parts_save(installation->computer);
    if (!load_changes(installation->computer, saved, input, error))
        return false;
    installation_exercise(installation);
    return true;
}

const FuzzTarget snapshot_targets[] = {
    {"snapshot-file", sow_snapshots, restore_file, .longest = 1600, .short_run = 30},
    {"run-snapshot", sow_changes, change_run, .longest = 100, .short_run = 60},
    {"boot-snapshot", sow_changes, change_boot, .longest = 100, .short_run = 40},
    {0},
};
