/* Which program a run is of. A snapshot records that, so that no other's source is shown for it.
 *
 * A later release may compile the same source to other orders. So a snapshot also fits if it was
 * made from the same source, and it then brings the debug information that matches its core. */
#pragma once

#include "emu/host/computer.h"
#include "emu/program/debug_info.h"
#include "emu/program/program.h"

typedef struct Identity Identity;

/* The computer owns it. The program may be NULL, and must outlive the computer. */
Identity *identity_add(Computer *computer, const Program *program);

/* NULL if there is none. */
const DebugInfo *identity_debug_info(const Identity *identity);

/* Whether it has refused a snapshot since this was last asked. */
bool identity_take_refusal(Identity *identity);
