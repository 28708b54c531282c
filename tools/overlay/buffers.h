/* Static buffer allocation in the CSV of MiniMalloc: a row for each buffer, with its life and size.
 * docs/overlay.md describes the columns. */
#pragma once

#include "tools/overlay/chart.h"

enum {
    BUFFERS_LIMIT_GAPS = 64 /* of one buffer */
};

typedef struct Buffers Buffers;

/* `text` comes from text.h, and `name` is for messages. */
Buffers *buffers_parse(const char *name, const char *text, GError **error);
void buffers_free(Buffers *buffers);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Buffers, buffers_free)

/* It has an entity for each row. */
const Chart *buffers_chart(const Buffers *buffers);

/* Whether the table has columns of its own, which buffers_write leaves out. */
bool buffers_have_other_columns(const Buffers *buffers);

/* The same rows in the same order, with their offsets. */
void buffers_write(const Buffers *buffers, const int64_t addresses[], GString *out);
