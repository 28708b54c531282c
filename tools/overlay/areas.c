/* Earnest's five steps for setting the areas (section 4.1): keep as many communication areas as
 * will fit, then make the advance and holdover times as long and as equal as will fit. */
#include "tools/overlay/planning.h"

#include "tools/overlay/scratch.h"

enum {
    NO_USE = -1,
    BISECTIONS = 5,
    STRIDE_SHARE = 200, /* each failure shrinks the pretended store by this much more of itself */
    TRIAL_STEPS_PER_VISIT = 4, /* a trial that fails costs only an area, so it is kept short */
};

static void take_addresses(Plan *plan, const Fit *fit)
{
    for (Visit *visit = plan->visits; visit < plan->visits + plan->visit_count; visit++)
        visit->address = plan->cycle->base + fit->addresses[visit->entity];
    plan->height = fit->height;
}

bool plan_fit(Plan *plan, FitRequest request, GError **error)
{
    g_autoptr(Chart) chart = plan_chart(plan);
    g_auto(Fit) fit = fit_chart(chart, request);
    if (fit.verdict != FITS)
        return error != NULL && fit_explain(plan->cycle->name, chart, request, &fit, error);
    take_addresses(plan, &fit);
    if (request.least) {
        plan->capacity = fit.height;
        plan->proved_least = fit.height == fit.bound;
    }
    return true;
}

static bool try_fit(Plan *plan, FitRequest request)
{
    request.capacity = plan->capacity;
    request.least = false;
    request.effort.steps = TRIAL_STEPS_PER_VISIT * (plan->visit_count + 50);
    return plan_fit(plan, request, NULL);
}

static bool in_time(FitRequest request)
{
    return g_get_monotonic_time() <= request.effort.deadline;
}

static int64_t *column_lengths(Plan *plan, const UseLink links[])
{
    plan_visits(plan, links);
    g_autoptr(Chart) chart = plan_chart(plan);
    return chart_column_lengths(chart);
}

/* ---- Communication areas ---- */

double communication_score(double advance, double holdover)
{
    if (advance <= 0 || holdover <= 0)
        return 0;
    return (advance + holdover) * MIN(advance / holdover, holdover / advance);
}

/* The area after a use lies in the columns from `first` to `end`, taken round the cycle. */
typedef struct {
    int first, end;
} Span;

static Span span_after(const Cycle *cycle, int use)
{
    const int first = cycle->uses[use].column + 1;
    const int end = cycle->uses[next_use(cycle, use)].column;
    return (Span){first, end < first ? end + cycle->run_count : end};
}

/* Imagines the area cut from its first over-long column to its last. `long_before[i]` counts such
 * columns before the i-th, twice round the cycle. */
static double score_if_cut(const Cycle *cycle, int use, const int long_before[])
{
    const Span span = span_after(cycle, use);
    Span cut = span;
    while (long_before[cut.first + 1] == long_before[cut.first])
        cut.first++;
    while (long_before[cut.end - 1] == long_before[cut.end])
        cut.end--;
    return cycle->items[cycle->uses[use].item].weight *
           communication_score(probable_time(cycle, cut.end, span.end),
                               probable_time(cycle, span.first, cut.first));
}

/* The area that lies in most over-long columns, and of those the one with the best score. */
static int area_to_remove(const Cycle *cycle, const UseLink links[], const int64_t lengths[],
                          int64_t room)
{
    g_autofree int *long_before = scratch_new(int, 2 * (size_t)cycle->run_count + 1);
    for (int i = 0; i < 2 * cycle->run_count; i++)
        long_before[i + 1] = long_before[i] + (lengths[i % cycle->run_count] > room);

    int chosen = NO_USE;
    int most_columns = 1;
    double best_score = -1;
    for (int use = 0; use < cycle->use_count; use++) {
        if (links[use] != LINK_KEPT)
            continue;
        const Span span = span_after(cycle, use);
        const int columns = long_before[span.end] - long_before[span.first];
        if (columns < most_columns)
            continue;
        const double score = score_if_cut(cycle, use, long_before);
        if (columns > most_columns || score > best_score) {
            chosen = use;
            most_columns = columns;
            best_score = score;
        }
    }
    return chosen;
}

/* Step 2. Gives the length of the longest column that still has an area in it, or 0. */
static int64_t shorten_columns(Plan *plan, UseLink links[], int64_t room, FitRequest request)
{
    const Cycle *cycle = plan->cycle;
    g_autofree int64_t *lengths = column_lengths(plan, links);
    for (int use;
         in_time(request) && (use = area_to_remove(cycle, links, lengths, room)) != NO_USE;) {
        const Item *item = &cycle->items[cycle->uses[use].item];
        const Span span = span_after(cycle, use);
        links[use] = LINK_BROKEN;
        for (int i = span.first; i < span.end; i++)
            lengths[i % cycle->run_count] -= item->length;
        if (item->mark != 0) {
            g_free(lengths);
            lengths = column_lengths(plan, links);
        }
    }
    int64_t longest = 0;
    for (int use = 0; use < cycle->use_count; use++) {
        const Span span = span_after(cycle, use);
        for (int i = span.first; links[use] == LINK_KEPT && i < span.end; i++)
            longest = MAX(longest, lengths[i % cycle->run_count]);
    }
    return longest;
}

static bool can_stay_in_place(const Plan *plan, int use)
{
    const Cycle *cycle = plan->cycle;
    const Span span = span_after(cycle, use);
    for (int i = span.first; i < span.end; i++)
        if (!is_free_at_address(plan, &plan->visits[plan->visit_of_use[use]], i % cycle->run_count))
            return false;
    return plan_address(plan, use) == plan_address(plan, next_use(cycle, use));
}

/* Puts back the areas for which the addresses happen to have left room. */
static void restore_in_place(Plan *plan, UseLink links[], FitRequest request)
{
    const Cycle *cycle = plan->cycle;
    g_autofree UseLink *wanted = links_new(cycle);
    g_autofree int64_t *addresses = scratch_new(int64_t, (size_t)cycle->use_count);
    for (int use = 0; use < cycle->use_count; use++)
        addresses[use] = plan_address(plan, use);
    for (int use = 0; use < cycle->use_count && in_time(request); use++) {
        if (links[use] == wanted[use] || !can_stay_in_place(plan, use))
            continue;
        links[use] = wanted[use];
        plan_visits(plan, links);
        for (Visit *visit = plan->visits; visit < plan->visits + plan->visit_count; visit++)
            visit->address = addresses[visit->first_use];
    }
}

/* Steps 1 to 3. False if nothing short of removing every area was found to fit. */
static bool keep_communication_areas(Plan *plan, FitRequest request)
{
    g_autofree UseLink *links = links_new(plan->cycle);
    for (int64_t room = plan->capacity, stride = 1; in_time(request);
         stride += plan->capacity / STRIDE_SHARE) {
        const int64_t longest = shorten_columns(plan, links, room, request);
        if (longest == 0)
            return false;
        plan_visits(plan, links);
        if (try_fit(plan, request)) {
            restore_in_place(plan, links, request);
            return true;
        }
        room = MIN(longest - 1, room - stride);
    }
    return false;
}

/* ---- Falling back on the last plan that fitted ---- */

typedef struct {
    Visit *visits;
    int visit_count;
    int *visit_of_use;
    int64_t height;
} Fallback;

static Fallback remember(const Plan *plan)
{
    return (Fallback){
        g_memdup2(plan->visits, (size_t)plan->visit_count * sizeof(Visit)), plan->visit_count,
        g_memdup2(plan->visit_of_use, (size_t)plan->cycle->use_count * sizeof(int)), plan->height};
}

static void fall_back_unless(bool fitted, Plan *plan, Fallback fallback)
{
    if (!fitted) {
        memcpy(plan->visits, fallback.visits, (size_t)fallback.visit_count * sizeof(Visit));
        memcpy(plan->visit_of_use, fallback.visit_of_use,
               (size_t)plan->cycle->use_count * sizeof(int));
        plan->visit_count = fallback.visit_count;
        plan->height = fallback.height;
    }
    g_free(fallback.visits);
    g_free(fallback.visit_of_use);
}

/* ---- Advance and holdover areas ---- */

static double longest_area_time(const Plan *plan)
{
    double longest = 0;
    for (const Visit *visit = plan->visits; visit < plan->visits + plan->visit_count; visit++)
        longest = MAX(longest, MAX(visit_area_time(plan->cycle, visit, false),
                                   visit_area_time(plan->cycle, visit, true)));
    return longest;
}

/* Steps 4 and 5, by his "binary bracketing" of the ceiling. */
static void raise_ceiling(Plan *plan, FitRequest request)
{
    double fitted = 0;
    double failed = G_MAXDOUBLE;
    for (int trial = 0; trial <= BISECTIONS && in_time(request); trial++) {
        const double ceiling = trial == 0 ? failed : (fitted + failed) / 2;
        const Fallback fallback = remember(plan);
        grow_within_columns(plan, ceiling, request.effort.deadline);
        const double reached = longest_area_time(plan);
        const bool fits = try_fit(plan, request);
        fall_back_unless(fits, plan, fallback);
        if (fits && trial == 0)
            return;
        if (fits)
            fitted = ceiling;
        else
            failed = MIN(ceiling, reached);
    }
}

/* The barest chart is fitted first. If that fails nothing can fit, and if the time runs out later
 * there is an answer to give. */
bool plan_areas(Plan *plan, FitRequest request, GError **error)
{
    g_autofree UseLink *links = links_new(plan->cycle);
    for (int use = 0; use < plan->cycle->use_count; use++)
        links[use] = links[use] == LINK_KEPT ? LINK_BROKEN : links[use];
    plan_visits(plan, links);
    if (!plan_fit(plan, request, error))
        return false;

    const Fallback barest = remember(plan);
    fall_back_unless(keep_communication_areas(plan, request), plan, barest);
    raise_ceiling(plan, request);
    grow_in_place(plan, request.effort.deadline);
    return true;
}
