/* Standard input, a line at a time: edited on a terminal, and plain from anything else. */
#pragma once

#include "emu/monitor/editor.h"

#define PROMPT "(kdf9) "

enum {
    LONGEST_COMMAND = 65536 /* of a longer line, only enough is kept to show that it was */
};

typedef struct Prompt Prompt;

/* There is only one at a time. */
Prompt *prompt_new(InputSource input, FILE *output, Completer *complete, void *context);
void prompt_free(Prompt *prompt);

/* Whether standard input is a terminal, even if this is for now a job in its background. */
bool prompt_is_terminal(const Prompt *prompt);

/* The next command, with no line end. NULL at the end of input, or if the loop has quit. */
char *prompt_read_command(Prompt *prompt);

/* Forgets the rest of several lines that were pasted as one. */
void prompt_drop_paste(Prompt *prompt);

/* A line for the guest, with its line end. NULL also if the wait is interrupted, which is left for
 * loop_run to report. *echoed is set if the terminal has just shown it. */
char *prompt_read_reply(Prompt *prompt, bool *echoed);

/* Whether a whole line has been typed while the machine ran. */
bool prompt_has_line(const Prompt *prompt);
