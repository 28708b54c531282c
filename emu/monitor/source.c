/* A program as its author sees it: frames and variables. */
#include "emu/monitor/verbs.h"

#include "emu/base/quantity.h"

enum {
    USUAL_FRAMES = 40,
};

/* Gives how many there were. */
static int say_variables(Monitor *monitor, const Scope *scope, const char *indent, bool parameters)
{
    const DebugInfo *debug = scope_debug(scope);
    int count = 0;
    for (guint i = 0; i < debug->variables->len; i++) {
        const DebugVariable *variable = debug_variable(debug, i);
        if (variable->function == DEBUG_NONE || (variable->is_parameter != 0) != parameters ||
            !debug_in_scope(debug, variable, &scope->frame))
            continue;
        Value value;
        monitor_say(monitor, "%s%s = ", indent, variable->name);
        if (!value_of_variable(scope, variable, &value, NULL) ||
            !value_append(monitor->text, monitor->target, &value, FORMAT_NATURAL, NULL))
            monitor_say(monitor, "<not kept here>");
        monitor_say(monitor, "\n");
        count++;
    }
    return count;
}

bool obey_locals(Monitor *monitor, const char *arguments, GError **error)
{
    if (!no_arguments(arguments, error) || !monitor_check_thread(monitor, error))
        return false;
    const Scope scope = monitor_scope(monitor);
    const int parameters = say_variables(monitor, &scope, "", true);
    if (say_variables(monitor, &scope, "", false) + parameters == 0)
        monitor_say(monitor, "There are no local variables here.\n");
    return true;
}

static void say_frame(Monitor *monitor, const Scope *scope)
{
    monitor_say(monitor, "#%-2d ", scope->level);
    append_frame(monitor->text, scope, true);
    monitor_say(monitor, "\n");
}

bool obey_backtrace(Monitor *monitor, const char *arguments, GError **error)
{
    const bool full = take_keyword(&arguments, "full");
    int64_t count;
    if (!parse_count(arguments, USUAL_FRAMES, &count, error) ||
        !monitor_check_thread(monitor, error))
        return false;
    const Scope selected = monitor_scope(monitor);
    Scope scope = scope_of_thread(monitor->target, &selected.thread);
    do {
        say_frame(monitor, &scope);
        if (full)
            say_variables(monitor, &scope, "        ", false);
    } while (--count > 0 && scope_go_out(&scope));
    if (scope_depth(&scope) > 0)
        monitor_say(monitor, "(and %d more)\n", scope_depth(&scope));
    return true;
}

static bool select_frame(Monitor *monitor, int64_t level, GError **error)
{
    if (!monitor_check_thread(monitor, error))
        return false;
    Scope scope = monitor_scope(monitor);
    const int outermost = scope.level + scope_depth(&scope);
    if (level < 0 || level > outermost)
        return fail_input(error, "there is no such frame: they run from 0 to %d", outermost);
    Selection *selection = monitor_selection(monitor);
    selection->level = (int)level;
    selection->has_listing = false;
    scope = monitor_scope(monitor);
    say_frame(monitor, &scope);
    append_position(monitor->text, &scope, 0);
    return true;
}

bool obey_frame(Monitor *monitor, const char *arguments, GError **error)
{
    int64_t level = monitor_selection(monitor)->level;
    return (*arguments == '\0' || parse_number(arguments, 0, INT_MAX, &level, error)) &&
           select_frame(monitor, level, error);
}

bool obey_up(Monitor *monitor, const char *arguments, GError **error)
{
    int64_t count;
    return parse_count(arguments, 1, &count, error) &&
           select_frame(monitor, monitor_selection(monitor)->level + count, error);
}

bool obey_down(Monitor *monitor, const char *arguments, GError **error)
{
    int64_t count;
    return parse_count(arguments, 1, &count, error) &&
           select_frame(monitor, monitor_selection(monitor)->level - count, error);
}
