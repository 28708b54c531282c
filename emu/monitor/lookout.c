#include "emu/monitor/lookout_private.h"

#include "emu/host/history.h"
#include "emu/monitor/expression.h"

enum {
    LONGEST_SLICE_US = 20000 /* of the host's time */
};

const char *point_title(const Point *point)
{
    return point->kind == POINT_BREAK   ? "Breakpoint"
           : point->kind == POINT_WATCH ? "Watchpoint"
                                        : "Catchpoint";
}

/* Gives the hit's message, or NULL if it is too late for the search in hand. */
static GString *record_hit(Lookout *lookout, bool by_user)
{
    Hit *hit = &lookout->hit;
    const Moment now = computer_moment(lookout->computer);
    if (lookout->mode == LOOK_TO_STOP)
        computer_break(lookout->computer);
    else if (!moment_is_before(now, lookout->horizon))
        return NULL;
    if (!hit->any || moment_is_before(hit->moment, now))
        *hit = (Hit){.any = true, .moment = now, .message = g_string_truncate(hit->message, 0)};
    hit->by_user |= by_user;
    return hit->message;
}

/* A condition that cannot be worked out stops the machine, so that the user can see why. */
GString *lookout_strike(Lookout *lookout, Point *point, const Scope *scope)
{
    g_autoptr(GError) error = NULL;
    Word holds = true;
    if (point->condition != NULL && expression_word(scope, point->condition, &holds, &error) &&
        holds == 0)
        return NULL;
    if (lookout->mode == LOOK_TO_STOP) {
        point->hits++;
        if (point->ignore > 0) {
            point->ignore--;
            return NULL;
        }
        point->spent = point->temporary;
    }
    GString *message = record_hit(lookout, point->number != 0);
    if (message == NULL || point->number == 0)
        return NULL;
    if (error != NULL)
        g_string_append_printf(message, "The condition '%s' fails: %s\n", point->condition,
                               error->message);
    g_string_append_printf(message, "%s %d", point_title(point), point->number);
    return message;
}

/* Whether this is the place where the run began, or the last mark again, with nothing obeyed. */
static bool has_stood_still(Lookout *lookout)
{
    const Machine *machine = computer_machine(lookout->computer);
    const int place =
        (int)machine_order_base(machine) * SYLLABLES_PER_WORD + syllables_at(machine->next_order);
    const bool same =
        place == lookout->last_marked_place && machine->orders == lookout->last_marked_orders;
    lookout->last_marked_place = place;
    lookout->last_marked_orders = machine->orders;
    return same;
}

static void see_order(Lookout *lookout)
{
    if (has_stood_still(lookout))
        return;
    const Scope scope = scope_of_processor(lookout->target);
    for (guint i = 0; i < lookout->points->len; i++) {
        Point *point = point_at(lookout, i);
        GString *message;
        if (point->kind == POINT_WATCH && !point->disabled)
            watch_see_order(lookout, point, &scope);
        else if (point->kind == POINT_BREAK && !point->disabled &&
                 sites_include(point->sites, scope.thread.module.name, scope.frame.address) &&
                 (message = lookout_strike(lookout, point, &scope)) != NULL)
            g_string_append(message, ", ");
    }
    const Goal *goal = lookout->goal;
    if (goal != NULL && goal->module == scope.thread.module.id &&
        (goal->thread == scope.thread.id || goal->thread == THREAD_IDLE) &&
        goal->is_reached(goal->context, &scope))
        record_hit(lookout, false);
}

/* Marks can make a slice of the run very slow, and Ctrl-C is noticed only between slices. */
static void keep_slices_short(Lookout *lookout)
{
    const int64_t now = g_get_monotonic_time();
    if (now - lookout->last_break > LONGEST_SLICE_US) {
        lookout->last_break = now;
        computer_break(lookout->computer);
    }
}

static void see_transfers(Lookout *lookout)
{
    for (guint i = 0; i < lookout->points->len; i++) {
        Point *point = point_at(lookout, i);
        if (point->kind == POINT_WATCH && !point->disabled)
            watch_see_transfer(lookout, point);
    }
}

static void on_stop(void *context, const Stop *stop)
{
    Lookout *lookout = context;
    if (!lookout->looking)
        return;
    for (guint i = 0; i < lookout->points->len; i++) {
        Point *point = point_at(lookout, i);
        if (point->kind == POINT_WATCH && !point->disabled && stop->reason == STOP_STORE_MARK)
            watch_see_store(lookout, point, stop);
        if (point->kind == POINT_INTERRUPT && !point->disabled && stop->reason == STOP_INTERRUPT)
            catch_see_interrupt(lookout, point, stop->interrupts);
    }
    see_transfers(lookout);
    if (stop->reason == STOP_ORDER_MARK)
        see_order(lookout);
    if (lookout->marks->len > 0)
        keep_slices_short(lookout);
    if (lookout->mode == LOOK_TO_STOP && stop->reason == STOP_EXITD && lookout->goal != NULL &&
        lookout->goal->thread == THREAD_DIRECTOR)
        record_hit(lookout, false);
}

static void on_event(void *context, const ProbeEvent *event)
{
    Lookout *lookout = context;
    if (!lookout->looking)
        return;
    if (event->kind != PROBE_DISPATCH)
        lookout_place_marks(lookout);
    for (guint i = 0; i < lookout->points->len; i++) {
        Point *point = point_at(lookout, i);
        if (point->kind == POINT_EVENT && !point->disabled)
            catch_see_event(lookout, point, event);
    }
    if (event->kind == PROBE_END && lookout->mode == LOOK_TO_STOP && lookout->goal != NULL &&
        lookout->goal->thread == event->id)
        g_string_append_printf(record_hit(lookout, false), "%s has ended.\n", event->module);
}

static void refresh_watches(Lookout *lookout)
{
    for (guint i = 0; i < lookout->points->len; i++) {
        if (point_at(lookout, i)->kind == POINT_WATCH)
            watch_refresh(lookout, point_at(lookout, i));
    }
}

static void on_jump(void *context)
{
    Lookout *lookout = context;
    if (lookout->target != NULL)
        target_doubt(lookout->target);
    if (lookout->looking) {
        refresh_watches(lookout);
        lookout_place_marks(lookout);
    }
}

void lookout_begin(Lookout *lookout, LookMode mode, const Goal *goal, Moment horizon)
{
    lookout->looking = true;
    lookout->last_break = g_get_monotonic_time();
    lookout->mode = mode;
    lookout->goal = goal;
    lookout->horizon = horizon;
    lookout->hit = (Hit){.message = g_string_truncate(lookout->hit.message, 0)};
    has_stood_still(lookout);
    if (mode == LOOK_TO_REMEMBER)
        lookout->last_marked_place = -1;
    refresh_watches(lookout);
    lookout_place_marks(lookout);
}

void lookout_end(Lookout *lookout)
{
    see_transfers(lookout); /* a wait may have ended with the budget, so that no stop followed */
    lookout_clear_marks(lookout);
    lookout->looking = false;
    lookout->goal = NULL;
}

const Hit *lookout_hit(const Lookout *lookout)
{
    return &lookout->hit;
}

/* The points. */

static void free_point(void *data)
{
    Point *point = data;
    g_free(point->subject);
    g_free(point->condition);
    g_clear_pointer(&point->sites, g_array_unref);
    g_array_unref(point->seen);
    g_free(point);
}

Point *lookout_add(Lookout *lookout, const Point *point, bool numbered)
{
    Point *copy = g_memdup2(point, sizeof *point);
    copy->number = numbered ? ++lookout->last_number : 0;
    copy->seen = g_array_new(FALSE, FALSE, sizeof(Word));
    g_ptr_array_add(lookout->points, copy);
    return copy;
}

void lookout_remove(Lookout *lookout, Point *point)
{
    g_ptr_array_remove(lookout->points, point);
}

const GPtrArray *lookout_points(const Lookout *lookout)
{
    return lookout->points;
}

static void free_lookout(void *context)
{
    Lookout *lookout = context;
    g_ptr_array_unref(lookout->points);
    g_array_unref(lookout->marks);
    g_string_free(lookout->hit.message, TRUE);
    g_free(lookout);
}

Lookout *lookout_new(Target *target, Probe *probe)
{
    Lookout *lookout = g_new(Lookout, 1);
    *lookout = (Lookout){.target = target,
                         .probe = probe,
                         .computer = target_computer(target),
                         .points = g_ptr_array_new_with_free_func(free_point),
                         .marks = g_array_new(FALSE, FALSE, sizeof(Mark)),
                         .hit = {.message = g_string_new(NULL)}};
    computer_add(lookout->computer, &(Part){.name = "monitor",
                                            .context = lookout,
                                            .stopped = on_stop,
                                            .jumped = on_jump,
                                            .free = free_lookout});
    if (probe != NULL)
        probe_listen(probe, on_event, lookout);
    return lookout;
}

void lookout_retire(Lookout *lookout)
{
    if (lookout->probe != NULL)
        probe_stop_listening(lookout->probe, on_event, lookout);
    lookout->target = NULL;
}
