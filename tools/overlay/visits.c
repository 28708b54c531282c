/* From the uses of an item to its visits, and from those to the chart. */
#include "tools/overlay/planning.h"

#include "emu/core/word.h"

int next_use(const Cycle *cycle, int use)
{
    const Item *item = &cycle->items[cycle->uses[use].item];
    return use + 1 < item->end_use ? use + 1 : item->first_use;
}

static UseLink first_link(const Cycle *cycle, int use)
{
    const Item *item = &cycle->items[cycle->uses[use].item];
    const Use *next = &cycle->uses[next_use(cycle, use)];
    const bool wraps = use + 1 == item->end_use;
    if (item->temporary)
        return next->reads ? LINK_NEEDED : LINK_BROKEN;
    /* Which of two exclusive items is wanted may differ from one cycle to the next. */
    if (item->late || (wraps && item->mark != 0))
        return LINK_BROKEN;
    const bool adjacent = next->column == (cycle->uses[use].column + 1) % cycle->run_count;
    return adjacent || item->period > 0 ? LINK_NEEDED : LINK_KEPT;
}

UseLink *links_new(const Cycle *cycle)
{
    UseLink *links = g_new0(UseLink, (size_t)cycle->use_count);
    for (int use = 0; use < cycle->use_count; use++)
        links[use] = first_link(cycle, use);
    return links;
}

static Guard guard_of_use(const Cycle *cycle, int use)
{
    const Guard own = cycle->items[cycle->uses[use].item].guard;
    return own != ALWAYS ? own : cycle->runs[cycle->uses[use].column].guard;
}

/* An item need not be read if its first use is sure to write it whole. */
static bool must_be_read(const Cycle *cycle, const Visit *visit)
{
    const Item *item = &cycle->items[visit->item];
    const Guard run = cycle->runs[visit->arrives].guard;
    const bool sure = (item->guard == ALWAYS || item->guard == visit->guard) &&
                      (run == ALWAYS || run == visit->guard);
    return !item->temporary && (cycle->uses[visit->first_use].reads || !sure);
}

static void add_visit(Plan *plan, const UseLink links[], int first, bool permanent)
{
    const Cycle *cycle = plan->cycle;
    const Item *item = &cycle->items[cycle->uses[first].item];
    Visit visit = {.item = cycle->uses[first].item,
                   .first_use = first,
                   .permanent = permanent,
                   .guard = guard_of_use(cycle, first),
                   .address = NO_ADDRESS};
    bool changed = false;
    for (int use = first;; use = next_use(cycle, use)) {
        plan->visit_of_use[use] = plan->visit_count;
        visit.last_use = use;
        changed |= cycle->uses[use].writes;
        visit.wraps |= use < first;
        if (visit.wraps || permanent || guard_of_use(cycle, use) != visit.guard)
            visit.guard = ALWAYS;
        if (links[use] == LINK_BROKEN || next_use(cycle, use) == first)
            break;
    }
    visit.arrives = cycle->uses[first].column;
    visit.leaves = cycle->uses[visit.last_use].column;
    visit.read = !permanent && must_be_read(cycle, &visit);
    visit.written = !permanent && !item->temporary &&
                    (item->critical ? cycle->uses[visit.last_use].writes : changed);
    plan->visits[plan->visit_count++] = visit;
}

void plan_visits(Plan *plan, const UseLink links[])
{
    const Cycle *cycle = plan->cycle;
    plan->visit_count = 0;
    for (const Item *item = cycle->items; item < cycle->items + cycle->item_count; item++) {
        const int before = plan->visit_count;
        for (int use = item->first_use; use < item->end_use; use++)
            if (links[use] == LINK_BROKEN)
                add_visit(plan, links, next_use(cycle, use), false);
        if (plan->visit_count == before)
            add_visit(plan, links, item->first_use, true);
    }
}

int64_t plan_address(const Plan *plan, int use)
{
    return plan->visits[plan->visit_of_use[use]].address;
}

int64_t plan_item_address(const Plan *plan, int item)
{
    return plan_address(plan, plan->cycle->items[item].first_use);
}

bool visit_is_resident(const Visit *visit)
{
    return visit->permanent || visit->wraps;
}

bool visit_reserves(const Visit *visit, int column)
{
    const bool begun = column >= visit->arrives - visit->advance;
    const bool not_over = column <= visit->leaves + visit->holdover;
    return visit->permanent || (visit->wraps ? begun || not_over : begun && not_over);
}

Presence visit_presence(const Plan *plan, const Visit *visit, int column)
{
    if (!visit_reserves(visit, column))
        return PRESENCE_NONE;
    if (column < visit->arrives && column >= visit->arrives - visit->advance)
        return PRESENCE_ADVANCE;
    if (column > visit->leaves && column <= visit->leaves + visit->holdover)
        return PRESENCE_HOLDOVER;
    const Item *item = &plan->cycle->items[visit->item];
    for (int use = item->first_use; use < item->end_use; use++)
        if (plan->cycle->uses[use].column == column)
            return PRESENCE_NEEDED;
    return PRESENCE_COMMUNICATION;
}

double probable_time(const Cycle *cycle, int first, int end)
{
    double time = 0;
    for (int i = first; i < end; i++) {
        const CycleRun *run = &cycle->runs[i % cycle->run_count];
        time += run->probability * (double)run->time;
    }
    return time;
}

double visit_area_time(const Cycle *cycle, const Visit *visit, bool holdover)
{
    const int first = holdover ? visit->leaves + 1 : visit->arrives - visit->advance;
    const int end = holdover ? first + visit->holdover : visit->arrives;
    return cycle->items[visit->item].weight * probable_time(cycle, first, end);
}

static void add_stays(Entity *entity, const Visit *visit, int columns)
{
    const int first = visit->permanent ? 0 : visit->arrives - visit->advance;
    const int end = visit->permanent ? columns : visit->leaves + visit->holdover + 1;
    if (visit->wraps)
        entity_add_stay(entity, (Stay){0, end, 0, entity->length});
    entity_add_stay(entity, (Stay){first, visit->wraps ? columns : end, 0, entity->length});
}

Chart *plan_chart(Plan *plan)
{
    const Cycle *cycle = plan->cycle;
    Chart *chart = chart_new(cycle->run_count, plan->visit_count);
    chart->column_names = g_new(const char *, (size_t)cycle->run_count);
    for (int column = 0; column < cycle->run_count; column++)
        chart->column_names[column] = cycle->items[cycle->runs[column].program].name;

    for (Visit *visit = plan->visits; visit < plan->visits + plan->visit_count; visit++) {
        const Item *item = &cycle->items[visit->item];
        if (item->split || visit == plan->visits || visit[-1].item != visit->item) {
            Entity *entity = chart_add(chart, item->name, item->length);
            entity->hand = item->hand == NO_ADDRESS ? NO_ADDRESS : item->hand - cycle->base;
            if (plan->within_reach && item->source != NULL)
                entity->highest = CODE_WORDS - cycle->base - item->length;
            entity->mark = item->mark;
            entity->excludes = item->excludes;
        }
        visit->entity = chart->count - 1;
        add_stays(&chart->entities[visit->entity], visit, chart->columns);
    }
    for (int i = 0; i < cycle->group_count; i++) {
        const Group *group = &cycle->groups[i];
        chart_add_group(chart, group->members, group->count, group->fixed_order);
        for (int j = 0; j < group->count; j++) {
            const int use = cycle->items[group->members[j]].first_use;
            chart->groups[i].members[j] = plan->visits[plan->visit_of_use[use]].entity;
        }
    }
    return chart;
}
