/* What the library needs of the world. module/console.c and standalone/console.c each supply it. */
#pragma once

#include <stdio.h>

enum {
    LINE_WORDS = 80,
    NO_DIGIT = 36,
};

void __send(const char *text, int length);

/* Reads up to and including a newline, as much as fits with a zero after it. At the end of the
 * input the text is empty. */
void __receive(char *text, int size);

/* Sends whatever waits, as a whole line. */
void __end_line(void);

int __digit_value(int c); /* in any base, or NO_DIGIT */

_Noreturn void __stop(int result);

/* A file on the disc, as the rest of the library sees it. It is reached through pointers, so that a
 * program that opens no file is spared the code. */
struct FILE {
    int (*get)(FILE *stream);
    int (*put)(int c, FILE *stream);
    int is_at_end;
    int has_failed;
    int pushed_back; /* 1 + the character, or 0 */
};

extern void (*__close_files)(void);
