/* The search of last resort, for shapes that can interlock: groups, and entities that hold only
 * some of their words for a time.
 *
 * It keeps every address as low as the rules so far allow. While two stays overlap, it makes a rule
 * that one lies above the other, and if that leads nowhere, the opposite rule. */
#include "tools/overlay/methods.h"

#include "tools/overlay/check.h"
#include "tools/overlay/scratch.h"

enum {
    LIMIT_DEPTH = 5000,
    NO_RULE = -1,
};

/* The address of `upper` is at least `distance` beyond that of `lower`. */
typedef struct {
    int lower, upper;
    int64_t distance;
    int next; /* the previous rule with the same `lower` */
} Rule;

typedef struct {
    int index;
    int64_t address;
} Change;

/* The unknowns are the entities' addresses, and after them the address of each group. */
typedef struct {
    const Chart *chart;
    const Conflicts *conflicts;
    int64_t capacity;
    bool aligned; /* some entity has an alignment */
    int64_t *addresses;
    int *latest_rule;
    GArray *rules;
    GArray *trail;
    Effort *effort;
} Search;

static bool raise_to(Search *search, int index, int64_t address)
{
    int64_t highest = search->capacity;
    if (index < search->chart->count) {
        const Entity *entity = &search->chart->entities[index];
        address = entity_align(entity, address);
        highest = entity->hand != NO_ADDRESS ? entity->hand
                                             : MIN(highest - entity->length, entity->highest);
    }
    const Change change = {index, search->addresses[index]};
    g_array_append_val(search->trail, change);
    search->addresses[index] = address;
    return address <= highest;
}

/* Adds the rule, and raises whatever must rise with it. The trail serves as the queue. */
static Verdict impose(Search *search, Rule rule)
{
    rule.next = search->latest_rule[rule.lower];
    search->latest_rule[rule.lower] = (int)search->rules->len;
    g_array_append_val(search->rules, rule);

    guint next = search->trail->len;
    for (int from = rule.lower;; from = g_array_index(search->trail, Change, next++).index) {
        for (int i = search->latest_rule[from]; i != NO_RULE;) {
            const Rule *broken = &g_array_index(search->rules, Rule, i);
            const int64_t address = search->addresses[from] + broken->distance;
            i = broken->next;
            if (search->addresses[broken->upper] >= address)
                continue;
            const bool chases_itself = broken->upper == rule.lower && !search->aligned;
            if (chases_itself || !raise_to(search, broken->upper, address))
                return IMPOSSIBLE;
        }
        if (next == search->trail->len)
            return FITS;
        if (search->trail->len > CHART_LIMIT_PAIRS / 4 || !effort_spend(search->effort))
            return NOT_FOUND;
    }
}

static void retract(Search *search, guint trail_length)
{
    const Rule rule = g_array_index(search->rules, Rule, search->rules->len - 1);
    search->latest_rule[rule.lower] = rule.next;
    g_array_set_size(search->rules, search->rules->len - 1);
    for (guint i = search->trail->len; i-- > trail_length;) {
        const Change *change = &g_array_index(search->trail, Change, i);
        search->addresses[change->index] = change->address;
    }
    g_array_set_size(search->trail, trail_length);
}

/* Two stays that overlap, as the two rules that would part them. */
typedef struct {
    int64_t address;
    Rule ways[2];
} Overlap;

static void note_overlap(const Search *search, int a, Stay of_a, int b, Stay of_b, Overlap *lowest)
{
    const int64_t *addresses = search->addresses;
    const int64_t low = MAX(addresses[a] + of_a.low, addresses[b] + of_b.low);
    const int64_t high = MIN(addresses[a] + of_a.high, addresses[b] + of_b.high);
    if (of_a.first >= of_b.end || of_b.first >= of_a.end || low >= high || low >= lowest->address)
        return;
    const Rule a_below = {a, b, of_a.high - of_b.low, NO_RULE};
    const Rule b_below = {b, a, of_b.high - of_a.low, NO_RULE};
    const bool a_first = addresses[a] + a_below.distance - addresses[b] <=
                         addresses[b] + b_below.distance - addresses[a];
    *lowest = a_first ? (Overlap){low, {a_below, b_below}} : (Overlap){low, {b_below, a_below}};
}

/* The members of a group keep clear of each other whatever their columns. */
static void note_group_overlaps(const Search *search, const Group *group, Overlap *lowest)
{
    const Entity *entities = search->chart->entities;
    for (int i = 0; i < group->count; i++) {
        for (int j = 0; j < i; j++) {
            const int a = group->members[i];
            const int b = group->members[j];
            note_overlap(search, a, (Stay){0, 1, 0, entities[a].length}, b,
                         (Stay){0, 1, 0, entities[b].length}, lowest);
        }
    }
}

static Overlap lowest_overlap(const Search *search)
{
    const Chart *chart = search->chart;
    Overlap lowest = {.address = INT64_MAX};
    for (int a = 0; a < chart->count; a++) {
        const Entity *entity = &chart->entities[a];
        for_each_conflict (b, search->conflicts, a) {
            const Entity *other = &chart->entities[*b];
            for (int i = 0; *b < a && i < entity->stay_count; i++)
                for (int j = 0; j < other->stay_count; j++)
                    note_overlap(search, a, entity->stays[i], *b, other->stays[j], &lowest);
        }
    }
    for (int i = 0; i < chart->group_count; i++)
        note_group_overlaps(search, &chart->groups[i], &lowest);
    return lowest;
}

static Verdict solve(Search *search, int depth)
{
    if (depth == LIMIT_DEPTH || !effort_spend(search->effort))
        return NOT_FOUND;
    const Overlap overlap = lowest_overlap(search);
    if (overlap.address == INT64_MAX)
        return FITS;
    for (size_t way = 0; way < G_N_ELEMENTS(overlap.ways); way++) {
        const guint before = search->trail->len;
        Verdict verdict = impose(search, overlap.ways[way]);
        if (verdict == FITS)
            verdict = solve(search, depth + 1);
        if (verdict != IMPOSSIBLE)
            return verdict;
        retract(search, before);
    }
    return IMPOSSIBLE;
}

/* Members that all lie within the group's length, and do not overlap, lie end to end. */
static Verdict impose_group(Search *search, const Group *group, int base)
{
    int64_t total = 0;
    for (int i = 0; i < group->count; i++)
        total += search->chart->entities[group->members[i]].length;
    Verdict verdict = FITS;
    int64_t offset = 0;
    for (int i = 0; i < group->count && verdict == FITS; i++) {
        const int member = group->members[i];
        const int64_t length = search->chart->entities[member].length;
        const int64_t least = group->fixed_order ? offset : 0;
        const int64_t most = group->fixed_order ? offset : total - length;
        verdict = impose(search, (Rule){base, member, least, NO_RULE});
        if (verdict == FITS)
            verdict = impose(search, (Rule){member, base, -most, NO_RULE});
        offset += length;
    }
    return verdict;
}

Verdict pairwise_search(const Chart *chart, const Conflicts *conflicts, int64_t capacity,
                        Effort *effort, int64_t addresses[])
{
    const int unknowns = chart->count + chart->group_count;
    g_autofree int64_t *trial = scratch_new(int64_t, (size_t)unknowns + 1);
    g_autofree int *latest_rule = scratch_new(int, (size_t)unknowns + 1);
    g_autoptr(GArray) rules = g_array_new(FALSE, FALSE, sizeof(Rule));
    g_autoptr(GArray) trail = g_array_new(FALSE, FALSE, sizeof(Change));
    Search search = {chart, conflicts, capacity, false, trial, latest_rule, rules, trail, effort};
    for (int i = 0; i < unknowns; i++)
        latest_rule[i] = NO_RULE;
    for (int i = 0; i < chart->count; i++) {
        trial[i] = MAX(chart->entities[i].hand, 0);
        search.aligned |= chart->entities[i].alignment > 1;
    }

    Verdict verdict = check_limits(chart, trial, capacity, NULL) ? FITS : IMPOSSIBLE;
    for (int i = 0; i < chart->group_count && verdict == FITS; i++)
        verdict = impose_group(&search, &chart->groups[i], chart->count + i);
    if (verdict == FITS)
        verdict = solve(&search, 0);
    if (verdict == FITS)
        memcpy(addresses, trial, (size_t)chart->count * sizeof *addresses);
    return verdict;
}
