/* Earnest's ALLOCATOR from end to end: core, then drum, then the sequence parameters, then checks.
 */
#include "emu/core/word.h"
#include "tools/overlay/check.h"
#include "tools/overlay/fields.h"
#include "tools/overlay/planning.h"
#include "tools/overlay/rehearsal.h"
#include "tools/overlay/scratch.h"

static Plan *plan_new(const Cycle *cycle, int64_t capacity)
{
    const size_t uses = (size_t)cycle->use_count;
    Plan *plan = g_new(Plan, 1);
    *plan = (Plan){
        .cycle = cycle,
        .capacity = capacity,
        .visits = g_new0(Visit, uses),
        .visit_of_use = g_new0(int, uses),
        .drum = g_new0(int64_t, (size_t)cycle->item_count),
        .transfers = g_new0(Transfer, 2 * uses),
        .tdpy = g_new0(int, (size_t)cycle->run_count),
    };
    return plan;
}

void plan_free(Plan *plan)
{
    g_free(plan->visits);
    g_free(plan->visit_of_use);
    g_free(plan->drum);
    g_free(plan->transfers);
    g_free(plan->tdpy);
    g_free(plan);
}

/* ---- The drum ---- */

static int64_t drum_length(const Cycle *cycle, int item)
{
    const int64_t sector = cycle->drum.sector_words;
    return (cycle->items[item].length + sector - 1) / sector * sector;
}

/* The members of a group of variable order lie on the drum as in core, to be moved together. */
static bool travels_with_group(const Cycle *cycle, int index)
{
    const Item *item = &cycle->items[index];
    return item->group != NO_GROUP && !cycle->groups[item->group].fixed_order && !item->temporary &&
           item->drum_hand == NO_ADDRESS;
}

/* The item that heads the drum entity to which this one belongs, and how far in it lies. */
static int drum_leader(const Plan *plan, int item, int64_t *offset)
{
    const Cycle *cycle = plan->cycle;
    int leader = item;
    *offset = 0;
    if (!travels_with_group(cycle, item))
        return leader;
    const Group *group = &cycle->groups[cycle->items[item].group];
    for (int i = 0; i < group->count; i++) {
        const int other = group->members[i];
        if (!travels_with_group(cycle, other))
            continue;
        leader = MIN(leader, other);
        *offset += plan_item_address(plan, other) < plan_item_address(plan, item)
                       ? drum_length(cycle, other)
                       : 0;
    }
    return leader;
}

static bool plan_drum(Plan *plan, GError **error)
{
    const Cycle *cycle = plan->cycle;
    g_autofree DrumEntity *entities = scratch_new(DrumEntity, (size_t)cycle->item_count);
    g_autofree int *entity_of = scratch_new(int, (size_t)cycle->item_count);
    int count = 0;
    for (int i = 0; i < cycle->item_count; i++) {
        const Item *item = &cycle->items[i];
        const int leader = drum_leader(plan, i, &plan->drum[i]);
        if (item->temporary)
            continue;
        if (leader == i)
            entities[count++] = (DrumEntity){.name = item->name, .address = item->drum_hand};
        entity_of[i] = leader == i ? count - 1 : entity_of[leader];
        entities[entity_of[i]].length += drum_length(cycle, i);
    }
    /* An entity matters as much as its weight and the number of its transfers. */
    for (const Visit *visit = plan->visits; visit < plan->visits + plan->visit_count; visit++) {
        const Item *item = &cycle->items[visit->item];
        entities[entity_of[visit->item]].importance +=
            item->weight * (visit->read + visit->written + item->critical + (item->period > 0));
    }

    const int64_t field = cycle->drum.field_words;
    const int64_t words = MIN(cycle->drum.fields, CHART_LIMIT_HEIGHT / field) * field;
    if (!fields_allocate(entities, count, field, words, error)) {
        g_prefix_error(error, "%s: ", cycle->name);
        return false;
    }
    for (int i = 0; i < cycle->item_count; i++) {
        plan->drum[i] =
            cycle->items[i].temporary ? NO_ADDRESS : plan->drum[i] + entities[entity_of[i]].address;
        if (plan->drum[i] != NO_ADDRESS)
            plan->drum_fields =
                MAX(plan->drum_fields,
                    fields_touched(0, plan->drum[i] + cycle->items[i].length, field));
    }
    return true;
}

/* ---- The whole plan ---- */

static bool check_plan(Plan *plan, GError **error)
{
    g_autoptr(Chart) chart = plan_chart(plan);
    g_autofree int64_t *addresses = scratch_new(int64_t, (size_t)chart->count);
    for (const Visit *visit = plan->visits; visit < plan->visits + plan->visit_count; visit++)
        addresses[visit->entity] = visit->address - plan->cycle->base;
    if (check_allocation(chart, addresses, plan->capacity, error) && rehearse(plan, error))
        return true;
    g_prefix_error(error, "%s: the checker rejects the plan: ", plan->cycle->name);
    return false;
}

static bool complete(Plan *plan, FitRequest request, GError **error)
{
    const bool placed = plan->cycle->request_count > 0
                            ? plan_by_hand(plan, error) && plan_fit(plan, request, error)
                            : plan_areas(plan, request, error);
    if (!placed || !plan_drum(plan, error))
        return false;
    plan_sequence(plan);
    return check_plan(plan, error);
}

static Plan *make_plan(const Cycle *cycle, FitRequest request, bool within_reach, GError **error)
{
    Plan *plan = plan_new(cycle, MIN(request.capacity, CHART_LIMIT_HEIGHT));
    plan->within_reach = within_reach;
    if (complete(plan, request, error))
        return plan;
    plan_free(plan);
    return NULL;
}

static bool could_pass_reach(const Cycle *cycle, int64_t capacity)
{
    for (int i = 0; i < cycle->item_count; i++)
        if (cycle->items[i].source != NULL)
            return capacity > CODE_WORDS - cycle->base;
    return false;
}

/* A plan that the KDF9 cannot run is better than none, so a tenth of the time is kept for one. */
Plan *plan_cycle(const Cycle *cycle, FitRequest request, GError **error)
{
    FitRequest first = request;
    first.effort.deadline -= (request.effort.deadline - g_get_monotonic_time()) / 10;
    Plan *plan =
        could_pass_reach(cycle, request.capacity) ? make_plan(cycle, first, true, NULL) : NULL;
    return plan != NULL ? plan : make_plan(cycle, request, false, error);
}

/* ---- Plans to compare it with ---- */

static Plan *plan_with_same_drum(const Plan *plan)
{
    Plan *other = plan_new(plan->cycle, plan->capacity);
    memcpy(other->drum, plan->drum, (size_t)plan->cycle->item_count * sizeof *plan->drum);
    other->drum_fields = plan->drum_fields;
    return other;
}

Plan *plan_without_areas(const Plan *plan)
{
    Plan *bare = plan_with_same_drum(plan);
    memcpy(bare->visit_of_use, plan->visit_of_use, (size_t)plan->cycle->use_count * sizeof(int));
    bare->height = plan->height;
    bare->visit_count = plan->visit_count;
    for (int i = 0; i < plan->visit_count; i++) {
        bare->visits[i] = plan->visits[i];
        bare->visits[i].advance = bare->visits[i].holdover = 0;
    }
    plan_sequence(bare);
    return bare;
}

/* Gives the programs, or the tables, the next words of core. A group stays as it lay. */
static void lay_end_to_end(Plan *roomy, const Plan *plan, bool programs, int64_t addresses[])
{
    const Cycle *cycle = plan->cycle;
    for (int i = 0; i < cycle->item_count; i++) {
        const Item *item = &cycle->items[i];
        if (item->is_program != programs || addresses[i] != NO_ADDRESS)
            continue;
        const Group alone = {.members = &i, .count = 1};
        const Group *group = item->group == NO_GROUP ? &alone : &cycle->groups[item->group];
        int64_t lowest = INT64_MAX;
        for (int j = 0; j < group->count; j++)
            lowest = MIN(lowest, plan_item_address(plan, group->members[j]));
        const int64_t start = cycle->base + roomy->height;
        for (int j = 0; j < group->count; j++) {
            addresses[group->members[j]] =
                start + plan_item_address(plan, group->members[j]) - lowest;
            roomy->height += cycle->items[group->members[j]].length;
        }
    }
}

Plan *plan_unlimited(const Plan *plan)
{
    const Cycle *cycle = plan->cycle;
    Plan *roomy = plan_with_same_drum(plan);
    g_autofree UseLink *links = scratch_new(UseLink, (size_t)cycle->use_count);
    for (int use = 0; use < cycle->use_count; use++) {
        const Item *item = &cycle->items[cycle->uses[use].item];
        const bool leaves = item->late || (item->temporary && use + 1 == item->end_use);
        links[use] = leaves ? LINK_BROKEN : LINK_NEEDED;
    }
    plan_visits(roomy, links);

    g_autofree int64_t *addresses = scratch_new(int64_t, (size_t)cycle->item_count);
    for (int i = 0; i < cycle->item_count; i++)
        addresses[i] = NO_ADDRESS;
    lay_end_to_end(roomy, plan, true, addresses);
    lay_end_to_end(roomy, plan, false, addresses);
    for (int i = 0; i < roomy->visit_count; i++)
        roomy->visits[i].address = addresses[roomy->visits[i].item];
    roomy->capacity = roomy->height;
    plan_sequence(roomy);
    return roomy;
}
