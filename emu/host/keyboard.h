/* Standard input while the machine runs. Ctrl-E on a terminal interrupts the loop; other keys go to
 * a guest, if one has the keyboard.
 *
 * It reads, and changes the terminal's mode, only while the loop is running in the foreground. So
 * standard input is free for a monitor whenever loop_run has returned. */
#pragma once

#include "emu/host/loop.h"

typedef struct Keyboard Keyboard;

typedef struct {
    void *context;
    bool (*has_room)(void *context);
    void (*take)(void *context, const char *keys, size_t size);
} KeyboardGuest;

/* A guest is also given Ctrl-C. With none, only a terminal is read. */
Keyboard *keyboard_new(Loop *loop, const KeyboardGuest *guest);
void keyboard_free(Keyboard *keyboard);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Keyboard, keyboard_free)

/* With no guest, lets the terminal go on echoing and editing lines. That mode is kept between runs,
 * since a Ctrl-E that came just before it was set would not end a line. */
void keyboard_read_lines(Keyboard *keyboard);

/* What has been typed since the last Ctrl-E with no guest to take it. The caller erases what it
 * uses. */
GString *keyboard_unclaimed(const Keyboard *keyboard);

/* Whether standard input has come to its end. */
bool keyboard_has_ended(const Keyboard *keyboard);
