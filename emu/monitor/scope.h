/* A place from which to look: a thread, and one of the functions that it is inside. */
#pragma once

#include "emu/monitor/thread.h"

typedef struct {
    Target *target;
    Thread thread;
    DebugFrame frame;
    int level; /* 0 for the innermost */
} Scope;

Scope scope_of_thread(Target *target, const Thread *thread);
Scope scope_of_processor(Target *target);

/* As if a module were about to obey the order at an address, with nothing in its registers. */
Scope scope_of_code(Target *target, const Module *module, int32_t address);
Scope scope_of_main(Target *target, const Module *module);

/* Where only the resident program's global names are seen. */
Scope scope_of_resident(Target *target);

/* Moves out to the caller. False, with nothing changed, at the outermost. */
bool scope_go_out(Scope *scope);

/* How many frames lie outside this one. */
int scope_depth(const Scope *scope);

/* The address of the frame's next order or, in a caller, an address within its call. */
int32_t scope_address(const Scope *scope);

/* These two may be NULL. */
const DebugFunction *scope_function(const Scope *scope);
const DebugLine *scope_line(const Scope *scope);

static inline const DebugInfo *scope_debug(const Scope *scope)
{
    return scope->thread.module.debug;
}

static inline bool function_is_c(const DebugFunction *function)
{
    return function != NULL && function->result != DEBUG_NONE;
}
