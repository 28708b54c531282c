/* How the commands talk to their user. It is a good deal smaller than printf, and a command is read
 * from the disc each time it is typed. Nothing that is said appears until speak(). */
#pragma once

#include <democrat/files.h>

#define SAY(text) say_packed(__packed(text))

void say_character(int character);
void say_title(const char *title); /* without its password, and then a colon */
void say_packed(const int *text);
void say_number(int number, int width);
void speak(void);

/* If `result` is a refusal, says what it means for this title, and gives 1. */
int refused(int result, const char *title);

/* Says how the command is used, and gives its result. */
#define USAGE(form) usage(__packed(form))
int usage(const int *form);

/* The command's arguments. */
const char *first_word(void);

/* Gives the end of the text if there is no further word. */
const char *next_word(const char *word);

/* secret.c: copies a text, and asks without echo for the password of each title that ends in "/?".
 * The copy lasts until the next call. Gives null, having said why, if it cannot be made. */
const char *with_passwords(const char *text);
