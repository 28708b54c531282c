/* Finding a command from what was typed, and explaining the commands. */
#include "emu/base/spelling.h"
#include "emu/monitor/verbs.h"

enum {
    NAME_COLUMNS = 18,
};

static bool is_among_words(const char *words, const char *word)
{
    g_auto(GStrv) each = g_strsplit(words != NULL ? words : "", " ", -1);
    return g_strv_contains((const char *const *)each, word);
}

static void suggest_verb(const char *word, const char *lower_case, GError **error)
{
    Guess guess = {.typed = lower_case};
    for (const Verb *verb = verbs; verb->name != NULL; verb++)
        if (verb->obey != NULL)
            guess_offer(&guess, verb->name);
    (void)fail_input(error, "there is no command '%.40s'; did you mean '%s'?%s", word,
                     guess.nearest, guess_is_likely(&guess) ? "" : " 'help' lists them all.");
}

const Verb *find_verb(const char *word, GError **error)
{
    g_autofree char *name = g_ascii_strdown(word, -1);
    g_autoptr(GString) candidates = g_string_new(NULL);
    const Verb *begun = NULL;
    int count = 0;
    for (const Verb *verb = verbs; verb->name != NULL; verb++) {
        if (verb->obey == NULL)
            continue;
        if (strcmp(verb->name, name) == 0 || is_among_words(verb->aliases, name))
            return verb;
        if (g_str_has_prefix(verb->name, name)) {
            g_string_append_printf(candidates, "%s%s", count++ > 0 ? ", " : "", verb->name);
            begun = verb;
        }
    }
    if (count > 1)
        (void)fail_input(error, "'%s' could be any of: %s", word, candidates->str);
    else if (count == 0)
        suggest_verb(word, name, error);
    return count == 1 ? begun : NULL;
}

static void explain(Monitor *monitor, const Verb *verb)
{
    monitor_say(monitor, "%s%s%s\n  %s.\n", verb->name, *verb->usage != '\0' ? " " : "",
                verb->usage, verb->summary);
    g_auto(GStrv) lines = g_strsplit(verb->details != NULL ? verb->details : "", "\n", -1);
    for (char **line = lines; *line != NULL; line++)
        monitor_say(monitor, "  %s\n", *line);
    if (*verb->aliases != '\0')
        monitor_say(monitor, "  Also: %s\n", verb->aliases);
    monitor_say(monitor, "  Example: %s\n", verb->example);
}

static void list_verbs(Monitor *monitor)
{
    for (const Verb *verb = verbs; verb->name != NULL; verb++) {
        if (verb->obey == NULL)
            monitor_say(monitor, "%s\n", verb->name);
        else
            monitor_say(monitor, "  %-*s%s\n", NAME_COLUMNS, verb->name, verb->summary);
    }
    monitor_say(monitor, "\n'help COMMAND' gives its details and an example, and 'help all' every "
                         "command's.\nAn empty line repeats a step or an examine. Tab completes. "
                         "Ctrl-E stops the machine.\n");
}

bool obey_help(Monitor *monitor, const char *arguments, GError **error)
{
    g_autofree char *word = take_word(&arguments);
    if (word == NULL) {
        list_verbs(monitor);
        return true;
    }
    const bool all = strcmp(word, "all") == 0;
    const Verb *chosen = all ? NULL : find_verb(word, error);
    for (const Verb *verb = verbs; verb->name != NULL; verb++) {
        if (verb->obey != NULL && (all || verb == chosen))
            explain(monitor, verb);
    }
    return all || chosen != NULL;
}

/* gdb's `info` and SIMH's `show` lead to commands that also stand alone. */
bool obey_info(Monitor *monitor, const char *arguments, GError **error)
{
    static const char *const subjects[][2] = {
        {"breakpoints", "breakpoints"},
        {"watchpoints", "breakpoints"},
        {"registers", "registers"},
        {"locals", "locals"},
        {"args", "locals"},
        {"frame", "frame"},
        {"line", "frame"},
        {"stack", "backtrace"},
        {"modules", "module"},
        {"threads", "module"},
        {"devices", "devices"},
        {"history", "history"},
        {"record", "history"},
        {"speed", "speed"},
        {"queue", "queue"},
        {"stats", "stats"},
        {"display", "display"},
    };
    g_autofree char *word = take_word(&arguments);
    for (size_t i = 0; word != NULL && i < G_N_ELEMENTS(subjects); i++) {
        if (g_ascii_strncasecmp(subjects[i][0], word, strlen(word)) == 0)
            return find_verb(subjects[i][1], NULL)->obey(monitor, arguments, error);
    }
    return fail_input(error, "choose one of: %s", find_verb("info", NULL)->keywords);
}
