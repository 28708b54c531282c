/* Going back. The computer returns to a checkpoint and replays; to find the last time that
 * something happened, it replays longer and longer stretches that end at the present. */
#include "emu/monitor/verbs.h"

#include "emu/base/quantity.h"
#include "emu/host/history.h"

enum {
    SLICE_ORDERS = 200000,
    GLANCE_US = 20000, /* of the host's time, between looks at the keyboard */
    FIRST_STRETCH = 2048,
    STRETCH_GROWTH = 4,
};

static bool may_go_on(Monitor *monitor)
{
    if (g_get_monotonic_time() - monitor->last_glance > GLANCE_US) {
        monitor->interrupted |= !loop_glance(monitor->loop);
        monitor->last_glance = g_get_monotonic_time();
    }
    return !monitor->interrupted;
}

bool replay(Monitor *monitor, Budget budget)
{
    const Machine *machine = target_machine(monitor->target);
    while (!budget_is_spent(budget, computer_moment(monitor->computer))) {
        if (!may_go_on(monitor))
            return false;
        const Budget slice = {budget.until, MIN(budget.orders, machine->orders + SLICE_ORDERS)};
        const ComputerStop stop = computer_run(monitor->computer, slice);
        if (stop == COMPUTER_FINISHED || stop == COMPUTER_STALLED)
            break;
    }
    return true;
}

static bool replay_to(Monitor *monitor, Moment moment)
{
    return replay(monitor, (Budget){moment.now, UNLIMITED_ORDERS}) &&
           replay(monitor, (Budget){NEVER, moment.orders});
}

bool replay_from_order(Monitor *monitor, uint64_t orders)
{
    if (!history_rewind_before(monitor->computer, (Moment){0, orders}))
        history_go_to(monitor->computer, history_earliest(monitor->computer));
    return replay(monitor, (Budget){NEVER, orders});
}

/* An interrupt that is due is taken before a budget stops the run, but after a mark does. So a
 * moment at which a watchpoint stopped can be found again only with its mark in place. */
static void return_to_hit(Monitor *monitor, Moment moment)
{
    if (!replay_from_order(monitor, moment.orders > 0 ? moment.orders - 1 : 0))
        return;
    lookout_begin(monitor->lookout, LOOK_TO_REMEMBER, NULL, (Moment){0});
    history_go_to(monitor->computer, moment);
    lookout_end(monitor->lookout);
}

/* An image must not follow a search through the past, in case the process is killed there. */
static void defer_disc_writes(const Monitor *monitor, bool defers)
{
    const Device *disc = computer_device(monitor->computer, BUFFER_DISC);
    if (disc != NULL && disc->medium != NULL)
        medium_defer_writes(disc->medium, defers);
}

void begin_excursion(Monitor *monitor)
{
    monitor_flush(monitor);
    monitor->last_glance = g_get_monotonic_time();
    loop_set_busy(monitor->loop, true);
    defer_disc_writes(monitor, true);
    history_set_bookmark(monitor->computer);
}

bool end_excursion(Monitor *monitor, Destination destination, GError **error)
{
    if (monitor->interrupted || destination == COME_BACK)
        history_return_to_bookmark(monitor->computer);
    if (monitor->interrupted)
        g_string_assign(monitor->text, "\n"); /* in place of news of where it was going */
    else if (destination == STAY_THERE)
        guest_forget(monitor->guest);
    history_drop_bookmark(monitor->computer);
    defer_disc_writes(monitor, false);
    loop_set_busy(monitor->loop, false);
    return !monitor->interrupted ||
           fail_input(error, "interrupted; the machine is back where it was");
}

static bool is_at_earliest(const Monitor *monitor)
{
    return !moment_is_before(history_earliest(monitor->computer),
                             computer_moment(monitor->computer));
}

static void say_earliest(Monitor *monitor)
{
    monitor_say(monitor, "History reaches no further back than this: ");
    monitor_say_moment(monitor, computer_moment(monitor->computer));
    monitor_say(monitor, ".\n");
}

bool obey_reverse_stepi(Monitor *monitor, const char *arguments, GError **error)
{
    int64_t count;
    if (!parse_count(arguments, 1, &count, error))
        return false;
    const Scope before = scope_of_processor(monitor->target);
    const Moment start = computer_moment(monitor->computer);
    const uint64_t reach = start.orders - history_earliest(monitor->computer).orders;
    begin_excursion(monitor);
    replay_from_order(monitor, start.orders - MIN((uint64_t)count, reach));
    if (!end_excursion(monitor, STAY_THERE, error))
        return false;
    if ((uint64_t)count > reach)
        say_earliest(monitor);
    monitor_say_arrival(monitor, &before, SHOW_ORDER);
    return true;
}

/* A step back ends where a step forward would have: at the first order of a visit to a line. */
typedef struct {
    int most_depth;
    bool knows_line; /* a stretch may begin in the middle of a visit */
    DebugLine line;
    int depth;
} Retreat;

static bool begins_visit(void *context, const Scope *scope)
{
    Retreat *retreat = context;
    const DebugLine *line = line_starting_at(scope);
    const int depth = line != NULL ? scope_depth(scope) : 0;
    if (line == NULL || depth > retreat->most_depth)
        return false;
    const bool begins =
        retreat->knows_line && (line->line != retreat->line.line ||
                                line->file != retreat->line.file || depth != retreat->depth);
    *retreat = (Retreat){retreat->most_depth, true, *line, depth};
    return begins;
}

/* Leaves the computer at the last hit before the present, or else as far back as it can go. */
static void search_back(Monitor *monitor, const Goal *goal)
{
    Computer *computer = monitor->computer;
    const Moment present = computer_moment(computer);
    const Hit *hit = lookout_hit(monitor->lookout);
    for (uint64_t stretch = FIRST_STRETCH;; stretch *= STRETCH_GROWTH) {
        const bool is_all = stretch >= present.orders - history_earliest(computer).orders;
        if (!replay_from_order(monitor, is_all ? 0 : present.orders - stretch))
            return;
        if (goal != NULL) {
            Retreat *retreat = goal->context;
            *retreat = (Retreat){.most_depth = retreat->most_depth, .knows_line = is_all};
        }
        lookout_begin(monitor->lookout, LOOK_TO_REMEMBER, goal, present);
        const bool whole = replay_to(monitor, present);
        lookout_end(monitor->lookout);
        if (!whole)
            return;
        if (hit->any || is_all)
            break;
    }
    if (hit->any) {
        monitor_say(monitor, "%s", hit->message->str);
        return_to_hit(monitor, hit->moment);
    } else {
        replay_from_order(monitor, 0);
        say_earliest(monitor);
    }
}

static bool go_back(Monitor *monitor, const Goal *goal, GError **error)
{
    const Scope before = scope_of_processor(monitor->target);
    begin_excursion(monitor);
    search_back(monitor, goal);
    if (!end_excursion(monitor, STAY_THERE, error))
        return false;
    monitor_say_arrival(monitor, &before, monitor->text->len > 0 ? SHOW_FRAME : 0);
    return true;
}

static bool step_back(Monitor *monitor, const char *arguments, bool over_calls, GError **error)
{
    int64_t count;
    if (!parse_count(arguments, 1, &count, error))
        return false;
    do {
        const Scope scope = scope_of_processor(monitor->target);
        const Thread *thread = &scope.thread;
        if (scope_debug(&scope)->lines->len == 0) {
            if (!obey_reverse_stepi(monitor, "", error))
                return false;
            continue;
        }
        g_autoptr(GArray) addresses = g_array_new(FALSE, FALSE, sizeof(int32_t));
        add_line_starts(addresses, scope_debug(&scope), NULL);
        Retreat retreat = {.most_depth = over_calls ? scope_depth(&scope) : INT_MAX};
        const Goal goal = {thread->id, thread->module.id, addresses, begins_visit, &retreat};
        if (!go_back(monitor, &goal, error))
            return false;
    } while (--count > 0 && !is_at_earliest(monitor));
    return true;
}

bool obey_reverse_step(Monitor *monitor, const char *arguments, GError **error)
{
    return step_back(monitor, arguments, false, error);
}

bool obey_reverse_next(Monitor *monitor, const char *arguments, GError **error)
{
    return step_back(monitor, arguments, true, error);
}

bool obey_reverse_continue(Monitor *monitor, const char *arguments, GError **error)
{
    return no_arguments(arguments, error) && go_back(monitor, NULL, error);
}

bool obey_history(Monitor *monitor, const char *arguments, GError **error)
{
    const Computer *computer = monitor->computer;
    if (!no_arguments(arguments, error))
        return false;
    monitor_say(monitor, "The machine is at ");
    monitor_say_moment(monitor, computer_moment(computer));
    monitor_say(monitor, ".\nIt can go back to ");
    monitor_say_moment(monitor, history_earliest(computer));
    if (computer_is_replaying(computer)) {
        monitor_say(monitor, ".\nIt will do as it did before until ");
        monitor_say_moment(monitor, history_latest(computer));
    }
    monitor_say(monitor, ".\nHistory takes %s KB, and the oldest is forgotten beyond %s KB.\n",
                show_count((int64_t)history_bytes(computer) / 1024).text,
                show_count(HISTORY_USUAL_BYTES / 1024).text);
    return true;
}
