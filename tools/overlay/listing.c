/* Earnest's APR and CPL: the documentation of a plan, and its symbol table. */
#include "tools/overlay/listing.h"

#include "emu/base/quantity.h"
#include "emu/base/table.h"
#include "tools/overlay/fields.h"
#include "tools/overlay/picture.h"
#include "tools/overlay/rehearsal.h"

#include <inttypes.h>

static Shown show_guard(const Cycle *cycle, Guard guard)
{
    Shown shown = {""};
    if (guard != ALWAYS)
        g_snprintf(shown.text, sizeof shown.text, "%s %s", guard > 0 ? "if" : "unless",
                   cycle->conditions[ABS(guard) - 1].name);
    return shown;
}

static int64_t area_time(const Plan *plan, const Visit *visit, bool holdover)
{
    return (int64_t)visit_area_time(plan->cycle, visit, holdover);
}

static int64_t total_words(const Cycle *cycle)
{
    int64_t total = 0;
    for (int i = 0; i < cycle->item_count; i++)
        total += cycle->items[i].length;
    return total;
}

static int64_t waiting_without_areas(const Plan *plan)
{
    g_autoptr(Plan) bare = plan_without_areas(plan);
    return estimate_waiting(bare);
}

static void note_shortfall(const Plan *plan, const Visit *visit, bool holdover, GString *out)
{
    const Item *item = &plan->cycle->items[visit->item];
    const int64_t least = holdover ? item->holdover.least : item->advance.least;
    const int64_t time = area_time(plan, visit, holdover);
    if ((holdover ? visit->written : visit->read) && time < least)
        g_string_append_printf(out, "%s has %s of %s, not the %s asked for\n", item->name,
                               show_duration(time).text, holdover ? "holdover" : "advance",
                               show_duration(least).text);
}

void listing_summary(const Plan *plan, GString *out)
{
    const Cycle *cycle = plan->cycle;
    g_string_append_printf(out, "%s: %s words of programs and tables fit in %s of core%s\n",
                           cycle->name, show_count(total_words(cycle)).text,
                           show_count(plan->height).text,
                           plan->proved_least ? ", the least possible" : "");
    g_string_append_printf(out, "Runs %d, transfers %d, drum fields %s\n", cycle->run_count,
                           plan->transfer_count, show_count(plan->drum_fields).text);
    g_string_append_printf(
        out, "Estimated waiting in a cycle: %s, or %s with no advance or holdover areas\n",
        show_duration(estimate_waiting(plan)).text,
        show_duration(waiting_without_areas(plan)).text);
    for (int i = 0; i < plan->visit_count; i++) {
        note_shortfall(plan, &plan->visits[i], false, out);
        note_shortfall(plan, &plan->visits[i], true, out);
    }
}

static void list_visit(Table *table, const Plan *plan, const Visit *visit)
{
    const Item *item = &plan->cycle->items[visit->item];
    const int64_t drum = plan->drum[visit->item];
    table_row(table, "%s\t%" PRId64 "\t%" PRId64, item->name, item->length, visit->address);
    if (item->temporary)
        table_cell(table, "-\t-");
    else
        table_cell(table, "%" PRId64 "\t%" PRId64, drum,
                   fields_touched(drum, item->length, plan->cycle->drum.field_words));
    if (visit->permanent)
        table_cell(table, "all");
    else
        table_cell(table, "%d-%d", visit->arrives + 1, visit->leaves + 1);
    table_cell(table, "%s", visit->read ? show_duration(area_time(plan, visit, false)).text : "-");
    table_cell(table, "%s",
               visit->written ? show_duration(area_time(plan, visit, true)).text : "-");
}

static void list_transfer(Table *table, const Plan *plan, int index)
{
    const Transfer *transfer = &plan->transfers[index];
    g_autoptr(GString) names = g_string_new(NULL);
    for (int item = 0; item < plan->cycle->item_count; item++)
        if (transfer_carries(plan, transfer, item))
            g_string_append_printf(names, "%s%s", names->len > 0 ? "+" : "",
                                   plan->cycle->items[item].name);
    table_row(table, "%d\t%s%s %s\t%" PRId64 "\t%" PRId64 "\t%" PRId64 "\t%d\t%s\t%s", index + 1,
              transfer->critical ? "critical " : "", transfer->writes ? "write" : "read",
              names->str, transfer->words, transfer->core, transfer->drum, transfer->pdpy,
              transfer->skippable ? "yes" : "", show_guard(plan->cycle, transfer->guard).text);
}

void listing_tables(const Plan *plan, GString *out)
{
    const Cycle *cycle = plan->cycle;
    g_autoptr(Table) visits = table_new("lr");
    table_row(visits, "Name\tWords\tCore\tDrum\tFields\tRuns\tAdvance\tHoldover");
    for (int i = 0; i < plan->visit_count; i++)
        list_visit(visits, plan, &plan->visits[i]);

    g_autoptr(Table) spp = table_new("rlrl");
    table_row(spp, "SPP\tProgram\tTDPY\tCondition");
    for (int i = 0; i < cycle->run_count; i++)
        table_row(spp, "%d\t%s\t%d\t%s", i + 1, cycle->items[cycle->runs[i].program].name,
                  plan->tdpy[i], show_guard(cycle, cycle->runs[i].guard).text);

    g_autoptr(Table) spt = table_new("rlrrrrl");
    table_row(spt, "SPT\tTransfer\tWords\tCore\tDrum\tPDPY\tSkippable\tCondition");
    for (int i = 0; i < plan->transfer_count; i++)
        list_transfer(spt, plan, i);
    for (int i = 0; i < cycle->item_count; i++) {
        const Item *item = &cycle->items[i];
        if (item->period > 0)
            table_row(spt, "\ttimed %s %s\t%" PRId64 "\t%" PRId64 "\t%" PRId64 "\t\t\tevery %s",
                      item_is_ever_written(cycle, item) ? "write" : "read", item->name,
                      item->length, plan_item_address(plan, i), plan->drum[i],
                      show_duration(item->period).text);
    }

    const Table *const tables[] = {visits, spp, spt};
    for (size_t i = 0; i < G_N_ELEMENTS(tables); i++)
        table_write(tables[i], g_string_append_c(out, '\n'));
    picture_plan_as_text(plan, g_string_append_c(out, '\n'));
}

void listing_symbols(const Plan *plan, GString *out)
{
    const Cycle *cycle = plan->cycle;
    g_string_append(
        out, "/* The symbol table of a cycle, from kdf9 overlay. Addresses are in words. */\n");
    for (int i = 0; i < cycle->item_count; i++) {
        const Item *item = &cycle->items[i];
        g_string_append_printf(out, "\n#define %s_WORDS %" PRId64 "\n", item->name, item->length);
        if (!item->split)
            g_string_append_printf(out, "#define %s_CORE %" PRId64 "\n", item->name,
                                   plan_item_address(plan, i));
        for (int use = item->first_use; item->split && use < item->end_use; use++)
            g_string_append_printf(out, "#define %s_CORE_IN_RUN_%d %" PRId64 "\n", item->name,
                                   cycle->uses[use].column + 1, plan_address(plan, use));
        if (!item->temporary)
            g_string_append_printf(out, "#define %s_DRUM %" PRId64 "\n", item->name, plan->drum[i]);
    }
}

static json_t *visit_json(const Plan *plan, const Visit *visit)
{
    const Item *item = &plan->cycle->items[visit->item];
    return json_pack("{s:s, s:I, s:I, s:o, s:b, s:i, s:i, s:I, s:I}", "name", item->name, "words",
                     (json_int_t)item->length, "core", (json_int_t)visit->address, "drum",
                     item->temporary ? json_null() : json_integer(plan->drum[visit->item]),
                     "permanent", visit->permanent, "first_run", visit->arrives + 1, "last_run",
                     visit->leaves + 1, "advance_us", (json_int_t)area_time(plan, visit, false),
                     "holdover_us", (json_int_t)area_time(plan, visit, true));
}

static json_t *transfer_json(const Cycle *cycle, const Transfer *transfer)
{
    return json_pack("{s:s, s:b, s:b, s:I, s:I, s:I, s:i, s:b, s:s}", "name",
                     cycle->items[transfer->item].name, "write", transfer->writes, "critical",
                     transfer->critical, "words", (json_int_t)transfer->words, "core",
                     (json_int_t)transfer->core, "drum", (json_int_t)transfer->drum, "pdpy",
                     transfer->pdpy, "skippable", transfer->skippable, "condition",
                     show_guard(cycle, transfer->guard).text);
}

json_t *listing_json(const Plan *plan)
{
    const Cycle *cycle = plan->cycle;
    json_t *stays = json_array();
    for (int i = 0; i < plan->visit_count; i++)
        json_array_append_new(stays, visit_json(plan, &plan->visits[i]));
    json_t *spp = json_array();
    for (int i = 0; i < cycle->run_count; i++)
        json_array_append_new(spp, json_pack("{s:s, s:i, s:s}", "name",
                                             cycle->items[cycle->runs[i].program].name, "tdpy",
                                             plan->tdpy[i], "condition",
                                             show_guard(cycle, cycle->runs[i].guard).text));
    json_t *spt = json_array();
    for (int i = 0; i < plan->transfer_count; i++)
        json_array_append_new(spt, transfer_json(cycle, &plan->transfers[i]));
    return json_pack("{s:I, s:I, s:I, s:I, s:I, s:o, s:o, s:o}", "height", (json_int_t)plan->height,
                     "total_words", (json_int_t)total_words(cycle), "drum_fields",
                     (json_int_t)plan->drum_fields, "estimated_waiting_us",
                     (json_int_t)estimate_waiting(plan), "estimated_waiting_without_areas_us",
                     (json_int_t)waiting_without_areas(plan), "stays", stays, "spp", spp, "spt",
                     spt);
}
