/* What users' bytes are, and how they become UTF-8. Most callers want text.h instead. */
#pragma once

#include "emu/base/error.h"

#include <stdint.h>

/* Valid UTF-8 with no NUL, from UTF-8, UTF-16, UTF-32, Latin-1 or Windows-1252. Line ends and any
 * byte-order mark are left as they are. `name` is for messages. The caller frees the result. */
char *encoding_to_utf8(const char *name, const char *bytes, size_t size, GError **error);

/* A file that is read as Windows-1252, but looks like another code page, is no error: the doubt is
 * told to this function, if there is one. Set it before any thread starts. */
void encoding_on_doubt(void (*tell)(const char *message));

/* "a disc image", "a PDF document"... if the bytes begin as such a file does, or else NULL. */
const char *encoding_other_kind(const char *bytes, size_t size);

/* Text that comes through a pipe, and is wanted before it ends. It starts as all zeros. */
typedef struct {
    enum {
        STREAM_NEW,
        STREAM_AFTER_ASCII,
        STREAM_BYTES,
        STREAM_UTF16LE,
        STREAM_UTF16BE,
    } form;
    uint8_t held[4];
    size_t count;
} EncodedStream;

/* Appends whatever the byte completes. UTF-16 becomes UTF-8, and a byte-order mark is dropped.
 * Other bytes pass as they are, since one of them cannot tell UTF-8 from Latin-1. */
void encoded_stream_take(EncodedStream *stream, char byte, GString *out);
