/* A command's options: their table, their parsing and their values. */
#include "emu/base/spelling.h"
#include "emu/base/text.h"
#include "emu/cli/help.h"
#include "emu/host/pace.h"

#include <stdlib.h>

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

/* Holding what is allocated here spares every command the freeing of it. */
static char *keep(void *value)
{
    static GSList *values;
    values = g_slist_prepend(values, value);
    return value;
}

static const GOptionEntry *option_named(const GOptionEntry options[], const char *name)
{
    for (; options->long_name != NULL; options++)
        if (strcmp(options->long_name, name) == 0)
            return options;
    return NULL;
}

static const GOptionEntry *option_lettered(const GOptionEntry options[], char letter)
{
    for (; options->long_name != NULL; options++)
        if (options->short_name == letter)
            return options;
    return NULL;
}

static bool takes_value(const GOptionEntry *option)
{
    return option->arg != G_OPTION_ARG_NONE;
}

/* The dashes have been taken off, and any value. */
static char *name_in(const char *word)
{
    word += strspn(word, "-");
    return g_strndup(word, strcspn(word, "="));
}

static _Noreturn void refuse_option(const GOptionEntry options[], const char *word)
{
    g_autofree char *name = name_in(word);
    Guess guess = {.typed = name};
    guess_offer(&guess, "help");
    for (; options->long_name != NULL; options++)
        guess_offer(&guess, options->long_name);
    if (guess_is_likely(&guess))
        cli_usage_error("there is no option '%s'; did you mean --%s?", word, guess.nearest);
    if (g_file_test(word, G_FILE_TEST_EXISTS))
        cli_usage_error("there is no option '%s'; write the file of that name as ./%s", word, word);
    cli_usage_error("there is no option '%s'", word);
}

/* A word processor turns the hyphens of a command into dashes, and two of them into one. */
static char *with_hyphens(char *word)
{
    const char *rest = word;
    if (!g_utf8_validate(word, -1, NULL))
        return word;
    while (text_plain_sign(g_utf8_get_char(rest)) == '-')
        rest = g_utf8_next_char(rest);
    if (rest == word + strspn(word, "-") || !g_ascii_isalpha(*rest) ||
        g_file_test(word, G_FILE_TEST_EXISTS))
        return word;
    return keep(g_strconcat(rest[1] == '\0' ? "-" : "--", rest, NULL));
}

/* Checks a word that begins with a hyphen, and respells -oFILE, which GLib does not take. Says
 * whether the next word is its value. */
static bool check_option(const GOptionEntry options[], char **word)
{
    g_autofree char *name = name_in(*word);
    const GOptionEntry *named = option_named(options, name);
    if ((*word)[1] == '-') {
        if (named == NULL)
            refuse_option(options, *word);
        if (!takes_value(named) && strchr(*word, '=') != NULL)
            cli_usage_error("--%s takes no value", name);
        return takes_value(named) && strchr(*word, '=') == NULL;
    }
    for (const char *letter = *word + 1; *letter != '\0'; letter++) {
        const GOptionEntry *option = option_lettered(options, *letter);
        if (option == NULL || named != NULL)
            refuse_option(options, *word);
        if (takes_value(option) && letter[1] == '\0')
            return true;
        if (takes_value(option) && letter == *word + 1) {
            *word = keep(g_strdup_printf("--%s=%s", option->long_name, letter + 1));
            break;
        }
    }
    return false;
}

/* Goes before GLib, whose own complaints are less helpful. Gives the place of "--", or argc. */
static int check_options(const Command *command, const GOptionEntry options[], int argc,
                         char **argv)
{
    for (int i = 1; i < argc; i++) {
        argv[i] = with_hyphens(argv[i]);
        if (strcmp(argv[i], "--") == 0)
            return i;
        if (cli_asks_for_help(argv[i])) {
            help_explain(command, options);
            cli_exit(EXIT_SUCCESS);
        }
        const bool is_option = argv[i][0] == '-' && argv[i][1] != '\0';
        if (is_option && check_option(options, &argv[i]) && ++i == argc)
            cli_usage_error("%s needs a value after it", argv[i - 1]);
    }
    return argc;
}

void cli_parse(const Command *command, const GOptionEntry options[], int least, int most, int *argc,
               char **argv)
{
    static const GOptionEntry none[] = {G_OPTION_ENTRY_NULL};
    options = options != NULL ? options : none;
    const int end_of_options = check_options(command, options, *argc, argv);

    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_option_context_set_help_enabled(context, FALSE);
    g_option_context_add_main_entries(context, options, NULL);
    g_autoptr(GError) error = NULL;
    int count = end_of_options;
    if (!g_option_context_parse(context, &count, &argv, &error))
        cli_usage_error("%s", error->message);
    for (; options->long_name != NULL; options++)
        if (takes_value(options))
            keep(*(void **)options->arg_data);

    for (int i = end_of_options + 1; i < *argc; i++)
        argv[count++] = argv[i];
    argv[count] = NULL;
    *argc = count;
    if (count - 1 < least)
        cli_usage_error("too few arguments: it takes %s", command->operands);
    if (count - 1 > most)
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
