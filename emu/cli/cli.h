/* What the subcommands share: their table entry, option parsing, and the way out. */
#pragma once

#include "emu/base/quantity.h"

typedef struct Command Command;
struct Command {
    const char *name;     /* "disc" */
    const char *operands; /* "IMAGE FILE", for the usage line; NULL if it takes none */
    const char *summary;  /* a sentence */
    const char *examples; /* the end of --help: lines that start "  kdf9 ", and any notes */
    /* argv[0] is the command's name. Gives the exit status. */
    int (*run)(const Command *command, int argc, char **argv);
};

extern const Command asm_command;
extern const Command boot_command;
extern const Command cc_command;
extern const Command dis_command;
extern const Command disc_command;
extern const Command lab_command;
extern const Command run_command;
extern const Command overlay_command;

/* Runs the command that argv[1] names, from a table ended by NULL, or lists them for --help.
 * `parent` is the command that they belong to. */
int cli_dispatch(const Command *parent, const Command *const commands[], int argc, char **argv);

bool cli_asks_for_help(const char *word);

/* Rows for a table of options, which G_OPTION_ENTRY_NULL ends. A text starts as NULL. If its
 * option is given, it gets the user's own bytes, whatever the locale, for the life of the process.
 * An option of cli_texts may be repeated, and gives a list ended by NULL. */
GOptionEntry cli_switch(const char *name, gboolean *place, const char *help);
GOptionEntry cli_text(const char *name, const char *placeholder, const char **place,
                      const char *help);
GOptionEntry cli_texts(const char *name, const char *placeholder, const char *const **place,
                       const char *help);

/* The same option, with a one-letter name as well. */
GOptionEntry cli_letter(char letter, GOptionEntry option);

/* Takes the options out of argv, leaving from `least` to `most` operands at argv[1] onwards. For
 * --help, or bad usage, it prints and exits. */
void cli_parse(const Command *command, const GOptionEntry options[], int least, int most, int *argc,
               char **argv);

/* The value of an option, or `otherwise` when its text is NULL. A bad value exits. */
int64_t cli_number(const char *option, const char *text, int64_t least, int64_t most,
                   int64_t otherwise);
int64_t cli_duration(const char *option, const char *text, int64_t otherwise);

/* Likewise for --speed, whose default is SPEED_MAX. */
double cli_speed(const char *text);

/* Exits if `output` is the same file as the source. Either may be NULL. */
void cli_spare_source(const char *source, const char *output);

typedef struct {
    const char *option;
    const char *path; /* NULL if it was not given */
} NamedFile;

/* Exits unless each of the first `outputs` files can be written without replacing another of them.
 * That is better found before long work than after it. */
void cli_check_files(const NamedFile files[], size_t count, size_t outputs);

/* Prints a line on standard error, with nothing in it that a terminal would obey. */
void cli_warn(const char *message);

/* Prints the error and gives the exit status for it. */
int cli_report(const GError *error);

/* Prints the complaint, with the way to get help, and exits with status 2. */
_Noreturn void cli_usage_error(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* The only way out. Output that was lost makes a failure of a success. */
_Noreturn void cli_exit(int status);
