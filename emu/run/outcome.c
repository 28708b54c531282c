/* How a run ended, for people and for scripts. */
#include "emu/base/file.h"
#include "emu/base/json_text.h"
#include "emu/base/text.h"
#include "emu/run/run_private.h"

#include <inttypes.h>
#include <jansson.h>

/* The report's short reason for stopping. */
static const char *run_stop_reason(const Run *run, LoopStop stop)
{
    if (computer_ending(run->computer) != NULL)
        return computer_ending(run->computer);
    switch (stop) {
    case LOOP_LIMIT:
        return "limit";
    case LOOP_STALLED:
        return run_wants_reply(run) ? "no reply" : "stalled";
    case LOOP_INTERRUPTED:
        return "interrupted";
    default:
        return "quit";
    }
}

static void append_source_line(GString *message, const char *text, int32_t number)
{
    text = text_find_line(text, number);
    if (text != NULL)
        g_string_append_printf(message, "\n%5d | %.*s", number, (int)strcspn(text, "\n"), text);
}

static void append_orders(GString *message, const Run *run)
{
    const int64_t orders = (int64_t)computer_moment(run->computer).orders;
    g_string_append_printf(message, ", after %s order%s", show_count(orders).text,
                           plural_s(orders));
}

static bool is_in_library(const DebugInfo *info, int32_t address)
{
    const DebugLine *line = info != NULL ? debug_line_at(info, address) : NULL;
    const char *file = line != NULL && line->line > 0 ? debug_file(info, line->file)->name : "";
    return g_str_has_prefix(file, "modules/lib/") || g_str_has_prefix(file, "tools/cc/guest/");
}

/* A program's author wants to know of their own call, not of the place in the C library. */
static Link own_order(const Run *run, Link order)
{
    const Machine *machine = computer_machine(run->computer);
    const DebugInfo *info = run_debug_info(run);
    Link link = order;
    for (unsigned n = 1; n <= machine->sjns_depth && is_in_library(info, syllables_at(link)); n++)
        link = machine_link(machine, n);
    return run->overlaid != NULL || is_in_library(info, syllables_at(link)) ? order : link;
}

/* The C library ends a program with a Director's order, which is no news to its author. */
static bool is_abort(const Run *run, Link order)
{
    const DebugInfo *info = run_debug_info(run);
    const DebugFunction *function =
        info != NULL ? debug_function_at(info, syllables_at(order)) : NULL;
    return function != NULL && strcmp(function->name, "__fail") == 0;
}

/* "FILE:LINE: WHAT", with where the order lies and its line of source. */
static char *locate(const Run *run, Link order, const char *what)
{
    if (is_abort(run, order))
        what = "LIV: the program aborted";
    order = own_order(run, order);
    const Overlaid *overlaid = run->overlaid;
    const Overlay *overlay =
        overlaid != NULL ? overlaid->at(overlaid->context, link_word(order)) : NULL;
    const DebugInfo *info = overlay != NULL ? overlay->program->debug : run_debug_info(run);
    const int32_t address = syllables_at(order);
    const DebugLine *line = info != NULL ? debug_line_at(info, address) : NULL;
    const DebugFunction *function = info != NULL ? debug_function_at(info, address) : NULL;
    const bool has_source = line != NULL && line->line > 0;

    GString *message = g_string_new(has_source ? debug_file(info, line->file)->name : run->path);
    if (has_source)
        g_string_append_printf(message, ":%d", line->line);
    g_string_append_printf(message, ": %s\n  at word %u, syllable %u", what, link_word(order),
                           link_syllable(order));
    if (function != NULL)
        g_string_append_printf(message, ", in %s", function->name);
    append_orders(message, run);
    if (has_source)
        append_source_line(message, debug_file_text(info, line->file), line->line);
    return g_string_free(message, FALSE);
}

static char *describe_ending(const Run *run)
{
    Link order = 0;
    const char *complaint =
        run->stand_in != NULL ? stand_in_complaint(run->stand_in, &order) : NULL;
    if (complaint != NULL) {
        g_autofree char *what =
            g_strdup_printf("%s: %s", computer_ending(run->computer), complaint);
        return locate(run, order, what);
    }
    if (strcmp(computer_ending(run->computer), ENDING_DISMISSED) != 0) {
        const Fault *fault = &computer_machine(run->computer)->fault;
        g_autofree char *what =
            g_strdup_printf("%s in Director state: %s", computer_ending(run->computer),
                            fault_description(fault->kind));
        return locate(run, fault->order, what);
    }
    if (run->whetstone)
        return g_strdup_printf("%s: the Whetstone translator did not accept it", run->path);
    return g_strdup_printf("%s: the answer to the prompt is empty, which ends the run", run->path);
}

void run_failed_order(const Run *run, Link *order)
{
    Link failed;
    if (run->stand_in != NULL && computer_has_failed(run->computer) &&
        stand_in_complaint(run->stand_in, &failed) != NULL)
        *order = failed;
}

char *run_failure(const Run *run, LoopStop stop)
{
    const Link next_order = computer_machine(run->computer)->next_order;
    if (computer_ending(run->computer) != NULL)
        return computer_has_failed(run->computer) ? describe_ending(run) : NULL;
    if (stop == LOOP_LIMIT)
        return locate(run, next_order, "it had not ended when it reached the limit");
    if (stop != LOOP_STALLED)
        return NULL;
    return locate(run, next_order,
                  run_wants_reply(run)
                      ? "the Flexowriter wants a reply; give it in --answers or on standard input"
                      : "the program is waiting for something that cannot happen");
}

bool run_write_report(const Run *run, LoopStop stop, const char *path, GError **error)
{
    const Machine *machine = computer_machine(run->computer);
    json_t *nest = json_array();
    for (unsigned cell = 1; cell <= machine->nest_depth; cell++)
        json_array_append_new(nest, json_sprintf("%016" PRIo64, machine_nest(machine, cell)));
    json_auto_t *report = json_pack(
        "{ss sI sI sI so sb}", "stop", run_stop_reason(run, stop), "orders",
        (json_int_t)machine->orders, "cpu_us", (json_int_t)(machine->now - machine->idle_us),
        "elapsed_us", (json_int_t)machine->now, "nest", nest, "overflow", machine->overflow);
    g_autoptr(GString) line = g_string_new(NULL);
    json_append_line(line, report, 0);
    return file_write_text(path, line->str, error);
}
