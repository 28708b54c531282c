#include "emu/cli/cli.h"

#include "emu/base/file.h"
#include "emu/base/text.h"
#include "emu/host/pace.h"

#include <stdio.h>
#include <stdlib.h>

/* GLib's program name grows with each level of dispatch: "kdf9", "kdf9 disc", "kdf9 disc put". */
static void enter(const Command *command)
{
    g_autofree char *name = g_strdup_printf("%s %s", g_get_prgname(), command->name);
    g_set_prgname(name);
}

static void list_commands(FILE *out, const Command *parent, const Command *const commands[])
{
    const char *name = g_get_prgname();
    fprintf(out, "Usage:\n  %s COMMAND ...\n\n%s\n\nCommands:\n", name, parent->summary);
    for (; *commands != NULL; commands++)
        fprintf(out, "  %-9s %s\n", (*commands)->name, (*commands)->summary);
    fprintf(out, "\nExamples:\n%s\n'%s COMMAND --help' tells more.\n", parent->examples, name);
}

int cli_dispatch(const Command *parent, const Command *const commands[], int argc, char **argv)
{
    if (argc < 2) {
        list_commands(stderr, parent, commands);
        return ERROR_INPUT;
    }
    const char *const ways_to_ask[] = {"--help", "-h", "help", NULL};
    if (g_strv_contains(ways_to_ask, argv[1])) {
        list_commands(stdout, parent, commands);
        return EXIT_SUCCESS;
    }
    for (; *commands != NULL; commands++) {
        if (strcmp((*commands)->name, argv[1]) == 0) {
            enter(*commands);
            return (*commands)->run(*commands, argc - 1, argv + 1);
        }
    }
    cli_usage_error("there is no command '%s'", argv[1]);
}

GOptionEntry cli_switch(const char *name, gboolean *place, const char *help)
{
    return (GOptionEntry){name, 0, 0, G_OPTION_ARG_NONE, place, help, NULL};
}

GOptionEntry cli_text(const char *name, const char *placeholder, const char **place,
                      const char *help)
{
    return (GOptionEntry){name, 0, 0, G_OPTION_ARG_FILENAME, (void *)place, help, placeholder};
}

GOptionEntry cli_texts(const char *name, const char *placeholder, const char *const **place,
                       const char *help)
{
    return (GOptionEntry){name,          0,    0,          G_OPTION_ARG_FILENAME_ARRAY,
                          (void *)place, help, placeholder};
}

GOptionEntry cli_letter(char letter, GOptionEntry option)
{
    option.short_name = letter;
    return option;
}

/* GLib has allocated each value. Holding them here spares every command the freeing of them. */
static void keep_values(const GOptionEntry options[])
{
    static GSList *values;
    for (; options != NULL && options->long_name != NULL; options++)
        if (options->arg != G_OPTION_ARG_NONE)
            values = g_slist_prepend(values, *(void **)options->arg_data);
}

void cli_parse(const Command *command, const GOptionEntry options[], int least, int most, int *argc,
               char **argv)
{
    g_autoptr(GOptionContext) context = g_option_context_new(command->operands);
    g_autofree char *examples = g_strconcat("Examples:\n", command->examples, NULL);
    g_option_context_set_summary(context, command->summary);
    g_option_context_set_description(context, examples);
    if (options != NULL)
        g_option_context_add_main_entries(context, options, NULL);

    g_autoptr(GError) error = NULL;
    if (!g_option_context_parse(context, argc, &argv, &error))
        cli_usage_error("%s", error->message);
    keep_values(options);
    if (*argc > 1 && strcmp(argv[1], "--") == 0)
        memmove(argv + 1, argv + 2, (size_t)(--*argc - 1) * sizeof *argv);
    if (*argc - 1 < least)
        cli_usage_error("too few arguments: it takes %s", command->operands);
    if (*argc - 1 > most)
        cli_usage_error("'%s' is one argument too many", argv[most + 1]);
}

int64_t cli_number(const char *option, const char *text, int64_t least, int64_t most,
                   int64_t otherwise)
{
    g_autoptr(GError) error = NULL;
    int64_t number = otherwise;
    if (text != NULL && !parse_number(text, least, most, &number, &error))
        cli_usage_error("%s: %s", option, error->message);
    return number;
}

int64_t cli_duration(const char *option, const char *text, int64_t otherwise)
{
    g_autoptr(GError) error = NULL;
    int64_t microseconds = otherwise;
    if (text != NULL && !parse_duration(text, &microseconds, &error))
        cli_usage_error("%s: %s", option, error->message);
    return microseconds;
}

double cli_speed(const char *text)
{
    double speed = SPEED_MAX;
    g_autoptr(GError) error = NULL;
    if (text != NULL && !parse_speed(text, &speed, &error))
        cli_usage_error("--speed: %s", error->message);
    return speed;
}

int cli_report(const GError *error)
{
    fflush(stdout);
    g_autofree char *message = text_for_terminal(error->message);
    fprintf(stderr, "%s%s", message, g_str_has_suffix(message, "\n") ? "" : "\n");
    return error->domain == KDF9_ERROR ? error->code : ERROR_INPUT;
}

void cli_usage_error(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *complaint = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    fprintf(stderr, "%s: %s\nTry '%s --help'.\n", g_get_prgname(), complaint, g_get_prgname());
    exit(ERROR_INPUT);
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

void cli_spare_source(const char *source, const char *output)
{
    if (file_would_replace(output, source))
        cli_usage_error("%s: writing there would destroy the source", source);
}
