/* A short run of each of the fuzzer's targets, the same every time: its seeds, the inputs in found/
 * that once showed a fault, and random changes to the seeds. */
#include "emu/base/file.h"
#include "tests/fuzz/mutate.h"
#include "tests/support/test.h"

#include <stdio.h>

/* The copy has no slack, so that a sanitizer sees any reading past its end. */
static bool try_bytes(const FuzzTarget *target, const void *data, size_t size)
{
    g_autofree uint8_t *copy = g_memdup2(data, size);
    return fuzz_try(target, (Input){size > 0 ? copy : (const uint8_t *)"", size});
}

static void try_found(const FuzzTarget *target)
{
    g_autofree char *folder = g_build_filename("tests/fuzz/found", target->name, NULL);
    g_autoptr(GDir) files = g_dir_open(folder, 0, NULL);
    for (const char *name; files != NULL && (name = g_dir_read_name(files)) != NULL;) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        g_autoptr(GBytes) bytes = file_read(path, SIZE_MAX, NULL);
        fprintf(stderr, "%s\n", path);
        try_bytes(target, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    }
}

static void try_changed(const FuzzTarget *target, const Seeds *seeds, Input seed, Random *random)
{
    g_autoptr(GString) text = g_string_new_len((const char *)seed.bytes, (gssize)seed.size);
    for (int64_t changes = random_between(random, 1, 3); changes > 0; changes--) {
        if (seeds->words->len > 0 && random_between(random, 1, 3) > 1)
            mutate_words(text, seeds->words, random);
        else
            mutate_bytes(text, random);
    }
    try_bytes(target, text->str, MIN(text->len, target->longest));
}

static void try_target(const FuzzTarget *target)
{
    fprintf(stderr, "%s\n", target->name);
    g_autoptr(Seeds) seeds = seeds_new(target);
    const GPtrArray *inputs = seeds->inputs;
    ck_assert_uint_gt(inputs->len, 0);
    for (guint i = 0; i < inputs->len; i++) {
        g_autoptr(GError) error = NULL;
        target->attempt(input_of_bytes(inputs->pdata[i]), &error);
        assert_no_error(error);
        ck_assert_uint_le(g_bytes_get_size(inputs->pdata[i]), target->longest);
    }
    Random random = random_seeded(1, 0);
    for (guint i = 0; i < target->short_run; i++)
        try_changed(target, seeds, input_of_bytes(inputs->pdata[i % inputs->len]), &random);
    try_found(target);
}

static void try_targets(const FuzzTarget targets[])
{
    ck_assert_ptr_nonnull(freopen("/dev/null", "w", stdout));
    for (; targets->name != NULL; targets++)
        try_target(targets);
}

TEST(texts)
{
    try_targets(text_targets);
}

TEST(languages)
{
    try_targets(language_targets);
}

TEST(the_lab)
{
    try_targets(lab_targets);
}

TEST(overlays)
{
    try_targets(overlay_targets);
}

TEST(machines)
{
    try_targets(machine_targets);
}

TEST(democrat)
{
    try_targets(democrat_targets);
}

TEST(discs)
{
    try_targets(disc_targets);
}

TEST(snapshots)
{
    try_targets(snapshot_targets);
}

TEST(monitors)
{
    try_targets(monitor_targets);
}
