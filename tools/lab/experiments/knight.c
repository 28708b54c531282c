/* Knight's Tables 1 to 4, beside the paper's figures. */
#include "tools/lab/experiments/samples.h"
#include "tools/lab/plot.h"

#include <math.h>

enum {
    ABSENT = -1,
    BAND_ROWS = 5,
    MOST_DECIMALS = 4,
    FEW_SEEDS = 40 /* with fewer, a range is just the least and the greatest */
};

typedef struct {
    Column column;
    double paper[SAMPLES];
} SummaryRow;

/* Table 1. The plotted rows are the outcomes: its others only describe the samples. */
static const SummaryRow summary_rows[] = {
    {COLUMN(Tally, mean_size, "Mean size", 1, false), {6, 11, 9, 21, 12}},
    {COLUMN(Tally, deviation, "Deviation", 1, false), {4.5, 8.5, 7.5, 16, 4}},
    {COLUMN(Tally, loaded, "Loaded", 0, false), {128, 128, 128, 128, 128}},
    {COLUMN(Tally, direct, "Directly", 0, true), {108, 98, 101, 88, 95}},
    {COLUMN(Tally, after_moving, "After moving", 0, true), {15, 12, 16, 10, 12}},
    {COLUMN(Tally, after_dumping, "After dumping", 0, true), {4, 12, 10, 27, 18}},
    {COLUMN(Tally, after_both, "After both", 0, true), {1, 6, 1, 3, 3}},
    {COLUMN(Tally, delayed, "Delayed", 0, true), {22, 34, 26, 51, 43}},
    {COLUMN(Tally, units_moved, "Units moved", 0, false), {ABSENT}},
    {COLUMN(Tally, units_dumped, "Units dumped", 0, false), {ABSENT}},
    {COLUMN(Tally, delays, "Delays", 0, false), {ABSENT}},
    {COLUMN(Tally, abandoned, "Abandoned", 0, false), {ABSENT}},
};

static const Column band_columns[BAND_ROWS] = {
    COLUMN(Band, loaded, "Loaded", 0, false), COLUMN(Band, direct, "Directly", 0, false),
    COLUMN(Band, delays, "Delays", 0, false), COLUMN(Band, moved, "Moved", 0, false),
    COLUMN(Band, dumped, "Dumped", 0, false),
};

/* Tables 2 to 4. They stop at the largest size that Knight drew. */
typedef struct {
    int number;
    int sample;
    double paper[BAND_ROWS][BANDS];
} BandTable;

static const BandTable band_tables[] = {
    {2, 0, {{65, 36, 24, 3}, {63, 30, 13, 2}, {2, 10, 12, 5}, {18, 4, 2, 0}, {0, 2, 3, 0}}},
    {3,
     1,
     {{40, 31, 20, 15, 15, 4, 3},
      {40, 27, 15, 8, 5, 3, 0},
      {0, 4, 8, 10, 20, 4, 9},
      {12, 7, 4, 3, 1, 1, 0},
      {1, 6, 1, 3, 4, 2, 2}}},
    {4,
     4,
     {{10, 31, 52, 28, 7},
      {10, 27, 37, 17, 4},
      {0, 12, 22, 19, 8},
      {3, 10, 7, 1, 0},
      {0, 3, 12, 7, 0}}},
};

/* A table on its way into the report. */
typedef struct {
    const Sweep *sweep;
    Report *report;
    Table *table;
    int number;
    int compared;
    GPtrArray *disagreements;
} Draft;

static bool configure(Design *design, GError **error)
{
    const Samples *samples = design->detail;
    if (policy_find(design_text(design, "policy"), error) == NULL)
        return design_blame("policy", error);
    if (!samples_configure(design, error))
        return false;
    for (int sample = 1; sample <= samples->samples; sample++)
        g_ptr_array_add(design->parts, g_strdup_printf("Sample %d", sample));
    return true;
}

static const Policy *policy_of(const Design *design)
{
    return policy_find(design_text(design, "policy"), NULL);
}

static bool trial(const Design *design, int part, uint64_t seed, void *figures,
                  G_GNUC_UNUSED GError **error)
{
    g_autofree Simulation *run = samples_start(design->detail, policy_of(design), part, seed);
    simulation_finish(run);
    *(Tally *)figures = run->tally;
    return true;
}

static Watch *watch(const Design *design, int part, uint64_t seed)
{
    return samples_watch(design->detail, policy_of(design), part, seed);
}

/* The paper has nothing to say of other samples than its own. */
static bool has_papers_samples(const Sweep *sweep)
{
    return design_parts(sweep->design) == SAMPLES;
}

static double paper_figure(const Sweep *sweep, const SummaryRow *row, int sample)
{
    return has_papers_samples(sweep) && row->paper[0] != ABSENT ? row->paper[sample] : ABSENT;
}

/* Enough that a range which misses the paper's figure is not rounded on to it. */
static int decimals_for(const Column *column, Spread ours, double paper)
{
    const double miss = fmax(ours.low - paper, paper - ours.high);
    int decimals = column->decimals;
    while (paper != ABSENT && miss > 0 && miss <= pow(10, -decimals) / 2 &&
           decimals < MOST_DECIMALS)
        decimals++;
    return decimals;
}

/* Adds a cell to the table and a row to the CSV. */
static void add_cell(Draft *draft, int sample, const char *sizes, const Column *column, Spread ours,
                     double paper)
{
    const bool agrees = paper >= ours.low && paper <= ours.high;
    const bool flagged = paper != ABSENT && !agrees;
    g_autofree char *prefix = paper != ABSENT ? g_strdup_printf("%g: ", paper) : g_strdup("");
    const int decimals = decimals_for(column, ours, paper);
    table_cell(draft->table, "%s%s%.1f (%.*f-%.*f)", flagged ? "*" : "", prefix, ours.mean,
               decimals, ours.low, decimals, ours.high);

    json_t *row = json_pack("{si si ss ss sf sf sf sn sn}", "table", draft->number, "sample",
                            sample + 1, "sizes", sizes, "figure", column->key, "mean", ours.mean,
                            "low", ours.low, "high", ours.high, "paper", "agrees");
    if (paper != ABSENT) {
        json_object_set_new(row, "paper", json_real(paper));
        json_object_set_new(row, "agrees", json_boolean(agrees));
        draft->compared++;
    }
    if (flagged)
        g_ptr_array_add(draft->disagreements,
                        draft->number == 1
                            ? g_strdup_printf("%s in sample %d", column->heading, sample + 1)
                            : g_strdup_printf("%s at sizes %s", column->heading, sizes));
    json_array_append_new(draft->report->rows, row);
}

static Draft begin_table(const Sweep *sweep, Report *report, int number)
{
    return (Draft){sweep,  report, table_new("lr"),
                   number, 0,      g_ptr_array_new_with_free_func(g_free)};
}

static void end_table(Draft *draft)
{
    const guint count = draft->disagreements->len;
    g_ptr_array_add(draft->disagreements, NULL);
    g_autofree char *list = g_strjoinv("; ", (char **)draft->disagreements->pdata);
    report_table(draft->report, draft->table);
    if (count > 0)
        report_paragraph(draft->report, "%u of %d cells %s with the paper: %s.", count,
                         draft->compared, count == 1 ? "disagrees" : "disagree", list);
    else if (draft->compared > 0)
        report_paragraph(draft->report, "All %d cells agree with the paper.", draft->compared);
    table_free(draft->table);
    g_ptr_array_unref(draft->disagreements);
}

static void report_summary(const Sweep *sweep, Report *report)
{
    Draft draft = begin_table(sweep, report, 1);
    json_t *samples = json_array();
    table_row(draft.table, "Table 1");
    for (int sample = 0; sample < design_parts(sweep->design); sample++) {
        table_cell(draft.table, "%s", design_part(sweep->design, sample));
        json_array_append_new(samples, json_object());
    }
    for (size_t i = 0; i < G_N_ELEMENTS(summary_rows); i++) {
        const Column *column = &summary_rows[i].column;
        table_row(draft.table, "%s", column->heading);
        for (int sample = 0; sample < design_parts(sweep->design); sample++) {
            const Spread ours = report_spread(sweep, sample, column->offset);
            add_cell(&draft, sample, "all", column, ours,
                     paper_figure(sweep, &summary_rows[i], sample));
            json_set_spread(json_array_get(samples, (size_t)sample), column->key, ours);
        }
    }
    json_object_set_new(report->json, "samples", samples);
    end_table(&draft);
}

static void report_bands(const Sweep *sweep, Report *report, const BandTable *source)
{
    Draft draft = begin_table(sweep, report, source->number);
    const Tally *mean = sweep_statistic(sweep, MEAN, source->sample);
    table_row(draft.table, "Table %d, sample %d", source->number, source->sample + 1);
    for (int i = 0; i < BAND_ROWS; i++)
        table_cell(draft.table, "%s", band_columns[i].heading);

    for (int band = 0; band < BANDS; band++) {
        const bool in_paper = has_papers_samples(sweep) && source->paper[0][band] > 0;
        if (!in_paper && mean->band[band].loaded == 0)
            continue;
        g_autofree char *sizes =
            band == BANDS - 1
                ? g_strdup_printf("over %d", band * BAND_WIDTH)
                : g_strdup_printf("%d to %d", band * BAND_WIDTH + 1, (band + 1) * BAND_WIDTH);
        table_row(draft.table, "Sizes %s", sizes);
        for (int i = 0; i < BAND_ROWS; i++) {
            const size_t offset =
                offsetof(Tally, band) + (size_t)band * sizeof(Band) + band_columns[i].offset;
            add_cell(&draft, source->sample, sizes, &band_columns[i],
                     report_spread(sweep, source->sample, offset),
                     in_paper ? source->paper[i][band] : ABSENT);
        }
    }
    end_table(&draft);
}

static void report_causes(const Sweep *sweep, Report *report)
{
    double delays = 0;
    double abandoned = 0;
    double loaded = 0;
    for (int sample = 0; sample < design_parts(sweep->design); sample++) {
        const Tally *mean = sweep_statistic(sweep, MEAN, sample);
        delays += mean->delays;
        abandoned += mean->abandoned;
        loaded += mean->loaded;
    }
    if (delays > 0)
        report_paragraph(report,
                         "Changes of status caused %.0f%% of the delays. The paper has "
                         "\"approximately 50%%\".",
                         100 * abandoned / delays);

    const Samples *samples = sweep->design->detail;
    const double dropped = samples->protocol.loads * samples->samples - loaded;
    if (dropped > 0)
        report_paragraph(report, "On average %.3g modules were dropped after %d attempts each.",
                         dropped, ATTEMPT_LIMIT);
}

static void plot_outcomes(const Sweep *sweep, Report *report)
{
    g_autoptr(Plot) plot = plot_new(sweep->design->parts);
    for (size_t i = 0; i < G_N_ELEMENTS(summary_rows); i++) {
        const Column *column = &summary_rows[i].column;
        if (!column->plotted)
            continue;
        plot_panel(plot, column->heading, 1);
        for (int sample = 0; sample < design_parts(sweep->design); sample++)
            plot_bar(plot, report_spread(sweep, sample, column->offset),
                     paper_figure(sweep, &summary_rows[i], sample));
    }
    g_autofree char *seeds = report_seeds(sweep);
    g_autofree char *title =
        g_strdup_printf("Knight's Table 1, with the policy %s", policy_of(sweep->design)->name);
    g_autofree char *legend = g_strdup_printf(
        "Modules: means and 95%% ranges over %s.%s", seeds,
        has_papers_samples(sweep) ? " A dot is the paper's figure, in red where it disagrees."
                                  : "");
    plot_write(plot, title, legend, report->svg);
}

static void report_tables(const Sweep *sweep, Report *report)
{
    const Design *design = sweep->design;
    g_autofree char *seeds = report_seeds(sweep);
    report_paragraph(report,
                     "Knight's simulation of a store of %s units, with the policy %s, on %s. %s",
                     design_text(design, "store"), policy_of(design)->name, seeds,
                     has_papers_samples(sweep)
                         ? "A cell is the paper's figure, then our mean and 95% range. It has a * "
                           "if the paper's figure is outside the range."
                         : "A cell is the mean and 95% range.");
    if (has_papers_samples(sweep) && sweep_seeds(sweep) < FEW_SEEDS)
        report_paragraph(report, "With fewer than %d seeds the ranges are too narrow to judge by.",
                         FEW_SEEDS);
    if (has_papers_samples(sweep) &&
        !(design_is_default(design, "policy") && design_is_default(design, "store") &&
          design_is_default(design, "weights") && design_is_default(design, "loads")))
        report_paragraph(report, "These are not the paper's settings, so its figures may differ.");

    report_summary(sweep, report);
    for (size_t i = 0; i < G_N_ELEMENTS(band_tables); i++)
        if (band_tables[i].sample < design_parts(design))
            report_bands(sweep, report, &band_tables[i]);
    report_causes(sweep, report);
    json_object_set(report->json, "cells", report->rows);
    plot_outcomes(sweep, report);
}

static const Setting settings[] = {
    {"policy", "NAME", "knight", POLICY_CHOICES},
    SAMPLE_SETTINGS,
    {0},
};

const Experiment knight_experiment = {
    .name = "knight",
    .settings = settings,
    .seeds = 500,
    .detail_size = sizeof(Samples),
    .figures_size = sizeof(Tally),
    .configure = configure,
    .trial = trial,
    .report = report_tables,
    .watch = watch,
    .watch_rate = 1,
};
