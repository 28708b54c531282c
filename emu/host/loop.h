/* The run loop of `kdf9 boot` and `kdf9 run`: it runs a computer in short slices, at a chosen
 * speed, and attends to the host between them.
 *
 * Whatever has host business (a socket, the keyboard, a window) adds a source to GLib's default
 * main context, with g_unix_fd_add or g_timeout_add. Sources are dispatched only between slices, so
 * they may look at the computer, give it input, or take it back in time. A monitor is the loop's
 * caller: it calls loop_run to let the machine go and loop_attend while it waits at its prompt.
 *
 * A loop takes over SIGINT, SIGTERM, SIGHUP, SIGXCPU and SIGPIPE, so there is only one at a time.
 */
#pragma once

#include "emu/host/computer.h"
#include "emu/host/pace.h"

typedef struct Loop Loop;

typedef enum {
    LOOP_SPENT,       /* the budget given to loop_run is used up */
    LOOP_LIMIT,       /* so is the loop's own limit: --for or --limit */
    LOOP_BROKEN,      /* a part called computer_break */
    LOOP_FINISHED,    /* see computer_ending */
    LOOP_STALLED,     /* the guest waits for input, and none is expected */
    LOOP_INTERRUPTED, /* by Ctrl-C or loop_interrupt */
    LOOP_QUIT,        /* by another signal, loop_quit or the loss of standard output; it lasts */
} LoopStop;

#define NO_BUDGET ((Budget){NEVER, UNLIMITED_ORDERS})

Loop *loop_new(Computer *computer, double speed, Budget limit);
void loop_free(Loop *loop);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Loop, loop_free)

Computer *loop_computer(const Loop *loop);

Budget loop_limit(const Loop *loop);
bool loop_is_at_limit(const Loop *loop);

LoopStop loop_run(Loop *loop, Budget budget);

/* With the machine stopped, waits for some host business or a signal, and deals with it. */
void loop_attend(Loop *loop);

double loop_speed(const Loop *loop);
void loop_set_speed(Loop *loop, double speed);

/* While paused, loop_run only attends to the host. A part that pauses the loop and calls
 * computer_break stops the machine on the spot without making loop_run return. */
void loop_set_paused(Loop *loop, bool paused);
bool loop_is_paused(const Loop *loop);

/* Whether loop_run is in progress, paused or not, or the loop is busy. */
bool loop_is_running(const Loop *loop);

/* For a caller whose work is more than one loop_run, or who runs the computer itself. Between the
 * pieces of its work it calls loop_glance, which attends to the host without waiting, and gives
 * false if it has taken an interruption or the loop has quit. */
void loop_set_busy(Loop *loop, bool busy);
bool loop_glance(Loop *loop);

/* Says whether a stalled guest is worth waiting for. At first it is not. */
void loop_expect_input(Loop *loop, bool expected);

void loop_interrupt(Loop *loop);
void loop_quit(Loop *loop);
bool loop_has_quit(const Loop *loop);

/* Ends a wait in loop_attend. It may be called from a signal's handler. */
void loop_wake(void);

/* Whether there has been an interruption that neither this nor loop_run has yet reported. */
bool loop_take_interruption(Loop *loop);

/* A chore is done before each slice and each wait, and once more before loop_run returns. */
typedef void Chore(void *context);
void loop_add_chore(Loop *loop, Chore *chore, void *context);
void loop_remove_chore(Loop *loop, Chore *chore, void *context);
