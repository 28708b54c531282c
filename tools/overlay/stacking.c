/* The exact search. It builds on the ideas of Moffitt's MiniMalloc (ASPLOS 2023).
 *
 * Like Earnest's pass, it sets each piece on top of those already placed, working upwards. At each
 * step it takes a piece that could rest at the lowest level, and either places it there or, if that
 * fails, bans it from there. Some solution has every piece resting on something, so this meets one
 * if there is any. Four things keep it short:
 *
 *  - it backs up as soon as the pieces left in some column cannot fit above their lowest addresses;
 *  - a banned piece must be held up by another, or it could have dropped to where it was banned;
 *  - when no piece crosses between two columns, the two sides are solved apart, and a side that has
 *    failed is remembered;
 *  - it starts again and again with other rankings, attending first to the columns that have
 *    overflowed most often. Between starts it tries the guesses of bundling.c. */
#include "tools/overlay/stacking.h"

enum {
    LIMIT_PIECES = 10000, /* in one connected part; each takes a level of recursion */
};

/* ---- Changes that can be undone ---- */

static void change(Search *search, int index, int64_t rest, int64_t lowest)
{
    if (search->trail_length == search->trail_room) {
        search->trail_room = 2 * search->trail_room + 1024;
        search->trail = g_renew(Change, search->trail, search->trail_room);
    }
    Piece *piece = &search->pieces[index];
    search->trail[search->trail_length++] = (Change){index, piece->rest, piece->lowest};
    piece->rest = rest;
    piece->lowest = lowest;
}

static void undo(Search *search, Part part, size_t trail_length)
{
    while (search->trail_length > trail_length) {
        const Change *old = &search->trail[--search->trail_length];
        search->pieces[old->piece].rest = old->rest;
        search->pieces[old->piece].lowest = old->lowest;
    }
    for (int i = 0; i < part.count; i++)
        search->pieces[part.pieces[i]].placed = false;
}

/* ---- Placing and banning ---- */

static bool is_banned(const Piece *piece)
{
    return piece->lowest > piece->rest;
}

/* The least address from here up that is aligned, and clear of the hand-allocated pieces. */
static int64_t settle(const Search *search, int index, int64_t address)
{
    const Entity *entity = search->pieces[index].entity;
    address = entity_align(entity, address);
    for (bool again = search->pieces[index].meets_hands; again;) {
        again = false;
        for_each_conflict (other, search->conflicts, index) {
            const Entity *fixed = search->pieces[*other].entity;
            if (fixed->hand != NO_ADDRESS &&
                address < fixed->hand + entity_clearance(fixed, entity) &&
                fixed->hand < address + entity_clearance(entity, fixed)) {
                address = entity_align(entity, fixed->hand + entity_clearance(fixed, entity));
                again = true;
            }
        }
    }
    return address;
}

/* Two such pieces, one directly on the other, can change places. */
static bool are_twins(const Piece *a, const Piece *b)
{
    return a->plain && b->plain && a->entity->first == b->entity->first &&
           a->entity->end == b->entity->end;
}

static void place(Search *search, int index)
{
    Piece *piece = &search->pieces[index];
    piece->placed = true;
    if (piece->entity->hand != NO_ADDRESS)
        return;
    for_each_conflict (other, search->conflicts, index) {
        const Piece *above = &search->pieces[*other];
        if (above->placed || above->entity->hand != NO_ADDRESS)
            continue;
        const int64_t top = piece->rest + (piece->solid && above->solid
                                               ? piece->length
                                               : entity_clearance(piece->entity, above->entity));
        if (above->rest >= top)
            continue;
        const int64_t rest = settle(search, *other, top);
        const bool tried_beneath = rest == top && is_banned(above) && above->rest == piece->rest &&
                                   are_twins(piece, above);
        change(search, *other, rest, MAX(above->lowest, rest + tried_beneath));
    }
}

/* What has failed for a piece would fail for its exact copies too. */
static void ban(Search *search, int index)
{
    const Piece *piece = &search->pieces[index];
    change(search, index, piece->rest, piece->rest + 1);
    for_each_conflict (other, search->conflicts, index) {
        const Piece *copy = &search->pieces[*other];
        if (!copy->placed && copy->length == piece->length && copy->lowest == piece->rest &&
            are_twins(piece, copy))
            change(search, *other, copy->rest, copy->lowest + 1);
    }
}

/* ---- Reasons to back up ---- */

/* The lowest address at which any piece can be placed now, or NO_ADDRESS if all are banned. */
static int64_t lowest_level(const Search *search, Part part)
{
    int64_t level = INT64_MAX;
    for (int i = 0; i < part.count; i++) {
        const Piece *piece = &search->pieces[part.pieces[i]];
        if (!is_banned(piece))
            level = MIN(level, piece->rest);
    }
    return level == INT64_MAX ? NO_ADDRESS : level;
}

/* Raises each banned piece to the lowest top of a piece that could keep it from its resting place.
 * False if there is none. */
static bool support_banned(Search *search, Part part, int64_t level)
{
    for (int i = 0; i < part.count; i++) {
        const Piece *piece = &search->pieces[part.pieces[i]];
        if (!is_banned(piece))
            continue;
        int64_t support = INT64_MAX;
        for_each_conflict (other, search->conflicts, part.pieces[i]) {
            const Piece *below = &search->pieces[*other];
            const int64_t address = MAX(level, below->lowest);
            if (!below->placed && address < piece->rest + piece->length)
                support = MIN(support, address + below->length);
        }
        if (support == INT64_MAX)
            return false;
        if (support > piece->lowest)
            change(search, part.pieces[i], piece->rest, support);
    }
    return true;
}

/* An insertion sort, since a step disturbs the order only a little. */
static void sort_downwards(const Search *search, Part part)
{
    for (int i = 1; i < part.count; i++) {
        const int index = part.pieces[i];
        const int64_t lowest = search->pieces[index].lowest;
        int place = i;
        for (; place > 0 && search->pieces[part.pieces[place - 1]].lowest < lowest; place--)
            part.pieces[place] = part.pieces[place - 1];
        part.pieces[place] = index;
    }
}

static bool add_load(Search *search, const Stay *stay, int64_t room)
{
    const int64_t words = stay->high - stay->low;
    bool fits = true;
    for (Column *column = search->columns + stay->first; column < search->columns + stay->end;
         column++) {
        column->load += words;
        if (column->load > room) {
            column->overflows++;
            fits = false;
        }
    }
    return fits;
}

/* In every column, the pieces that can lie no lower than some address must fit above it. */
static bool loads_fit(Search *search, Part part)
{
    sort_downwards(search, part);
    for (int column = part.first; column < part.end; column++)
        search->columns[column].load = 0;
    for (int i = 0; i < part.count; i++) {
        const Piece *piece = &search->pieces[part.pieces[i]];
        const int64_t room = search->capacity - piece->lowest;
        for (int j = 0; piece->counted && j < piece->entity->stay_count; j++)
            if (!add_load(search, &piece->entity->stays[j], room))
                return false;
        if (piece->length > room || piece->lowest > piece->entity->highest)
            return false;
    }
    return true;
}

/* ---- The search ---- */

static Verdict solve_apart(Search *search, int pieces[], int count);

static Verdict solve(Search *search, Part part)
{
    while (--search->steps_to_restart >= 0 && effort_spend(search->effort)) {
        const int64_t level = lowest_level(search, part);
        if (level == NO_ADDRESS || !support_banned(search, part, level) || !loads_fit(search, part))
            return IMPOSSIBLE;
        stacking_choose(search, part, level);
        const int index = part.pieces[part.count - 1];
        const size_t before = search->trail_length;
        place(search, index);
        const Verdict verdict = solve_apart(search, part.pieces, part.count - 1);
        if (verdict != IMPOSSIBLE || search->pieces[index].entity->hand != NO_ADDRESS)
            return verdict;
        undo(search, part, before);
        ban(search, index);
    }
    return NOT_FOUND;
}

static Verdict solve_unless_known(Search *search, Part part)
{
    uint64_t signature = 0;
    for (int i = 0; i < part.count; i++) {
        const Piece *piece = &search->pieces[part.pieces[i]];
        Random mixer = {(uint64_t)piece->rank << 44 ^ (uint64_t)piece->rest};
        mixer.state = random_bits(&mixer) + (uint64_t)piece->lowest;
        signature += random_bits(&mixer);
    }
    uint64_t *known = &search->failures[signature % search->failure_room];
    if (*known == signature)
        return IMPOSSIBLE;
    const Verdict verdict = solve(search, part);
    if (verdict == IMPOSSIBLE)
        *known = signature;
    return verdict;
}

static Part part_of(const Search *search, int pieces[], int count)
{
    Part part = {.count = count, .first = INT_MAX};
    part.pieces = pieces;
    for (int i = 0; i < count; i++) {
        part.first = MIN(part.first, search->pieces[pieces[i]].entity->first);
        part.end = MAX(part.end, search->pieces[pieces[i]].entity->end);
    }
    return part;
}

/* The first column that no piece enters from the left, or the end of the part. */
static int first_cut(Search *search, Part part)
{
    for (int column = part.first; column < part.end; column++)
        search->columns[column].tally = 0;
    for (int i = 0; i < part.count; i++) {
        const Entity *entity = search->pieces[part.pieces[i]].entity;
        int *reach = &search->columns[entity->first].tally;
        *reach = MAX(*reach, entity->end);
    }
    int cut = part.first + 1;
    for (int column = part.first; column < cut; column++)
        cut = MAX(cut, search->columns[column].tally);
    return cut;
}

static int64_t most_overflows(const Search *search, int first, int end)
{
    int64_t most = 0;
    for (int column = first; column < end; column++)
        most = MAX(most, search->columns[column].overflows);
    return most;
}

/* Brings the pieces on one side of the cut to the front, keeping their order, and counts them. */
static int bring_forward(Search *search, Part part, int cut, bool left)
{
    int forward = 0;
    int behind = 0;
    for (int i = 0; i < part.count; i++) {
        const int index = part.pieces[i];
        if ((search->pieces[index].entity->first < cut) == left)
            part.pieces[forward++] = index;
        else
            search->scratch[behind++] = index;
    }
    memcpy(part.pieces + forward, search->scratch, (size_t)behind * sizeof(int));
    return forward;
}

/* The side more likely to fail goes first, to save solving the other in vain. */
static Verdict solve_apart(Search *search, int pieces[], int count)
{
    while (count > 0) {
        const Part part = part_of(search, pieces, count);
        const int cut = first_cut(search, part);
        if (cut == part.end)
            return solve_unless_known(search, part);
        const bool left =
            most_overflows(search, part.first, cut) >= most_overflows(search, cut, part.end);
        const int side = bring_forward(search, part, cut, left);
        const Verdict verdict = solve_apart(search, pieces, side);
        if (verdict != FITS)
            return verdict;
        pieces += side;
        count -= side;
    }
    return FITS;
}

/* 1, 1, 2, 1, 1, 2, 4, 1 ...: lengths of run that are never far from the best, whatever that is
 * (Luby, Sinclair and Zuckerman 1993). */
static int64_t luby(int64_t term)
{
    int64_t period = 1;
    while (period < term)
        period = 2 * period + 1;
    return period == term ? (period + 1) / 2 : luby(term - period / 2);
}

/* Guessing has as many steps as the search itself has taken. */
static bool guess(Search *search, Part part, int64_t addresses[])
{
    while (search->credit > 0 && search->effort->steps > 0) {
        const int64_t before = search->effort->steps;
        Random luck = random_seeded((uint64_t)before, 1);
        if (bundling_guess(search->chart, part.pieces, part.count, search->capacity, &luck,
                           search->effort, addresses))
            return true;
        search->credit -= before - search->effort->steps;
    }
    return false;
}

static Verdict solve_with_restarts(Search *search, Part part, int64_t addresses[])
{
    const int64_t *times = search->chart->times;
    Random random = random_seeded((uint64_t)search->effort->steps, 0);
    search->credit = 0;
    search->trail_length = 0;
    for (search->start = 0; search->effort->steps > 0; search->start++) {
        for (int i = 0; i < part.count; i++) {
            Piece *piece = &search->pieces[part.pieces[i]];
            const int first = piece->entity->first;
            const int end = piece->entity->end;
            piece->life = times != NULL ? (double)(times[end] - times[first]) : end - first;
            if (search->start >= RANKINGS)
                piece->life *= 1 + random_fraction(&random) / 2;
        }
        for (int column = part.first; column < part.end; column++)
            search->columns[column].overflows /= 2;
        const int64_t steps = 2 * part.count * luby(search->start / RANKINGS + 1);
        search->steps_to_restart = steps;
        const Verdict verdict = solve(search, part);
        for (int i = 0; verdict == FITS && i < part.count; i++)
            addresses[part.pieces[i]] = search->pieces[part.pieces[i]].rest;
        if (verdict != NOT_FOUND)
            return verdict;
        undo(search, part, 0);
        search->credit += steps;
        if (search->guessing && search->start >= RANKINGS && guess(search, part, addresses))
            return FITS;
    }
    return NOT_FOUND;
}

static void cut_pieces(Search *search)
{
    const Chart *chart = search->chart;
    uint64_t counted_marks = 0;
    for (int rank = 0; rank < chart->count; rank++) {
        const int index = search->conflicts->by_column[rank];
        const Entity *entity = &chart->entities[index];
        Piece *piece = &search->pieces[index];
        *piece = (Piece){.entity = entity, .length = entity->length, .rank = rank};
        piece->solid = entity_is_solid(entity);
        piece->plain = piece->solid && entity->stay_count == 1 && entity->alignment == 1 &&
                       entity->hand == NO_ADDRESS && entity->mark == 0 &&
                       !entity_must_lie_low(entity);
        piece->counted = (entity->excludes & counted_marks) == 0;
        counted_marks |= piece->counted ? entity->mark : 0;
        for_each_conflict (other, search->conflicts, index)
            piece->meets_hands |= chart->entities[*other].hand != NO_ADDRESS;
    }
    for (int i = 0; i < chart->count; i++) {
        Piece *piece = &search->pieces[i];
        piece->rest =
            piece->entity->hand != NO_ADDRESS ? piece->entity->hand : settle(search, i, 0);
        piece->lowest = piece->rest;
    }
}

static Verdict lower_part(Search *search, Part part, int64_t addresses[])
{
    bool fits = true;
    for (int i = 0; i < part.count; i++) {
        const Entity *entity = search->pieces[part.pieces[i]].entity;
        fits &=
            addresses[part.pieces[i]] <= MIN(search->capacity - entity->length, entity->highest);
    }
    if (fits)
        return FITS;
    return part.count > LIMIT_PIECES ? NOT_FOUND : solve_with_restarts(search, part, addresses);
}

Verdict stacking_search(const Chart *chart, const Conflicts *conflicts, int64_t capacity,
                        bool guessing, Effort *effort, int64_t addresses[])
{
    const size_t room = (size_t)chart->count + 1;
    Search search = {
        .chart = chart,
        .conflicts = conflicts,
        .capacity = capacity,
        .pieces = g_new0(Piece, room),
        .columns = g_new0(Column, (size_t)chart->columns + 1),
        .failure_room = MIN(room, 1024) * 256,
        .effort = effort,
        .guessing = guessing,
        .scratch = g_new(int, room),
    };
    search.failures = g_new0(uint64_t, search.failure_room);
    cut_pieces(&search);

    g_autofree int *order = g_memdup2(conflicts->by_column, room * sizeof(int));
    Verdict verdict = FITS;
    for (int from = 0, to = 0; from < chart->count && verdict == FITS; from = to) {
        int reach = chart->entities[order[from]].end;
        for (to++; to < chart->count && chart->entities[order[to]].first < reach; to++)
            reach = MAX(reach, chart->entities[order[to]].end);
        verdict = lower_part(&search, part_of(&search, order + from, to - from), addresses);
    }
    g_free(search.pieces);
    g_free(search.columns);
    g_free(search.trail);
    g_free(search.failures);
    g_free(search.scratch);
    return verdict;
}
