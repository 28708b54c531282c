/* Earnest's own method (1963, sections 4.2 and 4.3): a pass that sets each entity on those before
 * it, and then further passes that each change one earlier choice. He hoped that it always finds
 * the lowest allocation, but it does not.
 *
 * An entity counts as its whole length in all its stays. */
#include "tools/overlay/methods.h"

#include "tools/overlay/scratch.h"

enum {
    NONE = -1
};

/* One choice, with its "parenthetical list" of the entities that might have been chosen instead. */
typedef struct {
    int entity;
    GArray *alternatives;
} Choice;

typedef struct {
    int64_t *addresses;
    int64_t height;
    Choice *choices;
    int choice_count;
    int last; /* Earnest's entity B, which ends highest */
} Allocation;

typedef struct {
    const Group *group; /* or NULL */
    bool unwieldy;
    bool eligible; /* to be chosen: all but the later members of a normal group */
    bool placed;
    bool protected;
    int columns;
} State;

typedef struct {
    const Chart *chart;
    const Conflicts *conflicts;
    Method method;
    Effort *effort;
    State *states;
    int *members; /* scratch: the entities being placed, in order */
    Allocation trial;
} Fitter;

/* ---- One pass ---- */

static bool goes_before(const Fitter *fitter, int a, int b)
{
    const Entity *entities = fitter->chart->entities;
    if (fitter->trial.addresses[a] != fitter->trial.addresses[b])
        return fitter->trial.addresses[a] < fitter->trial.addresses[b];
    if (fitter->states[a].columns != fitter->states[b].columns)
        return fitter->states[a].columns > fitter->states[b].columns;
    return entities[a].end - entities[a].first > entities[b].end - entities[b].first;
}

static int choose(const Fitter *fitter)
{
    int chosen = NONE;
    for (int i = 0; i < fitter->chart->count; i++)
        if (!fitter->states[i].placed && fitter->states[i].eligible &&
            (chosen == NONE || goes_before(fitter, i, chosen)))
            chosen = i;
    return chosen;
}

/* Fills fitter->members with the entity, or with its whole group, and counts them. */
static int gather(Fitter *fitter, int entity)
{
    const Group *group = fitter->states[entity].group;
    int *members = fitter->members;
    if (group == NULL) {
        members[0] = entity;
        return 1;
    }
    group_arrange(fitter->chart, group, members);
    for (int i = 1; i < group->count && !group->fixed_order; i++) {
        const int member = members[i];
        const int64_t *addresses = fitter->trial.addresses;
        int place = i;
        for (; place > 0 && addresses[members[place - 1]] > addresses[member]; place--)
            members[place] = members[place - 1];
        members[place] = member;
    }
    return group->count;
}

/* The address itself, or the end of a protected entity that is in the way there. */
static int64_t past_protected(const Fitter *fitter, int entity, int64_t address)
{
    const Entity *entities = fitter->chart->entities;
    for_each_conflict (other, fitter->conflicts, entity) {
        const int64_t start = fitter->trial.addresses[*other];
        const int64_t end = start + entities[*other].length;
        if (fitter->states[*other].protected && address < end &&
            start < address + entities[entity].length)
            return entity_align(&entities[entity], end);
    }
    return address;
}

/* Pulls the members together and lays them end to end. True if they lie clear of everything
 * protected, and the first has not had to move; if not, it is time to choose again. */
static bool lay_out(Fitter *fitter, int count)
{
    const Entity *entities = fitter->chart->entities;
    int64_t *addresses = fitter->trial.addresses;
    const int64_t start = addresses[fitter->members[0]];
    int64_t base = start;
    int64_t offset = 0;
    for (int i = 0; i < count; i++) {
        const int member = fitter->members[i];
        const int64_t address = MAX(addresses[member], start + offset);
        base = MAX(base, past_protected(fitter, member, address) - offset);
        offset += entities[member].length;
    }
    for (int i = 0; i < count; i++) {
        addresses[fitter->members[i]] = base;
        base += entities[fitter->members[i]].length;
    }
    return addresses[fitter->members[0]] == start;
}

static bool covers(const Entity *placed, const Entity *other)
{
    return entity_spans(placed, other) && (placed->excludes & ~other->excludes) == 0;
}

static bool may_be_listed(const State *state)
{
    return !state->placed && state->eligible && !state->unwieldy;
}

/* Pushes the entities that conflict with one just placed to its end, and lists the alternatives. */
static void push_others(Fitter *fitter, int entity, GArray *alternatives)
{
    const Entity *entities = fitter->chart->entities;
    int64_t *addresses = fitter->trial.addresses;
    const int64_t end = addresses[entity] + entities[entity].length;
    for_each_conflict (other, fitter->conflicts, entity) {
        if (fitter->states[*other].placed || addresses[*other] >= end)
            continue;
        if (alternatives != NULL && addresses[*other] == addresses[entity] &&
            may_be_listed(&fitter->states[*other]) &&
            (fitter->method != METHOD_EARNEST || !covers(&entities[entity], &entities[*other])))
            g_array_append_val(alternatives, *other);
        addresses[*other] = entity_align(&entities[*other], end);
    }
}

static int compare_numbers(const void *a, const void *b)
{
    return *(const int *)a - *(const int *)b;
}

static void fix(Fitter *fitter, int entity, int count)
{
    Allocation *trial = &fitter->trial;
    Choice *choice = &trial->choices[trial->choice_count++];
    choice->entity = entity;
    g_array_set_size(choice->alternatives, 0);
    const bool unwieldy = fitter->states[entity].unwieldy;
    const bool list_all = fitter->method == METHOD_EARNEST_ALL_ORDERS;
    for (int i = 0; i < count; i++) {
        fitter->states[fitter->members[i]].placed = true;
        fitter->states[fitter->members[i]].protected = unwieldy;
    }
    for (int i = 0; i < count; i++) {
        const int member = fitter->members[i];
        push_others(fitter, member, unwieldy || list_all ? NULL : choice->alternatives);
        const int64_t end = trial->addresses[member] + fitter->chart->entities[member].length;
        if (end >= trial->height) {
            trial->height = end;
            trial->last = member;
        }
    }
    for (int i = 0; list_all && i < fitter->chart->count; i++)
        if (!fitter->states[i].placed && fitter->states[i].eligible)
            g_array_append_val(choice->alternatives, i);
    g_array_sort(choice->alternatives, compare_numbers);
}

static void place_regardless(Fitter *fitter, int entity)
{
    const int count = gather(fitter, entity);
    while (!lay_out(fitter, count))
        continue;
    fix(fitter, entity, count);
}

/* A hand address for one member of a group settles them all. */
static void place_by_hand(Fitter *fitter, int entity)
{
    const Entity *entities = fitter->chart->entities;
    const int count = gather(fitter, entity);
    int64_t address = entities[entity].hand;
    for (int i = 0; fitter->members[i] != entity; i++)
        address -= entities[fitter->members[i]].length;
    for (int i = 0; i < count; i++) {
        const int member = fitter->members[i];
        fitter->trial.addresses[member] = address;
        fitter->states[member].placed = fitter->states[member].protected = true;
        address += entities[member].length;
    }
}

static void begin_pass(Fitter *fitter)
{
    const Chart *chart = fitter->chart;
    fitter->trial.choice_count = 0;
    fitter->trial.height = 0;
    for (int i = 0; i < chart->count; i++) {
        fitter->trial.addresses[i] = 0;
        fitter->states[i].placed = fitter->states[i].protected = false;
    }
    for (int i = 0; i < chart->count; i++)
        if (chart->entities[i].hand != NO_ADDRESS && !fitter->states[i].placed)
            place_by_hand(fitter, i);
}

/* False if the time runs out. */
static bool finish_pass(Fitter *fitter)
{
    for (int entity = choose(fitter); entity != NONE; entity = choose(fitter)) {
        const int count = gather(fitter, entity);
        if (lay_out(fitter, count))
            fix(fitter, entity, count);
        if (fitter->chart->count > 1000 && g_get_monotonic_time() > fitter->effort->deadline)
            return false;
    }
    fitter->trial.height = chart_height(fitter->chart, fitter->trial.addresses);
    return true;
}

/* ---- Improvement ---- */

static bool share_a_column(const Fitter *fitter, int a, int b)
{
    Entity entity = fitter->chart->entities[a];
    entity.excludes = 0;
    return entities_conflict(&entity, &fitter->chart->entities[b]);
}

/* Finds Earnest's entity C, the latest alternative that might make room for the one that ends
 * highest, and strikes it from the list of the choice `*at`. */
static int strike_alternative(const Fitter *fitter, Allocation *kept, int *at)
{
    for (*at = kept->choice_count - 1; *at >= 0; --*at) {
        Choice *choice = &kept->choices[*at];
        const bool any = fitter->method == METHOD_EARNEST_ALL_ORDERS ||
                         share_a_column(fitter, choice->entity, kept->last);
        for (guint i = choice->alternatives->len; i-- > 0;) {
            const int alternative = g_array_index(choice->alternatives, int, i);
            if (any || share_a_column(fitter, alternative, kept->last)) {
                g_array_remove_index(choice->alternatives, i);
                return alternative;
            }
        }
    }
    return NONE;
}

static void keep_only(GArray *alternatives, GArray *allowed)
{
    for (guint i = alternatives->len; i-- > 0;)
        if (!g_array_binary_search(allowed, &g_array_index(alternatives, int, i), compare_numbers,
                                   NULL))
            g_array_remove_index(alternatives, i);
}

/* The choices before `at` stand (class 2), the alternative takes the place of that one (class 3),
 * and the rest are made afresh (class 1). */
static bool pass_with_alternative(Fitter *fitter, const Allocation *kept, int at, int alternative)
{
    begin_pass(fitter);
    for (int i = 0; i <= at; i++) {
        place_regardless(fitter, i < at ? kept->choices[i].entity : alternative);
        keep_only(fitter->trial.choices[i].alternatives, kept->choices[i].alternatives);
    }
    return finish_pass(fitter);
}

static Allocation allocation_new(int count)
{
    Allocation allocation = {.addresses = g_new0(int64_t, (size_t)count + 1),
                             .choices = g_new0(Choice, (size_t)count + 1)};
    for (int i = 0; i < count; i++)
        allocation.choices[i].alternatives = g_array_new(FALSE, FALSE, sizeof(int));
    return allocation;
}

static void allocation_free(Allocation *allocation, int count)
{
    for (int i = 0; i < count; i++)
        g_array_unref(allocation->choices[i].alternatives);
    g_free(allocation->choices);
    g_free(allocation->addresses);
}

static void classify(Fitter *fitter)
{
    const Chart *chart = fitter->chart;
    for (int i = 0; i < chart->count; i++)
        fitter->states[i] =
            (State){.eligible = true, .columns = entity_columns(&chart->entities[i])};
    for (int i = 0; i < chart->group_count; i++) {
        const bool normal = group_arrange(chart, &chart->groups[i], fitter->members);
        for (int j = 0; j < chart->groups[i].count; j++) {
            State *state = &fitter->states[fitter->members[j]];
            state->group = &chart->groups[i];
            state->unwieldy = !normal;
            state->eligible = !normal || j == 0;
        }
    }
}

bool earnest_fit(const Chart *chart, const Conflicts *conflicts, Method method, int64_t enough,
                 Effort *effort, int64_t addresses[])
{
    g_autofree State *states = scratch_new(State, (size_t)chart->count + 1);
    g_autofree int *members = scratch_new(int, (size_t)chart->count + 1);
    Fitter fitter = {
        chart, conflicts, method, effort, states, members, allocation_new(chart->count)};
    Allocation kept = allocation_new(chart->count);
    classify(&fitter);

    int64_t best = INT64_MAX;
    begin_pass(&fitter);
    for (bool finished = finish_pass(&fitter); finished;) {
        const bool lower = fitter.trial.height < best;
        if (lower) {
            best = fitter.trial.height;
            memcpy(addresses, fitter.trial.addresses, (size_t)chart->count * sizeof *addresses);
        }
        if (lower || method == METHOD_EARNEST_ALL_ORDERS) {
            const Allocation spare = kept;
            kept = fitter.trial;
            fitter.trial = spare;
        }
        int at = 0;
        const int alternative = best > enough ? strike_alternative(&fitter, &kept, &at) : NONE;
        finished = alternative != NONE && effort_spend(effort) &&
                   pass_with_alternative(&fitter, &kept, at, alternative);
    }
    allocation_free(&kept, chart->count);
    allocation_free(&fitter.trial, chart->count);
    return best != INT64_MAX;
}
