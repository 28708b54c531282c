/* What the monitor looks at: the programs on a computer.
 *
 * Under `kdf9 run` there is one module, and a cycle of overlays adds one for each of its programs.
 * Under DEMOCRAT there is one for each task, and the resident area. A Module is a plain value,
 * which is true until the computer next moves. */
#pragma once

#include "emu/probe/installation.h"
#include "emu/run/run.h"

enum {
    NOT_IN_CORE = -1,

    /* A module's id is that of its task, or one of these. */
    ID_RESIDENT = 0,
    ID_NO_TASK = -1,   /* it is on the disc, and nobody has asked for it */
    ID_BOOTSTRAP = -4, /* the boot tape, which runs until the supervisor has been read down */
};

typedef struct {
    char name[NAME_CHARACTERS + 1]; /* empty for the resident area, or the only program */
    int id;
    const DebugInfo *debug; /* never NULL, but it may be empty */
    int base;               /* the physical address of its word 0, or NOT_IN_CORE */
    int words;              /* that it can address */
    bool in_transit;        /* WANTED is moving it, dumping it or reading it down */
    bool is_overlay;
    int task; /* the address of its entry in the supervisor's table, or 0 */
} Module;

typedef struct Target Target;

/* One of `installation` and `run` is NULL. */
Target *target_new(Installation *installation, Run *run);
void target_free(Target *target);

Computer *target_computer(const Target *target);
Machine *target_machine(const Target *target);

/* Must be called when the computer has been taken to another moment. */
void target_doubt(Target *target);

/* The scheduler's state at this moment; NULL, with a reason, if there is no scheduler. */
const View *target_view(Target *target, GError **error);

/* Of Module: the resident area or the only program, and then each task's. */
const GArray *target_modules(Target *target);
Module target_resident(Target *target);

/* A name in either case, or a task's id. Of several tasks, the running one comes first, and then
 * one in core. Failing a task, a module on the disc will do. */
bool target_find_module(Target *target, const char *name, Module *module);
bool target_module_by_id(Target *target, int id, Module *module);

/* The module that holds a physical address: the resident area, if no other does. */
Module target_module_at(Target *target, int address);

/* Where its own work begins; NULL if that is not known. */
const DebugFunction *module_main(const Module *module);

/* The names of all that is on the disc, which the caller frees. */
GStrv target_disc_names(const Target *target);

/* Where a module's word lies in the Machine. */
Word *target_word(const Target *target, const Module *module, int64_t address, GError **error);

/* False if the address, which counts syllables, is outside the module. */
bool target_order(const Target *target, const Module *module, int32_t address, Order *order);
