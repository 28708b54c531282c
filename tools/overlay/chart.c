/* The chart, and the geometry of the entities on it. */
#include "tools/overlay/chart.h"

#include "emu/base/quantity.h"
#include "tools/overlay/scratch.h"

#include <inttypes.h>

Chart *chart_new(int columns, int most)
{
    Chart *chart = g_new0(Chart, 1);
    chart->columns = columns;
    chart->entities = g_new0(Entity, (size_t)most + 1);
    return chart;
}

void chart_free(Chart *chart)
{
    for (int i = 0; i < chart->count; i++)
        g_free(chart->entities[i].stays);
    for (int i = 0; i < chart->group_count; i++)
        g_free(chart->groups[i].members);
    g_free(chart->entities);
    g_free(chart->groups);
    g_free(chart->column_names);
    g_free(chart->times);
    g_free(chart);
}

Entity *chart_add(Chart *chart, const char *name, int64_t length)
{
    Entity *entity = &chart->entities[chart->count++];
    *entity = (Entity){.name = name,
                       .length = length,
                       .alignment = 1,
                       .hand = NO_ADDRESS,
                       .highest = CHART_LIMIT_HEIGHT};
    return entity;
}

void chart_add_group(Chart *chart, const int members[], int count, bool fixed_order)
{
    chart->groups = g_renew(Group, chart->groups, (size_t)chart->group_count + 1);
    chart->groups[chart->group_count++] =
        (Group){g_memdup2(members, (size_t)count * sizeof *members), count, fixed_order};
}

void entity_add_stay(Entity *entity, Stay stay)
{
    if (stay.first >= stay.end || stay.low >= stay.high)
        return;
    if (entity->stay_count > 0) {
        Stay *last = &entity->stays[entity->stay_count - 1];
        if (last->end == stay.first && last->low == stay.low && last->high == stay.high) {
            last->end = stay.end;
            entity->end = MAX(entity->end, stay.end);
            return;
        }
    }
    entity->first = entity->stay_count == 0 ? stay.first : MIN(entity->first, stay.first);
    entity->end = MAX(entity->end, stay.end);
    entity->stays = g_renew(Stay, entity->stays, (size_t)entity->stay_count + 1);
    entity->stays[entity->stay_count++] = stay;
}

bool entity_is_in(const Entity *entity, int column)
{
    for (int i = 0; i < entity->stay_count; i++)
        if (entity->stays[i].first <= column && column < entity->stays[i].end)
            return true;
    return false;
}

int entity_columns(const Entity *entity)
{
    int columns = 0;
    for (int i = 0; i < entity->stay_count; i++)
        columns += entity->stays[i].end - entity->stays[i].first;
    return columns;
}

static int shared_columns(const Stay *a, const Stay *b)
{
    return MAX(0, MIN(a->end, b->end) - MAX(a->first, b->first));
}

static int columns_in_common(const Entity *a, const Entity *b)
{
    int columns = 0;
    for (int i = 0; i < a->stay_count; i++)
        for (int j = 0; j < b->stay_count; j++)
            columns += shared_columns(&a->stays[i], &b->stays[j]);
    return columns;
}

bool entity_spans(const Entity *outer, const Entity *inner)
{
    return columns_in_common(outer, inner) == entity_columns(inner);
}

bool entity_is_solid(const Entity *entity)
{
    for (int i = 0; i < entity->stay_count; i++)
        if (entity->stays[i].high - entity->stays[i].low < entity->length)
            return false;
    return true;
}

bool entity_must_lie_low(const Entity *entity)
{
    return entity->highest < CHART_LIMIT_HEIGHT;
}

bool entities_conflict(const Entity *a, const Entity *b)
{
    return (a->excludes & b->mark) == 0 && columns_in_common(a, b) > 0;
}

int64_t entity_clearance(const Entity *lower, const Entity *upper)
{
    int64_t clearance = -CHART_LIMIT_HEIGHT;
    for (int i = 0; i < lower->stay_count; i++)
        for (int j = 0; j < upper->stay_count; j++)
            if (shared_columns(&lower->stays[i], &upper->stays[j]) > 0)
                clearance = MAX(clearance, lower->stays[i].high - upper->stays[j].low);
    return clearance;
}

int64_t entity_align(const Entity *entity, int64_t address)
{
    if (entity->alignment == 1)
        return address;
    return (address + entity->alignment - 1) / entity->alignment * entity->alignment;
}

bool group_arrange(const Chart *chart, const Group *group, int order[])
{
    for (int i = 0; i < group->count; i++) {
        const int width = entity_columns(&chart->entities[group->members[i]]);
        int place = i;
        while (!group->fixed_order && place > 0 &&
               entity_columns(&chart->entities[order[place - 1]]) < width) {
            order[place] = order[place - 1];
            place--;
        }
        order[place] = group->members[i];
    }
    for (int i = 1; i < group->count; i++)
        if (!entity_spans(&chart->entities[order[i - 1]], &chart->entities[order[i]]))
            return false;
    return true;
}

/* ---- The length of a column ---- */

typedef struct {
    int64_t lengths[CHART_LIMIT_EXCLUSIVE];
    uint64_t excludes[CHART_LIMIT_EXCLUSIVE];
} Exclusions;

/* Those of `marks` that a chain of exclusions joins to the first of them. */
static uint64_t joined_marks(const Exclusions *exclusions, uint64_t marks)
{
    uint64_t joined = marks & -marks;
    for (uint64_t fresh = joined; fresh != 0;) {
        const uint64_t reached = exclusions->excludes[__builtin_ctzll(fresh)] & marks & ~joined;
        fresh = (fresh & (fresh - 1)) | reached;
        joined |= reached;
    }
    return joined;
}

/* Exclusion is not transitive, so the heaviest set has to be searched for. */
static int64_t heaviest_set(const Exclusions *exclusions, uint64_t marks)
{
    if (marks == 0)
        return 0;
    const uint64_t joined = joined_marks(exclusions, marks);
    int pivot = __builtin_ctzll(joined);
    for (uint64_t rest = joined; rest != 0; rest &= rest - 1) {
        const int bit = __builtin_ctzll(rest);
        if (__builtin_popcountll(exclusions->excludes[bit] & joined) >
            __builtin_popcountll(exclusions->excludes[pivot] & joined))
            pivot = bit;
    }
    const uint64_t others = joined & ~(UINT64_C(1) << pivot);
    const int64_t without = heaviest_set(exclusions, others);
    const int64_t with = exclusions->lengths[pivot] +
                         heaviest_set(exclusions, others & ~exclusions->excludes[pivot]);
    return MAX(with, without) + heaviest_set(exclusions, marks & ~joined);
}

int64_t *chart_column_lengths(const Chart *chart)
{
    /* These hold the change from the column before, until they are summed. */
    int64_t *lengths = scratch_new(int64_t, (size_t)chart->columns + 1);
    g_autofree uint64_t *marks = scratch_new(uint64_t, (size_t)chart->columns + 1);
    Exclusions exclusions = {0};
    for (const Entity *entity = chart->entities; entity < chart->entities + chart->count;
         entity++) {
        for (int i = 0; i < entity->stay_count; i++) {
            const Stay *stay = &entity->stays[i];
            const int64_t words = entity->mark == 0 ? stay->high - stay->low : 0;
            lengths[stay->first] += words;
            lengths[stay->end] -= words;
            marks[stay->first] ^= entity->mark;
            marks[stay->end] ^= entity->mark;
        }
        if (entity->mark != 0) {
            exclusions.lengths[__builtin_ctzll(entity->mark)] = entity->length;
            exclusions.excludes[__builtin_ctzll(entity->mark)] = entity->excludes;
        }
    }
    for (int column = 1; column < chart->columns; column++) {
        lengths[column] += lengths[column - 1];
        marks[column] ^= marks[column - 1];
    }
    for (int column = 0; column < chart->columns; column++)
        lengths[column] += heaviest_set(&exclusions, marks[column]);
    return lengths;
}

int64_t chart_lower_bound(const Chart *chart)
{
    g_autofree int64_t *lengths = chart_column_lengths(chart);
    int64_t bound = 0;
    for (int column = 0; column < chart->columns; column++)
        bound = MAX(bound, lengths[column]);
    for (int i = 0; i < chart->count; i++)
        bound = MAX(bound, MAX(chart->entities[i].hand, 0) + chart->entities[i].length);
    return bound;
}

int64_t chart_height(const Chart *chart, const int64_t addresses[])
{
    int64_t height = 0;
    for (int i = 0; i < chart->count; i++)
        height = MAX(height, addresses[i] + chart->entities[i].length);
    return height;
}

void chart_name_columns(const Chart *chart, int first, int end, GString *out)
{
    if (chart->times != NULL) {
        g_string_append_printf(out, "time %" PRId64 " to %" PRId64, chart->times[first],
                               chart->times[end]);
        return;
    }
    g_string_append_printf(out, "column%s %d", plural_s(end - first), first + 1);
    if (chart->column_names != NULL)
        g_string_append_printf(out, " (%s)", chart->column_names[first]);
    if (end - first > 1)
        g_string_append_printf(out, " to %d", end);
    if (end - first > 1 && chart->column_names != NULL)
        g_string_append_printf(out, " (%s)", chart->column_names[end - 1]);
}
