/* The terminal that the program was started from. Whoever changes its settings does so here, and
 * they are then put back at exit, on a fatal signal and for Ctrl-Z. */
#pragma once

#include <stdbool.h>

typedef enum {
    TTY_AS_FOUND,
    TTY_LINES, /* as found, but Ctrl-E too ends a line */
    TTY_KEYS,  /* each key arrives at once and is not echoed */
    TTY_GUEST, /* and Ctrl-C is a key like any other */
} TtyMode;

enum {
    KEY_STOP = 'E' & 037
};

typedef struct {
    int columns, rows;
} TtySize;

/* Whether this is a job in the background of the terminal that the descriptor is open on. */
bool tty_is_anothers(int descriptor);

/* Whether standard input is a terminal that this process may read without being stopped. */
bool tty_has_keyboard(void);

/* Whether standard output is a terminal that can move its cursor. */
bool tty_has_screen(void);

/* Whether colour is wanted on standard output (no-color.org). */
bool tty_has_colour(void);

TtySize tty_size(void);

/* Does nothing without a keyboard. Even TTY_AS_FOUND arranges for the settings to be put back, so
 * call it before a library changes them. */
void tty_set_mode(TtyMode mode);
TtyMode tty_mode(void);

/* Counts the times that the process has gone on after a stop, when the screen is no longer as it
 * was left. */
int tty_resumptions(void);
