/* Which piece the exact search tries next. Any choice is sound, and a good one is quick. */
#include "tools/overlay/stacking.h"

enum {
    KEYS = 3
};

static bool rests_at(const Piece *piece, int64_t level)
{
    return piece->rest == level && piece->lowest == level;
}

/* The column in most trouble: one that often overflows, has few pieces to choose from at this level
 * and cannot afford a hole. */
static int critical_column(Search *search, Part part, int64_t level)
{
    for (int column = part.first; column <= part.end; column++)
        search->columns[column].tally = 0;
    for (int i = 0; i < part.count; i++) {
        const Piece *piece = &search->pieces[part.pieces[i]];
        search->columns[piece->entity->first].tally += rests_at(piece, level);
        search->columns[piece->entity->end].tally -= rests_at(piece, level);
    }
    int worst = part.first;
    double worst_trouble = -1;
    for (int i = part.first, choices = 0; i < part.end; i++) {
        const Column *column = &search->columns[i];
        choices += column->tally;
        if (choices == 0)
            continue;
        const bool has_slack = level + column->load < search->capacity;
        const double trouble = ((double)column->overflows + 0.001) / (choices + 2 * has_slack);
        if (trouble > worst_trouble ||
            (trouble == worst_trouble && column->load > search->columns[worst].load)) {
            worst = i;
            worst_trouble = trouble;
        }
    }
    return worst;
}

static void rank_piece(const Search *search, const Piece *piece, double keys[KEYS])
{
    int64_t heaviest = 0;
    for (int column = piece->entity->first; column < piece->entity->end; column++)
        heaviest = MAX(heaviest, search->columns[column].load);
    /* An aligned piece has few places, so two rounds in three take each chance of one. */
    double weight = search->start / RANKINGS % 3 > 0 ? (double)piece->entity->alignment : 1;
    if (entity_must_lie_low(piece->entity))
        weight *= (double)search->capacity / (double)(piece->entity->highest - piece->rest + 1);
    const double life = weight * piece->life;
    const double area = life * (double)piece->length;
    const double load = weight * (double)heaviest;
    const double rankings[RANKINGS][KEYS] = {
        {life, area, load}, {load, area, life}, {load, life, area}, {area, life, load}};
    memcpy(keys, rankings[search->start % RANKINGS], sizeof rankings[0]);
}

static bool outranks(const double keys[KEYS], const double best[KEYS])
{
    int i = 0;
    while (i < KEYS - 1 && keys[i] == best[i])
        i++;
    return keys[i] > best[i];
}

void stacking_choose(Search *search, Part part, int64_t level)
{
    const int column = critical_column(search, part, level);
    double best[KEYS] = {-1};
    int chosen = 0;
    for (int i = 0; i < part.count; i++) {
        const Piece *piece = &search->pieces[part.pieces[i]];
        const bool misses = column < piece->entity->first || column >= piece->entity->end;
        if (!rests_at(piece, level) || misses)
            continue;
        double keys[KEYS];
        rank_piece(search, piece, keys);
        if (outranks(keys, best)) {
            memcpy(best, keys, sizeof best);
            chosen = i;
        }
    }
    const int index = part.pieces[chosen];
    part.pieces[chosen] = part.pieces[part.count - 1];
    part.pieces[part.count - 1] = index;
}
