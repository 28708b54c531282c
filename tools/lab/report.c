/* Reports. See report.h. */
#include "tools/lab/report.h"

#include "emu/base/csv.h"
#include "emu/base/json_text.h"
#include "tools/lab/plot.h"

enum {
    LINE_WIDTH = 96,
    CSV_DECIMALS = 4
};

json_t *settings_json(const Design *design)
{
    json_t *settings = json_object();
    for (const Setting *setting = design->experiment->settings; setting->name != NULL; setting++)
        if (design_text(design, setting->name) != NULL)
            json_object_set_new(settings, setting->name,
                                json_any_string(design_text(design, setting->name)));
    return settings;
}

Report *report_new(const Sweep *sweep)
{
    const Design *design = sweep->design;
    Report *report = g_new(Report, 1);
    report->text = g_string_new(NULL);
    report->svg = g_string_new(NULL);
    report->rows = json_array();
    report->json =
        json_pack("{ss so si si si}", "experiment", design->experiment->name, "settings",
                  settings_json(design), "seeds", sweep_seeds(sweep), "first_seed",
                  sweep_seed(sweep, 0), "last_seed", sweep_seed(sweep, sweep_seeds(sweep) - 1));
    design->experiment->report(sweep, report);
    return report;
}

void report_free(Report *report)
{
    g_string_free(report->text, TRUE);
    g_string_free(report->svg, TRUE);
    json_decref(report->json);
    json_decref(report->rows);
    g_free(report);
}

static void put_cell(GString *out, const json_t *value)
{
    if (json_is_integer(value))
        csv_put_integer(out, json_integer_value(value));
    else if (json_is_real(value))
        csv_put_real(out, json_real_value(value), CSV_DECIMALS);
    else if (json_is_boolean(value))
        csv_put_text(out, json_is_true(value) ? "yes" : "no");
    else
        csv_put_text(out, json_is_string(value) ? json_string_value(value) : "");
}

void report_csv(const Report *report, GString *out)
{
    json_t *first = json_array_get(report->rows, 0);
    const char *key = NULL;
    json_t *unused = NULL;
    json_object_foreach (first, key, unused)
        csv_put_text(out, key);
    csv_end_row(out);
    for (size_t row = 0; row < json_array_size(report->rows); row++) {
        json_object_foreach (first, key, unused)
            put_cell(out, json_object_get(json_array_get(report->rows, row), key));
        csv_end_row(out);
    }
}

static void leave_a_line(Report *report)
{
    if (report->text->len > 0)
        g_string_append_c(report->text, '\n');
}

void report_paragraph(Report *report, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    char *space = NULL;
    for (char *at = text, *line = text; *at != '\0'; at++) {
        if (*at == ' ')
            space = at;
        if (at - line >= LINE_WIDTH && space != NULL && space >= line) {
            *space = '\n';
            line = space + 1;
        }
    }
    leave_a_line(report);
    g_string_append_printf(report->text, "%s\n", text);
}

void report_table(Report *report, const Table *table)
{
    leave_a_line(report);
    table_write(table, report->text);
}

char *report_seeds(const Sweep *sweep)
{
    const int seeds = sweep_seeds(sweep);
    const int first = sweep_seed(sweep, 0);
    const int last = sweep_seed(sweep, seeds - 1);
    if (seeds == 1)
        return g_strdup_printf("seed %d", first);
    if (last - first + 1 == seeds)
        return g_strdup_printf("seeds %d to %d", first, last);
    return g_strdup_printf("%d seeds from %d to %d", seeds, first, last);
}

Spread report_spread(const Sweep *sweep, int part, size_t offset)
{
    double figure[STATISTICS];
    for (Statistic statistic = MEAN; statistic < STATISTICS; statistic++)
        figure[statistic] =
            ((const double *)sweep_statistic(sweep, statistic, part))[offset / sizeof(double)];
    return (Spread){figure[MEAN], figure[LOW], figure[HIGH]};
}

void json_set_spread(json_t *object, const char *key, Spread spread)
{
    g_autofree char *low = g_strconcat(key, "_low", NULL);
    g_autofree char *high = g_strconcat(key, "_high", NULL);
    json_object_set_new(object, key, json_real(spread.mean));
    json_object_set_new(object, low, json_real(spread.low));
    json_object_set_new(object, high, json_real(spread.high));
}

static void plot_parts(const Sweep *sweep, Report *report, const char *title,
                       const Column columns[])
{
    g_autoptr(Plot) plot = plot_new(sweep->design->parts);
    for (const Column *column = columns; column->key != NULL; column++) {
        if (!column->plotted)
            continue;
        plot_panel(plot, column->heading, column->decimals);
        for (int part = 0; part < design_parts(sweep->design); part++)
            plot_bar(plot, report_spread(sweep, part, column->offset), NO_MARK);
    }
    g_autofree char *seeds = report_seeds(sweep);
    g_autofree char *legend =
        g_strdup_printf("Bars are means, and lines are 95%% ranges, over %s.", seeds);
    plot_write(plot, title, sweep_seeds(sweep) > 1 ? legend : "", report->svg);
}

void report_parts(const Sweep *sweep, Report *report, const char *title, const char *singular,
                  const char *plural, const Column columns[])
{
    g_autoptr(Table) table = table_new("lr");
    table_row(table, "%c%s", g_ascii_toupper(singular[0]), singular + 1);
    for (const Column *column = columns; column->key != NULL; column++)
        table_cell(table, "%s", column->heading);

    for (int part = 0; part < design_parts(sweep->design); part++) {
        const char *name = design_part(sweep->design, part);
        json_t *row = json_pack("{so}", singular, json_any_string(name));
        table_row(table, "%s", name);
        for (const Column *column = columns; column->key != NULL; column++) {
            const Spread spread = report_spread(sweep, part, column->offset);
            table_cell(table, "%s", plot_number(spread.mean, column->decimals).text);
            json_set_spread(row, column->key, spread);
        }
        json_array_append_new(report->rows, row);
    }
    json_object_set(report->json, plural, report->rows);
    report_table(report, table);
    plot_parts(sweep, report, title, columns);
}
