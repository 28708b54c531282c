/* A model of CTL, in which an item's contents are a version number. */
#include "tools/overlay/rehearsal.h"

#include "emu/base/random.h"
#include "tools/overlay/scratch.h"

#include <math.h>

enum {
    CYCLES_CHECKED = 4,
    CYCLES_ESTIMATED = 24,
};

typedef enum {
    PACE_AS_STATED,
    PACE_FAST_DRUM,
    PACE_SLOW_DRUM,
    PACE_ERRATIC,
    PACES
} Pace;

typedef struct {
    int latest, on_drum, in_core;
    int64_t address; /* of the copy in core, or NO_ADDRESS */
} Contents;

typedef struct {
    const Plan *plan;
    const Cycle *cycle;
    Pace pace;
    Random random;
    Contents *contents;
    uint64_t conditions;

    bool *started; /* TSTI */
    int punc, tunc;
    const Transfer *moving; /* or NULL */
    double now, moving_until, waited;
    int *environment; /* the uses of the run in hand */
    int environment_size;

    const char *fault; /* the first, and the item that it befell */
    int faulty_item;
} Stage;

static void expect(Stage *stage, bool truth, int item, const char *fault)
{
    if (!truth && stage->fault == NULL) {
        stage->fault = fault;
        stage->faulty_item = item;
    }
}

static bool holds(const Stage *stage, Guard guard)
{
    return guard_holds(guard, stage->conditions);
}

static bool overlap(int64_t a, int64_t a_length, int64_t b, int64_t b_length)
{
    return a < b + b_length && b < a + a_length;
}

static void occupy(Stage *stage, int item, int64_t address, int version)
{
    const Cycle *cycle = stage->cycle;
    for (int i = 0; i < cycle->item_count; i++)
        if (stage->contents[i].address != NO_ADDRESS &&
            overlap(stage->contents[i].address, cycle->items[i].length, address,
                    cycle->items[item].length))
            stage->contents[i].address = NO_ADDRESS;
    stage->contents[item].address = address;
    stage->contents[item].in_core = version;
}

/* ---- Transfers ---- */

/* A run that only reads a table while it is being written out is held up by the lock-out, and comes
 * to no harm. Any other meeting is a fault. */
static bool locks_out_run(Stage *stage)
{
    const Transfer *transfer = stage->moving;
    bool locked = false;
    for (int i = 0; transfer != NULL && i < stage->environment_size; i++) {
        const Use *use = &stage->cycle->uses[stage->environment[i]];
        if (!overlap(transfer->core, transfer->words,
                     plan_address(stage->plan, stage->environment[i]),
                     stage->cycle->items[use->item].length))
            continue;
        expect(stage, transfer->writes && !use->writes, use->item, "is disturbed by a transfer");
        locked = true;
    }
    return locked;
}

static double duration_of(Stage *stage, const Transfer *transfer)
{
    const DrumShape *drum = &stage->cycle->drum;
    const double stated = (double)drum->access_us + (double)drum->word_us * (double)transfer->words;
    const double durations[PACES] = {stated, 0, 1e6, random_exponential(&stage->random, 1)};
    return durations[stage->pace];
}

static void start(Stage *stage, const Transfer *transfer)
{
    for (int item = 0; item < stage->cycle->item_count; item++) {
        if (!transfer_carries(stage->plan, transfer, item))
            continue;
        Contents *contents = &stage->contents[item];
        const int64_t address = transfer->core + stage->plan->drum[item] - transfer->drum;
        if (transfer->writes) {
            expect(stage, contents->address == address, item,
                   "is written out when it is not in core");
            contents->on_drum = contents->in_core;
        } else {
            occupy(stage, item, address, contents->on_drum);
        }
    }
    stage->moving = transfer;
    stage->moving_until = stage->now + duration_of(stage, transfer);
}

/* SCI. False if the channel is left idle. */
static bool scan(Stage *stage)
{
    const Plan *plan = stage->plan;
    for (int number = stage->tunc; number <= plan->transfer_count; number++) {
        const Transfer *transfer = &plan->transfers[number - 1];
        if (!stage->started[number] && transfer->pdpy < stage->punc) {
            expect(stage, transfer->pdpy >= guard_known_from(stage->cycle, transfer->guard),
                   transfer->item, "may be transferred before its condition is known");
            stage->started[number] = true;
            if (holds(stage, transfer->guard)) {
                start(stage, transfer);
                return true;
            }
        }
        stage->tunc += stage->tunc == number && stage->started[number];
    }
    return false;
}

static void finish_transfer(Stage *stage)
{
    stage->now = stage->moving_until;
    const int number = (int)(stage->moving - stage->plan->transfers) + 1;
    while (stage->tunc >= number && stage->started[stage->tunc])
        stage->tunc++;
    stage->moving = NULL;
}

/* Waits for the transfer of this number, and all before it. */
static void await(Stage *stage, int number)
{
    while (stage->tunc <= number && (stage->moving != NULL || scan(stage))) {
        stage->waited += stage->moving_until - stage->now;
        finish_transfer(stage);
    }
    if (stage->tunc <= number)
        expect(stage, false, stage->plan->transfers[stage->tunc - 1].item, "is awaited for ever");
}

/* ---- Runs ---- */

static void use_environment(Stage *stage, int column)
{
    const Cycle *cycle = stage->cycle;
    for (int i = 0; i < cycle->use_count; i++) {
        const Use *use = &cycle->uses[i];
        if (use->column != column || !holds(stage, cycle->items[use->item].guard))
            continue;
        stage->environment[stage->environment_size++] = i;
        if (!use->reads)
            occupy(stage, use->item, plan_address(stage->plan, i),
                   stage->contents[use->item].latest);
    }
    for (int i = 0; i < stage->environment_size; i++) {
        const Use *use = &cycle->uses[stage->environment[i]];
        Contents *contents = &stage->contents[use->item];
        expect(stage, contents->address == plan_address(stage->plan, stage->environment[i]),
               use->item, "is not in core when it is needed");
        expect(stage, contents->in_core == contents->latest, use->item, "loses a change");
        if (use->writes)
            contents->in_core = ++contents->latest;
    }
}

static void run(Stage *stage, int column)
{
    const CycleRun *run = &stage->cycle->runs[column];
    await(stage, stage->plan->tdpy[column]);
    use_environment(stage, column);
    const double stated = (double)run->time * (run->guard == ALWAYS ? run->probability : 1);
    double ends =
        stage->now +
        (stage->pace == PACE_AS_STATED ? stated : random_exponential(&stage->random, 2) + 1e-3);
    while (stage->moving != NULL || scan(stage)) {
        if (locks_out_run(stage)) {
            stage->waited += stage->moving_until - stage->now;
            ends += stage->moving_until - stage->now;
        }
        if (stage->moving_until >= ends)
            break;
        finish_transfer(stage);
    }
    stage->now = ends;
    stage->environment_size = 0;
}

/* ---- Cycles ---- */

static bool wants_exclusive_items_together(const Stage *stage)
{
    uint64_t wanted = 0;
    for (int i = 0; i < stage->cycle->item_count; i++) {
        const Item *item = &stage->cycle->items[i];
        if (!holds(stage, item->guard))
            continue;
        if ((item->excludes & wanted) != 0)
            return true;
        wanted |= item->mark;
    }
    return false;
}

/* For an estimate, a condition holds as often as the runs that depend on it say. */
static bool choose_conditions(Stage *stage)
{
    for (int tries = 0; tries < 64; tries++) {
        stage->conditions = random_bits(&stage->random);
        for (int i = 0; i < stage->cycle->run_count && stage->pace == PACE_AS_STATED; i++) {
            const CycleRun *run = &stage->cycle->runs[i];
            const bool runs = random_fraction(&stage->random) < run->probability;
            if (run->guard != ALWAYS && holds(stage, run->guard) != runs)
                stage->conditions ^= UINT64_C(1) << (ABS(run->guard) - 1);
        }
        for (int i = 0; i < tries; i += 8)
            stage->conditions &= random_bits(&stage->random);
        if (!wants_exclusive_items_together(stage))
            return true;
    }
    return false;
}

static void play_cycle(Stage *stage)
{
    const Cycle *cycle = stage->cycle;
    memset(stage->started, 0, (size_t)stage->plan->transfer_count + 2);
    stage->tunc = 1;
    for (stage->punc = 1; stage->punc <= cycle->run_count; stage->punc++)
        if (holds(stage, cycle->runs[stage->punc - 1].guard))
            run(stage, stage->punc - 1);
    await(stage, stage->plan->transfer_count);
    for (int i = 0; i < cycle->item_count; i++)
        expect(stage,
               !cycle->items[i].critical || stage->contents[i].on_drum == stage->contents[i].latest,
               i, "is critical, but is not written out");
}

static Stage play(const Plan *plan, Pace pace, int cycles)
{
    const Cycle *cycle = plan->cycle;
    g_autofree Contents *contents = scratch_new(Contents, (size_t)cycle->item_count);
    g_autofree bool *started = scratch_new(bool, (size_t)plan->transfer_count + 2);
    g_autofree int *environment = scratch_new(int, (size_t)cycle->item_count);
    Stage stage = {.plan = plan,
                   .cycle = cycle,
                   .pace = pace,
                   .random = random_seeded(1, pace),
                   .contents = contents,
                   .started = started,
                   .environment = environment};
    for (int i = 0; i < cycle->item_count; i++)
        contents[i].address = NO_ADDRESS;
    for (const Visit *visit = plan->visits; visit < plan->visits + plan->visit_count; visit++)
        if (visit_is_resident(visit))
            occupy(&stage, visit->item, visit->address, 0);
    for (int i = 0; i < cycles && stage.fault == NULL; i++)
        if (choose_conditions(&stage))
            play_cycle(&stage);
    return stage;
}

static bool check_drum(const Plan *plan, GError **error)
{
    const Cycle *cycle = plan->cycle;
    const DrumShape *drum = &cycle->drum;
    for (int i = 0; i < cycle->item_count; i++) {
        const Item *item = &cycle->items[i];
        const int64_t address = plan->drum[i];
        if (item->temporary)
            continue;
        if (address < 0 || (address + item->length - 1) / drum->field_words >= drum->fields ||
            address % drum->sector_words != 0 ||
            (item->drum_hand != NO_ADDRESS && address != item->drum_hand))
            return fail_check(error, "%s has a wrong place on the drum", item->name);
        for (int j = 0; j < i; j++)
            if (!cycle->items[j].temporary &&
                overlap(address, item->length, plan->drum[j], cycle->items[j].length))
                return fail_check(error, "%s and %s overlap on the drum", item->name,
                                  cycle->items[j].name);
    }
    return true;
}

bool rehearse(const Plan *plan, GError **error)
{
    for (Pace pace = 0; pace < PACES; pace++) {
        const Stage stage = play(plan, pace, CYCLES_CHECKED);
        if (stage.fault != NULL)
            return fail_check(error, "%s %s", plan->cycle->items[stage.faulty_item].name,
                              stage.fault);
    }
    return check_drum(plan, error);
}

int64_t estimate_waiting(const Plan *plan)
{
    const double waited = play(plan, PACE_AS_STATED, CYCLES_ESTIMATED).waited / CYCLES_ESTIMATED;
    return llround(MIN(waited, (double)CHART_LIMIT_HEIGHT));
}
