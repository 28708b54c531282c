/* One program, or one Director, on a computer with ee9's devices: all of `kdf9 run` but its command
 * line. */
#pragma once

#include "emu/host/loop.h"
#include "emu/probe/view.h"
#include "emu/program/debug_info.h"
#include "emu/program/program.h"

typedef enum {
    ALGOL_BY_SPELLING, /* Whetstone for underlined words, and Kidsgrove for any other stropping */
    ALGOL_WHETSTONE,
    ALGOL_KIDSGROVE,
    ALGOL_OPTIMISED, /* Kidsgrove, with its optimiser */
} AlgolSystem;

typedef struct {
    const char *name;
    const Program *program; /* compiled for the core that it is read into */
} Overlay;

/* A program that is ready to load, and that reads others into core for itself, as CTL does. */
typedef struct {
    const Program *root;
    Overlay *overlays;
    int count;
    void *context;
    void (*view)(void *context, View *view);

    /* The overlay whose turn it is to be obeyed; NULL for a word of the root. */
    const Overlay *(*at)(void *context, unsigned word);
} Overlaid;

/* Any pointer but `program` may be NULL. */
typedef struct {
    const char *program;
    const char *const *attachments; /* see equipment.h */
    const char *answers;
    const char *library; /* by default, the program's own folder, or for Algol $KDF9RUNTIME */
    const Overlaid
        *overlaid; /* if it is given, `program` is only a name; it must outlive the run */
    AlgolSystem algol;
    bool latin1, privileged, boot;
    bool rounds_as_ee9;
} RunOptions;

typedef struct Run Run;

/* Translates the program and leaves the computer about to obey its first order. */
Run *run_new(const RunOptions *options, GError **error);

Computer *run_computer(const Run *run);

/* Of the program that is now in core; NULL if there is none. */
const DebugInfo *run_debug_info(const Run *run);

const Overlaid *run_overlaid(const Run *run);

/* Has the loop keep the output files up to date. Call it once; the loop must go before the run. */
void run_join_loop(Run *run, Loop *loop);

/* When the Flexowriter wants a reply that the answers do not give, the computer breaks. */
bool run_wants_reply(const Run *run);

/* Gives it a line. If the terminal has echoed that, it is not shown again. */
void run_reply(Run *run, const char *line, bool echoed);

/* There are no more replies. False unless the C library is asking, which is then told so. */
bool run_end_input(Run *run);

/* As snapshot_restore, but it refuses a snapshot of another program. */
bool run_restore(Run *run, const char *path, GError **error);

/* Shows output that is held back for want of a newline, and ends the line. */
void run_end_line(Run *run);

/* If the guest has failed, or could not go on: what it did and where. Otherwise NULL. The caller
 * frees it. */
char *run_failure(const Run *run, LoopStop stop);

/* If the run has ended with an order that failed, sets *order to it. */
void run_failed_order(const Run *run, Link *order);

bool run_write_report(const Run *run, LoopStop stop, const char *path, GError **error);

/* Frees it. False if some output could not be written. */
bool run_close(Run *run, GError **error);
