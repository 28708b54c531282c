/* A short cut for the exact search: guess that some entities lie together, and fit the bundles.
 *
 * Two rectangles with the same life make one if they are stacked. So do two of the same length, if
 * one takes over the other's address as it leaves. Neither join lengthens any column, and bundles
 * join in their turn, so a chart of hundreds can shrink to a few dozen. But a match may be an
 * accident that no allocation respects. The least likely accidents are therefore joined first, each
 * try stops at a different degree of doubt, and after a failure some bundles are untied and made
 * afresh. A failure proves nothing. */
#include "tools/overlay/methods.h"

#include "tools/overlay/check.h"
#include "tools/overlay/scratch.h"

#include <math.h>
#include <stdlib.h>

enum {
    NONE = -1,
    TRIES = 32,
    STEPS_A_BUNDLE = 4,
    SURE_MEMBERS = 30, /* a bundle of so many survives a failed try half the time */
};

/* There is one for each entity, which goes on to stand for all that it has taken in. */
typedef struct {
    const Entity *entity;
    int first, end;
    int64_t length, alignment, hand;
    bool rectangle;
    int members;
    int within;         /* the bundle that has taken it in, or NONE */
    int64_t offset;     /* within that, or else in core */
    int next_in_column; /* of those that start in the same one and can join */
    int joined_in_round;
} Bundle;

/* The line before a column. */
typedef struct {
    int first_bundle;
    int starting, ending;
    double luck;  /* multiplies the doubts here */
    int64_t load; /* of the column */
} Boundary;

typedef struct {
    int keeper, taken;
    double doubt;
} Join;

typedef struct {
    Bundle *bundles;
    int count;
    Boundary *boundaries;
    int columns;
    int rounds;
} Bundling;

static Bundle alone(const Entity *entity, bool rectangle)
{
    return (Bundle){entity,       entity->first, entity->end,    entity->length, entity->alignment,
                    entity->hand, rectangle,     .within = NONE, .members = 1};
}

static bool can_join(const Bundle *bundle)
{
    return bundle->within == NONE && bundle->rectangle;
}

/* ---- Filling gaps ---- */

static void load_stays(Bundling *bundling, const Entity *entity, int sign)
{
    for (const Stay *stay = entity->stays; stay < entity->stays + entity->stay_count; stay++)
        for (int column = stay->first; column < stay->end; column++)
            bundling->boundaries[column].load += sign * (stay->high - stay->low);
}

/* Adds the words in its gaps to the loads, or takes them off. Gives the heaviest load. */
static int64_t load_gaps(Bundling *bundling, const Entity *entity, int sign)
{
    load_stays(bundling, entity, -sign);
    int64_t heaviest = 0;
    for (int column = entity->first; column < entity->end; column++) {
        bundling->boundaries[column].load += sign * entity->length;
        heaviest = MAX(heaviest, bundling->boundaries[column].load);
    }
    return heaviest;
}

/* An entity with gaps counts as a rectangle if its columns have room for them to be filled. */
static void find_rectangles(Bundling *bundling, int64_t capacity)
{
    for (int i = 0; i < bundling->count; i++)
        load_stays(bundling, bundling->bundles[i].entity, 1);
    for (Bundle *bundle = bundling->bundles; bundle < bundling->bundles + bundling->count;
         bundle++) {
        const bool room = load_gaps(bundling, bundle->entity, 1) <= capacity;
        bundle->rectangle = room && bundle->entity->mark == 0 && bundle->entity->stay_count > 0 &&
                            !entity_must_lie_low(bundle->entity);
        if (!bundle->rectangle)
            load_gaps(bundling, bundle->entity, -1);
    }
}

/* ---- Joining ---- */

static void count_at_boundaries(Bundling *bundling)
{
    for (int i = 0; i <= bundling->columns; i++)
        bundling->boundaries[i] = (Boundary){NONE, .luck = bundling->boundaries[i].luck};
    for (int i = 0; i < bundling->count; i++) {
        Bundle *bundle = &bundling->bundles[i];
        if (bundle->within != NONE)
            continue;
        Boundary *start = &bundling->boundaries[bundle->first];
        start->starting++;
        bundling->boundaries[bundle->end].ending++;
        if (can_join(bundle)) {
            bundle->next_in_column = start->first_bundle;
            start->first_bundle = i;
        }
    }
}

static bool alignments_nest(const Bundle *a, const Bundle *b)
{
    return a->alignment % b->alignment == 0 || b->alignment % a->alignment == 0;
}

/* `b` starts where `a` ends, and one address must suit them both. */
static bool can_chain(const Bundle *a, const Bundle *b)
{
    if (a->length != b->length || !alignments_nest(a, b))
        return false;
    if (a->hand != NO_ADDRESS && b->hand != NO_ADDRESS)
        return a->hand == b->hand;
    const int64_t hand = MAX(a->hand, b->hand);
    return hand == NO_ADDRESS || hand % MAX(a->alignment, b->alignment) == 0;
}

/* They start together, and it must not matter which is beneath. */
static bool can_stack(const Bundle *a, const Bundle *b)
{
    return a != b && a->end == b->end && a->hand == NO_ADDRESS && b->hand == NO_ADDRESS &&
           alignments_nest(a, b) && a->length % b->alignment == 0 && b->length % a->alignment == 0;
}

static int find_partner(const Bundling *bundling, const Bundle *keeper, const Boundary *boundary,
                        bool (*suits)(const Bundle *, const Bundle *))
{
    int partner = boundary->first_bundle;
    while (partner != NONE && !suits(keeper, &bundling->bundles[partner]))
        partner = bundling->bundles[partner].next_in_column;
    return partner;
}

/* A match is the more likely to be an accident the more bundles there are to make it, and the
 * smaller the measure in which they agree. */
static Join best_join(const Bundling *bundling, int index)
{
    const Bundle *keeper = &bundling->bundles[index];
    const Boundary *start = &bundling->boundaries[keeper->first];
    const Boundary *end = &bundling->boundaries[keeper->end];
    Join stack = {index, find_partner(bundling, keeper, start, can_stack), INFINITY};
    Join chain = {index, find_partner(bundling, keeper, end, can_chain), INFINITY};
    if (stack.taken != NONE)
        stack.doubt = start->luck * end->luck * (start->starting - 1) * (end->ending - 1) /
                      (keeper->end - keeper->first);
    if (chain.taken != NONE)
        chain.doubt = end->luck * end->luck * end->starting * end->ending / (double)keeper->length;
    return chain.doubt < stack.doubt ? chain : stack;
}

static int compare_doubts(const void *left, const void *right)
{
    const Join *a = left;
    const Join *b = right;
    if (a->doubt != b->doubt)
        return a->doubt < b->doubt ? -1 : 1;
    return a->keeper - b->keeper;
}

static void join(Bundling *bundling, Join pair, int round)
{
    Bundle *keeper = &bundling->bundles[pair.keeper];
    Bundle *taken = &bundling->bundles[pair.taken];
    if (keeper->joined_in_round == round || taken->joined_in_round == round)
        return;
    keeper->joined_in_round = taken->joined_in_round = round;
    taken->within = pair.keeper;
    taken->offset = taken->first == keeper->first ? keeper->length : 0;
    keeper->length = taken->offset + taken->length;
    keeper->end = taken->end;
    keeper->members += taken->members;
    keeper->hand = MAX(keeper->hand, taken->hand);
    keeper->alignment = MAX(keeper->alignment, taken->alignment);
}

/* Each round makes the surest quarter of the joins, which clears the evidence for the rest. */
static void make_bundles(Bundling *bundling, double most_doubt, Effort *effort)
{
    g_autofree Join *joins = scratch_new(Join, (size_t)bundling->count);
    while (effort_spend(effort)) {
        const int round = ++bundling->rounds;
        count_at_boundaries(bundling);
        size_t count = 0;
        for (int i = 0; i < bundling->count; i++) {
            if (!can_join(&bundling->bundles[i]))
                continue;
            joins[count] = best_join(bundling, i);
            count += joins[count].doubt < most_doubt;
        }
        if (count == 0)
            return;
        qsort(joins, count, sizeof *joins, compare_doubts);
        for (size_t i = 0; i <= count / 4; i++)
            join(bundling, joins[i], round);
    }
}

/* A bundle that has grown large has been borne out by many matches, so the small ones go. */
static void untie_some(Bundling *bundling, Random *random)
{
    Bundle *bundles = bundling->bundles;
    g_autofree bool *untied = scratch_new(bool, (size_t)bundling->count);
    for (int i = 0; i < bundling->count; i++)
        untied[i] = bundles[i].within == NONE &&
                    random_fraction(random) * (bundles[i].members + SURE_MEMBERS) < SURE_MEMBERS;
    for (int i = 0; i < bundling->count; i++)
        for (int j = bundles[i].within; j != NONE; j = bundles[j].within)
            untied[i] |= untied[j];
    for (int i = 0; i < bundling->count; i++)
        if (untied[i])
            bundles[i] = alone(bundles[i].entity, bundles[i].rectangle);
}

/* ---- Fitting ---- */

static void add_bundle(Chart *chart, const Bundle *bundle)
{
    Entity *entity = chart_add(chart, bundle->entity->name, bundle->length);
    entity->alignment = bundle->alignment;
    entity->hand = bundle->hand;
    entity->highest = bundle->entity->highest;
    entity->mark = bundle->entity->mark;
    entity->excludes = bundle->entity->excludes;
    if (can_join(bundle))
        entity_add_stay(entity, (Stay){bundle->first, bundle->end, 0, bundle->length});
    else
        for (int i = 0; i < bundle->entity->stay_count; i++)
            entity_add_stay(entity, bundle->entity->stays[i]);
}

static bool fit_bundles(Bundling *bundling, int64_t capacity, Effort *effort)
{
    g_autoptr(Chart) chart = chart_new(bundling->columns, bundling->count);
    for (int i = 0; i < bundling->count; i++)
        if (bundling->bundles[i].within == NONE)
            add_bundle(chart, &bundling->bundles[i]);
    if (chart->count == bundling->count || !check_hand_addresses(chart, NULL))
        return false;
    g_autoptr(Conflicts) conflicts = conflicts_find(chart);
    g_autofree int64_t *addresses = scratch_new(int64_t, (size_t)chart->count);
    for (int i = 0; i < chart->count; i++)
        addresses[i] = capacity;
    const int64_t steps = MIN(effort->steps, (int64_t)STEPS_A_BUNDLE * chart->count);
    Effort share = {steps, effort->deadline};
    const Verdict verdict = stacking_search(chart, conflicts, capacity, false, &share, addresses);
    effort->steps -= steps - share.steps;
    for (int i = 0, next = 0; i < bundling->count; i++)
        if (bundling->bundles[i].within == NONE)
            bundling->bundles[i].offset = addresses[next++];
    return verdict == FITS;
}

bool bundling_guess(const Chart *chart, const int members[], int count, int64_t capacity,
                    Random *random, Effort *effort, int64_t addresses[])
{
    g_autofree Bundle *bundles = scratch_new(Bundle, (size_t)count);
    g_autofree Boundary *boundaries = scratch_new(Boundary, (size_t)chart->columns + 1);
    Bundling bundling = {bundles, count, boundaries, chart->columns, 0};
    for (int i = 0; i < count; i++)
        bundles[i] = alone(&chart->entities[members[i]], false);
    find_rectangles(&bundling, capacity);
    bool fits = false;
    for (int tries = 0; tries < TRIES && effort->steps > 0 && !fits; tries++) {
        untie_some(&bundling, random);
        for (int i = 0; i <= chart->columns; i++)
            boundaries[i].luck = 1 + 6 * random_fraction(random);
        make_bundles(&bundling, 10 << random_between(random, 0, 7), effort);
        fits = fit_bundles(&bundling, capacity, effort);
    }
    for (int i = 0; fits && i < count; i++) {
        addresses[members[i]] = 0;
        for (int j = i; j != NONE; j = bundles[j].within)
            addresses[members[i]] += bundles[j].offset;
    }
    return fits;
}
