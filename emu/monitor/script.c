/* Obeying lines and files of commands, and the commands that scripts need. */
#include "emu/monitor/verbs.h"

#include "emu/base/file.h"
#include "emu/base/text.h"
#include "emu/host/snapshot.h"
#include "emu/monitor/expression.h"
#include "emu/monitor/prompt.h"

enum {
    DEEPEST_SCRIPT = 16
};

static bool is_comment(const char *line)
{
    return *line == '#' || *line == ';';
}

static char *name_of_command(const char *line)
{
    return g_strndup(line, MAX(strcspn(line, " \t/*\""), 1));
}

bool line_may_be_secret(const char *line)
{
    g_autofree char *name = name_of_command(line + strspn(line, " \t"));
    const Verb *verb = find_verb(name, NULL);
    return verb != NULL && verb->obey == obey_send;
}

bool obey_line(Monitor *monitor, const char *line, GError **error)
{
    if (strlen(line) > LONGEST_COMMAND)
        return fail_input(error, "a command may have at most %d bytes", LONGEST_COMMAND);
    g_autofree char *copy = g_strstrip(g_strdup(line));
    if (*copy == '\0' && monitor->script_depth == 0 && monitor->repeat != NULL) {
        g_free(copy);
        copy = g_strdup(monitor->repeat);
    }
    if (*copy == '\0' || is_comment(copy))
        return true;

    g_autofree char *name = name_of_command(copy);
    const char *arguments = copy + strlen(name);
    const Verb *verb = find_verb(name, error);
    g_clear_pointer(&monitor->repeat, g_free);
    if (verb == NULL)
        return false;
    if (verb->repeat != REPEAT_NEVER)
        monitor->repeat = g_strdup(verb->repeat == REPEAT_WHOLE ? copy : verb->name);
    const Moment before = computer_moment(monitor->computer);
    const bool obeyed = verb->obey(monitor, arguments + strspn(arguments, " \t"), error);
    if (!obeyed)
        g_clear_pointer(&monitor->repeat, g_free);
    else if (verb->obey != obey_do && monitor_has_moved_since(monitor, before))
        monitor_say_displays(monitor);
    return obeyed;
}

static bool obey_lines(Monitor *monitor, const char *path, char *text, bool echoed, GError **error)
{
    for (unsigned number = 1; text != NULL; number++) {
        const char *line = strsep(&text, "\n");
        if (monitor->quitting || loop_has_quit(monitor->loop))
            break;
        if (*line == '\0')
            continue;
        if (echoed && !is_comment(line))
            monitor_say(monitor, PROMPT "%s\n", line);
        monitor_flush(monitor);
        const bool obeyed = obey_line(monitor, line, error);
        monitor->interrupted |= loop_take_interruption(monitor->loop);
        if (!obeyed || (monitor->interrupted && !fail_check(error, "interrupted"))) {
            g_prefix_error(error, "%s:%u: ", path, number);
            return false;
        }
    }
    return true;
}

bool obey_script(Monitor *monitor, const char *path, bool echoed, GError **error)
{
    if (monitor->script_depth == DEEPEST_SCRIPT)
        return fail_input(error, "scripts are nested more than %d deep", DEEPEST_SCRIPT);
    g_autofree char *text = text_read(path, error);
    if (text == NULL)
        return false;
    g_autofree char *plain = text_plain_punctuation(text);
    monitor->script_depth++;
    const bool obeyed = obey_lines(monitor, path, plain, echoed, error);
    monitor_flush(monitor);
    monitor->script_depth--;
    g_clear_pointer(&monitor->repeat, g_free);
    return obeyed;
}

bool obey_do(Monitor *monitor, const char *arguments, GError **error)
{
    const bool echoed = take_keyword(&arguments, "-v");
    g_autofree char *path = parse_path(arguments, error);
    return path != NULL && obey_script(monitor, path, echoed, error);
}

bool obey_echo(Monitor *monitor, const char *arguments, G_GNUC_UNUSED GError **error)
{
    const char *rest = arguments;
    g_autofree char *word = *arguments == '"' ? take_word(&rest) : NULL;
    monitor_say(monitor, "%s\n", word != NULL && *rest == '\0' ? word : arguments);
    return true;
}

/* An assertion that cannot be worked out has not held either. */
bool obey_assert(Monitor *monitor, const char *arguments, GError **error)
{
    const Scope scope = monitor_scope(monitor);
    g_autoptr(GError) cause = NULL;
    Word holds;
    if (!expression_word(&scope, arguments, &holds, &cause))
        return fail_check(error, "assertion failed: %s: %s", arguments, cause->message);
    return holds != 0 || fail_check(error, "assertion failed: %s", arguments);
}

bool obey_quit(Monitor *monitor, const char *arguments, GError **error)
{
    int64_t status = MONITOR_NO_STATUS;
    if (*arguments != '\0' && !parse_number(arguments, 0, UINT8_MAX, &status, error))
        return false;
    monitor->status = (int)status;
    monitor->quitting = true;
    return true;
}

/* What a file is to this run, if a snapshot must not replace it; otherwise NULL. */
static const char *use_of_file(Monitor *monitor, const char *path)
{
    if (monitor->installation != NULL && file_would_replace(path, monitor->installation->image))
        return "the disc's image";
    if (file_would_replace(path, monitor->options.script))
        return "this run's script";
    const DebugInfo *debug = target_resident(monitor->target).debug;
    for (guint i = 0; monitor->run != NULL && i < debug->files->len; i++) {
        if (file_is_same(path, debug_file(debug, i)->name))
            return "the program's source";
    }
    return NULL;
}

bool obey_save(Monitor *monitor, const char *arguments, GError **error)
{
    g_autofree char *path = parse_path(arguments, error);
    const char *use = path != NULL ? use_of_file(monitor, path) : NULL;
    if (use != NULL)
        return fail_input(error, "%s is %s: choose another name", path, use);
    if (path == NULL || !snapshot_save(monitor->computer, path, error))
        return false;
    monitor_say(monitor, "Saved %s at ", path);
    monitor_say_moment(monitor, computer_moment(monitor->computer));
    monitor_say(monitor, ".\n");
    return true;
}

bool obey_restore(Monitor *monitor, const char *arguments, GError **error)
{
    g_autofree char *path = parse_path(arguments, error);
    if (path == NULL)
        return false;
    const DebugInfo *resident = target_resident(monitor->target).debug;
    const bool restored = monitor->installation != NULL
                              ? installation_restore(monitor->installation, path, error)
                              : run_restore(monitor->run, path, error);
    if (!restored)
        return false;
    monitor->selection = (Selection){0};
    if (target_resident(monitor->target).debug != resident)
        relocate_points(monitor);
    guest_rejoin(monitor->guest);
    monitor->profile_start = 0;
    monitor_say(monitor, "Restored %s at ", path);
    monitor_say_moment(monitor, computer_moment(monitor->computer));
    monitor_say(monitor, ".\n");
    monitor_say_position(monitor, SHOW_FRAME);
    return true;
}
