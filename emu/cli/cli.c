/* Finding the command, and the ways out of it. */
#include "emu/base/file.h"
#include "emu/base/spelling.h"
#include "emu/base/text.h"
#include "emu/cli/help.h"

#include <stdlib.h>

/* GLib's program name grows with each level of dispatch: "kdf9", "kdf9 disc", "kdf9 disc put". */
static void enter(const Command *command)
{
    g_autofree char *name = g_strdup_printf("%s %s", g_get_prgname(), command->name);
    g_set_prgname(name);
}

static _Noreturn void refuse_command(const Command *const commands[], const char *word)
{
    Guess guess = {.typed = word + strspn(word, "-")};
    g_autoptr(GString) names = g_string_new(NULL);
    for (; *commands != NULL; commands++) {
        guess_offer(&guess, (*commands)->name);
        g_string_append_printf(names, "%s%s", names->len > 0 ? ", " : "", (*commands)->name);
    }
    if (guess_is_likely(&guess))
        cli_usage_error("there is no command '%s'; did you mean '%s'?", word, guess.nearest);
    cli_usage_error("there is no command '%s'; begin with one of %s", word, names->str);
}

bool cli_asks_for_help(const char *word)
{
    return g_strv_contains((const char *const[]){"--help", "-h", "-?", NULL}, word);
}

int cli_dispatch(const Command *parent, const Command *const commands[], int argc, char **argv)
{
    if (argc < 2) {
        help_list_commands(stderr, parent, commands);
        return ERROR_INPUT;
    }
    if (strcmp(argv[1], "help") == 0) {
        /* "help disc put" is "disc put --help". */
        static char help[] = "--help";
        memmove(argv + 1, argv + 2, (size_t)(argc - 2) * sizeof *argv);
        argv[argc - 1] = help;
    }
    if (cli_asks_for_help(argv[1])) {
        help_list_commands(stdout, parent, commands);
        return EXIT_SUCCESS;
    }
    for (const Command *const *command = commands; *command != NULL; command++) {
        if (strcmp((*command)->name, argv[1]) == 0) {
            enter(*command);
            return (*command)->run(*command, argc - 1, argv + 1);
        }
    }
    refuse_command(commands, argv[1]);
}

void cli_spare_source(const char *source, const char *output)
{
    if (file_would_replace(output, source))
        cli_usage_error("%s: writing there would destroy the source", source);
}

void cli_check_files(const NamedFile files[], size_t count, size_t outputs)
{
    for (const NamedFile *output = files; output < files + outputs; output++) {
        g_autoptr(GError) error = NULL;
        if (output->path != NULL && !file_check_writable(output->path, &error))
            cli_usage_error("%s: %s", output->option, error->message);
        for (const NamedFile *other = output + 1; other < files + count; other++) {
            if (file_would_replace(output->path, other->path))
                cli_usage_error("%s would overwrite %s, which is also given as %s", output->option,
                                output->path, other->option);
        }
    }
}

void cli_warn(const char *message)
{
    fflush(stdout);
    g_autofree char *harmless = text_for_terminal(message);
    fprintf(stderr, "%s%s", harmless, g_str_has_suffix(harmless, "\n") ? "" : "\n");
}

int cli_report(const GError *error)
{
    cli_warn(error->message);
    return error->domain == KDF9_ERROR ? error->code : ERROR_INPUT;
}

G_GNUC_PRINTF(1, 0) static void complain_of_usage(const char *format, va_list arguments)
{
    g_autofree char *complaint = g_strdup_vprintf(format, arguments);
    const char *name = g_get_prgname();
    g_autofree char *message = g_strdup_printf("%s: %s\nTry '%s --help'.", name, complaint, name);
    cli_warn(message);
}

void cli_usage_error(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    complain_of_usage(format, arguments);
    va_end(arguments);
    cli_exit(ERROR_INPUT);
}

void cli_exit(int status)
{
    if (fflush(stdout) == 0 && ferror(stdout) == 0)
        exit(status);
    fputs("kdf9: standard output could not be written\n", stderr);
    exit(status == EXIT_SUCCESS ? ERROR_INPUT : status);
}
