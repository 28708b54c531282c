#include "tests/fuzz/target.h"

#include "emu/base/file.h"
#include "emu/base/resource.h"
#include "emu/base/text.h"
#include "tests/fuzz/mutate.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

enum {
    LONGEST_SEED = 3000
};

void (*fuzz_note_discovery)(void);

const FuzzTarget *fuzz_nth(unsigned index)
{
    const FuzzTarget *const tables[] = {text_targets,    language_targets, lab_targets,
                                        overlay_targets, machine_targets,  democrat_targets,
                                        disc_targets,    snapshot_targets, monitor_targets};
    for (size_t i = 0; i < G_N_ELEMENTS(tables); i++)
        for (const FuzzTarget *target = tables[i]; target->name != NULL; target++)
            if (index-- == 0)
                return target;
    return NULL;
}

bool fuzz_try(const FuzzTarget *target, Input input)
{
    g_autoptr(GError) error = NULL;
    const bool accepted = target->attempt(input, &error);
    g_assert(accepted || (error != NULL && error->message[0] != '\0'));
    return accepted;
}

Seeds *seeds_new(const FuzzTarget *target)
{
    Seeds *seeds = g_new(Seeds, 1);
    seeds->inputs = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    seeds->words = g_ptr_array_new_with_free_func(g_free);
    target->sow(seeds);
    return seeds;
}

void seeds_free(Seeds *seeds)
{
    g_ptr_array_unref(seeds->inputs);
    g_ptr_array_unref(seeds->words);
    g_free(seeds);
}

void sow_bytes(Seeds *seeds, GBytes *bytes)
{
    g_ptr_array_add(seeds->inputs, bytes);
}

void sow_word(Seeds *seeds, const char *word)
{
    if (*word != '\0' && !g_ptr_array_find_with_equal_func(seeds->words, word, g_str_equal, NULL))
        g_ptr_array_add(seeds->words, g_strdup(word));
}

void sow_words(Seeds *seeds, const char *words)
{
    g_auto(GStrv) each = g_strsplit(words, " ", -1);
    for (char **word = each; *word != NULL; word++)
        sow_word(seeds, *word);
}

void sow_text(Seeds *seeds, const char *text)
{
    sow_bytes(seeds, g_bytes_new(text, strlen(text)));
    for (size_t length; *text != '\0'; text += length) {
        length = token_length(text);
        g_autofree char *word = g_strndup(text, length);
        sow_word(seeds, word);
    }
}

void sow_resources(Seeds *seeds, const char *pattern)
{
    for (const Resource *file = resources; file->name != NULL; file++)
        if (file->size <= LONGEST_SEED && g_pattern_match_simple(pattern, file->name))
            sow_text(seeds, file->data);
}

void sow_changes(Seeds *seeds)
{
    sow_bytes(seeds, g_bytes_new_static("", 0));
}

Input input_of_text(const char *text)
{
    return (Input){(const uint8_t *)text, strlen(text)};
}

Input input_of_bytes(GBytes *bytes)
{
    const size_t size = g_bytes_get_size(bytes);
    return size > 0 ? (Input){g_bytes_get_data(bytes, NULL), size} : input_of_text("");
}

bool input_equal(Input a, Input b)
{
    return a.size == b.size && memcmp(a.bytes, b.bytes, a.size) == 0;
}

uint64_t input_take(Input *input, size_t bytes)
{
    uint64_t number = 0;
    for (size_t i = 0; i < bytes && input->size > 0; i++, input->size--)
        number |= (uint64_t)*input->bytes++ << 8 * i;
    return number;
}

char *input_text(Input input, GError **error)
{
    return text_decode("input", input.bytes, input.size, error);
}

/* Not by file_write, which waits for the host's disk. */
char *input_file(Input input, const char *name)
{
    char *path = g_build_filename(g_getenv("SCRATCH"), name, NULL);
    const int descriptor = open(path, O_WRONLY | O_CREAT | O_TRUNC, 0600);
    if (!file_write_fully(descriptor, input.bytes, input.size) || close(descriptor) != 0)
        g_error("%s: %s", path, g_strerror(errno));
    return path;
}
