/* The one reader for every text that users bring.
 *
 * It takes UTF-8 with or without a byte-order mark, UTF-16, Latin-1 and Windows-1252, with lines
 * ended by LF, CR LF or CR. It gives UTF-8 with no NUL and no zero-width space, in which every
 * line ends with LF. */
#pragma once

#include "emu/base/error.h"

#include <stdint.h>

enum {
    TEXT_LIMIT_BYTES = 64 * 1024 * 1024
};

/* Reads a file, or standard input for "-". The caller frees the result. */
char *text_read(const char *path, GError **error);

/* The same for bytes already read; `name` is for messages. */
char *text_decode(const char *name, const void *data, size_t size, GError **error);

/* A copy in which a word processor's minus signs, dashes, quotes and spaces are their ASCII forms.
 * For formats in which those signs mean nothing else. */
char *text_plain_punctuation(const char *text);
gunichar text_plain_sign(gunichar sign);

/* C's spelling of ×, ÷, ≠, ≤, ≥ or a minus sign; NULL for anything else. */
const char *text_c_operator(gunichar sign);

/* A copy of any bytes in which there is nothing that a terminal would obey, but for LF and tab. */
char *text_for_terminal(const char *text);

/* The start of a line, counted from 1; NULL if there is no text, or it has too few newlines. */
const char *text_find_line(const char *text, int number);

void text_append_latin1(GString *text, const uint8_t *latin1, size_t size);
