/* Catchpoints: on the machine's interrupts, and on the scheduler's events. */
#include "emu/monitor/lookout_private.h"

#include "emu/base/quantity.h"

void append_interrupts(GString *text, unsigned reasons)
{
    for (unsigned reason = 1; reason <= RFIR_CLOCK; reason <<= 1) {
        if ((reasons & reason) != 0)
            g_string_append_printf(text, " %s", interrupt_name(reason));
    }
}

void catch_see_interrupt(Lookout *lookout, Point *point, unsigned reasons)
{
    if ((point->interrupts & reasons) == 0)
        return;
    const Scope scope = scope_of_processor(lookout->target);
    GString *message = lookout_strike(lookout, point, &scope);
    if (message == NULL)
        return;
    g_string_append(message, ", interrupt:");
    append_interrupts(message, reasons);
    const View *view = lookout->probe != NULL ? target_view(lookout->target, NULL) : NULL;
    if (view != NULL)
        g_string_append_printf(message, ", in %s",
                               view->current != VIEW_NONE ? view->modules[view->current].name
                                                          : "the idle loop");
    g_string_append_c(message, '\n');
}

const char *event_name(ProbeEventKind kind)
{
    static const char *const names[] = {
        [PROBE_LOAD] = "load",        [PROBE_ERASE] = "erase",      [PROBE_DELAY] = "delay",
        [PROBE_ABANDON] = "abandon",  [PROBE_REQUEST] = "request",  [PROBE_PLAN] = "plan",
        [PROBE_END] = "end",          [PROBE_MOVE_BEGINS] = "move", [PROBE_DUMP_BEGINS] = "dump",
        [PROBE_DISPATCH] = "dispatch"};
    return names[kind];
}

static void describe_event(GString *text, const ProbeEvent *event)
{
    const ProbeEventKind kind = event->kind;
    g_string_append_printf(text, ", %s: %s", event_name(kind),
                           event->task != 0 ? event->module : "nobody, so the processor idles");
    if (event->id != 0)
        g_string_append_printf(text, " (id %d)", event->id);
    if (kind != PROBE_DISPATCH)
        g_string_append_printf(text, ", %s words", show_count(event->size).text);
    if (kind == PROBE_ERASE || kind == PROBE_MOVE_BEGINS || kind == PROBE_DUMP_BEGINS)
        g_string_append_printf(text, ", status (%c), from #%05o", event->status, event->from);
    if (kind == PROBE_LOAD || kind == PROBE_MOVE_BEGINS)
        g_string_append_printf(text, " to #%05o", event->base);
    g_string_append_c(text, '\n');
}

void catch_see_event(Lookout *lookout, Point *point, const ProbeEvent *event)
{
    if (point->event != event->kind ||
        (point->module[0] != '\0' && strcmp(point->module, event->module) != 0))
        return;
    const Scope scope = scope_of_processor(lookout->target);
    GString *message = lookout_strike(lookout, point, &scope);
    if (message != NULL)
        describe_event(message, event);
}
