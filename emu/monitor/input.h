/* Waiting for standard input. The loop goes on attending to the host meanwhile, so that a window is
 * repainted and sockets are served. */
#pragma once

#include "emu/host/keyboard.h"

typedef struct {
    Loop *loop;
    Keyboard *keyboard; /* may be NULL */
} InputSource;

/* Whether a read would return at once, if only with the end of input. */
bool input_is_ready(void);

/* Returns as soon as anything has happened, which need not be input. */
void input_await(InputSource input);

/* A job in the background stops here until `fg`, or until it is told to quit. */
void input_await_foreground(InputSource input);

/* What was typed while the machine ran, or NULL if nothing. The caller erases what it uses. */
GString *input_typed_ahead(InputSource input);
