/* The fast path. It obeys ordinary orders a block at a time, with exactly the effect and the time
 * that the plain path would give them, and stops before anything else: a transfer, a K order, a
 * fault, a mark, a store into code, or a block that might run past the deadline. */
#pragma once

#include "emu/core/plain.h"

typedef struct FastPath FastPath;

/* Returns NULL if out of memory. */
FastPath *fast_new(Machine *machine, Decoder *decoder, Marks *marks);
void fast_free(FastPath *fast);

/* Obeys orders, none of which starts at or after either limit. Returns how far the plain path had
 * best go before this is tried again. */
Span fast_run(FastPath *fast, Budget budget);

/* Any word of core, and any lock-out, may have changed. */
void fast_doubt(FastPath *fast);

/* The rest take physical addresses. */

/* A device or the host may have changed these words, and any lock-out. */
void fast_note_change(FastPath *fast, unsigned first, unsigned last);

/* The plain path has stored into a guarded word. */
void fast_note_store(FastPath *fast, unsigned address);

/* The marks on a word's orders have changed. */
void fast_note_order_mark(FastPath *fast, unsigned address);
