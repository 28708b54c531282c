/* Knuth's fifty-percent rule: in equilibrium holes / blocks is p / 2, where p is the fraction of
 * requests that leave a remainder. Each step frees a block at random and asks for another. */
#include "modules/wanted/place/place.h"
#include "tools/lab/allocators/holes.h"
#include "tools/lab/plot.h"
#include "tools/lab/sizes.h"
#include "tools/lab/watch.h"

#include <math.h>

enum {
    SETTLING_ROUNDS = 20, /* a round is a step for each block */
    MEASURED_ROUNDS = 100,
    BLOCK_LIMIT = 10000,
    STORE_LIMIT = 1 << 30
};

typedef struct {
    int blocks;
    Geometry geometry;
    Sizes sizes;
} Rule;

typedef struct {
    double holes_per_block, half_p, full_percent, hole_to_block_size, refusals;
} Figures;

typedef struct {
    const Rule *rule;
    Allocator *allocator;
    Random random;
    int steps;
    int words;
    int *size; /* of the block in each slot, or 0 if it was refused */
    double grants, remainders, refusals;
    double sum_holes, sum_blocks, sum_words;
} Churn;

static const Column columns[] = {
    COLUMN(Figures, holes_per_block, "Holes/blocks", 3, true),
    COLUMN(Figures, half_p, "p/2", 3, true),
    COLUMN(Figures, full_percent, "Full %", 1, false),
    COLUMN(Figures, hole_to_block_size, "Mean hole/mean block", 2, true),
    COLUMN(Figures, refusals, "Refusals", 1, false),
    {0},
};

static bool configure(Design *design, GError **error)
{
    Rule *rule = design->detail;
    if (!design_number(design, "blocks", 1, BLOCK_LIMIT, &rule->blocks, error) ||
        !design_number(design, "store", 1, STORE_LIMIT, &rule->geometry.store, error) ||
        !design_list_parts(design, "fits", design_text(design, "fits"), error))
        return false;
    if (!sizes_parse(design_text(design, "sizes"), rule->geometry.store, &rule->sizes, error))
        return design_blame("sizes", error);

    const char *const fits[] = {"first", "next", "best", "worst", NULL};
    for (int part = 0; part < design_parts(design); part++)
        if (!g_strv_contains(fits, design_part(design, part)))
            return fail_input(error, "--fits: '%s' is not first, next, best or worst",
                              design_part(design, part));
    return true;
}

static Churn *churn_new(const Design *design, int part, uint64_t seed)
{
    Churn *churn = g_new0(Churn, 1);
    churn->rule = design->detail;
    churn->allocator = allocator_new(design_part(design, part), churn->rule->geometry, NULL);
    churn->random = random_seeded(seed, 0);
    churn->size = g_new0(int, (gsize)churn->rule->blocks);
    return churn;
}

static void churn_free(void *run)
{
    Churn *churn = run;
    allocator_free(churn->allocator);
    g_free(churn->size);
    g_free(churn);
}

/* The first round fills the store. */
static bool churn_step(Churn *churn)
{
    const Rule *rule = churn->rule;
    const Holes *holes = churn->allocator->state;
    const int round = churn->steps / rule->blocks;
    if (round > SETTLING_ROUNDS + MEASURED_ROUNDS)
        return false;
    const int slot =
        round == 0 ? churn->steps : (int)random_between(&churn->random, 0, rule->blocks - 1);
    const Request request = {.id = slot + 1,
                             .size = sizes_draw(&rule->sizes, &churn->random, rule->geometry.store),
                             .status = STATUS_C};
    churn->steps++;
    allocator_release(churn->allocator, request.id);

    const int holes_before = holes_count(holes);
    const bool granted = allocator_request(churn->allocator, request) != NULL;
    churn->words -= churn->size[slot];
    churn->words += churn->size[slot] = granted ? request.size : 0;
    if (round > SETTLING_ROUNDS) {
        churn->grants += granted;
        churn->refusals += !granted;
        churn->remainders += granted && holes_count(holes) == holes_before;
        churn->sum_holes += holes_count(holes);
        churn->sum_blocks += churn->allocator->live.length;
        churn->sum_words += churn->words;
    }
    return true;
}

static bool trial(const Design *design, int part, uint64_t seed, void *figures,
                  G_GNUC_UNUSED GError **error)
{
    Churn *churn = churn_new(design, part, seed);
    while (churn_step(churn))
        continue;

    const double sum_store = (churn->grants + churn->refusals) * churn->rule->geometry.store;
    const double mean_hole = (sum_store - churn->sum_words) / fmax(churn->sum_holes, 1);
    *(Figures *)figures = (Figures){
        .holes_per_block = churn->sum_holes / fmax(churn->sum_blocks, 1),
        .half_p = churn->remainders / fmax(churn->grants, 1) / 2,
        .full_percent = 100 * churn->sum_words / sum_store,
        .hole_to_block_size = mean_hole * churn->sum_blocks / fmax(churn->sum_words, 1),
        .refusals = churn->refusals,
    };
    churn_free(churn);
    return true;
}

static bool step(Watch *watch)
{
    Churn *churn = watch->run;
    if (!churn_step(churn))
        return false;
    const int holes = holes_count(churn->allocator->state);
    const guint blocks = churn->allocator->live.length;
    allocator_map(churn->allocator, watch->extents);
    g_string_printf(watch->event, "%d holes between %u blocks", holes, blocks);
    g_string_printf(watch->totals, "holes/blocks %.3f", holes / fmax(blocks, 1));
    return true;
}

static Watch *watch(const Design *design, int part, uint64_t seed)
{
    const Rule *rule = design->detail;
    return watch_of(churn_new(design, part, seed), rule->geometry.store, step, churn_free);
}

static void report_rule(const Sweep *sweep, Report *report)
{
    const Design *design = sweep->design;
    const Rule *rule = design->detail;
    g_autofree char *seeds = report_seeds(sweep);
    report_paragraph(report,
                     "%s blocks with sizes %s in %s words: averages over time, and over %s.",
                     show_count(rule->blocks).text, design_text(design, "sizes"),
                     show_count(rule->geometry.store).text, seeds);
    report_parts(sweep, report, "Knuth's fifty-percent rule", "fit", "fits", columns);

    double furthest = 0;
    for (int part = 0; part < design_parts(design); part++) {
        const Figures *mean = sweep_statistic(sweep, MEAN, part);
        furthest = fmax(furthest, fabs(mean->holes_per_block - mean->half_p));
    }
    report_paragraph(
        report,
        "Knuth's rule is that holes/blocks = p/2, where p is the fraction of requests "
        "that leave a remainder. It gives 50%% only when exact fits are rare. Here the "
        "two differ by at most %.3f.",
        furthest);
}

static const Setting settings[] = {
    {"fits", "LIST", "first,next,best,worst", "The fits to try"},
    {"blocks", "N", "1000", "Blocks in use at once"},
    {"sizes", "SIZES", "uniform:1-1000", SIZES_HELP},
    {"store", "WORDS", "1000000", "The size of the store"},
    {0},
};

const Experiment fifty_experiment = {
    .name = "fifty",
    .settings = settings,
    .seeds = 5,
    .detail_size = sizeof(Rule),
    .figures_size = sizeof(Figures),
    .configure = configure,
    .trial = trial,
    .report = report_rule,
    .watch = watch,
    .watch_rate = 64,
};
