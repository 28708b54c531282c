/* The quick allocation that a search starts from, and all that a roomy chart needs. */
#include "tools/overlay/methods.h"

#include "emu/base/compare.h"
#include "tools/overlay/scratch.h"

#include <stdlib.h>

/* An entity may not have an address strictly between these. */
typedef struct {
    int64_t below, above;
} Barred;

static int compare_barred(const void *left, const void *right)
{
    const Barred *a = left;
    const Barred *b = right;
    return COMPARE(a->below, b->below);
}

static int compare_urgency(const void *left, const void *right, void *entities)
{
    const Entity *a = (const Entity *)entities + *(const int *)left;
    const Entity *b = (const Entity *)entities + *(const int *)right;
    if (entity_must_lie_low(a) != entity_must_lie_low(b))
        return entity_must_lie_low(a) ? -1 : 1;
    return COMPARE(b->length, a->length);
}

void fit_largest_first(const Chart *chart, const Conflicts *conflicts, int64_t addresses[])
{
    const size_t room = (size_t)chart->count + 1;
    g_autofree Barred *barred = scratch_new(Barred, room);
    g_autofree int *order = g_memdup2(conflicts->by_column, room * sizeof(int));
    g_qsort_with_data(order, chart->count, sizeof(int), compare_urgency, chart->entities);
    for (int i = 0; i < chart->count; i++)
        addresses[i] = chart->entities[i].hand;

    for (int i = 0; i < chart->count; i++) {
        const Entity *entity = &chart->entities[order[i]];
        if (entity->hand != NO_ADDRESS)
            continue;
        size_t count = 0;
        for_each_conflict (other, conflicts, order[i]) {
            const Entity *placed = &chart->entities[*other];
            if (addresses[*other] != NO_ADDRESS)
                barred[count++] = (Barred){addresses[*other] - entity_clearance(entity, placed),
                                           addresses[*other] + entity_clearance(placed, entity)};
        }
        qsort(barred, count, sizeof *barred, compare_barred);
        int64_t address = 0;
        for (size_t j = 0; j < count && barred[j].below < address; j++)
            address = entity_align(entity, MAX(address, barred[j].above));
        addresses[order[i]] = address;
    }
}
