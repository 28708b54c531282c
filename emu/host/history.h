/* Going back in time, by checkpoint and replay.
 *
 * Checkpoints lie close together near the present moment and further apart the further away they
 * are, and outside inputs are logged between them. Once a computer has gone back, computer_run
 * replays what happened before, inputs included, until it reaches new ground. Parts are told of
 * stops during a replay just as they were the first time. */
#pragma once

#include "emu/host/computer.h"

enum {
    HISTORY_MOST_CHECKPOINTS = 32,
    HISTORY_USUAL_SPACING = 500000,
    HISTORY_USUAL_BYTES = 32 * 1024 * 1024,
};

/* Starts to keep history, with a checkpoint every `spacing` orders. When the checkpoints and the
 * log take more than `most_bytes`, the oldest are forgotten. A run with no history pays nothing. */
void history_keep(Computer *computer, uint64_t spacing, size_t most_bytes);

/* How far back the computer can go, and how far it has ever got. */
Moment history_earliest(const Computer *computer);
Moment history_latest(const Computer *computer);

size_t history_bytes(const Computer *computer);

/* Goes back to the last checkpoint that is earlier than a moment, from which a watcher can run
 * forward in search of something. False, with nothing changed, if there is none. */
bool history_rewind_before(Computer *computer, Moment moment);

/* Goes to a moment that the run has passed through, or as near as history reaches, heeding no
 * computer_break on the way. */
void history_go_to(Computer *computer, Moment moment);

/* Likewise, to the first moment at which so many orders had been obeyed. */
void history_go_to_order(Computer *computer, uint64_t orders);

/* For whoever looks into the past and then comes back, which this makes immediate. There is one
 * bookmark. Input at an earlier moment starts another future, and then returning does nothing. */
void history_set_bookmark(Computer *computer);
void history_return_to_bookmark(Computer *computer);
void history_drop_bookmark(Computer *computer);

static inline bool moment_is_before(Moment a, Moment b)
{
    return a.now < b.now || a.orders < b.orders;
}
