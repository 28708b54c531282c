#include "emu/cli/help.h"

#include "emu/host/tty.h"

#include <unistd.h>

enum {
    INDENT = 2,
    GAP = 2,
    COMMAND_COLUMNS = 8,
    NARROWEST_TEXT = 20,
};

/* Prints the rest of a line, from the column given. It is folded to fit a terminal, and left whole
 * for anything else, which may want to search it. */
static void print_folded(FILE *out, int column, const char *text)
{
    const int columns = isatty(fileno(out)) ? tty_size().columns : INT_MAX;
    const size_t room = (size_t)MAX(columns - column, NARROWEST_TEXT);
    while (strlen(text) > room) {
        const char *space = g_strrstr_len(text, (gssize)room + 1, " ");
        if (space == NULL)
            break;
        fprintf(out, "%.*s\n%*s", (int)(space - text), text, column, "");
        text = space + 1;
    }
    fprintf(out, "%s\n", text);
}

static void print_row(FILE *out, int width, const char *name, const char *meaning)
{
    fprintf(out, "%*s%-*s", INDENT, "", width + GAP, name);
    print_folded(out, INDENT + width + GAP, meaning);
}

void help_list_commands(FILE *out, const Command *parent, const Command *const commands[])
{
    const char *name = g_get_prgname();
    fprintf(out, "Usage:\n  %s COMMAND ...\n\n", name);
    print_folded(out, 0, parent->summary);
    fputs("\nCommands:\n", out);
    for (; *commands != NULL; commands++)
        print_row(out, COMMAND_COLUMNS, (*commands)->name, (*commands)->summary);
    fprintf(out, "\nExamples:\n%s\n'%s COMMAND --help' tells more.\n", parent->examples, name);
}

/* "-o, --output=FILE" */
static char *spelling_of(const GOptionEntry *option)
{
    GString *text = g_string_new(NULL);
    if (option->short_name != 0)
        g_string_append_printf(text, "-%c, ", option->short_name);
    g_string_append_printf(text, "--%s", option->long_name);
    if (option->arg_description != NULL)
        g_string_append_printf(text, "=%s", option->arg_description);
    return g_string_free(text, FALSE);
}

static void list_options(const GOptionEntry options[])
{
    static const char help[] = "-h, --help";
    int width = (int)strlen(help);
    for (const GOptionEntry *option = options; option->long_name != NULL; option++) {
        g_autofree char *spelling = spelling_of(option);
        width = MAX(width, (int)strlen(spelling));
    }
    for (const GOptionEntry *option = options; option->long_name != NULL; option++) {
        g_autofree char *spelling = spelling_of(option);
        if ((option->flags & G_OPTION_FLAG_HIDDEN) == 0)
            print_row(stdout, width, spelling, option->description);
    }
    print_row(stdout, width, help, "Show this help");
}

void help_explain(const Command *command, const GOptionEntry options[])
{
    printf("Usage:\n  %s [OPTION...]", g_get_prgname());
    if (command->operands != NULL)
        printf(" %s", command->operands);
    fputs("\n\n", stdout);
    print_folded(stdout, 0, command->summary);
    fputs("\nOptions:\n", stdout);
    list_options(options);
    printf("\nExamples:\n%s", command->examples);
}
