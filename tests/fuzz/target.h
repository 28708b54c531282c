/* What is fuzzed. `make fuzz` drives these targets with libFuzzer, and test_fuzz.c with a short
 * seeded run. A target finds a fault by crashing, or by making a sanitizer or an assertion fail.
 *
 * A target is tried millions of times. It sets up what it can once, in static variables, and must
 * put that back as it was before each input. */
#pragma once

#include "emu/base/error.h"

#include <stdint.h>

typedef struct {
    const uint8_t *bytes;
    size_t size;
} Input;

typedef struct {
    GPtrArray *inputs; /* of GBytes: good ones, to start from */
    GPtrArray *words;  /* of the input's language; none if the input is not text */
} Seeds;

typedef struct {
    const char *name;
    void (*sow)(Seeds *seeds);
    /* Reads the input and uses the result as the program would. False if it is refused. */
    bool (*attempt)(Input input, GError **error);
    unsigned longest;   /* input that is worth trying, in bytes */
    unsigned short_run; /* the number of changed seeds that `make test` tries */

    /* A shell pattern for pages of the manual, whose examples give libFuzzer more words and seeds.
     */
    const char *manual;
} FuzzTarget;

/* Each is ended by an entry with no name. */
extern const FuzzTarget text_targets[], language_targets[], lab_targets[], overlay_targets[],
    machine_targets[], democrat_targets[], disc_targets[], snapshot_targets[], monitor_targets[];

/* NULL past the last. */
const FuzzTarget *fuzz_nth(unsigned index);

/* Makes an attempt, and checks that any refusal says why. */
bool fuzz_try(const FuzzTarget *target, Input input);

/* Set under libFuzzer. A target calls it to have an input kept for a reason that the host's
 * coverage cannot show. */
extern void (*fuzz_note_discovery)(void);

Seeds *seeds_new(const FuzzTarget *target);
void seeds_free(Seeds *seeds);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Seeds, seeds_free)

/* The words of a text are added too. */
void sow_text(Seeds *seeds, const char *text);
/* The built-in files that are not too long, and whose names match a shell pattern. */
void sow_resources(Seeds *seeds, const char *pattern);
/* Takes the bytes over. */
void sow_bytes(Seeds *seeds, GBytes *bytes);

void sow_word(Seeds *seeds, const char *word);
/* They are parted by spaces. */
void sow_words(Seeds *seeds, const char *words);

/* For an input that is read as a list of changes to something good, as it must be where a checksum
 * would refuse nearly all others. The seed changes nothing. */
void sow_changes(Seeds *seeds);

Input input_of_text(const char *text);
Input input_of_bytes(GBytes *bytes);

bool input_equal(Input a, Input b);

/* Takes a number of so many bytes from the front, with zeros for any that are missing. */
uint64_t input_take(Input *input, size_t bytes);

/* Through the shared reader. The caller frees it. */
char *input_text(Input input, GError **error);

/* Writes a file in the folder $SCRATCH. The caller frees its path. */
char *input_file(Input input, const char *name);
