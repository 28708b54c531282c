/* libFuzzer's way in. $TARGET names a target, whose seeds go into the folder $CORPUS if that is
 * set. With no $TARGET, it lists them all, each with its longest input. */
#include "emu/base/text.h"
#include "tests/fuzz/mutate.h"

#include <glob.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerInitialize(const int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t most);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t most, unsigned seed);

static const FuzzTarget *target;
static Seeds *seeds;

/* libFuzzer keeps any input that sets one of these for the first time. */
__attribute__((section("__libfuzzer_extra_counters"))) static uint8_t discoveries[1 << 14];
static size_t discovery_count;

static void note_discovery(void)
{
    discoveries[discovery_count++ % sizeof discoveries] = 1;
}

static void say_discoveries(void)
{
    fprintf(stderr, "stat::discoveries: %zu\n", discovery_count);
}

/* GLib's fatal errors raise SIGTRAP, for which libFuzzer would not keep the input. */
static void abort_instead(G_GNUC_UNUSED int number)
{
    abort();
}

/* In Markdown, an example lies between fences, and a phrase between back quotes. */
static void sow_page(const char *path)
{
    g_autofree char *page = text_read(path, NULL);
    g_auto(GStrv) blocks = g_strsplit(page, "```", -1);
    for (size_t i = 0; blocks[i] != NULL; i++) {
        if (i % 2 == 1) {
            sow_text(seeds, blocks[i] + strcspn(blocks[i], "\n"));
            continue;
        }
        g_auto(GStrv) phrases = g_strsplit(blocks[i], "`", -1);
        for (guint j = 1; j < g_strv_length(phrases); j += 2) {
            sow_word(seeds, phrases[j]);
            sow_words(seeds, phrases[j]);
        }
    }
}

static void sow_manual(void)
{
    glob_t pages;
    if (target->manual == NULL || glob(target->manual, 0, NULL, &pages) != 0)
        return;
    for (size_t i = 0; i < pages.gl_pathc; i++)
        sow_page(pages.gl_pathv[i]);
    globfree(&pages);
}

static void write_seeds(const char *folder)
{
    for (guint i = 0; i < seeds->inputs->len; i++) {
        g_autofree char *path = g_strdup_printf("%s/seed-%u", folder, i);
        const Input seed = input_of_bytes(seeds->inputs->pdata[i]);
        g_file_set_contents_full(path, (const char *)seed.bytes, (gssize)seed.size,
                                 G_FILE_SET_CONTENTS_CONSISTENT, 0666, NULL);
    }
}

int LLVMFuzzerInitialize(G_GNUC_UNUSED const int *argc, G_GNUC_UNUSED char ***argv)
{
    const char *name = g_getenv("TARGET");
    for (unsigned i = 0; (target = fuzz_nth(i)) != NULL && g_strcmp0(name, target->name); i++)
        if (name == NULL)
            printf("%s %u\n", target->name, target->longest);
    if (target == NULL)
        exit(name == NULL ? EXIT_SUCCESS : EXIT_FAILURE);

    signal(SIGTRAP, abort_instead);
    fuzz_note_discovery = note_discovery;
    atexit(say_discoveries);
    seeds = seeds_new(target);
    sow_manual();
    if (g_getenv("CORPUS") != NULL)
        write_seeds(g_getenv("CORPUS"));
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_try(target, (Input){data, size});
    return 0;
}

/* libFuzzer's own changes, which know what the parser compared the input with, are one in three. */
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t most, unsigned seed)
{
    Random random = random_seeded(seed, 0);
    if (seeds->words->len == 0 || random_between(&random, 1, 3) == 1)
        return LLVMFuzzerMutate(data, size, most);
    g_autoptr(GString) text = g_string_new_len((const char *)data, (gssize)size);
    GBytes *other = seeds->inputs->pdata[random_between(&random, 0, seeds->inputs->len - 1)];
    if (random_between(&random, 1, 10) == 1)
        mutate_by_splicing(text, input_of_bytes(other), &random);
    else
        mutate_words(text, seeds->words, &random);
    size = MIN(text->len, most);
    memcpy(data, text->str, size);
    return size;
}
