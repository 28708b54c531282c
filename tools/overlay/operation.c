#include "tools/overlay/operation.h"

#include "emu/base/quantity.h"
#include "emu/devices/drum.h"
#include "tools/overlay/guest/messages.h"

enum {
    PATIENCE = 100 /* times the probable time */
};

typedef struct {
    OperationListener *changed;
    void *context;
} Listener;

struct Operation {
    const Build *build;
    Overlaid overlaid;
    Run *run;
    Machine *machine;
    Medium *drum;
    unsigned punc, moving, operating; /* the addresses of these variables of CTL's */
    unsigned first_tsti, spt_entry_words;
    GArray *listeners;
};

static unsigned address_of(const Operation *operation, const char *variable)
{
    return (unsigned)debug_find_global(operation->build->ctl->debug, variable)->place.number;
}

static int64_t value_of(const Operation *operation, const char *variable)
{
    return word_to_signed(operation->machine->core[address_of(operation, variable)]);
}

Progress operation_progress(const Operation *operation)
{
    const Word *core = operation->machine->core;
    const int64_t punc = word_to_signed(core[operation->punc]);
    return (Progress){
        .cycle = value_of(operation, "cycle"),
        .column = (int)CLAMP(punc, 0, operation->build->plan->cycle->run_count + 1) - 1,
        .operating = core[operation->operating] != 0,
        .conditions = (uint64_t)value_of(operation, "conditions") >> 1,
        .moving = q_from_word(core[operation->moving]),
        .writing = value_of(operation, "writing") != 0,
        .transfers = value_of(operation, "transfers_made"),
    };
}

bool operation_has_started(const Operation *operation, int transfer)
{
    const unsigned offset = (unsigned)(transfer + 1) * operation->spt_entry_words;
    return operation->machine->core[operation->first_tsti + offset] != 0;
}

static void stopped(void *context, const Stop *stop)
{
    const Operation *operation = context;
    const bool is_program = stop->address == operation->operating;
    if (stop->reason != STOP_STORE_MARK || (!is_program && stop->address != operation->moving))
        return;
    for (guint i = 0; i < operation->listeners->len; i++) {
        const Listener *listener = &g_array_index(operation->listeners, Listener, i);
        listener->changed(listener->context,
                          is_program && operation->machine->core[stop->address] != 0);
    }
}

void operation_listen(Operation *operation, OperationListener *changed, void *context)
{
    Processor *processor = computer_processor(run_computer(operation->run));
    processor_mark_store(processor, operation->moving, true);
    processor_mark_store(processor, operation->operating, true);
    g_array_append_vals(operation->listeners, &(Listener){changed, context}, 1);
}

static void view_of(void *context, View *view)
{
    operation_view(context, view);
}

static const Overlay *overlay_at(void *context, unsigned word)
{
    const Operation *operation = context;
    const Cycle *cycle = operation->build->plan->cycle;
    const int column = operation_progress(operation).column;
    if (word < cycle->base || column < 0 || column >= cycle->run_count)
        return NULL;
    const Overlay *overlay = operation->overlaid.overlays;
    while (overlay->program != operation->build->programs[cycle->runs[column].program])
        overlay++;
    return overlay;
}

static Overlaid overlaid_of(Operation *operation)
{
    const Build *build = operation->build;
    const Cycle *cycle = build->plan->cycle;
    Overlaid overlaid = {build->ctl, g_new0(Overlay, (size_t)cycle->item_count),
                         .context = operation, .view = view_of, .at = overlay_at};
    for (int i = 0; i < cycle->item_count; i++)
        if (build->programs[i] != NULL)
            overlaid.overlays[overlaid.count++] =
                (Overlay){cycle->items[i].name, build->programs[i]};
    return overlaid;
}

static void find_variables(Operation *operation)
{
    const DebugInfo *info = operation->build->ctl->debug;
    const DebugType *entry = debug_find_type(info, "SptEntry");
    DebugMember tsti = {0};
    debug_find_field(info, entry, "tsti", &tsti);
    operation->first_tsti = address_of(operation, "spt") + (unsigned)tsti.value;
    operation->spt_entry_words = (unsigned)entry->words;
    operation->punc = address_of(operation, "punc");
    operation->moving = address_of(operation, "moving");
    operation->operating = address_of(operation, "operating");
}

Operation *operation_new(const Build *build, GError **error)
{
    Operation *operation = g_new0(Operation, 1);
    operation->build = build;
    operation->overlaid = overlaid_of(operation);
    operation->run = run_new(
        &(RunOptions){.program = build->plan->cycle->name, .overlaid = &operation->overlaid},
        error);
    if (operation->run == NULL) {
        g_free(operation->overlaid.overlays);
        g_free(operation);
        return NULL;
    }
    Computer *computer = run_computer(operation->run);
    operation->machine = computer_machine(computer);
    operation->drum = computer_part(computer, "DR0")->medium;
    operation->listeners = g_array_new(FALSE, FALSE, sizeof(Listener));
    build_write_drum(build, operation->drum);
    find_variables(operation);
    computer_add(computer, &(Part){.name = "cycle", .context = operation, .stopped = stopped});
    return operation;
}

void operation_free(Operation *operation)
{
    run_close(operation->run, NULL);
    g_array_unref(operation->listeners);
    g_free(operation->overlaid.overlays);
    g_free(operation);
}

const Build *operation_build(const Operation *operation)
{
    return operation->build;
}

Run *operation_run(const Operation *operation)
{
    return operation->run;
}

Budget operation_limit(const Operation *operation)
{
    const Cycle *cycle = operation->build->plan->cycle;
    double allowed = 0;
    for (int i = 0; i < cycle->run_count; i++)
        allowed += PATIENCE * (double)cycle->runs[i].time + 10 * MICROSECONDS_PER_SECOND;
    allowed = MIN(allowed * operation->build->cycles, (double)(NEVER / 2));
    return (Budget){(Microseconds)allowed, UNLIMITED_ORDERS};
}

/* ---- The outcome ---- */

static Microseconds time_in(const Operation *operation, const char *variable)
{
    const double seconds = (double)value_of(operation, variable) / (1 << CTL_CLOCK_FRACTION_BITS);
    return (Microseconds)(seconds * MICROSECONDS_PER_SECOND + 0.5);
}

/* A table that stays in core between cycles may never have been written to the drum. */
static void gather_table(const Operation *operation, int item, GArray *words)
{
    const Plan *plan = operation->build->plan;
    bool in_core = false;
    for (const Visit *visit = plan->visits; visit < plan->visits + plan->visit_count; visit++)
        in_core |= visit->item == item && visit_is_resident(visit);
    const Word *core = &operation->machine->core[plan_item_address(operation->build->plan, item)];
    for (int64_t i = 0; i < plan->cycle->items[item].length; i++) {
        const int64_t place = plan->drum[item] + i;
        const Word *sector = medium_read(operation->drum, (uint32_t)(place / DRUM_SECTOR_WORDS));
        g_array_append_vals(words, in_core ? &core[i] : &sector[place % DRUM_SECTOR_WORDS], 1);
    }
}

bool operation_outcome(const Operation *operation, LoopStop stop, Outcome *outcome, GError **error)
{
    const Cycle *cycle = operation->build->plan->cycle;
    g_autofree char *failure = run_failure(operation->run, stop);
    if (failure != NULL)
        return fail_check(error, "%s", failure);
    if (computer_ending(run_computer(operation->run)) == NULL ||
        value_of(operation, "cycle") != operation->build->cycles)
        return fail_check(error, "%s: stopped before the last cycle was over", cycle->name);

    *outcome = (Outcome){
        .elapsed = time_in(operation, "elapsed"),
        .waited = MAX(time_in(operation, "waited"), 0), /* each clock may be a tick out */
        .transfers = value_of(operation, "transfers_made"),
        .timed_transfers = value_of(operation, "timed_made"),
        .omitted_runs = value_of(operation, "runs_omitted"),
        .result_count = value_of(operation, "result_count"),
        .checksum = word_from_signed(value_of(operation, "checksum")),
        .results = g_array_new(FALSE, FALSE, sizeof(int64_t)),
        .tables = g_array_new(FALSE, FALSE, sizeof(Word)),
    };
    const Word *results = &operation->machine->core[address_of(operation, "results")];
    for (int64_t i = 0; i < MIN(outcome->result_count, CTL_RESULTS_KEPT); i++)
        g_array_append_vals(outcome->results, &(int64_t){word_to_signed(results[i])}, 1);
    for (int i = 0; i < cycle->item_count; i++)
        if (!cycle->items[i].is_program && !cycle->items[i].temporary)
            gather_table(operation, i, outcome->tables);
    return true;
}

void outcome_clear(Outcome *outcome)
{
    g_clear_pointer(&outcome->results, g_array_unref);
    g_clear_pointer(&outcome->tables, g_array_unref);
}
