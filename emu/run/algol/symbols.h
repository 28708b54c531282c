/* Algol 60 text as the KDF9's basic symbols, one byte each.
 *
 * A word symbol may be spelt !begin, 'begin' or _b_e_g_i_n; docs/run.md gives the other signs. */
#pragma once

#include <glib.h>
#include <stdbool.h>

enum {
    SYMBOL_STRING_SPACE = 142, /* also whatever character Algol has no use for */
    SYMBOL_SPACE = 158,
    SYMBOL_NEW_LINE = 160,
    SYMBOL_TAB = 174,
    SYMBOL_END_MESSAGE = 190,
    SYMBOL_DUMMY = 255,
};

/* `text` is UTF-8. */
GByteArray *symbols_from_text(const char *text);

/* Each gives NULL if there is none. */
const char *algol_first_begin(const char *text);
const char *algol_end_message(const char *text);

/* Whether the first `begin` is underlined, as it was on a Flexowriter. */
bool algol_is_underlined(const char *text);

/* Spells any text as a Flexowriter would have it, which is all that Whetstone takes. What follows
 * the program's End Message is data, and is left alone. */
char *algol_underlined(const char *text);
