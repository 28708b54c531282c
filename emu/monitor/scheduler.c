/* DEMOCRAT's tables, and its choice of what runs. */
#include "emu/monitor/verbs.h"

#include "emu/base/quantity.h"
#include "emu/base/table.h"
#include "emu/host/tty.h"
#include "emu/probe/report.h"
#include "emu/probe/text_map.h"

#include <inttypes.h>

enum {
    MAP_COLUMNS = 80,
    MAP_ROWS = 8,
};

/* A service's priorities count from a constant that no job's can reach. */
static Shown show_from(Monitor *monitor, const char *constant, int priority)
{
    const DebugMember *base =
        debug_find_enumerator(target_resident(monitor->target).debug, constant);
    Shown shown = {"service"};
    if (base == NULL || priority < base->value)
        g_snprintf(shown.text, sizeof shown.text, "%d", priority);
    else if (priority > base->value)
        g_snprintf(shown.text, sizeof shown.text, "service+%d", priority - (int)base->value);
    return shown;
}

static Shown show_priority(Monitor *monitor, int priority)
{
    return show_from(monitor, "SERVICE_PRIORITY", priority);
}

Shown show_space_priority(Monitor *monitor, int priority)
{
    return show_from(monitor, "SERVICE_SPACE", priority);
}

static Shown show_whereabouts(const ViewModule *module)
{
    Shown shown = {"on the disc"};
    if (module->place == VIEW_RESIDENT)
        return (Shown){"resident"};
    if (module->place == VIEW_QUEUED)
        return (Shown){"in the dump queue"};
    if (view_is_in_core(module))
        g_snprintf(shown.text, sizeof shown.text, "#%05o%s", module->base,
                   module->place == VIEW_UNLATCHED ? ", unlatched" : "");
    return shown;
}

static void say_modules(Monitor *monitor, const View *view, const ViewList *list)
{
    g_autoptr(Table) table = table_new("lrlrlrrl");
    table_row(table, "module\tid\twhere\twords\tstatus\tpriority\tspace\tdoing");
    for (int i = 0; i < list->count; i++) {
        const ViewModule *module = &view->modules[list->modules[i]];
        const bool is_current = list->modules[i] == view->current;
        table_row(table, "%s\t%d\t%s\t%d\t(%c)\t%s\t%s\t%s", module->name, module->id,
                  show_whereabouts(module).text, module->size, module->status,
                  show_priority(monitor, module->priority).text,
                  show_space_priority(monitor, module->space).text,
                  is_current && module->ready ? "current" : module->doing);
    }
    table_write(table, monitor->text);
}

static const View *started_view(Monitor *monitor, const char *arguments, GError **error)
{
    if (!no_arguments(arguments, error) || !monitor_check_scheduler(monitor, error))
        return NULL;
    const View *view = target_view(monitor->target, error);
    if (view->module_count == 0)
        monitor_say(monitor, "The supervisor has not started yet: 'tick' runs until it has.\n");
    return view;
}

/* Dispatching. */

static void explain_rejection(GString *text, const View *view, const ViewModule *module)
{
    const ViewModule *chosen = view->current != VIEW_NONE ? &view->modules[view->current] : NULL;
    if (module->place == VIEW_UNLATCHED)
        g_string_append(text, "off the chain, while WANTED loads, moves or dumps it");
    else if (!module->ready)
        g_string_append_printf(text, "%s: %s", module->status <= 'b' ? "inactive" : "inhibited",
                               module->doing);
    else if (module->place == VIEW_QUEUED)
        g_string_append(text, "dumped, and waiting in the dump queue");
    else if (module->place == VIEW_ON_DISC)
        g_string_append(text, "not in core: it waits for WANTED");
    else if (chosen == NULL)
        g_string_append(text, "ready, but the system has closed down");
    else if (module->priority == chosen->priority)
        g_string_append(text, "ready, with the same priority, but later on the chain");
    else
        g_string_append_printf(text, "ready, but of %s priority",
                               module->priority < chosen->priority ? "lower" : "higher");
}

static void explain_dispatch(Monitor *monitor, const View *view)
{
    monitor_say(monitor, "Dispatch %s, at %s: ", show_count(view->counts.dispatches).text,
                show_duration(view->now).text);
    if (view->current == VIEW_NONE) {
        monitor_say(monitor,
                    "nobody is chosen.\nNothing on the chain is ready, so the processor idles.\n");
    } else {
        const ViewModule *chosen = &view->modules[view->current];
        monitor_say(monitor,
                    "%s (id %d) is chosen.\nIts priority, %s, is the highest of those that are "
                    "ready on the chain.\n",
                    chosen->name, chosen->id, show_priority(monitor, chosen->priority).text);
    }
    g_autoptr(Table) table = table_new("lrlrl");
    table_row(table, "not chosen\tid\tstatus\tpriority\tbecause it is");
    for (int i = 0; i < view->module_count; i++) {
        const ViewModule *module = &view->modules[i];
        g_autoptr(GString) reason = g_string_new(NULL);
        explain_rejection(reason, view, module);
        if (i != view->current)
            table_row(table, "%s\t%d\t(%c)\t%s\t%s", module->name, module->id, module->status,
                      show_priority(monitor, module->priority).text, reason->str);
    }
    if (view->module_count > (view->current != VIEW_NONE))
        table_write(table, monitor->text);
}

bool obey_tick(Monitor *monitor, const char *arguments, GError **error)
{
    int64_t count;
    if (!parse_count(arguments, 1, &count, error) || !monitor_check_scheduler(monitor, error) ||
        !monitor_can_go(monitor, error))
        return false;
    Point *point = lookout_add(monitor->lookout,
                               &(Point){.kind = POINT_EVENT, .event = PROBE_DISPATCH}, false);
    for (Halt halt = HALT_ARRIVED; halt == HALT_ARRIVED && count-- > 0;) {
        point->hits = 0;
        halt = monitor_go(monitor, NO_BUDGET, NULL);
        if (point->hits > 0)
            explain_dispatch(monitor, target_view(monitor->target, NULL));
    }
    lookout_remove(monitor->lookout, point);
    return true;
}

bool monitor_check_scheduler(const Monitor *monitor, GError **error)
{
    return monitor->installation != NULL ||
           fail_input(error, "there is no scheduler here: this needs 'kdf9 boot'");
}

/* The tables. */

bool obey_chain(Monitor *monitor, const char *arguments, GError **error)
{
    const View *view = started_view(monitor, arguments, error);
    if (view != NULL && view->chain.count > 0)
        say_modules(monitor, view, &view->chain);
    return view != NULL;
}

bool obey_queue(Monitor *monitor, const char *arguments, GError **error)
{
    const View *view = started_view(monitor, arguments, error);
    if (view == NULL)
        return false;
    g_autoptr(Table) table = table_new("lr");
    table_row(table, "dump queue\tid\twords\tpriority\tspace\twaited");
    for (int i = 0; i < view->queue.count; i++) {
        const ViewModule *module = &view->modules[view->queue.modules[i]];
        table_row(table, "%s\t%d\t%d\t%s\t%s\t%s", module->name, module->id, module->size,
                  show_priority(monitor, module->priority).text,
                  show_space_priority(monitor, module->space).text,
                  show_duration(view->now - module->queued_at).text);
    }
    if (view->queue.count > 0)
        table_write(table, monitor->text);
    else
        monitor_say(monitor, "The dump queue is empty.\n");
    for (int i = 0; i < view->module_count; i++) {
        const ViewModule *module = &view->modules[i];
        if (module->place == VIEW_ON_DISC && module->ready)
            monitor_say(monitor, "%s (id %d) is waiting to be loaded.\n", module->name, module->id);
    }
    return true;
}

void monitor_say_grid(Monitor *monitor, const View *view, int rows)
{
    const bool colour = monitor->options.output == stdout && tty_has_colour();
    text_map_grid(view, (TextMapStyle){MAP_COLUMNS, rows, colour}, monitor->text);
}

bool obey_map(Monitor *monitor, const char *arguments, GError **error)
{
    const bool is_planned = monitor->installation == NULL && *arguments == '\0';
    const View *view =
        is_planned ? target_view(monitor->target, error) : started_view(monitor, arguments, error);
    if (view == NULL || (!is_planned && view->module_count == 0))
        return view != NULL;
    monitor_say_grid(monitor, view, MAP_ROWS);
    g_autoptr(Table) table = table_new("rrrlrl");
    table_row(table, "octal\tbase\twords\tmodule\tid\tstatus");
    table_row(table, "#%05o\t%d\t%d\t(resident)", 0, 0, view->resident_words);
    for (int module = 0, gap = 0; module < view->in_core.count || gap < view->gap_count;) {
        const ViewModule *next = &view->modules[view->in_core.modules[module % VIEW_MODULES]];
        const ViewSpan *hole = &view->gaps[gap];
        if (module == view->in_core.count || (gap < view->gap_count && hole->base < next->base)) {
            table_row(table, "#%05o\t%d\t%d\t(free)", hole->base, hole->base, hole->size);
            gap++;
        } else {
            table_row(table, "#%05o\t%d\t%d\t%s\t%d\t(%c) %s", next->base, next->base, next->size,
                      next->name, next->id, next->status,
                      is_planned ? next->doing : view_status_meaning(next->status));
            module++;
        }
    }
    table_write(table, monitor->text);
    monitor_say(monitor, "%s.\n", view->sentence);
    return true;
}

static void describe_module(Monitor *monitor, const ViewModule *module)
{
    static const char *const kinds[] = {"a job", "a command", "a service"};
    monitor_say(monitor, "%s (id %d) is %s: %s.\n  Status (%c): %s\n", module->name, module->id,
                kinds[module->kind], module->doing, module->status,
                view_status_meaning(module->status));
    if (view_is_in_core(module))
        monitor_say(monitor, "  %s words, from base %d (%s); its BA is %d\n",
                    show_count(module->size).text, module->base, show_whereabouts(module).text,
                    module->base + HEADER_WORDS);
    else if (module->place != VIEW_RESIDENT)
        monitor_say(monitor, "  %s words, %s\n", show_count(module->size).text,
                    show_whereabouts(module).text);
    monitor_say(monitor, "  Software priority %s, space priority %s\n",
                show_priority(monitor, module->priority).text,
                show_space_priority(monitor, module->space).text);
}

static void describe_namesakes(Monitor *monitor, const View *view, const Module *chosen, int thread)
{
    for (int i = 0; i < view->module_count; i++) {
        const ViewModule *module = &view->modules[i];
        if (thread == THREAD_WANTED ? module->place == VIEW_RESIDENT
                                    : chosen->id > 0 && module->id == chosen->id)
            describe_module(monitor, module);
    }
    for (int i = 0; i < view->module_count; i++) {
        const ViewModule *module = &view->modules[i];
        if (module->id != chosen->id && strcmp(module->name, chosen->name) == 0)
            monitor_say(monitor, "  Another %s is 'module %d'\n", module->name, module->id);
    }
}

static void describe_overlay(Monitor *monitor, const char *name)
{
    const View *view = target_view(monitor->target, NULL);
    const ViewModule *module = view->modules, *end = module + view->module_count;
    while (module < end && (strcmp(module->name, name) != 0 || !view_is_in_core(module)))
        module++;
    if (module == end)
        monitor_say(monitor, "%s is on the drum.\n", name);
    else
        monitor_say(monitor, "%s has %s words from %d: %s.\n", name, show_count(module->size).text,
                    module->base, module->doing);
}

static bool select_module(Monitor *monitor, const char *name, GError **error)
{
    Module module;
    if (!target_find_module(monitor->target, name, &module))
        return fail_input(error, "there is no module '%s'; 'module' lists them", name);
    const int id = module.id != ID_RESIDENT                  ? module.id
                   : g_ascii_strcasecmp(name, "WANTED") == 0 ? THREAD_WANTED
                                                             : THREAD_DIRECTOR;
    Selection *selection = monitor_selection(monitor);
    *selection = (Selection){selection->moment, .has_module = true, .module = module, .thread = id};
    if (module.is_overlay)
        describe_overlay(monitor, module.name);
    else if (module.id == ID_NO_TASK)
        monitor_say(monitor, "%s is on the disc, and nobody is running it. It needs %s words.\n",
                    module.name, show_count(whole_groups(module.words + HEADER_WORDS)).text);
    else if (id == THREAD_DIRECTOR)
        monitor_say(monitor, "INTERFACE is resident, and runs in Director state.\n");
    if (!module.is_overlay)
        describe_namesakes(monitor, target_view(monitor->target, NULL), &module, id);
    if (module.in_transit)
        monitor_say(monitor, "  It is on its way, so its words may not all be in place.\n");
    if (monitor_check_thread(monitor, NULL)) {
        const Scope scope = monitor_scope(monitor);
        append_position(monitor->text, &scope, SHOW_FRAME);
    }
    return true;
}

bool obey_module(Monitor *monitor, const char *arguments, GError **error)
{
    if (monitor->run != NULL && run_overlaid(monitor->run) != NULL)
        return *arguments != '\0' ? select_module(monitor, arguments, error)
                                  : obey_map(monitor, "", error);
    const View *view = started_view(monitor, "", error);
    if (view == NULL)
        return false;
    if (*arguments != '\0')
        return select_module(monitor, arguments, error);
    ViewList all = {0};
    for (; all.count < view->module_count; all.count++)
        all.modules[all.count] = all.count;
    if (all.count > 0)
        say_modules(monitor, view, &all);
    return true;
}

bool obey_stats(Monitor *monitor, const char *arguments, GError **error)
{
    const Machine *machine = target_machine(monitor->target);
    if (!no_arguments(arguments, error))
        return false;
    monitor_say(monitor,
                "orders %" PRIu64 ", elapsed %" PRId64 " us, of which idle %" PRId64 " us\n",
                machine->orders, machine->now, machine->idle_us);
    if (monitor->installation != NULL) {
        g_autofree char *summary = report_summary(monitor->installation);
        monitor_say(monitor, "%s", summary);
    }
    return true;
}
