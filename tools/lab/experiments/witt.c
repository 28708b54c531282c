/* Witt never simulated his algorithm. This does, and puts his claims to each seed in turn. */
#include "emu/base/svg.h"
#include "tools/lab/agency.h"
#include "tools/lab/plot.h"
#include "tools/lab/watch.h"

#include <math.h>

enum {
    STORE_LIMIT = 1 << 20,
    STRESS_PERCENTILE = 15, /* s is free core that is there "say, 85% of the time" */
    SOON_SECONDS = 60,
    HOLDS_PERCENT = 95 /* of the seeds that put a claim to the test */
};

typedef enum {
    AS_WITT,
    UNDEFENDED,
    BY_PRIORITY,
    LINGERING,
    SCENARIOS
} Scenario;

static const char *const scenario_names[SCENARIOS] = {"log", "none", "priority", "linger"};

typedef AgencyFigures Figures;

static const Column columns[] = {
    COLUMN(Figures, messages, "Messages", 0, false),
    COLUMN(Figures, lost, "Lost", 1, false),
    COLUMN(Figures, urgent_lost, "Urgent lost", 1, false),
    COLUMN(Figures, written_out, "Written out", 1, false),
    COLUMN(Figures, wait_seconds, "Wait s", 2, false),
    COLUMN(Figures, stress_percent, "Stress %", 1, false),
    COLUMN(Figures, fetches, "Fetches", 0, false),
    COLUMN(Figures, d_trims_ended, "D trims", 1, false),
    COLUMN(Figures, p_trims, "P trims", 1, false),
    COLUMN(Figures, words_moved, "Words moved", 0, false),
    {0},
};

/* A claim is that one figure is below another. It is tested only if something happened. */
typedef struct {
    bool tested;
    double lesser, greater;
} Evidence;

typedef struct {
    const char *key;
    const char *words;
    const char *lesser, *greater; /* what the figures are */
    Evidence (*weigh)(const Figures run[SCENARIOS]);
} Claim;

static Evidence data_stays(const Figures run[])
{
    return (Evidence){run->d_trims_ended > 0, run->data_moved, 1};
}

static Evidence d_trims_end(const Figures run[])
{
    return (Evidence){run->d_trims_begun > 0, run->longest_d_trim_seconds, SOON_SECONDS};
}

static Evidence d_trims_always_end(const Figures run[])
{
    return d_trims_end(run + LINGERING);
}

static Evidence blocks_are_reused(const Figures run[])
{
    return (Evidence){run->late.cuts + run->late.reuses > 0, run->late.cuts, run->late.reuses};
}

static Evidence order_is_kept(const Figures run[])
{
    return (Evidence){run->words_moved > 0, run->disorderly_moves, 1};
}

static Evidence busy_programs_sink(const Figures run[])
{
    return (Evidence){run->p_trims > 0, run->busy_height_percent, run->other_height_percent};
}

static Evidence trims_get_rarer(const Figures run[])
{
    return (Evidence){run->p_trims > 0, run->late.p_trims, run->early.p_trims};
}

static Evidence trims_move_less(const Figures run[])
{
    return (Evidence){run->late.p_trims > 0 && run->early.p_trims > 0,
                      run->late.words_moved / fmax(run->late.p_trims, 1),
                      run->early.words_moved / fmax(run->early.p_trims, 1)};
}

static Evidence inspections_follow_change(const Figures run[])
{
    return (Evidence){run->inspections > 0, run->late.inspections, run->early.inspections};
}

static Evidence logging_is_enough(const Figures run[])
{
    return (Evidence){run[UNDEFENDED].lost > 0, run->lost, 1};
}

static Evidence logging_helps(const Figures run[])
{
    return (Evidence){run[UNDEFENDED].lost > 0, run->lost, run[UNDEFENDED].lost};
}

static const Claim claims[] = {
    {"data_stays", "A D trim moves no data", "blocks moved", NULL, data_stays},
    {"d_trims_end", "A D trim ends within a minute", "s at the longest", NULL, d_trims_end},
    {"d_trims_always_end", "... even if a block lingers", "s at the longest", NULL,
     d_trims_always_end},
    {"blocks_are_reused", "Late on, most blocks are re-used", "cut", "re-used", blocks_are_reused},
    {"order_is_kept", "Programs move down, in order", "did not", NULL, order_is_kept},
    {"busy_programs_sink", "Busy programs sink", "% up P", "for the rest", busy_programs_sink},
    {"trims_get_rarer", "P trims get rarer in a phase", "late", "early", trims_get_rarer},
    {"trims_move_less", "Each P trim moves less", "words late", "early", trims_move_less},
    {"inspections_follow_change", "Inspections follow change", "late", "early",
     inspections_follow_change},
    {"logging_helps", "Logging in stress saves messages", "lost", "without", logging_helps},
    {"logging_is_enough", "... and leaves room for them all", "lost", NULL, logging_is_enough},
};

/* Witt's way to choose s: watch the free core for a while, with no limit. */
static int choose_stress_limit(AgencyRules rules)
{
    int *ticks_at = g_new0(int, (gsize)rules.store + 1);
    g_autoptr(Agency) pilot = agency_new(&rules, 0);
    int64_t ticks = 0;
    for (; agency_tick(pilot); ticks++)
        ticks_at[witt_free_core(agency_witt(pilot))]++;

    int limit = 0;
    for (int64_t below = ticks_at[0]; 100 * below < STRESS_PERCENTILE * ticks;)
        below += ticks_at[++limit];
    g_free(ticks_at);
    return limit;
}

static bool configure(Design *design, GError **error)
{
    AgencyRules *rules = design->detail;
    const int64_t tick = MICROSECONDS_PER_SECOND / TICKS_PER_SECOND;
    int64_t phase = 0;
    if (!design_number(design, "store", 2000, STORE_LIMIT, &rules->store, error) ||
        !design_number(design, "messages", 1, 1000, &rules->messages, error) ||
        !design_number(design, "phases", 1, 100, &rules->phases, error) ||
        !design_number(design, "overhead", 0, 100, &rules->overhead, error) ||
        !design_number(design, "margin", 0, rules->store, &rules->margin, error))
        return false;
    if (!parse_duration(design_text(design, "phase"), &phase, error))
        return design_blame("phase", error);
    if (phase < MICROSECONDS_PER_SECOND || phase > MICROSECONDS_PER_SECOND * 8 * 3600)
        return fail_input(error, "--phase: give from 1s to 8h");
    rules->phase_ticks = (int)(phase / tick);

    for (Scenario scenario = AS_WITT; scenario < SCENARIOS; scenario++)
        g_ptr_array_add(design->parts, g_strdup(scenario_names[scenario]));
    if (design_text(design, "stress") != NULL)
        return design_number(design, "stress", 0, rules->store, &rules->stress_limit, error);
    rules->stress_limit = choose_stress_limit(*rules);
    return true;
}

static Agency *start(const Design *design, int scenario, uint64_t seed)
{
    AgencyRules rules = *(const AgencyRules *)design->detail;
    rules.defence = scenario == UNDEFENDED    ? DEFENCE_NONE
                    : scenario == BY_PRIORITY ? DEFENCE_PRIORITY
                                              : DEFENCE_LOG;
    rules.lingering = scenario == LINGERING;
    return agency_new(&rules, seed);
}

static bool trial(const Design *design, int part, uint64_t seed, void *figures,
                  G_GNUC_UNUSED GError **error)
{
    g_autoptr(Agency) agency = start(design, part, seed);
    while (agency_tick(agency))
        continue;
    *(Figures *)figures = agency_figures(agency);
    return true;
}

static bool step(Watch *watch)
{
    if (!agency_tick(watch->run))
        return false;
    const Witt *witt = agency_witt(watch->run);
    const int64_t time = (watch->steps + 1) * MICROSECONDS_PER_SECOND / TICKS_PER_SECOND;
    witt_map(witt, watch->extents);
    g_string_printf(watch->event, "%s: F is %d words%s%s", show_duration(time).text, witt_f(witt),
                    witt->d_prime != NULL ? ", trimming D" : "", witt->stressed ? ", stress" : "");
    g_string_printf(watch->totals, "%d D trims, %d P trims, %d refusals",
                    witt->counts.d_trims_ended, witt->counts.p_trims, witt->counts.refusals);
    return true;
}

static void discard_agency(void *agency)
{
    agency_free(agency);
}

static Watch *watch(const Design *design, int part, uint64_t seed)
{
    const AgencyRules *rules = design->detail;
    return watch_of(start(design, part, seed), rules->store, step, discard_agency);
}

static const char *verdict_on(int held, int tested)
{
    if (tested == 0)
        return "untested";
    if (100 * held >= HOLDS_PERCENT * tested)
        return "holds";
    return 100 * (tested - held) >= HOLDS_PERCENT * tested ? "fails" : "sometimes";
}

static json_t *judge(const Sweep *sweep, const Claim *claim, Table *table)
{
    int tested = 0;
    int held = 0;
    Evidence sum = {0};
    for (int row = 0; row < sweep_seeds(sweep); row++) {
        const Evidence evidence = claim->weigh(sweep_figures(sweep, row, 0));
        if (!evidence.tested)
            continue;
        tested++;
        held += evidence.lesser < evidence.greater;
        sum.lesser += evidence.lesser;
        sum.greater += evidence.greater;
    }

    g_autoptr(GString) means = g_string_new(NULL);
    if (tested > 0)
        g_string_printf(means, "%.1f %s", sum.lesser / tested, claim->lesser);
    if (tested > 0 && claim->greater != NULL)
        g_string_append_printf(means, ", %.1f %s", sum.greater / tested, claim->greater);
    table_row(table, "%s\t%s\t%d of %d\t%s", claim->words, verdict_on(held, tested), held, tested,
              means->str);
    return json_pack("{ss ss ss si si ss}", "claim", claim->key, "words", claim->words, "verdict",
                     verdict_on(held, tested), "held", held, "tested", tested, "evidence",
                     means->str);
}

enum {
    PLOT_LEFT = 64,
    PLOT_TOP = 60,
    PLOT_WIDTH = 840,
    PLOT_HEIGHT = 300,
    PLOT_COLUMNS = 280
};

static void draw_sector(GString *svg, const Witt *witt, int column, int bottom, int top,
                        size_t colour)
{
    const double scale = (double)PLOT_HEIGHT / witt->top;
    const double width = (double)PLOT_WIDTH / PLOT_COLUMNS;
    svg_rectangle(svg, PLOT_LEFT + column * width, PLOT_TOP + PLOT_HEIGHT - top * scale, width,
                  (top - bottom) * scale, svg_palette(colour), NULL);
}

/* The store's history across the first change of phase. */
static void plot_sectors(const Sweep *sweep, GString *svg)
{
    const AgencyRules *rules = sweep->design->detail;
    const int stride = 4; /* ticks in a column */
    const int change = rules->phases > 1 ? rules->phase_ticks : 0;
    const int first = MAX(change - PLOT_COLUMNS * stride / 4, 0);
    const SvgFont small = {.size = 11, .anchor = SVG_END};
    g_string_truncate(svg, 0);
    plot_begin(
        svg, PLOT_LEFT + PLOT_WIDTH + 24, PLOT_TOP + PLOT_HEIGHT + 30,
        "Witt's sectors as the mix of work changes, at the black line",
        "P is blue, D orange, and the D' of a trim green. White is F, or F' between D and D'.");

    g_autoptr(Agency) agency = start(sweep->design, AS_WITT, (uint64_t)sweep_seed(sweep, 0));
    const Witt *witt = agency_witt(agency);
    for (int tick = -first; tick < PLOT_COLUMNS * stride && agency_tick(agency); tick++) {
        const int column = tick / stride;
        if (tick < 0 || tick % stride != 0)
            continue;
        draw_sector(svg, witt, column, 0, witt->p_top, 0);
        draw_sector(svg, witt, column, witt->d->bottom, witt->d->top, 1);
        if (witt->d_prime != NULL)
            draw_sector(svg, witt, column, witt->d_prime->bottom, witt->top, 2);
        if (tick % (20 * TICKS_PER_SECOND) == 0)
            svg_text(
                svg, PLOT_LEFT + (double)column * PLOT_WIDTH / PLOT_COLUMNS,
                PLOT_TOP + PLOT_HEIGHT + 16, (SvgFont){.size = 11, .anchor = SVG_MIDDLE},
                show_duration((first + tick) * MICROSECONDS_PER_SECOND / TICKS_PER_SECOND).text);
    }
    const double x = PLOT_LEFT + (double)(change - first) / stride * PLOT_WIDTH / PLOT_COLUMNS;
    svg_line(svg, x, PLOT_TOP, x, PLOT_TOP + PLOT_HEIGHT, 1.5, "black");
    svg_text(svg, PLOT_LEFT - 6, PLOT_TOP + 9, small, show_count(rules->store).text);
    svg_text(svg, PLOT_LEFT - 6, PLOT_TOP + PLOT_HEIGHT, small, "word 0");
    svg_end(svg);
}

static void report_claims(const Sweep *sweep, Report *report)
{
    const AgencyRules *rules = sweep->design->detail;
    g_autofree char *seeds = report_seeds(sweep);
    report_paragraph(
        report,
        "Witt's algorithm in %s words with s = %s, on about %d messages at once, whose "
        "mix shifts through %d phases of %s: means over %s.",
        show_count(rules->store).text, show_count(rules->stress_limit).text, rules->messages,
        rules->phases, design_text(sweep->design, "phase"), seeds);
    json_object_set_new(report->json, "stress_limit", json_integer(rules->stress_limit));
    report_parts(sweep, report, "", "scenario", "scenarios", columns);
    report_paragraph(report,
                     "log: in stress, new messages wait on backing store. none: they do not. "
                     "priority: urgent ones come in, and others are written out for them. "
                     "linger: as log, but one message never ends. A message is lost when it "
                     "is refused core.");

    g_autoptr(Table) table = table_new("llrl");
    json_t *verdicts = json_array();
    table_row(table, "Claim\tVerdict\tSeeds\tEvidence");
    for (size_t i = 0; i < G_N_ELEMENTS(claims); i++)
        json_array_append_new(verdicts, judge(sweep, &claims[i], table));
    json_object_set_new(report->json, "claims", verdicts);
    report_table(report, table);
    report_paragraph(report,
                     "A claim holds, or fails, if it does so on %d%% of the seeds that test it. "
                     "Early and late are the first and last quarters of the phases.",
                     HOLDS_PERCENT);
    plot_sectors(sweep, report->svg);
}

static const Setting settings[] = {
    {"store", "WORDS", "40000", "The size of the store"},
    {"messages", "N", "30", "Messages alive at once, on average"},
    {"phases", "N", "4", "How many different mixes of work there are"},
    {"phase", "DURATION", "5m", "How long each lasts"},
    {"stress", "WORDS", NULL, "Witt's s; by default, the free core that is there 85% of the time"},
    {"margin", "WORDS", "0", "How far free core must exceed s for stress to end"},
    {"overhead", "WORDS", "1", "Link words in each data block"},
    {0},
};

const Experiment witt_experiment = {
    .name = "witt",
    .settings = settings,
    .seeds = 40,
    .detail_size = sizeof(AgencyRules),
    .figures_size = sizeof(Figures),
    .configure = configure,
    .trial = trial,
    .report = report_claims,
    .watch = watch,
    .watch_rate = 16,
};
