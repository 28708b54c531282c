/* Steps through the source. Each marks the orders at which it might end and lets the machine run,
 * so a step is as fast as a run, and stays with its module through interrupts, moves and dumps. */
#include "emu/monitor/verbs.h"

#include "emu/host/history.h"

enum {
    /* EXIT 1 comes back to the order after the call, and each further unit skips a jump. */
    RETURN_SYLLABLES = 3,
    MOST_RETURNS = 8,
};

typedef enum {
    STRIDE_INTO,    /* step */
    STRIDE_OVER,    /* next */
    STRIDE_FORWARD, /* until: nor back to an earlier line */
    STRIDE_OUT,     /* finish: to any order of a caller */
} Stride;

typedef struct {
    Stride stride;
    Scope from;
    int depth;
} Step;

void add_line_starts(GArray *addresses, const DebugInfo *debug, const DebugFunction *function)
{
    for (guint i = 0; i < debug->lines->len; i++) {
        const int32_t address = debug_line(debug, i)->address;
        if (function == NULL || (address >= function->start && address < function->end))
            g_array_append_val(addresses, address);
    }
    for (guint i = 0; i < debug->functions->len; i++) {
        if (function == NULL || function == debug_function(debug, i))
            g_array_append_val(addresses, debug_function(debug, i)->body);
    }
}

const DebugLine *line_starting_at(const Scope *scope)
{
    const int32_t address = scope->frame.address;
    const DebugLine *line = scope_line(scope);
    const DebugFunction *function = scope_function(scope);
    if (line == NULL || (function != NULL && address < function->body))
        return NULL;
    return line->address == address || (function != NULL && address == function->body) ? line
                                                                                       : NULL;
}

static bool step_is_over(void *context, const Scope *scope)
{
    const Step *step = context;
    const int depth = scope_depth(scope);
    if (step->stride == STRIDE_OUT)
        return depth < step->depth;
    const DebugLine *line = line_starting_at(scope), *first = scope_line(&step->from);
    if (line == NULL ||
        (step->stride != STRIDE_INTO && depth > step->depth && step->from.thread.id != THREAD_IDLE))
        return false;
    if (first == NULL || depth != step->depth ||
        scope_function(scope) != scope_function(&step->from))
        return true;
    if (step->stride == STRIDE_FORWARD && line->line < first->line)
        return false;
    return line->line != first->line || line->file != first->file;
}

/* Only the functions on the stack can be reached without a call, if they are in C. Usercode can
 * jump anywhere. */
static void add_lines_of_stack(GArray *addresses, Scope scope)
{
    g_autoptr(GHashTable) added = g_hash_table_new(NULL, NULL);
    do {
        const DebugFunction *function = scope_function(&scope);
        const bool is_confined = function_is_c(function) || scope.level > 0;
        if (g_hash_table_add(added, (void *)function))
            add_line_starts(addresses, scope_debug(&scope), is_confined ? function : NULL);
    } while (scope_go_out(&scope));
}

static void add_returns(GArray *addresses, int32_t first)
{
    for (int32_t i = 0; i < MOST_RETURNS; i++)
        g_array_append_vals(addresses, &(int32_t){first + i * RETURN_SYLLABLES}, 1);
}

static Halt take_step(Monitor *monitor, Step *step, GArray *addresses)
{
    const Thread *thread = &step->from.thread;
    const Goal goal = {thread->id, thread->module.id, addresses, step_is_over, step};
    return monitor_go(monitor, NO_BUDGET, &goal);
}

static Halt step_order(Monitor *monitor, bool over_calls)
{
    const Scope scope = scope_of_processor(monitor->target);
    Order order;
    if (!over_calls ||
        !target_order(monitor->target, &scope.thread.module, scope.frame.address, &order) ||
        order.kind != ORDER_JS)
        return monitor_go(monitor, (Budget){NEVER, computer_moment(monitor->computer).orders + 1},
                          NULL);
    g_autoptr(GArray) addresses = g_array_new(FALSE, FALSE, sizeof(int32_t));
    add_returns(addresses, scope.frame.address + RETURN_SYLLABLES);
    add_line_starts(addresses, scope_debug(&scope), scope_function(&scope));
    return take_step(monitor, &(Step){STRIDE_OUT, scope, scope_depth(&scope) + 1}, addresses);
}

/* Where there is no source, each order is a line. */
static Halt step_line(Monitor *monitor, Stride stride)
{
    const Scope scope =
        stride == STRIDE_INTO ? scope_of_processor(monitor->target) : monitor_scope(monitor);
    const DebugInfo *debug = scope_debug(&scope);
    if (debug->lines->len == 0)
        return step_order(monitor, stride != STRIDE_INTO);
    g_autoptr(GArray) addresses = g_array_new(FALSE, FALSE, sizeof(int32_t));
    if (stride == STRIDE_INTO)
        add_line_starts(addresses, debug, NULL);
    else
        add_lines_of_stack(addresses, scope);
    return take_step(monitor, &(Step){stride, scope, scope_depth(&scope)}, addresses);
}

static bool can_step(Monitor *monitor, GError **error)
{
    const Scope scope = monitor_scope(monitor);
    return monitor_can_go(monitor, error) &&
           (scope.thread.module.id != ID_NO_TASK ||
            fail_input(error, "nobody is running %s", scope.thread.module.name));
}

static bool step_lines(Monitor *monitor, Stride stride, const char *arguments, GError **error)
{
    int64_t count;
    if (!parse_count(arguments, 1, &count, error) || !can_step(monitor, error))
        return false;
    while (count-- > 0) {
        const Scope before = scope_of_processor(monitor->target);
        if (step_line(monitor, stride) != HALT_ARRIVED)
            break;
        const Scope after = scope_of_processor(monitor->target);
        monitor_say_arrival(monitor, &before,
                            scope_depth(&before) != scope_depth(&after) ? SHOW_FRAME : 0);
    }
    return true;
}

bool obey_step(Monitor *monitor, const char *arguments, GError **error)
{
    return step_lines(monitor, STRIDE_INTO, arguments, error);
}

bool obey_next(Monitor *monitor, const char *arguments, GError **error)
{
    return step_lines(monitor, STRIDE_OVER, arguments, error);
}

bool obey_nexti(Monitor *monitor, const char *arguments, GError **error)
{
    int64_t count;
    if (!parse_count(arguments, 1, &count, error) || !monitor_can_go(monitor, error))
        return false;
    const Scope before = scope_of_processor(monitor->target);
    while (step_order(monitor, true) == HALT_ARRIVED) {
        if (--count == 0) {
            monitor_say_arrival(monitor, &before, SHOW_ORDER);
            break;
        }
    }
    return true;
}

/* Gives false if the frame has no caller. */
static bool add_ways_out(GArray *addresses, Scope scope)
{
    if (!scope_go_out(&scope))
        return false;
    add_returns(addresses, scope.frame.address);
    add_lines_of_stack(addresses, scope);
    return true;
}

static void say_result(Monitor *monitor, const Scope *left)
{
    const DebugFunction *function = scope_function(left);
    const Scope scope = scope_of_processor(monitor->target);
    Value value;
    if (!function_is_c(function) || scope.thread.id != left->thread.id ||
        !value_of_register(&scope, "N1", &value, NULL))
        return;
    const Type type = type_at(scope_debug(&scope), function->result);
    if (type_kind(type) == DEBUG_VOID)
        return;
    if (type_is_aggregate(type))
        value = value_in_core(&scope.thread.module, type, word_to_signed(value.word));
    value.type = type;
    value.is_machine_word = false;
    monitor_say(monitor, "Value returned: ");
    value_append(monitor->text, monitor->target, &value, FORMAT_NATURAL, NULL);
    monitor_say(monitor, "\n");
}

bool obey_finish(Monitor *monitor, const char *arguments, GError **error)
{
    if (!no_arguments(arguments, error) || !can_step(monitor, error))
        return false;
    const Scope scope = monitor_scope(monitor);
    g_autoptr(GArray) addresses = g_array_new(FALSE, FALSE, sizeof(int32_t));
    if (!add_ways_out(addresses, scope))
        return fail_input(error, "this is the outermost frame, so there is nothing to return to");
    if (take_step(monitor, &(Step){STRIDE_OUT, scope, scope_depth(&scope)}, addresses) ==
        HALT_ARRIVED) {
        monitor_say_position(monitor, SHOW_FRAME);
        say_result(monitor, &scope);
    }
    return true;
}

static bool is_in_frame(const Scope *scope, const Site *site)
{
    return strcmp(site->module, scope->thread.module.name) == 0 &&
           debug_function_at(scope_debug(scope), site->address) == scope_function(scope);
}

/* A place in the present function may not be reached before that returns, so it stops then too. */
bool obey_until(Monitor *monitor, const char *arguments, GError **error)
{
    if (*arguments == '\0')
        return step_lines(monitor, STRIDE_FORWARD, "", error);
    const Scope scope = monitor_scope(monitor);
    GArray *sites =
        monitor_can_go(monitor, error) ? monitor_sites(monitor, arguments, error) : NULL;
    if (sites == NULL)
        return false;
    Point *point =
        lookout_add(monitor->lookout, &(Point){.kind = POINT_BREAK, .sites = sites}, false);
    g_autoptr(GArray) addresses = g_array_new(FALSE, FALSE, sizeof(int32_t));
    const bool may_return =
        is_in_frame(&scope, &g_array_index(sites, Site, 0)) && add_ways_out(addresses, scope);
    const Halt halt =
        may_return ? take_step(monitor, &(Step){STRIDE_OUT, scope, scope_depth(&scope)}, addresses)
                   : monitor_go(monitor, NO_BUDGET, NULL);
    lookout_remove(monitor->lookout, point);
    if (halt == HALT_ARRIVED)
        monitor_say_position(monitor, SHOW_FRAME);
    return true;
}

bool obey_start(Monitor *monitor, const char *arguments, GError **error)
{
    Computer *computer = monitor->computer;
    if (!no_arguments(arguments, error))
        return false;
    if (history_earliest(computer).orders > 0)
        return fail_input(error, "history no longer reaches back to the start of the run");
    if (computer_moment(computer).orders > 0) {
        begin_excursion(monitor);
        replay_from_order(monitor, 0);
        if (!end_excursion(monitor, STAY_THERE, error))
            return false;
        monitor_say(monitor, "The run will do as it did before, without printing it again.\n");
    }
    const Scope scope = scope_of_resident(monitor->target);
    if (monitor->installation != NULL)
        return obey_until(monitor, "WANTED", error);
    return module_main(&scope.thread.module) != NULL ? obey_until(monitor, "main", error)
                                                     : obey_step(monitor, "", error);
}
