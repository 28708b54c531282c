/* Random changes to an input. Those made to a text respect its words and statements, so that most
 * results get past the first checks of its parser. */
#pragma once

#include "emu/base/random.h"
#include "tests/fuzz/target.h"

/* The length of the name, number or sign at the start of a text. */
size_t token_length(const char *text);

void mutate_bytes(GString *bytes, Random *random);

/* `words` is not empty. */
void mutate_words(GString *text, const GPtrArray *words, Random *random);

/* Puts some statements of `other` among those of the text. */
void mutate_by_splicing(GString *text, Input other, Random *random);
