/* Checks an allocation as a set of rectangles. */
#include "tools/overlay/check.h"

#include "tools/overlay/scratch.h"

#include <inttypes.h>

typedef struct {
    const Entity *entity;
    int first, end;
    int64_t low, high;
} Rectangle;

static int compare_first(const void *a, const void *b)
{
    return ((const Rectangle *)a)->first - ((const Rectangle *)b)->first;
}

static bool fail_overlap(const Chart *chart, const Rectangle *a, const Rectangle *b, GError **error)
{
    g_autoptr(GString) when = g_string_new(NULL);
    chart_name_columns(chart, b->first, MIN(a->end, b->end), when);
    return fail_check(error, "%s and %s overlap in %s", a->entity->name, b->entity->name,
                      when->str);
}

/* An entity with no address is passed over. */
static bool check_overlaps(const Chart *chart, const int64_t addresses[], GError **error)
{
    g_autoptr(GArray) rectangles = g_array_new(FALSE, FALSE, sizeof(Rectangle));
    for (int i = 0; i < chart->count; i++) {
        const Entity *entity = &chart->entities[i];
        if (addresses[i] == NO_ADDRESS)
            continue;
        if (addresses[i] % entity->alignment != 0)
            return fail_check(error, "%s is at %" PRId64 ", which is not a multiple of %" PRId64,
                              entity->name, addresses[i], entity->alignment);
        for (int j = 0; j < entity->stay_count; j++) {
            const Stay stay = entity->stays[j];
            const Rectangle rectangle = {entity, stay.first, stay.end, addresses[i] + stay.low,
                                         addresses[i] + stay.high};
            g_array_append_val(rectangles, rectangle);
        }
    }
    g_array_sort(rectangles, compare_first);
    for (guint i = 0; i < rectangles->len; i++) {
        const Rectangle *a = &g_array_index(rectangles, Rectangle, i);
        for (guint j = i + 1; j < rectangles->len; j++) {
            const Rectangle *b = &g_array_index(rectangles, Rectangle, j);
            if (b->first >= a->end)
                break;
            if (a->low < b->high && b->low < a->high &&
                (a->entity->excludes & b->entity->mark) == 0)
                return fail_overlap(chart, a, b, error);
        }
    }
    return true;
}

static bool check_group(const Chart *chart, const Group *group, const int64_t addresses[],
                        GError **error)
{
    int64_t next = INT64_MAX;
    for (int i = 0; i < group->count; i++)
        next = MIN(next, addresses[group->members[i]]);
    for (int place = 0; place < group->count; place++) {
        int i = group->fixed_order ? place : 0;
        while (!group->fixed_order && i < group->count - 1 && addresses[group->members[i]] != next)
            i++;
        const Entity *member = &chart->entities[group->members[i]];
        if (addresses[group->members[i]] != next)
            return fail_check(error, "the group of %s does not lie end to end%s", member->name,
                              group->fixed_order ? " in its order" : "");
        next += member->length;
    }
    return true;
}

bool check_limits(const Chart *chart, const int64_t addresses[], int64_t capacity, GError **error)
{
    for (int i = 0; i < chart->count; i++) {
        const Entity *entity = &chart->entities[i];
        if (addresses[i] > capacity - entity->length)
            return fail_check(error, "%s, at %" PRId64 ", is not within the capacity of %" PRId64,
                              entity->name, addresses[i], capacity);
        if (addresses[i] > entity->highest)
            return fail_check(error, "%s is at %" PRId64 ", but may be no higher than %" PRId64,
                              entity->name, addresses[i], entity->highest);
    }
    return true;
}

bool check_arrangement(const Chart *chart, const int64_t addresses[], GError **error)
{
    for (int i = 0; i < chart->count; i++) {
        const Entity *entity = &chart->entities[i];
        if (addresses[i] < 0)
            return fail_check(error, "%s is at %" PRId64 ", below the store", entity->name,
                              addresses[i]);
        if (entity->hand != NO_ADDRESS && addresses[i] != entity->hand)
            return fail_check(error, "%s is at %" PRId64 ", but must be at %" PRId64, entity->name,
                              addresses[i], entity->hand);
    }
    for (int i = 0; i < chart->group_count; i++)
        if (!check_group(chart, &chart->groups[i], addresses, error))
            return false;
    return check_overlaps(chart, addresses, error);
}

bool check_allocation(const Chart *chart, const int64_t addresses[], int64_t capacity,
                      GError **error)
{
    return check_limits(chart, addresses, capacity, error) &&
           check_arrangement(chart, addresses, error);
}

bool check_hand_addresses(const Chart *chart, GError **error)
{
    g_autofree int64_t *addresses = scratch_new(int64_t, (size_t)chart->count + 1);
    for (int i = 0; i < chart->count; i++)
        addresses[i] = chart->entities[i].hand;
    return check_overlaps(chart, addresses, error);
}
