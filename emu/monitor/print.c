/* Showing the value of an expression: once, or whenever the machine has moved. */
#include "emu/monitor/verbs.h"

#include "emu/monitor/expression.h"

static bool take_format(const char **arguments, Format *format, GError **error)
{
    *format = FORMAT_NATURAL;
    g_autofree char *word = **arguments == '/' ? take_word(arguments) : NULL;
    return word == NULL || (format_named(word + 1, format) && *format != FORMAT_ORDERS) ||
           fail_input(error, "there is no format '%s': see 'help print'", word);
}

static bool say_value(Monitor *monitor, const char *label, const char *arguments, GError **error)
{
    const Scope scope = monitor_scope(monitor);
    g_autoptr(GString) text = g_string_new(NULL);
    Format format;
    Value value;
    if (!take_format(&arguments, &format, error) ||
        !expression_value(&scope, arguments, NULL, &value, error) ||
        !value_append(text, monitor->target, &value, format, error))
        return false;
    monitor_say(monitor, "%s%s = %s\n", label, arguments, text->str);
    return true;
}

bool obey_print(Monitor *monitor, const char *arguments, GError **error)
{
    return say_value(monitor, "", arguments, error);
}

/* One that has no value here, such as another function's variable, is passed over. */
static void say_display(Monitor *monitor, guint index)
{
    const char *arguments = monitor->displays->pdata[index];
    g_autofree char *label = g_strdup_printf("%u: ", index + 1);
    if (arguments != NULL)
        say_value(monitor, label, arguments, NULL);
}

void monitor_say_displays(Monitor *monitor)
{
    for (guint i = 0; i < monitor->displays->len; i++)
        say_display(monitor, i);
}

bool obey_display(Monitor *monitor, const char *arguments, GError **error)
{
    if (*arguments == '\0') {
        monitor_say_displays(monitor);
        return true;
    }
    const Scope scope = monitor_scope(monitor);
    const char *expression = arguments;
    Format format;
    if (!take_format(&expression, &format, error) || !expression_check(&scope, expression, error))
        return false;
    g_ptr_array_add(monitor->displays, g_strdup(arguments));
    say_display(monitor, monitor->displays->len - 1);
    return true;
}

bool obey_undisplay(Monitor *monitor, const char *arguments, GError **error)
{
    GPtrArray *displays = monitor->displays;
    int64_t number;
    if (!parse_count(arguments, 0, &number, error))
        return false;
    if (number == 0)
        g_ptr_array_set_size(displays, 0);
    else if (number <= displays->len && displays->pdata[number - 1] != NULL)
        g_clear_pointer(&displays->pdata[number - 1], g_free);
    else
        return fail_input(error, "there is no display %s", arguments);
    return true;
}
