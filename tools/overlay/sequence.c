/* Builds the sequence parameters, SPT and SPP (Earnest, section 3).
 *
 * There is one channel, and CTL starts the first entry that it may. So a transfer is safely behind
 * another if it is listed later and its PDPY is no smaller. Only a run that takes over core without
 * a read has to name the write that it waits for. */
#include "emu/base/compare.h"
#include "tools/overlay/planning.h"

static Transfer *add_transfer(Plan *plan, const Visit *visit, int column, int pdpy)
{
    Transfer *transfer = &plan->transfers[plan->transfer_count++];
    *transfer = (Transfer){.item = visit->item,
                           .core = visit->address,
                           .drum = plan->drum[visit->item],
                           .words = plan->cycle->items[visit->item].length,
                           .guard = visit->guard,
                           .pdpy = pdpy,
                           .column = column};
    return transfer;
}

/* The program that last changes the table before it leaves; 0 if that was in the cycle before. */
static int producer(const Cycle *cycle, const Visit *visit)
{
    for (int use = visit->last_use; use >= cycle->items[visit->item].first_use; use--)
        if (cycle->uses[use].writes)
            return cycle->uses[use].column + 1;
    return 0;
}

static void list_transfers(Plan *plan)
{
    const Cycle *cycle = plan->cycle;
    for (const Visit *visit = plan->visits; visit < plan->visits + plan->visit_count; visit++) {
        if (visit->read)
            add_transfer(plan, visit, visit->arrives, visit->arrives - visit->advance);
        if (visit->written && !cycle->items[visit->item].critical)
            add_transfer(plan, visit, visit->leaves + visit->holdover, producer(cycle, visit))
                ->writes = true;
    }
    for (int i = 0; i < cycle->use_count; i++) {
        const Use *use = &cycle->uses[i];
        const Item *item = &cycle->items[use->item];
        if (!item->critical || !use->writes)
            continue;
        const Visit *visit = &plan->visits[plan->visit_of_use[i]];
        Transfer *transfer = add_transfer(plan, visit, use->column, use->column + 1);
        transfer->writes = transfer->critical = true;
        transfer->guard = item->guard != ALWAYS ? item->guard : cycle->runs[use->column].guard;
    }
}

/* For each run: its reads, then its critical writes, then the writes whose holdover it ends. */
static int compare_transfers(const void *left, const void *right, G_GNUC_UNUSED void *unused)
{
    const Transfer *a = left;
    const Transfer *b = right;
    const int differences[] = {a->column - b->column, a->writes - b->writes,
                               b->critical - a->critical, a->pdpy - b->pdpy};
    for (size_t i = 0; i < G_N_ELEMENTS(differences); i++)
        if (differences[i] != 0)
            return differences[i];
    return COMPARE(a->core, b->core);
}

static bool can_join(const Cycle *cycle, const Transfer *a, const Transfer *b)
{
    const int group = cycle->items[a->item].group;
    return group != NO_GROUP && group == cycle->items[b->item].group && a->column == b->column &&
           a->pdpy == b->pdpy && a->guard == b->guard && a->writes == b->writes &&
           a->critical == b->critical && a->core + a->words == b->core &&
           a->drum + a->words == b->drum;
}

static void join_groups(Plan *plan)
{
    int count = 0;
    for (int i = 0; i < plan->transfer_count; i++) {
        if (count > 0 && can_join(plan->cycle, &plan->transfers[count - 1], &plan->transfers[i]))
            plan->transfers[count - 1].words += plan->transfers[i].words;
        else
            plan->transfers[count++] = plan->transfers[i];
    }
    plan->transfer_count = count;
}

bool transfer_carries(const Plan *plan, const Transfer *transfer, int item)
{
    return plan->drum[item] >= transfer->drum &&
           plan->drum[item] < transfer->drum + transfer->words;
}

/* The last earlier write that must be over before the use changes these words of core. */
static int write_in_the_way(const Plan *plan, const Use *use, int64_t address)
{
    const int64_t end = address + plan->cycle->items[use->item].length;
    for (int number = plan->transfer_count; number > 0; number--) {
        const Transfer *transfer = &plan->transfers[number - 1];
        if (transfer->writes && transfer->column < use->column &&
            (transfer_carries(plan, transfer, use->item) ||
             (transfer->core < end && address < transfer->core + transfer->words)))
            return number;
    }
    return 0;
}

/* A run that is omitted waits for nothing, so each TDPY covers those before it too. */
static void set_dependencies(Plan *plan)
{
    const Cycle *cycle = plan->cycle;
    memset(plan->tdpy, 0, (size_t)cycle->run_count * sizeof *plan->tdpy);
    for (int i = 0; i < plan->transfer_count; i++)
        if (!plan->transfers[i].writes)
            plan->tdpy[plan->transfers[i].column] = i + 1;
    for (int i = 0; i < cycle->use_count; i++) {
        const Use *use = &cycle->uses[i];
        if (!use->writes)
            continue;
        const int write = write_in_the_way(plan, use, plan_address(plan, i));
        plan->tdpy[use->column] = MAX(plan->tdpy[use->column], write);
    }
    for (int column = 1; column < cycle->run_count; column++)
        plan->tdpy[column] = MAX(plan->tdpy[column], plan->tdpy[column - 1]);
}

void plan_sequence(Plan *plan)
{
    plan->transfer_count = 0;
    list_transfers(plan);
    g_qsort_with_data(plan->transfers, plan->transfer_count, sizeof(Transfer), compare_transfers,
                      NULL);
    join_groups(plan);
    for (int i = plan->transfer_count - 1, smallest = INT_MAX; i >= 0; i--) {
        plan->transfers[i].skippable = smallest < plan->transfers[i].pdpy;
        smallest = MIN(smallest, plan->transfers[i].pdpy);
    }
    set_dependencies(plan);
}
