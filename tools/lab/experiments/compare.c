/* Any allocators on one workload. A request that is refused is lost, and the work goes on. */
#include "emu/base/quantity.h"
#include "emu/base/text.h"
#include "tools/lab/report.h"
#include "tools/lab/watch.h"
#include "tools/lab/workload.h"

enum {
    DEFAULT_STORE = 32768,
    LOAD_LIMIT = 1000
};

typedef struct {
    Geometry geometry;
    Recipe recipe;
    Sizes sizes;
    GArray *from_file; /* or NULL, for a generated workload */
} Contest;

typedef struct {
    double utilisation_percent, internal_waste_percent, external_waste_percent;
    double requests, refusals, words_refused, words_moved, words_dumped;
} Figures;

typedef struct {
    GArray *entries;
    guint next;
    Allocator *allocator;
    bool refused; /* the latest entry */
    Figures figures;
} Replay;

static const Column columns[] = {
    COLUMN(Figures, utilisation_percent, "Used %", 1, true),
    COLUMN(Figures, internal_waste_percent, "Internal %", 1, true),
    COLUMN(Figures, external_waste_percent, "External %", 1, true),
    COLUMN(Figures, requests, "Requests", 0, false),
    COLUMN(Figures, refusals, "Refusals", 1, true),
    COLUMN(Figures, words_refused, "Words refused", 0, false),
    COLUMN(Figures, words_moved, "Words moved", 0, true),
    COLUMN(Figures, words_dumped, "Words dumped", 0, true),
    {0},
};

static bool configure_file(Design *design, const char *path, GError **error)
{
    Contest *contest = design->detail;
    static const char *const unwanted[] = {"workload", "sizes", "load", "requests"};
    for (size_t i = 0; i < G_N_ELEMENTS(unwanted); i++) {
        if (!design_is_default(design, unwanted[i]))
            return fail_input(error, "--%s is for generated work, not for a file", unwanted[i]);
        g_hash_table_remove(design->settings, unwanted[i]);
    }

    g_autofree char *text = text_read(path, error);
    design->ignores_seed = true;
    if (text != NULL)
        contest->from_file = workload_parse(path, text, &contest->geometry.store, error);
    return contest->from_file != NULL;
}

static bool configure_recipe(Design *design, GError **error)
{
    Contest *contest = design->detail;
    Recipe *recipe = &contest->recipe;
    recipe->name = design_text(design, "workload");
    recipe->store = contest->geometry.store;
    if (!workload_exists(recipe->name))
        return fail_input(error, "--workload: '%s' is not jobs, steady or reservations",
                          recipe->name);
    if (design_text(design, "sizes") != NULL) {
        recipe->sizes = &contest->sizes;
        if (!sizes_parse(design_text(design, "sizes"), recipe->store, &contest->sizes, error))
            return design_blame("sizes", error);
    }
    return design_number(design, "load", 1, LOAD_LIMIT, &recipe->load, error) &&
           design_number(design, "requests", 1, WORKLOAD_LIMIT_ENTRIES, &recipe->requests, error);
}

static bool configure_allocators(Design *design, GError **error)
{
    const Contest *contest = design->detail;
    g_auto(GStrv) names = allocator_names();
    g_autoptr(GString) all = g_string_new(NULL);
    /* On thousands of requests the optimal policy takes minutes, so it must be asked for by name.
     */
    for (char **name = names; *name != NULL; name++)
        if (strcmp(*name, "optimal") != 0)
            g_string_append_printf(all, "%s%s", all->len > 0 ? "," : "", *name);
    const char *list = design_text(design, "allocators");
    if (!design_list_parts(design, "allocators", strcmp(list, "all") == 0 ? all->str : list, error))
        return false;
    for (int part = 0; part < design_parts(design); part++) {
        g_autoptr(Allocator) trial =
            allocator_new(design_part(design, part), contest->geometry, error);
        if (trial == NULL)
            return design_blame("allocators", error);
    }
    return true;
}

static bool configure(Design *design, GError **error)
{
    Geometry *geometry = &((Contest *)design->detail)->geometry;
    const char *path = design_text(design, "file");
    geometry->store = DEFAULT_STORE;
    if (path != NULL && !configure_file(design, path, error))
        return false;
    if (design_text(design, "store") != NULL &&
        !design_number(design, "store", 1, WORKLOAD_LIMIT_STORE, &geometry->store, error))
        return false;
    return (path != NULL || configure_recipe(design, error)) &&
           design_number(design, "page", 1, WORKLOAD_LIMIT_STORE, &geometry->page, error) &&
           design_number(design, "crumb", 0, WORKLOAD_LIMIT_STORE, &geometry->crumb, error) &&
           configure_allocators(design, error);
}

static void discard(void *detail)
{
    Contest *contest = detail;
    if (contest->from_file != NULL)
        g_array_unref(contest->from_file);
}

static Replay *replay_new(const Design *design, int part, uint64_t seed)
{
    const Contest *contest = design->detail;
    Replay *replay = g_new0(Replay, 1);
    replay->entries = contest->from_file != NULL ? g_array_ref(contest->from_file)
                                                 : workload_generate(&contest->recipe, seed);
    replay->allocator = allocator_new(design_part(design, part), contest->geometry, NULL);
    return replay;
}

static void replay_free(void *run)
{
    Replay *replay = run;
    allocator_free(replay->allocator);
    g_array_unref(replay->entries);
    g_free(replay);
}

/* The share of the whole workload's time for which the store stays as this entry leaves it. */
static double weight_of(const GArray *entries, guint index)
{
    const Entry *entry = &g_array_index(entries, Entry, 0);
    const int64_t span = entry[entries->len - 1].time - entry[0].time;
    if (span == 0)
        return 1.0 / entries->len;
    if (index + 1 == entries->len)
        return 0;
    return (double)(entry[index + 1].time - entry[index].time) / (double)span;
}

/* Gives the entry that it has obeyed, or NULL at the end. */
static const Entry *replay_step(Replay *replay)
{
    if (replay->next == replay->entries->len)
        return NULL;
    const Entry *entry = &g_array_index(replay->entries, Entry, replay->next);
    Allocator *allocator = replay->allocator;
    Figures *figures = &replay->figures;
    replay->refused =
        entry->action == ACTION_REQUEST && allocator_request(allocator, entry->request) == NULL;
    if (entry->action == ACTION_RELEASE)
        allocator_release(allocator, entry->request.id);
    if (entry->action == ACTION_END)
        allocator_reclaim(allocator, entry->request.owner);

    const Usage usage = allocator->kind->usage(allocator);
    const int store = allocator->geometry.store;
    const double percent = 100 * weight_of(replay->entries, replay->next++) / store;
    figures->utilisation_percent += percent * usage.used;
    figures->internal_waste_percent += percent * (usage.held - usage.used);
    figures->external_waste_percent += percent * (store - usage.held - usage.largest);
    figures->requests += entry->action == ACTION_REQUEST;
    figures->refusals += replay->refused;
    figures->words_refused += replay->refused ? entry->request.size : 0;
    figures->words_moved = (double)allocator->words_moved;
    figures->words_dumped = (double)allocator->words_dumped;
    return entry;
}

static bool trial(const Design *design, int part, uint64_t seed, void *figures, GError **error)
{
    Replay *replay = replay_new(design, part, seed);
    while (replay->allocator->live.length <= WORKLOAD_LIMIT_LIVE && replay_step(replay) != NULL)
        continue;
    const bool crowded = replay->allocator->live.length > WORKLOAD_LIMIT_LIVE;
    *(Figures *)figures = replay->figures;
    replay_free(replay);
    return !crowded || fail_input(error,
                                  "more than %d requests are live at once: give a smaller "
                                  "--store or larger --sizes",
                                  WORKLOAD_LIMIT_LIVE);
}

static bool step(Watch *watch)
{
    Replay *replay = watch->run;
    const Entry *entry = replay_step(replay);
    if (entry == NULL)
        return false;
    if (entry->action == ACTION_END)
        g_string_printf(watch->event, "process %d ends", entry->request.owner);
    else
        g_string_printf(watch->event, "M%d %s %s word%s%s", entry->request.id,
                        entry->action == ACTION_REQUEST ? "wants" : "releases",
                        show_count(entry->request.size).text, plural_s(entry->request.size),
                        replay->refused ? ": refused" : "");
    g_string_printf(watch->totals, "%.0f refusals, %.0f words moved, %.0f dumped",
                    replay->figures.refusals, replay->figures.words_moved,
                    replay->figures.words_dumped);
    allocator_map(replay->allocator, watch->extents);
    return true;
}

static Watch *watch(const Design *design, int part, uint64_t seed)
{
    const Contest *contest = design->detail;
    return watch_of(replay_new(design, part, seed), contest->geometry.store, step, replay_free);
}

static void report_contest(const Sweep *sweep, Report *report)
{
    const Contest *contest = sweep->design->detail;
    const Shown store = show_count(contest->geometry.store);
    g_autofree char *seeds = report_seeds(sweep);
    g_autofree char *title =
        contest->from_file != NULL
            ? g_strdup_printf("%s in %s words", design_text(sweep->design, "file"), store.text)
            : g_strdup_printf("The workload '%s', asking for %d%% of %s words",
                              contest->recipe.name, contest->recipe.load, store.text);
    if (contest->from_file != NULL)
        report_paragraph(report, "%s.", title);
    else
        report_paragraph(report, "%s: means over %s.", title, seeds);
    json_object_set_new(report->json, "store_words", json_integer(contest->geometry.store));
    report_parts(sweep, report, title, "allocator", "allocators", columns);
    report_paragraph(report, "Percentages are of the store, averaged over time. Used: words that "
                             "were asked for, a shared program counting once. Internal waste: held "
                             "but not asked for. External waste: free, but outside the largest "
                             "piece that could be granted.");
}

static const Setting settings[] = {
    {"file", NULL, NULL, NULL},
    {"allocators", "LIST",
     "first,next,best,worst,best+compact,buddy,buddy+tails,paging,witt,knight,thrifty",
     "The allocators, or 'all' but optimal; a fit can have +lazy and +compact"},
    {"workload", "NAME", "jobs", "With no file: jobs, steady or reservations"},
    {"sizes", "SIZES", NULL, "Sizes of data: " SIZES_HELP},
    {"load", "PERCENT", "75", "How much of the store is asked for, on average"},
    {"requests", "N", "5000", "Requests to generate"},
    {"store", "WORDS", NULL, "The size of the store: 32768, or what a logged session had"},
    {"page", "WORDS", "128", "The size of a page"},
    {"crumb", "WORDS", "0", "The largest surplus that a fit does not split off"},
    {0},
};

const Experiment compare_experiment = {
    .name = "compare",
    .settings = settings,
    .seeds = 20,
    .detail_size = sizeof(Contest),
    .figures_size = sizeof(Figures),
    .configure = configure,
    .discard = discard,
    .trial = trial,
    .report = report_contest,
    .watch = watch,
    .watch_rate = 32,
};
