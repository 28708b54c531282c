/* Whole files of bytes. Text that a user brings is read through text.h instead. */
#pragma once

#include "emu/base/error.h"

/* Whether a path, which may be NULL, is "-". */
bool file_is_standard_stream(const char *path);

/* Reads a file, a pipe, or standard input for "-". More than `limit` bytes is an error. */
GBytes *file_read(const char *path, size_t limit, GError **error);

/* Replaces a regular file all at once, even through a link, so that a failure leaves the old
 * contents. A device or a pipe is simply written to, and "-" is standard output. */
bool file_write(const char *path, const void *data, size_t size, GError **error);
bool file_write_text(const char *path, const char *text, GError **error);
bool file_write_bytes(const char *path, GBytes *bytes, GError **error);

/* Whether two paths lead to one file. */
bool file_is_same(const char *path, const char *other);

/* Whether writing to `output` would replace `other`, which need not exist yet. Either may be NULL.
 * A device, such as /dev/null, can be named any number of times. */
bool file_would_replace(const char *output, const char *other);

/* In either case. */
bool file_has_suffix(const char *path, const char *suffix);

/* After a failed read or write, whether errno says only that the descriptor was not ready. */
bool file_would_block(void);

/* write(2), carried on through partial writes and signals. On failure errno has the cause. */
bool file_write_fully(int descriptor, const void *data, size_t size);

/* Whether file_write could be expected to work, for a caller that has long work to do first. */
bool file_check_writable(const char *path, GError **error);
