/* Typing to the guest, as a user or as the operator, and waiting for what it prints. */
#include "emu/monitor/verbs.h"

#include "emu/devices/flexowriter.h"
#include "emu/host/operator_keys.h"

#define USUAL_PATIENCE (10 * 60 * MICROSECONDS_PER_SECOND)

enum {
    LISTENING_US = 100000,   /* between looks at the Flexowriter */
    ANSWER_GAP_US = 5000000, /* it has finished when it has been quiet for this long */
};

/* Text in quotes may hold escapes; any other is taken as it stands. */
static char *take_text(const char **arguments)
{
    if (**arguments == '"' || **arguments == '\'')
        return take_word(arguments);
    char *text = g_strdup(*arguments);
    *arguments += strlen(text);
    return text;
}

static bool type_on_line(Monitor *monitor, const char *keys, GError **error)
{
    return guest_type(monitor->guest, keys, strlen(keys)) ||
           fail_input(error, "every line of the multiplexor is engaged");
}

bool obey_send(Monitor *monitor, const char *arguments, GError **error)
{
    const bool bare = take_keyword(&arguments, "-n");
    g_autofree char *text = take_text(&arguments);
    if (!no_arguments(arguments, error) || !monitor_can_go(monitor, error))
        return false;
    if (!g_utf8_validate(text, -1, NULL))
        return fail_input(error, "the text is not in UTF-8");
    const bool is_ended = *text != '\0' && strchr("\r\n\003", text[strlen(text) - 1]) != NULL;
    g_autofree char *keys = g_strconcat(text, bare || is_ended ? "" : "\n", NULL);
    if (monitor->installation != NULL)
        return type_on_line(monitor, keys, error);
    operator_type(monitor->computer, g_strdelimit(keys, "\r", '\n'));
    return true;
}

/* A point or Ctrl-C may end the wait early, and that is no failure. */
static bool await_text(Monitor *monitor, const char *text, Microseconds patience, bool takes_line,
                       GError **error)
{
    Halt halt = HALT_OTHER;
    guest_await(monitor->guest, text);
    if (!guest_has_answered(monitor->guest) && monitor_can_go(monitor, NULL) &&
        (!takes_line || type_on_line(monitor, "", NULL)))
        halt = monitor_go(monitor, budget_for(monitor, patience), NULL);
    const bool answered = guest_has_answered(monitor->guest);
    guest_await(monitor->guest, NULL);
    if (answered && halt == HALT_OTHER && monitor->last_stop == LOOP_STALLED)
        g_string_truncate(monitor->text, 0); /* the script knows that it is being asked */
    g_autofree char *shown = g_strescape(text, NULL);
    return answered || halt == HALT_POINT || monitor->interrupted || loop_has_quit(monitor->loop) ||
           fail_check(error, "expect: \"%s\" has not been printed", shown);
}

bool obey_expect(Monitor *monitor, const char *arguments, GError **error)
{
    const bool takes_line = !take_keyword(&arguments, "-f") && monitor->installation != NULL;
    int64_t patience = USUAL_PATIENCE;
    const char *last_word = strrchr(arguments, ' ');
    const bool ends_with_duration =
        last_word != NULL && parse_duration(last_word + 1, &patience, NULL);
    g_autofree char *front = g_strndup(
        arguments, ends_with_duration ? (size_t)(last_word - arguments) : strlen(arguments));
    arguments = g_strchomp(front);
    g_autofree char *text = take_text(&arguments);
    if (*text == '\0')
        return fail_input(error, "say what to expect, as in 'expect \"READY\" 30s'");
    if (*arguments != '\0' && !parse_duration(arguments, &patience, error))
        return false;

    return await_text(monitor, text, patience, takes_line, error);
}

/* The operator. */

static bool is_asking(const Monitor *monitor)
{
    return flexowriter_need(computer_device(monitor->computer, BUFFER_FLEXOWRITER)) ==
           FLEXOWRITER_WANTS_KEYS;
}

/* Runs until the Flexowriter asks for keys, or has been quiet for so long. False if something else
 * stops the machine. */
static bool listen_to_flexowriter(Monitor *monitor, Microseconds quiet_us)
{
    const Machine *machine = target_machine(monitor->target);
    for (Microseconds active = machine->now;
         !is_asking(monitor) && machine->now < active + quiet_us;) {
        const Halt halt = monitor_go(monitor, budget_for(monitor, LISTENING_US), NULL);
        if (monitor->last_stop == LOOP_STALLED && is_asking(monitor))
            g_string_truncate(monitor->text, 0);
        else if (halt != HALT_ARRIVED)
            return false;
        if (machine->buffers[BUFFER_FLEXOWRITER].busy)
            active = machine->now;
    }
    return true;
}

bool obey_operator(Monitor *monitor, const char *arguments, GError **error)
{
    g_autofree char *text = take_text(&arguments);
    if (!no_arguments(arguments, error) || !monitor_can_go(monitor, error))
        return false;
    if (target_machine(monitor->target)->stand_in)
        return fail_input(error, "there is no Director here to hear the interrupt key");
    if (!is_asking(monitor))
        operator_press_interrupt_key(monitor->computer);
    monitor->script_depth++; /* so that the reply is this command's, and not the keyboard's */
    bool going = listen_to_flexowriter(monitor, USUAL_PATIENCE);
    const bool is_deaf = going && !is_asking(monitor);
    if (going && !is_deaf && *text != '\0') {
        g_autofree char *keys = g_strconcat(text, "\n", NULL);
        operator_type(monitor->computer, keys);
        listen_to_flexowriter(monitor, ANSWER_GAP_US);
    } else if (going && !is_deaf) {
        monitor_say(monitor, "The Flexowriter is waiting: answer it with 'operator COMMAND'.\n");
    } else if (!going && *text != '\0' && monitor_can_go(monitor, NULL)) {
        monitor_say(monitor, "The command has not been typed yet: give it again.\n");
    }
    monitor->script_depth--;
    return !is_deaf || fail_check(error, "the supervisor has not answered the interrupt key");
}
