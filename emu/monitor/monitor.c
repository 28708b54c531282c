/* The course of a run: a script, if there is one, and then the prompt or the machine. */
#include "emu/monitor/verbs.h"

#include "emu/base/quantity.h"
#include "emu/base/text.h"
#include "emu/host/history.h"
#include "emu/host/tty.h"

#include <unistd.h>

enum {
    /* Some tens of milliseconds of the host's time, which is what a step back may take. */
    CHECKPOINT_SPACING = 16000000
};

void monitor_say(Monitor *monitor, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    g_string_append_vprintf(monitor->text, format, values);
    va_end(values);
}

void monitor_say_moment(Monitor *monitor, Moment moment)
{
    monitor_say(monitor, "%s, after %s order%s", show_duration(moment.now).text,
                show_count((int64_t)moment.orders).text, plural_s((int64_t)moment.orders));
}

static void end_guests_line(Monitor *monitor)
{
    if (monitor->run != NULL)
        run_end_line(monitor->run);
    guest_end_line(monitor->guest);
}

void monitor_flush(Monitor *monitor)
{
    if (monitor->text->len > 0)
        end_guests_line(monitor);
    fflush(stdout);
    fputs(monitor->text->str, monitor->options.output);
    fflush(monitor->options.output);
    g_string_truncate(monitor->text, 0);
}

bool monitor_has_moved_since(const Monitor *monitor, Moment moment)
{
    const Moment now = computer_moment(monitor->computer);
    return now.now != moment.now || now.orders != moment.orders;
}

Selection *monitor_selection(Monitor *monitor)
{
    Selection *selection = &monitor->selection;
    if (monitor_has_moved_since(monitor, selection->moment))
        *selection = (Selection){.moment = computer_moment(monitor->computer)};
    return selection;
}

Scope monitor_scope(Monitor *monitor)
{
    const Selection *selection = monitor_selection(monitor);
    Thread thread = target_running_thread(monitor->target);
    if (selection->has_module &&
        !target_find_thread(monitor->target, selection->thread, &thread, NULL))
        return scope_of_main(monitor->target, &selection->module);
    Scope scope = scope_of_thread(monitor->target, &thread);
    while (scope.level < selection->level && scope_go_out(&scope))
        continue;
    return scope;
}

bool monitor_check_thread(Monitor *monitor, GError **error)
{
    const Selection *selection = monitor_selection(monitor);
    Thread thread;
    if (selection->has_module && selection->module.id == ID_NO_TASK)
        return fail_input(error, "nobody is running %s", selection->module.name);
    return !selection->has_module ||
           target_find_thread(monitor->target, selection->thread, &thread, error);
}

static void complain(Monitor *monitor, const GError *error)
{
    end_guests_line(monitor);
    monitor_flush(monitor);
    g_autofree char *message = text_for_terminal(error->message);
    fprintf(stderr, "%s\n", message);
}

static void give_up(Monitor *monitor, const GError *error)
{
    monitor->quitting = true;
    monitor->status = error->code;
}

static bool is_over(const Monitor *monitor)
{
    return monitor->quitting || loop_has_quit(monitor->loop);
}

static bool guest_has_ended(const Monitor *monitor)
{
    return computer_ending(monitor->computer) != NULL || loop_is_at_limit(monitor->loop);
}

/* From a pipe, a mistake is reported and passed over, but a check that fails ends the run. Someone
 * who has only broken in is let go when the run has come to its proper end. */
static void converse(Monitor *monitor)
{
    const bool at_terminal = prompt_is_terminal(monitor->prompt);
    monitor->reads_commands = true;
    for (unsigned number = 1; !is_over(monitor); number++) {
        if (at_terminal)
            end_guests_line(monitor);
        monitor_flush(monitor);
        g_autofree char *line = prompt_read_command(monitor->prompt);
        g_autoptr(GError) error = NULL;
        if (line == NULL)
            break;
        if (at_terminal)
            editor_remember(line, line_may_be_secret(line));
        monitor->interrupted = false;
        monitor->last_stop = LOOP_SPENT;
        if (!obey_line(monitor, line, &error)) {
            if (!at_terminal)
                g_prefix_error(&error, "standard input:%u: ", number);
            complain(monitor, error);
            if (!at_terminal && error->code == ERROR_FAILED)
                give_up(monitor, error);
        }
        if (monitor->interrupted)
            prompt_drop_paste(monitor->prompt);
        if (!monitor->options.stopped && guest_has_ended(monitor) &&
            !computer_has_failed(monitor->computer))
            break;
    }
    monitor->last_stop = LOOP_QUIT;
}

/* Gives true if someone has stopped the machine. With nobody there, a point is only reported. */
static bool run_freely(Monitor *monitor)
{
    monitor->reads_commands = false;
    Halt halt;
    do {
        halt = monitor_go(monitor, NO_BUDGET, NULL);
    } while (halt == HALT_POINT && !tty_has_keyboard());
    const bool stopped = tty_has_keyboard() && (halt == HALT_POINT || monitor->interrupted);
    if (stopped)
        monitor_say(monitor, "Type 'continue' to go on, 'quit' to end, or 'help'.\n");
    else
        g_string_truncate(monitor->text, 0);
    return stopped;
}

/* Gives false if it did not get to the script's end. */
static bool obey_first_script(Monitor *monitor)
{
    g_autoptr(GError) error = NULL;
    if (obey_script(monitor, monitor->options.script, false, &error))
        return true;
    complain(monitor, error);
    if (prompt_is_terminal(monitor->prompt) && (monitor->options.stopped || monitor->interrupted))
        return false;
    give_up(monitor, error);
    return false;
}

static void conduct(Monitor *monitor)
{
    const MonitorOptions *options = &monitor->options;
    const bool at_terminal = prompt_is_terminal(monitor->prompt);
    monitor->reads_commands = options->stopped || options->script != NULL;
    if ((monitor->reads_commands || at_terminal) && history_bytes(monitor->computer) == 0)
        history_keep(monitor->computer, CHECKPOINT_SPACING, HISTORY_USUAL_BYTES);

    const bool broke_off = options->script != NULL && !obey_first_script(monitor);
    if (is_over(monitor))
        return;
    if (options->stopped && at_terminal && options->script == NULL) {
        const bool is_fresh = computer_moment(monitor->computer).orders == 0;
        monitor_say(monitor, "The machine is stopped. Type 'help' for the commands%s.\n",
                    !is_fresh                       ? ""
                    : monitor->installation != NULL ? ", or 'tick' to boot"
                                                    : ", or 'start' for the first line");
        monitor_say_position(monitor, SHOW_FRAME);
    }
    if (options->stopped || broke_off || run_freely(monitor))
        converse(monitor);
}

static LoopStop final_stop(const Monitor *monitor)
{
    if (computer_ending(monitor->computer) != NULL)
        return LOOP_FINISHED;
    if (loop_is_at_limit(monitor->loop))
        return LOOP_LIMIT;
    return is_over(monitor) ? LOOP_QUIT : monitor->last_stop;
}

/* Someone who breaks into a run whose output goes to a file must still see the prompt. */
static FILE *choose_output(const MonitorOptions *options)
{
    const bool was_asked_for = options->stopped || options->script != NULL;
    if (!was_asked_for && isatty(STDIN_FILENO) && !isatty(STDOUT_FILENO) && isatty(STDERR_FILENO))
        return stderr;
    return options->output != NULL ? options->output : stdout;
}

static MonitorEnd monitor_all(Loop *loop, Installation *installation, Run *run,
                              MonitorOptions options)
{
    options.output = choose_output(&options);
    Monitor monitor = {.loop = loop,
                       .computer = loop_computer(loop),
                       .installation = installation,
                       .run = run,
                       .options = options,
                       .target = target_new(installation, run),
                       .text = g_string_new(NULL),
                       .displays = g_ptr_array_new_with_free_func(g_free),
                       .status = MONITOR_NO_STATUS};
    monitor.lookout =
        lookout_new(monitor.target, installation != NULL ? installation->probe : NULL);
    monitor.guest = guest_new(monitor.computer, installation, options.output);
    monitor.prompt =
        prompt_new((InputSource){loop, options.keyboard}, options.output, complete_word, &monitor);
    conduct(&monitor);
    monitor_flush(&monitor);

    const MonitorEnd end = {final_stop(&monitor), monitor.status};
    prompt_free(monitor.prompt);
    guest_free(monitor.guest);
    lookout_retire(monitor.lookout);
    target_free(monitor.target);
    g_string_free(monitor.text, TRUE);
    g_ptr_array_unref(monitor.displays);
    g_free(monitor.repeat);
    return end;
}

MonitorEnd monitor_boot(Loop *loop, Installation *installation, const MonitorOptions *options)
{
    return monitor_all(loop, installation, NULL, *options);
}

/* The terminal edits and echoes what is typed, since it may be a reply for the Flexowriter. */
MonitorEnd monitor_run(Loop *loop, Run *run, const MonitorOptions *options)
{
    g_autoptr(Keyboard) keyboard = keyboard_new(loop, NULL);
    keyboard_read_lines(keyboard);
    MonitorOptions own = *options;
    own.keyboard = keyboard;
    return monitor_all(loop, NULL, run, own);
}
