/* The registers of whatever runs in a module. In DEMOCRAT's resident area, INTERFACE, WANTED and
 * the idle loop are three threads of one program. A Thread is true until the computer next moves.
 */
#pragma once

#include "emu/monitor/target.h"

/* A thread's id is its module's, or in the resident area one of these. */
enum {
    THREAD_DIRECTOR = -1,
    THREAD_WANTED = -2,
    THREAD_IDLE = -3,
};

typedef struct {
    int id;
    Module module;
    bool live; /* its registers are the processor's, and not those of a register dump */
    Link next_order;
    RegisterSet registers;
    unsigned nest_depth, sjns_depth;
    bool overflow, test;
} Thread;

Thread target_running_thread(Target *target);

/* From its register dump, unless it is running. */
bool target_find_thread(Target *target, int id, Thread *thread, GError **error);

/* "SIEVE", "INTERFACE", "WANTED"; empty for the only program. */
const char *target_thread_name(const Target *target, const Thread *thread);
