/* Disc images, what is put on them, and the manifest of the system part. */
#include "emu/base/file.h"
#include "tests/fuzz/computers.h"
#include "tools/disc/check.h"
#include "tools/disc/import.h"
#include "tools/disc/listing.h"
#include "tools/disc/manifest.h"
#include "tools/disc/reading.h"

#include <fcntl.h>
#include <unistd.h>

static const char little_program[] = "V0; PROGRAM; ZERO; OUT; FINISH;";

static bool put_file(Image *image, const char *name, Input contents, Import import, GError **error)
{
    g_autofree char *path = input_file(contents, name);
    import.path = path;
    return import_file(image, &import, error);
}

static void put_text(Image *image, const char *name, const char *owner, const char *text)
{
    put_file(image, name, input_of_text(text), (Import){.owner = owner}, NULL);
}

/* Always the same image, put back as it was. It has a few files, and no system part. */
static Image *good_image(void)
{
    static Image *image;
    static Medium *contents;
    if (image == NULL) {
        g_autoptr(Medium) empty = medium_new(IMAGE_SECTORS, IMAGE_SECTOR_WORDS);
        directory_format(empty);
        image = memory_image(empty);
        put_text(image, "notes", "ada", "Some notes,\r\nwith an é.\r\n");
        put_text(image, "sums.k3", "ada", little_program);
        put_text(image, "more", NULL, "More.\n");
        contents = medium_copy(image_medium(image));
    }
    medium_restore(image_medium(image), contents);
    return image;
}

static uint32_t choose_written_sector(Input *input)
{
    static GArray *written;
    if (written == NULL) {
        written = g_array_new(FALSE, FALSE, sizeof(uint32_t));
        const Medium *disc = image_medium(good_image());
        for (uint32_t sector = 0; medium_next_written(disc, &sector); sector++)
            g_array_append_val(written, sector);
    }
    return g_array_index(written, uint32_t, input_take(input, 1) % written->len);
}

/* A disc that is passed as safe to add to must be as safe afterwards. */
static bool use_image(Image *image, GError **error)
{
    g_ptr_array_unref(volume_faults(image));
    g_free(volume_listing(image_medium(image)));
    g_autoptr(GArray) files = files_list(image_medium(image));
    for (guint i = 0; i < files->len; i++) {
        const Entry *file = &g_array_index(files, Entry, i);
        g_bytes_unref(files_get(image, file, NULL));
        program_free(files_program(image_medium(image), file));
    }
    if (!volume_verify(image, error))
        return false;
    put_text(image, "notes", "ada", "New notes.\n");
    volume_verify(image, error);
    g_assert_no_error(*error);
    return true;
}

/* The input is a list of changes to words, beneath the checksums. */
static bool damage_words(Input input, GError **error)
{
    Image *image = good_image();
    while (input.size > 0) {
        const uint32_t sector = choose_written_sector(&input);
        Word words[IMAGE_SECTOR_WORDS];
        memcpy(words, medium_read(image_medium(image), sector), sizeof words);
        Word *word = &words[input_take(&input, 1) % IMAGE_SECTOR_WORDS];
        *word ^= input_take(&input, 1 + input_take(&input, 1) % SYLLABLES_PER_WORD);
        medium_write(image_medium(image), sector, words);
    }
    return use_image(image, error);
}

static void damage_once(int descriptor, Input *input)
{
    enum {
        CUT,
        IN_HEADER,
        ANYWHERE,
        WAYS = 8
    };
    const uint64_t way = input_take(input, 1) % WAYS;
    off_t place = (off_t)(input_take(input, way == IN_HEADER ? 1 : 4) % (IMAGE_BYTES + 1U));
    if (way > ANYWHERE)
        place = IMAGE_HEADER_BYTES + (off_t)choose_written_sector(input) * IMAGE_SLOT_BYTES +
                place % IMAGE_SLOT_BYTES;
    const uint8_t byte = (uint8_t)input_take(input, 1);
    const bool done =
        way == CUT ? ftruncate(descriptor, place) == 0 : pwrite(descriptor, &byte, 1, place) == 1;
    g_assert(done);
}

/* The input is a list of changes to the bytes and the length of the file. */
static bool damage_file(Input input, GError **error)
{
    g_autofree char *path = input_file(input_of_text(""), "damaged.disc");
    image_create(path, image_medium(good_image()), true, NULL);
    const int descriptor = open(path, O_WRONLY);
    while (input.size > 0)
        damage_once(descriptor, &input);
    close(descriptor);
    g_autoptr(Image) image = volume_open(path, IMAGE_READ, error);
    return image != NULL && use_image(image, error);
}

/* The first byte chooses the file's name, and how it is put. */
static void sow_files(Seeds *seeds)
{
    sow_text(seeds, "0Some text,\r\n\xE9\ta");
    sow_text(seeds, "1V0; PROGRAM; ZERO; OUT; FINISH;");
    sow_text(seeds, "2int main(void) { return 0; }");
    g_autoptr(GBytes) tape = program_to_tape(exercise_program());
    g_autoptr(GBytes) object = program_to_object(&(Program){
        .words = exercise_program()->words, .word_count = B_BLOCK_WORDS, .store_words = 64});
    GBytes *const binaries[] = {tape, object};
    for (size_t i = 0; i < G_N_ELEMENTS(binaries); i++) {
        const Input file = input_of_bytes(binaries[i]);
        GString *seed = g_string_new("0");
        g_string_append_len(seed, (const char *)file.bytes, (gssize)file.size);
        sow_bytes(seeds, g_string_free_to_bytes(seed));
    }
}

/* What is put can be got, byte for byte, and leaves the disc sound. */
static bool import(Input input, GError **error)
{
    static const char *const names[] = {"file", "file.k3", "file.c"};
    const uint64_t choices = input_take(&input, 1);
    const Import how = {.store_words = choices & 0x80 ? 100 : 0};
    Image *image = good_image();
    if (!put_file(image, names[choices % G_N_ELEMENTS(names)], input, how, error))
        return false;
    Title title;
    Found found;
    g_autoptr(GBytes) got = NULL;
    if (volume_verify(image, error) && title_parse("file", NULL, &title, error) &&
        files_find(image, title, &found, error))
        got = files_get(image, &found.entry, error);
    g_assert_no_error(*error);
    g_assert(input_equal(input_of_bytes(got), input));
    return true;
}

static void sow_manifest(Seeds *seeds)
{
    sow_text(seeds, "# a remark\nboot BOOT b.k3\n");
    sow_text(seeds, "job J priority=9 space=#7 stack=64 pure stretches -DN=1 *.c\n");
    sow_words(seeds, "resident service command knight split FILER TSD");
}

/* Its sources are looked for in a folder of our own, which it cannot leave without a slash. */
static bool build_manifest(Input input, GError **error)
{
    static char *folder;
    if (folder == NULL) {
        folder = g_build_filename(g_getenv("SCRATCH"), "sources", NULL);
        g_mkdir_with_parents(folder, 0700);
        g_free(input_file(input_of_text("BARE; PROGRAM; ZERO; FINISH;"), "sources/b.k3"));
        g_free(input_file(input_of_text("int main(void) { return 0; }"), "sources/j.c"));
    }
    g_autofree char *text = input_text(input, error);
    g_autofree char *home = g_get_current_dir();
    if (text == NULL || (chdir(folder) != 0 && !fail_errno(error, folder)))
        return false;
    g_autoptr(GBytes) built = manifest_build("input", g_strdelimit(text, "/", '_'), error);
    if (chdir(home) != 0)
        g_error("%s has gone", home);
    return built != NULL;
}

const FuzzTarget disc_targets[] = {
    {"disc", sow_changes, damage_words, .longest = 100, .short_run = 40},
    {"disc-file", sow_changes, damage_file, .longest = 60, .short_run = 6},
    {"import", sow_files, import, .longest = 1000, .short_run = 20},
    {"manifest", sow_manifest, build_manifest, .longest = 200, .short_run = 10},
    {0},
};
