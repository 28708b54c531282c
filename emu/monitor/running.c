/* Letting the machine go, and saying why it has stopped. */
#include "emu/monitor/verbs.h"

#include "emu/base/quantity.h"
#include "emu/host/operator_keys.h"

#include <inttypes.h>

typedef struct {
    Monitor *monitor;
    bool key_pressed; /* for a line that is waiting at the terminal */
} Journey;

void monitor_say_position(Monitor *monitor, unsigned flags)
{
    const Scope scope = scope_of_processor(monitor->target);
    append_position(monitor->text, &scope, flags);
}

bool monitor_can_go(const Monitor *monitor, GError **error)
{
    const char *ending = computer_ending(monitor->computer);
    if (ending != NULL)
        return fail_input(
            error,
            "the run has ended (%s); it can only be taken back, as by 'start' or 'reverse-step'",
            ending);
    return !loop_is_at_limit(monitor->loop) ||
           fail_input(error, "the run has reached the limit set by %s; it can only be taken back",
                      monitor->run != NULL ? "--limit" : "--for");
}

Budget budget_for(const Monitor *monitor, Microseconds duration)
{
    const Microseconds now = computer_moment(monitor->computer).now;
    return (Budget){now + MIN(duration, NEVER - now), UNLIMITED_ORDERS};
}

static bool wants_reply(const Monitor *monitor)
{
    return monitor->run != NULL && run_wants_reply(monitor->run) &&
           !computer_is_replaying(monitor->computer);
}

/* To give a Director a command, the user just types it. */
static void mind_keyboard(void *context)
{
    Journey *journey = context;
    const Monitor *monitor = journey->monitor;
    if (!journey->key_pressed && !wants_reply(monitor) && prompt_has_line(monitor->prompt)) {
        journey->key_pressed = true;
        operator_press_interrupt_key(monitor->computer);
    }
}

static bool take_reply(Journey *journey)
{
    bool echoed;
    g_autofree char *line = prompt_read_reply(journey->monitor->prompt, &echoed);
    if (line != NULL)
        run_reply(journey->monitor->run, line, echoed);
    journey->key_pressed = false;
    return line != NULL;
}

static LoopStop stop_for_want_of_reply(const Monitor *monitor)
{
    if (loop_has_quit(monitor->loop))
        return LOOP_QUIT;
    return loop_take_interruption(monitor->loop) ? LOOP_INTERRUPTED : LOOP_STALLED;
}

/* A script gives its replies with `send`. */
static bool takes_replies(const Monitor *monitor)
{
    return !monitor->reads_commands ||
           (prompt_is_terminal(monitor->prompt) && monitor->script_depth == 0);
}

static LoopStop run_to_a_stop(Journey *journey, Budget budget)
{
    Monitor *monitor = journey->monitor;
    for (;;) {
        if (wants_reply(monitor) && takes_replies(monitor) && !take_reply(journey)) {
            const LoopStop stop = stop_for_want_of_reply(monitor);
            if (stop != LOOP_STALLED || !run_end_input(monitor->run))
                return stop;
        }
        const LoopStop stop = loop_run(monitor->loop, budget);
        if (lookout_hit(monitor->lookout)->any || guest_has_answered(monitor->guest))
            return stop;
        if (stop == LOOP_BROKEN && wants_reply(monitor) && !takes_replies(monitor))
            return LOOP_STALLED;
        if (stop != LOOP_BROKEN)
            return stop;
    }
}

static void say_ending(Monitor *monitor)
{
    g_autofree char *failure =
        monitor->run != NULL ? run_failure(monitor->run, LOOP_FINISHED) : NULL;
    monitor_say(monitor, "The run has ended (%s) at ", computer_ending(monitor->computer));
    monitor_say_moment(monitor, computer_moment(monitor->computer));
    monitor_say(monitor, ".\n");
    if (failure != NULL)
        monitor_say(monitor, "%s\n", failure);
}

static void say_other_stop(Monitor *monitor, LoopStop stop)
{
    if (stop == LOOP_QUIT)
        return;
    if (stop == LOOP_FINISHED) {
        say_ending(monitor);
        return;
    }
    if (stop == LOOP_STALLED)
        monitor_say(monitor, wants_reply(monitor)
                                 ? "The Flexowriter wants a reply: give it with 'send'.\n"
                                 : "The program is waiting for something that cannot happen.\n");
    if (stop == LOOP_INTERRUPTED && prompt_is_terminal(monitor->prompt))
        monitor_say(monitor, "\n");
    monitor_say(monitor, stop == LOOP_LIMIT ? "The run has reached its limit at " : "Stopped at ");
    monitor_say_moment(monitor, computer_moment(monitor->computer));
    monitor_say(monitor, ".\n");
    monitor_say_position(monitor, SHOW_FRAME);
}

static void remove_spent_points(Lookout *lookout)
{
    const GPtrArray *points = lookout_points(lookout);
    for (guint i = points->len; i-- > 0;) {
        Point *point = points->pdata[i];
        if (point->spent)
            lookout_remove(lookout, point);
    }
}

Halt monitor_go(Monitor *monitor, Budget budget, const Goal *goal)
{
    Journey journey = {.monitor = monitor};
    const bool is_director = monitor->run != NULL && !target_machine(monitor->target)->stand_in;
    const bool runs_on = budget.until == NEVER && budget.orders == UNLIMITED_ORDERS && goal == NULL;
    monitor_flush(monitor);
    if (is_director && runs_on)
        loop_add_chore(monitor->loop, mind_keyboard, &journey);
    lookout_begin(monitor->lookout, LOOK_TO_STOP, goal, (Moment){0});
    if (loop_is_paused(monitor->loop))
        loop_set_paused(monitor->loop, false);
    loop_set_busy(monitor->loop, true);
    const LoopStop stop = run_to_a_stop(&journey, budget);
    loop_remove_chore(monitor->loop, mind_keyboard, &journey);
    loop_set_busy(monitor->loop, false);
    lookout_end(monitor->lookout);
    remove_spent_points(monitor->lookout);

    const Hit *hit = lookout_hit(monitor->lookout);
    monitor->last_stop = stop;
    monitor->interrupted |= stop == LOOP_INTERRUPTED;
    monitor_say(monitor, "%s", hit->message->str);
    if (hit->by_user)
        monitor_say_position(monitor, SHOW_FRAME);
    if (stop != LOOP_SPENT && stop != LOOP_BROKEN) {
        say_other_stop(monitor, stop);
        return HALT_OTHER;
    }
    return hit->by_user ? HALT_POINT : HALT_ARRIVED;
}

bool obey_continue(Monitor *monitor, const char *arguments, GError **error)
{
    int64_t count;
    if (!parse_count(arguments, 1, &count, error) || !monitor_can_go(monitor, error))
        return false;
    while (monitor_go(monitor, NO_BUDGET, NULL) == HALT_POINT && --count > 0)
        g_string_truncate(monitor->text, 0);
    return true;
}

bool obey_stepi(Monitor *monitor, const char *arguments, GError **error)
{
    int64_t count;
    if (!parse_count(arguments, 1, &count, error) || !monitor_can_go(monitor, error))
        return false;
    const Scope before = scope_of_processor(monitor->target);
    const Budget budget = {NEVER, computer_moment(monitor->computer).orders + (uint64_t)count};
    if (monitor_go(monitor, budget, NULL) == HALT_ARRIVED)
        monitor_say_arrival(monitor, &before, SHOW_ORDER);
    return true;
}

void monitor_say_arrival(Monitor *monitor, const Scope *from, unsigned flags)
{
    const Scope scope = scope_of_processor(monitor->target);
    const DebugFunction *function = scope_function(&scope);
    const bool elsewhere = scope.thread.id != from->thread.id || function != scope_function(from);
    append_position(monitor->text, &scope, flags | (elsewhere ? SHOW_FRAME : 0));
}

/* In gdb, `advance` takes a place, so that does too. */
bool obey_advance(Monitor *monitor, const char *arguments, GError **error)
{
    int64_t duration;
    if (*arguments == '\0')
        return fail_input(error, "say how long to run, as in 'advance 30s'");
    if (g_ascii_isalpha(*arguments) || *arguments == '*')
        return obey_until(monitor, arguments, error);
    if (!parse_duration(arguments, &duration, error) || !monitor_can_go(monitor, error))
        return false;
    if (monitor_go(monitor, budget_for(monitor, duration), NULL) == HALT_ARRIVED)
        say_other_stop(monitor, LOOP_SPENT);
    return true;
}

bool obey_speed(Monitor *monitor, const char *arguments, GError **error)
{
    double speed = loop_speed(monitor->loop);
    if (*arguments != '\0' && !parse_speed(arguments, &speed, error))
        return false;
    loop_set_speed(monitor->loop, speed);
    monitor_say(monitor, "The speed is %s.\n", show_speed(speed).text);
    return true;
}
