#include "tools/disc/system_disc.h"

#include "tools/disc/check.h"
#include "tools/disc/files.h"
#include "tools/disc/release.h"

#include <string.h>

_Static_assert(STREAM_COMMAND_LENGTH < (STREAM_RECORD_WORDS - 1) * BYTES_PER_WORD,
               "a command and its ending fit a record");

struct SystemDisc {
    Image *image; /* or else */
    Medium *throwaway;
    Word wanted; /* the resident image's slot */
    Program *resident;
    GBytes *modules;       /* of the release that made the system part; NULL until it is needed */
    GHashTable *programs;  /* those that have been asked for, by a key; NULL if it has none */
    GPtrArray *superseded; /* earlier such tables, whose programs a monitor may still refer to */
};

static bool choose_wanted(SystemDisc *disc, const char *wanted, GError **error)
{
    while (release_wanteds[disc->wanted] != NULL &&
           strcmp(release_wanteds[disc->wanted], wanted) != 0)
        disc->wanted++;
    g_autofree char *key = g_strconcat(RELEASE_RESIDENT, wanted, NULL);
    disc->resident = release_program(key);
    return disc->resident != NULL ||
           fail_input(error, "there is no WANTED '%s': choose " WANTED_CHOICES, wanted);
}

static bool attach(SystemDisc *disc, const char *path, GError **error)
{
    disc->image = image_open(path, IMAGE_WRITE, error);
    if (disc->image == NULL || !volume_verify(disc->image, error))
        return false;
    Medium *medium = image_medium(disc->image);
    const GArray *damage = image_damage(disc->image);
    if (damage->len == 0 && release_is_installed(medium))
        return true;

    /* No file is in a damaged sector, and writing it again mends it. */
    release_install(medium);
    for (guint i = 0; i < damage->len; i++) {
        const uint32_t place = g_array_index(damage, uint32_t, i);
        medium_write(medium, place, medium_read(medium, place));
    }
    return image_flush(disc->image, error);
}

static GHashTable *programs_new(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)program_free);
}

SystemDisc *system_disc_open(const char *path, const char *wanted, GError **error)
{
    SystemDisc *disc = g_new0(SystemDisc, 1);
    disc->programs = programs_new();
    disc->superseded = g_ptr_array_new_with_free_func((GDestroyNotify)g_hash_table_unref);
    if (!choose_wanted(disc, wanted, error) || (path != NULL && !attach(disc, path, error))) {
        system_disc_close(disc);
        return NULL;
    }
    if (path == NULL)
        disc->throwaway = release_disc();
    return disc;
}

void system_disc_close(SystemDisc *disc)
{
    if (disc == NULL)
        return;
    g_hash_table_unref(disc->programs);
    g_ptr_array_unref(disc->superseded);
    g_bytes_unref(disc->modules);
    program_free(disc->resident);
    medium_free(disc->throwaway);
    image_close(disc->image);
    g_free(disc);
}

Medium *system_disc_medium(const SystemDisc *disc)
{
    return disc->image != NULL ? image_medium(disc->image) : disc->throwaway;
}

const Program *system_disc_resident(const SystemDisc *disc)
{
    return disc->resident;
}

GBytes *system_disc_boot_tape(const SystemDisc *disc, const BootSettings *settings)
{
    const size_t records = settings->streams > 0 ? settings->job_count + 1 : 0;
    const size_t count = BOOT_WORDS + records * STREAM_RECORD_WORDS;
    g_autofree Word *words = g_new0(Word, count);
    g_autoptr(Program) boot = release_program(RELEASE_BOOT);
    memcpy(words, boot->words, boot->word_count * sizeof(Word));
    words[BOOT_SLOT] = disc->wanted;
    words[BOOT_LINES] = settings->lines;
    words[BOOT_STREAMS] = settings->streams;
    for (size_t i = 0; i + 1 < records; i++) {
        const StreamJob *job = &settings->jobs[i];
        Word *record = words + BOOT_WORDS + i * STREAM_RECORD_WORDS;
        record[0] = job->wait_seconds;
        pack_bytes(record + 1, job->command, strnlen(job->command, STREAM_COMMAND_LENGTH));
    }
    return program_to_tape(&(Program){.words = words, .word_count = (uint32_t)count, .bare = true});
}

GBytes *system_disc_modules(SystemDisc *disc)
{
    if (disc->modules == NULL)
        disc->modules = release_modules();
    return disc->modules;
}

void system_disc_adopt_modules(SystemDisc *disc, GBytes *modules)
{
    if (g_bytes_equal(modules, system_disc_modules(disc)))
        return;
    g_bytes_unref(disc->modules);
    disc->modules = g_bytes_new(g_bytes_get_data(modules, NULL), g_bytes_get_size(modules));
    g_ptr_array_add(disc->superseded, disc->programs);
    disc->programs = programs_new();
}

static const Program *system_module(SystemDisc *disc, Name name)
{
    const NameText key = name_text(name);
    if (!g_hash_table_contains(disc->programs, key.text))
        g_hash_table_insert(disc->programs, g_strdup(key.text),
                            release_program_in(system_disc_modules(disc), key.text));
    return g_hash_table_lookup(disc->programs, key.text);
}

/* A program that has an annex is put by the host, so its place identifies it for the whole run. */
static const Program *users_module(SystemDisc *disc, const Entry *file)
{
    g_autofree char *key =
        g_strdup_printf(":%u:%u", (unsigned)file->first, (unsigned)file->sectors);
    if (!g_hash_table_contains(disc->programs, key))
        g_hash_table_insert(disc->programs, g_strdup(key),
                            files_program(system_disc_medium(disc), file));
    return g_hash_table_lookup(disc->programs, key);
}

/* The first program that has this name or starts at this sector. */
static const Program *find_users_module(SystemDisc *disc, Name name, Word sector)
{
    for (uint32_t slot = 1; slot < SLOTS; slot++) {
        const Entry file = directory_entry(system_disc_medium(disc), slot);
        if (file.kind == ENTRY_PROGRAM && (name_equal(file.name, name) || file.first == sector))
            return users_module(disc, &file);
    }
    return NULL;
}

const Program *system_disc_module_at(SystemDisc *disc, uint32_t label_sector)
{
    if (label_sector >= HEAD_SECTOR)
        return find_users_module(disc, (Name){{0}}, label_sector);
    Label label;
    read_words(system_disc_medium(disc), label_sector, &label, WORDS_IN(Label));
    if (label.magic != MODULE_MAGIC)
        return NULL;
    return system_disc_module(disc, name_text(label.name).text);
}

const Program *system_disc_module(SystemDisc *disc, const char *name)
{
    Name packed;
    if (!name_parse(name, &packed, NULL))
        return NULL;
    const Program *program = system_module(disc, packed);
    return program != NULL ? program : find_users_module(disc, packed, 0);
}

GStrv system_disc_module_names(SystemDisc *disc)
{
    GPtrArray *names = release_names_in(system_disc_modules(disc));
    for (uint32_t slot = 1; slot < SLOTS; slot++) {
        const Entry file = directory_entry(system_disc_medium(disc), slot);
        if (file.kind == ENTRY_PROGRAM &&
            !g_ptr_array_find_with_equal_func(names, name_text(file.name).text, g_str_equal, NULL))
            g_ptr_array_add(names, g_strdup(name_text(file.name).text));
    }
    g_ptr_array_add(names, NULL);
    return (GStrv)g_ptr_array_free(names, FALSE);
}

const GError *system_disc_failure(const SystemDisc *disc)
{
    return disc->image != NULL ? image_failure(disc->image) : NULL;
}

bool system_disc_flush(SystemDisc *disc, GError **error)
{
    return disc->image == NULL || image_flush(disc->image, error);
}
