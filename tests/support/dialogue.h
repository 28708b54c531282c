/* Talks to a running kdf9 as a person would: on a pseudo-terminal, through pipes or over a loopback
 * socket. Whatever goes wrong fails the test, showing what was heard. */
#pragma once

#include "tests/support/test.h"

#include <stdbool.h>
#include <sys/types.h>
#include <termios.h>

typedef struct {
    int input, output; /* we write the first and read the second */
    int terminal;      /* the far side of a pseudo-terminal, or -1 */
    pid_t process;     /* 0 for a socket, and once it has been waited for */
    GString *heard;    /* everything so far */
    size_t matched;    /* how much of it dialogue_expect has passed */
} Dialogue;

/* Start kdf9 with arguments as a shell would split them. It has no display, and the test's scratch
 * folder is its home. Standard error is heard along with standard output. */
Dialogue *dialogue_on_terminal(const char *format, ...) G_GNUC_PRINTF(1, 2);
Dialogue *dialogue_on_pipes(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* On a terminal, under job control. Whenever it stops, this is heard. Then the line `bg` or `kill`
 * is as in a shell, and any other is `fg`. */
#define DIALOGUE_SUSPENDED "[suspended]"
Dialogue *dialogue_in_shell(const char *arguments);

Dialogue *dialogue_on_socket(int port);

/* Kills the process if it is still there. */
void dialogue_free(Dialogue *dialogue);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Dialogue, dialogue_free)

/* These go on listening while they wait for room. */
void dialogue_send(Dialogue *dialogue, const char *text);
void dialogue_send_bytes(Dialogue *dialogue, const void *bytes, size_t size);

/* Ends the input of a process on pipes, or half-closes a socket. */
void dialogue_end_input(Dialogue *dialogue);

/* Waits for text that comes after the last match. Gives what lay between, which is valid until the
 * next call. */
const char *dialogue_expect(Dialogue *dialogue, const char *text);

/* Listens until the far end closes. For a process, gives its exit status, or 128 and a signal. */
int dialogue_finish(Dialogue *dialogue);

/* Waits until the terminal's local flags (ICANON, ECHO...) in `mask` are as in `wanted`. */
void dialogue_expect_flags(Dialogue *dialogue, tcflag_t mask, tcflag_t wanted);
