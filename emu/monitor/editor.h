/* Lines typed at a terminal, by way of GNU readline's callback interface.
 *
 * Readline's state is global, so there is only one editor. It changes the terminal's settings, and
 * takes over SIGWINCH, SIGTSTP, SIGCONT and SIGQUIT, only while it is reading a line. */
#pragma once

#include "emu/monitor/input.h"

#include <stdio.h>

/* Gives the words that could complete `word`, or NULL if it is a file's name. */
typedef GPtrArray *Completer(void *context, const char *before, const char *word);

typedef struct {
    InputSource input;
    FILE *screen;
    const char *prompt;
    Completer *complete;
    void *context;
} EditorSetup;

void editor_start(const EditorSetup *setup);

/* What has been entered, which has several lines if they were pasted. Ctrl-C starts it again. NULL
 * at the end of input, or if the loop has quit. */
char *editor_read(void);

/* Adds a line to the history, and unless it is secret to the file that later runs read. */
void editor_remember(const char *line, bool is_secret);
