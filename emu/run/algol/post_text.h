/* A program's text as POST, English Electric's development system, kept it on tape, which is how
 * the Kidsgrove compiler reads it. */
#pragma once

#include <glib.h>

/* Gives the blocks as the restored compiler wants them on paper tape: a word to a line, in octal.
 */
char *post_text_from_symbols(const GByteArray *symbols);
