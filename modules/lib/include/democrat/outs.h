/* The OUTs that any module may use. docs/commands.md describes them for users.
 *
 * The number is in N1 and up to three arguments, a, b and c, are in N2 to N4. The result replaces
 * the number and the arguments stay. Text is one character to a word. The numbers are fixed for
 * good: below 100 go to the TSD service if the module is written for it, the 100s to COMMAND, the
 * 200s to FILER (files.h), and INTERFACE performs the 300s. */
#pragma once

typedef enum {
    OUT_END = 0, /* a: the result, 0 for a right answer. Never returns. */

    OUT_PRINT = 100,       /* a: text, b: its length, up to PRINT_LIMIT. Prints on the terminal. */
    OUT_READ_LINE = 101,   /* a: buffer, b: its words. Reads a line with its '\n', as much as fits,
                              then a zero word. END_OF_INPUT in the background. */
    OUT_ARGUMENTS = 102,   /* a: buffer, b: its words. What followed its name, then a zero word. */
    OUT_CALL = 103,        /* a: "NAME arguments", b: its length. Gives the sub-module's result. */
    OUT_JUMP = 104,        /* the same, but the other module takes this one's place */
    OUT_READ_SECRET = 105, /* OUT_READ_LINE, with no echo */

    FIRST_FILER_OUT = 200,

    OUT_SIZE = 300,  /* gives the number of words from BA to NOL */
    OUT_CLOCK = 301, /* gives the microseconds since the boot */
} Out;

enum {
    PRINT_LIMIT = 256,
    ARGUMENT_CHARACTERS = 59,
};

/* Why an OUT was refused. */
typedef enum {
    BAD_ARGUMENT = -1,
    NOT_FOUND = -2,
    NOT_ALLOWED = -3,
    TOO_BUSY = -4, /* a table is full */
    DISC_FULL = -5,
    END_OF_INPUT = -6,
    CALL_FAILED = -7, /* the sub-module was refused, was killed or broke a rule */
} Refusal;

int out(int number, int a, int b, int c);
