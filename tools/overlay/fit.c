/* Chooses among the fitting methods, and shares the effort between them. */
#include "tools/overlay/check.h"
#include "tools/overlay/methods.h"
#include "tools/overlay/scratch.h"

/* The fast methods see each group as one rigid entity: a piece of the welded chart. */
typedef struct {
    const Chart *chart;
    Conflicts *conflicts;
    Chart *welded; /* NULL if there are no groups */
    const Chart *pieces;
    Conflicts *piece_conflicts;
    int *piece_of;
    int64_t *offset_in_piece;
    int64_t *piece_addresses;
    bool stackable; /* the hand addresses leave the pieces a sound arrangement */
    bool solid;     /* the stacking search is complete for this chart */
    int64_t unit;   /* every address and height of interest is a multiple of this */
    Effort effort;
    Fit fit;
} Fitting;

bool effort_spend(Effort *effort)
{
    if (effort->steps % 16 == 0 && g_get_monotonic_time() > effort->deadline)
        effort->steps = 0;
    if (effort->steps == 0)
        return false;
    effort->steps--;
    return true;
}

/* ---- Preparation ---- */

static void weld_on(Fitting *fitting, int index, Entity *piece)
{
    const Entity *entity = &fitting->chart->entities[index];
    const int64_t offset = piece->length;
    fitting->piece_of[index] = (int)(piece - fitting->welded->entities);
    fitting->offset_in_piece[index] = offset;
    piece->length += entity->length;
    if (entity->hand != NO_ADDRESS)
        piece->hand = MAX(0, entity->hand - offset);
    if (entity_must_lie_low(entity))
        piece->highest = MIN(piece->highest, entity->highest - offset);
    for (int i = 0; i < entity->stay_count; i++) {
        const Stay *stay = &entity->stays[i];
        entity_add_stay(piece,
                        (Stay){stay->first, stay->end, stay->low + offset, stay->high + offset});
    }
}

static void weld_groups(Fitting *fitting)
{
    const Chart *chart = fitting->chart;
    g_autofree int *order = scratch_new(int, (size_t)chart->count + 1);
    g_autofree bool *grouped = scratch_new(bool, (size_t)chart->count + 1);
    fitting->welded = chart_new(chart->columns, chart->count);
    for (int i = 0; i < chart->group_count; i++) {
        Entity *piece = chart_add(fitting->welded, "group", 0);
        group_arrange(chart, &chart->groups[i], order);
        for (int j = 0; j < chart->groups[i].count; j++) {
            weld_on(fitting, order[j], piece);
            grouped[order[j]] = true;
        }
    }
    for (int i = 0; i < chart->count; i++) {
        if (grouped[i])
            continue;
        Entity *piece = chart_add(fitting->welded, chart->entities[i].name, 0);
        piece->alignment = chart->entities[i].alignment;
        piece->mark = chart->entities[i].mark;
        piece->excludes = chart->entities[i].excludes;
        weld_on(fitting, i, piece);
    }
}

static int64_t common_divisor(int64_t a, int64_t b)
{
    return b == 0 ? a : common_divisor(b, a % b);
}

static int64_t common_unit(const Chart *chart)
{
    int64_t unit = 0;
    for (int i = 0; i < chart->count; i++) {
        const Entity *entity = &chart->entities[i];
        unit = common_divisor(common_divisor(unit, entity->length), MAX(entity->hand, 0));
        if (entity->alignment > 1)
            unit = common_divisor(unit, entity->alignment);
        for (int j = 0; j < entity->stay_count; j++)
            unit =
                common_divisor(common_divisor(unit, entity->stays[j].low), entity->stays[j].high);
    }
    return MAX(unit, 1);
}

static void prepare_pieces(Fitting *fitting)
{
    const Chart *chart = fitting->chart;
    const size_t room = (size_t)chart->count + 1;
    fitting->piece_of = g_new0(int, room);
    fitting->offset_in_piece = g_new0(int64_t, room);
    fitting->piece_addresses = g_new0(int64_t, room);
    fitting->unit = common_unit(chart);
    fitting->solid = chart->group_count == 0;
    for (int i = 0; i < chart->count; i++) {
        fitting->piece_of[i] = i;
        fitting->solid &= entity_is_solid(&chart->entities[i]);
    }
    fitting->pieces = chart;
    fitting->piece_conflicts = fitting->conflicts;
    if (chart->group_count > 0) {
        weld_groups(fitting);
        fitting->pieces = fitting->welded;
        fitting->piece_conflicts = conflicts_find(fitting->welded);
    }
}

/* ---- Keeping the best ---- */

/* Hand addresses can clash with each other or with a group's order, which only the pairwise search
 * allows for. So the other methods' answers are kept only if they are sound. */
static void offer(Fitting *fitting, const int64_t addresses[])
{
    const Chart *chart = fitting->chart;
    const int64_t height = chart_height(chart, addresses);
    if (height >= fitting->fit.height || !check_limits(chart, addresses, height, NULL) ||
        (fitting->fit.addresses == NULL && !check_arrangement(chart, addresses, NULL)))
        return;
    g_free(fitting->fit.addresses);
    fitting->fit.addresses = g_memdup2(addresses, ((size_t)chart->count + 1) * sizeof *addresses);
    fitting->fit.height = height;
}

/* The caller frees the result. */
static int64_t *unweld(const Fitting *fitting)
{
    int64_t *addresses = scratch_new(int64_t, (size_t)fitting->chart->count + 1);
    for (int i = 0; i < fitting->chart->count; i++)
        addresses[i] = fitting->piece_addresses[fitting->piece_of[i]] + fitting->offset_in_piece[i];
    return addresses;
}

/* ---- The exact method ---- */

static bool has_effort(const Fitting *fitting)
{
    return fitting->effort.steps > 0 && g_get_monotonic_time() <= fitting->effort.deadline;
}

/* Searches for an allocation no higher than `capacity`, and keeps whatever that teaches. */
static Verdict attempt(Fitting *fitting, int64_t capacity, int64_t steps)
{
    capacity -= capacity % fitting->unit;
    steps = has_effort(fitting) ? MIN(steps, fitting->effort.steps) : 0;
    Effort effort = {steps, fitting->effort.deadline};
    Verdict verdict = IMPOSSIBLE;
    if (fitting->stackable) {
        verdict = stacking_search(fitting->pieces, fitting->piece_conflicts, capacity, true,
                                  &effort, fitting->piece_addresses);
        g_autofree int64_t *addresses = unweld(fitting);
        offer(fitting, addresses);
    }
    if (verdict == IMPOSSIBLE && !fitting->solid) {
        g_autofree int64_t *addresses = scratch_new(int64_t, (size_t)fitting->chart->count + 1);
        verdict = pairwise_search(fitting->chart, fitting->conflicts, capacity, &effort, addresses);
        if (verdict == FITS)
            offer(fitting, addresses);
    }
    if (verdict == IMPOSSIBLE)
        fitting->fit.bound = MAX(fitting->fit.bound, capacity + fitting->unit);
    fitting->effort.steps -= MIN(fitting->effort.steps, MAX(steps - effort.steps, 1));
    return verdict;
}

static void bisect(Fitting *fitting, int64_t steps)
{
    const Fit *fit = &fitting->fit;
    for (int64_t low = fit->bound; low < fit->height && has_effort(fitting);) {
        const int64_t middle = low + (fit->height - low) / fitting->unit / 2 * fitting->unit;
        const Verdict verdict = attempt(fitting, middle, steps);
        if (verdict == NOT_FOUND && fit->height - middle < (fit->height - fit->bound) / 8)
            break;
        if (verdict != FITS)
            low = middle + fitting->unit;
    }
}

/* A search can be slow to fail, so each round allows a limited number of steps: first at the bound,
 * which can often be reached, and then by bisection. The next round allows twice as many. A hasty
 * bisection goes before them all, since on a large chart the time may not last for one round. */
static void minimise(Fitting *fitting)
{
    Fit *fit = &fitting->fit;
    bisect(fitting, 2 * (fitting->chart->count + 16));
    for (int64_t steps = 16 * (fitting->chart->count + 16);
         fit->bound < fit->height && has_effort(fitting); steps *= steps < INT32_MAX ? 2 : 1) {
        attempt(fitting, fit->bound, 4 * steps);
        bisect(fitting, steps);
    }
}

static void fit_exactly(Fitting *fitting, FitRequest request)
{
    Fit *fit = &fitting->fit;
    prepare_pieces(fitting);
    fit_largest_first(fitting->pieces, fitting->piece_conflicts, fitting->piece_addresses);
    g_autofree int64_t *first = unweld(fitting);
    offer(fitting, first);
    fitting->stackable = fit->addresses != NULL || check_arrangement(fitting->chart, first, NULL);

    /* The last tenth of the time goes to a near miss, if there is to be no hit. */
    const int64_t now = g_get_monotonic_time();
    if (fit->height > request.capacity) {
        fitting->effort.deadline -= (request.effort.deadline - now) / 10;
        attempt(fitting, request.capacity, EFFORT_UNLIMITED);
        fitting->effort.deadline = request.effort.deadline;
    }
    const bool missed = fit->height > request.capacity && fit->bound <= request.capacity;
    if (missed && request.effort.steps == EFFORT_UNLIMITED)
        fitting->effort.steps = EFFORT_UNLIMITED;
    if (fit->addresses != NULL && (missed || (request.least && fit->height <= request.capacity)))
        minimise(fitting);

    if (fitting->welded != NULL) {
        chart_free(fitting->welded);
        conflicts_free(fitting->piece_conflicts);
    }
    g_free(fitting->piece_of);
    g_free(fitting->offset_in_piece);
    g_free(fitting->piece_addresses);
}

static void fit_as_earnest(Fitting *fitting, FitRequest request)
{
    g_autofree int64_t *addresses = scratch_new(int64_t, (size_t)fitting->chart->count + 1);
    const int64_t enough = request.least ? fitting->fit.bound : request.capacity;
    if (earnest_fit(fitting->chart, fitting->conflicts, request.method, enough, &fitting->effort,
                    addresses))
        offer(fitting, addresses);
}

Fit fit_chart(const Chart *chart, FitRequest request)
{
    request.capacity = MIN(request.capacity, CHART_LIMIT_HEIGHT);
    Fitting fitting = {.chart = chart, .effort = request.effort};
    Fit *fit = &fitting.fit;
    *fit = (Fit){.verdict = IMPOSSIBLE, .height = INT64_MAX, .bound = chart_lower_bound(chart)};
    if (fit->bound > request.capacity || !check_hand_addresses(chart, NULL))
        return *fit;

    fitting.conflicts = conflicts_find(chart);
    if (request.method == METHOD_EXACT)
        fit_exactly(&fitting, request);
    else
        fit_as_earnest(&fitting, request);
    conflicts_free(fitting.conflicts);

    if (fit->bound <= request.capacity)
        fit->verdict = fit->height <= request.capacity ? FITS : NOT_FOUND;
    fit->timed_out = g_get_monotonic_time() > request.effort.deadline;
    return *fit;
}

void fit_clear(Fit *fit)
{
    g_clear_pointer(&fit->addresses, g_free);
}
