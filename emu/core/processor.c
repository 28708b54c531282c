/* The run: between one order and the next come events, interrupts, the budget and the marks. */
#include "emu/core/processor.h"

#include "emu/core/director_state.h"
#include "emu/core/fast/fast.h"
#include "emu/core/io_control.h"
#include "emu/core/marks.h"
#include "emu/core/plain.h"
#include "emu/core/timing.h"

#include <stdlib.h>

/* A run stops here whatever its budget, so that no sum of times can overflow. */
#define END_OF_TIME (NEVER / 2)

struct Processor {
    Machine *machine;
    Peripherals peripherals;
    Marks marks;
    PlainPath plain;
    FastPath *fast;
    uint64_t fast_orders;
    Traffic *traffic;
    bool transfer_unseen; /* by whoever watches them */
    bool awaits_jump;     /* the next order is no place for a block to start */

    /* The run in progress. */
    Budget budget;
    bool stopped;
    Stop stop;
    Link last_out;

    /* Where the last STOP_ORDER_MARK was. */
    struct {
        bool valid;
        unsigned base;
        Link order;
        uint64_t orders;
    } marked;
};

Processor *processor_new(Machine *machine, const Peripherals *peripherals)
{
    Processor *processor = calloc(1, sizeof *processor);
    if (processor == NULL)
        return NULL;
    processor->machine = machine;
    if (peripherals != NULL)
        processor->peripherals = *peripherals;
    processor->plain.machine = machine;
    processor->plain.peripherals = &processor->peripherals;
    processor->fast = fast_new(&processor->plain, &processor->marks);
    if (processor->fast == NULL) {
        free(processor);
        return NULL;
    }
    return processor;
}

void processor_free(Processor *processor)
{
    if (processor != NULL)
        fast_free(processor->fast);
    free(processor);
}

/* Marks */

static void count_mark(uint16_t *count, unsigned *total, bool on)
{
    if (on && *count < UINT16_MAX) {
        ++*count;
        ++*total;
    } else if (!on && *count > 0) {
        --*count;
        --*total;
    }
}

void processor_mark_store(Processor *processor, unsigned address, bool on)
{
    Marks *marks = &processor->marks;
    if (address < CORE_WORDS) {
        count_mark(&marks->stores[address], &marks->all_stores, on);
        fast_note_store_mark(processor->fast, address);
    }
}

void processor_mark_fetch(Processor *processor, unsigned address, bool on)
{
    Marks *marks = &processor->marks;
    if (address < CORE_WORDS) {
        marks->group_fetches[address / GROUP_WORDS] -= marks->fetches[address];
        count_mark(&marks->fetches[address], &marks->all_fetches, on);
        marks->group_fetches[address / GROUP_WORDS] += marks->fetches[address];
    }
}

void processor_mark_order(Processor *processor, unsigned address, unsigned syllable, bool on)
{
    Marks *marks = &processor->marks;
    if (address < CORE_WORDS && syllable < SYLLABLES_PER_WORD) {
        count_mark(&marks->orders[address][syllable], &marks->all_orders, on);
        fast_note_order_mark(processor->fast, address);
    }
}

void processor_watch_interrupts(Processor *processor, bool on)
{
    if (on)
        processor->marks.interrupts++;
    else if (processor->marks.interrupts > 0)
        processor->marks.interrupts--;
}

void processor_watch_transfers(Processor *processor, bool on)
{
    if (on)
        processor->marks.transfers++;
    else if (processor->marks.transfers > 0)
        processor->marks.transfers--;
}

void processor_note_input(Processor *processor)
{
    processor->transfer_unseen = processor->marks.transfers > 0;
}

static void stop_with(Processor *processor, Stop stop)
{
    processor->stopped = true;
    processor->stop = stop;
}

static bool is_at_order_mark(const Processor *processor)
{
    const Machine *machine = processor->machine;
    if (processor->marks.all_orders == 0)
        return false;
    const unsigned address = machine_order_base(machine) + link_word(machine->next_order);
    const unsigned syllable = link_syllable(machine->next_order);
    return address < CORE_WORDS && syllable < SYLLABLES_PER_WORD &&
           processor->marks.orders[address][syllable] != 0;
}

/* Stops before a marked order, unless the last run stopped at this very point. */
static bool stops_at_order_mark(Processor *processor)
{
    const Machine *machine = processor->machine;
    const unsigned base = machine_order_base(machine);
    const bool resuming = processor->marked.valid && processor->marked.base == base &&
                          processor->marked.order == machine->next_order &&
                          processor->marked.orders == machine->orders;
    processor->marked.valid = !resuming && is_at_order_mark(processor);
    if (!processor->marked.valid)
        return false;

    processor->marked.base = base;
    processor->marked.order = machine->next_order;
    processor->marked.orders = machine->orders;
    stop_with(processor, (Stop){.reason = STOP_ORDER_MARK,
                                .address = base + link_word(machine->next_order),
                                .order = machine->next_order});
    return true;
}

static void check_data_marks(Processor *processor, const Outcome *outcome, Link order)
{
    const uint16_t *marks = outcome->stored ? processor->marks.stores : processor->marks.fetches;
    if (marks[outcome->address] != 0) {
        stop_with(processor, (Stop){.reason = outcome->stored ? STOP_STORE_MARK : STOP_FETCH_MARK,
                                    .address = outcome->address,
                                    .old_value = outcome->old_value,
                                    .order = order});
    }
}

/* Events and interrupts */

static Microseconds earlier(Microseconds a, Microseconds b)
{
    return a < b ? a : b;
}

/* When a device or the clock next needs attention. */
static Microseconds next_event(const Machine *machine)
{
    return machine->stand_in ? machine->next_event
                             : earlier(machine->next_event, machine->clock_due);
}

static Microseconds deadline(const Processor *processor)
{
    return earlier(next_event(processor->machine), processor->budget.until);
}

static void interrupt(Processor *processor)
{
    Machine *machine = processor->machine;
    const Stop stop = {
        .reason = STOP_INTERRUPT, .interrupts = machine->rfir, .order = processor->last_out};
    if (machine->stand_in)
        machine->rfir = 0;
    else
        director_enter(machine);
    if (machine->stand_in || processor->marks.interrupts > 0)
        stop_with(processor, stop);
}

static void serve_events(Processor *processor)
{
    Machine *machine = processor->machine;
    while (next_event(machine) <= machine->now) {
        if (machine->next_event <= machine->now) {
            const Buffer *buffer = io_serve_event(machine, &processor->peripherals);
            processor_note_input(processor);
            if (buffer != NULL)
                fast_note_transfer(processor->fast, buffer->first, buffer->last);
        } else if (director_clock_strikes(machine)) {
            machine->fault = (Fault){FAULT_DOUBLE_CLOCK, machine->next_order, 0};
            if (machine->director_state)
                interrupt(processor);
        }
    }
}

bool processor_wait(Processor *processor, Microseconds until)
{
    Machine *machine = processor->machine;
    const Microseconds end = earlier(next_event(machine), until);
    if (end >= END_OF_TIME)
        return false;
    if (end > machine->now) {
        machine->idle_us += end - machine->now;
        machine->now = end;
    }
    serve_events(processor);
    return true;
}

/* Orders that cannot be obeyed */

/* A program is interrupted, and a Director waits; either tries the order again. INTQq is the
 * exception: it has done its work by asking for PR (Manual 7.3.1). */
static void hold_up(Processor *processor, const Outcome *outcome)
{
    Machine *machine = processor->machine;
    const bool by_int = outcome->order.kind == ORDER_INT;
    if (by_int) {
        machine->next_order = link_after(machine->next_order, outcome->order.syllables);
        machine->orders++;
        spend_time(machine, order_table[ORDER_INT].mc_us);
    } else if (machine->director_state) {
        spend_time(machine, deadline(processor) - machine->now);
        return;
    }
    io_hold_up(machine, outcome->fault, by_int);
    machine_raise(machine, by_int ? RFIR_PR : RFIR_LOV);
}

/* The link that a failure leaves for the Director is the address of the next order. */
static void handle_fault(Processor *processor, const Outcome *outcome)
{
    Machine *machine = processor->machine;
    const Interrupt reason = fault_interrupt(outcome->fault.kind);
    machine->fault = outcome->fault;
    if (reason == RFIR_LOV) {
        hold_up(processor, outcome);
        return;
    }

    machine_raise(machine, reason);
    machine->next_order = link_after(machine->next_order, outcome->order.syllables);
    if (!machine->director_state)
        return;
    if (reason == RFIR_RESET) {
        interrupt(processor);
    } else {
        spend_time(machine, INTERRUPT_US);
        stop_with(processor, (Stop){.reason = STOP_DIRECTOR_FAULT, .order = outcome->fault.order});
    }
}

/* Running */

/* A program's jump to itself has just been obeyed, in `last_us`. Until something happens it can do
 * nothing but go round again, so those turns are counted without being obeyed. */
static void idle(Processor *processor, const Order *jump, Microseconds last_us)
{
    Machine *machine = processor->machine;
    machine->idle_us += last_us;
    if (machine->now >= deadline(processor) || is_at_order_mark(processor))
        return;

    const Microseconds turn_us = order_timing(jump, machine->next_order, true, OVERLAP_NONE).us;
    uint64_t turns = (uint64_t)((deadline(processor) - machine->now + turn_us - 1) / turn_us);
    if (turns > processor->budget.orders - machine->orders)
        turns = processor->budget.orders - machine->orders;
    machine->orders += turns;
    machine->now += (Microseconds)turns * turn_us;
    machine->idle_us += (Microseconds)turns * turn_us;
}

static void obey_one_order(Processor *processor, Outcome *outcome)
{
    Machine *machine = processor->machine;
    const Link at = machine->next_order;
    const Microseconds started = machine->now;
    const bool relocating = machine->ba_is_new;
    plain_obey(&processor->plain, outcome);

    const OrderKind kind = outcome->order.kind;
    if (outcome->fault.kind != FAULT_NONE)
        handle_fault(processor, outcome);
    else if (outcome->accessed)
        check_data_marks(processor, outcome, at);
    else if (order_table[kind].trait == TRAIT_READS)
        processor_note_input(processor);
    else if (kind == ORDER_OUT)
        processor->last_out = at;
    else if (kind == ORDER_EXITD && processor->marks.interrupts > 0)
        stop_with(processor, (Stop){.reason = STOP_EXITD, .order = at});
    else if (kind == ORDER_J && machine->next_order == at && !machine->director_state &&
             !relocating)
        idle(processor, &outcome->order, machine->now - started);
}

/* Does whatever comes before the next order. Returns false if the run is over. */
static bool is_ready_for_an_order(Processor *processor)
{
    Machine *machine = processor->machine;
    for (serve_events(processor); !processor->stopped; serve_events(processor)) {
        if (machine->stop_wanted) {
            machine->stop_wanted = false;
            stop_with(processor, (Stop){.reason = STOP_DEVICE});
        } else if (machine->rfir != 0 && !machine->director_state) {
            interrupt(processor);
        } else if (processor->transfer_unseen) {
            processor->transfer_unseen = false;
            stop_with(processor, (Stop){.reason = STOP_TRANSFER});
        } else if (machine->now >= processor->budget.until) {
            stop_with(processor, (Stop){.reason = STOP_TIME});
        } else if (machine->orders >= processor->budget.orders) {
            stop_with(processor, (Stop){.reason = STOP_ORDERS});
        } else {
            return !stops_at_order_mark(processor);
        }
    }
    return false;
}

static void start_run(Processor *processor, Budget budget)
{
    processor->budget = (Budget){earlier(budget.until, END_OF_TIME), budget.orders};
    processor->stopped = false;
}

static void obey_and_count(Processor *processor, Outcome *outcome)
{
    const Machine *machine = processor->machine;
    const unsigned address = machine_order_base(machine) + link_word(machine->next_order);
    const Microseconds idle_us = machine->idle_us;
    obey_one_order(processor, outcome);
    Traffic *traffic = processor->traffic;
    if (outcome->fault.kind != FAULT_NONE || machine->idle_us != idle_us)
        return;
    traffic->orders[address % CORE_WORDS / GROUP_WORDS]++;
    if (outcome->accessed)
        (outcome->stored ? traffic->stores : traffic->fetches)[outcome->address / GROUP_WORDS]++;
}

void processor_count_traffic(Processor *processor, Traffic *traffic)
{
    processor->traffic = traffic;
}

Stop processor_run_plainly(Processor *processor, Budget budget)
{
    Outcome outcome;
    start_run(processor, budget);
    fast_doubt(processor->fast);
    while (is_ready_for_an_order(processor)) {
        if (processor->traffic != NULL)
            obey_and_count(processor, &outcome);
        else
            obey_one_order(processor, &outcome);
    }
    return processor->stop;
}

/* Tells the fast path what an order has done behind its back. */
static void report_to_fast_path(Processor *processor, const Outcome *outcome)
{
    const OrderKind kind = outcome->order.kind;
    const Machine *machine = processor->machine;
    if (outcome->stored) {
        fast_note_store(processor->fast, outcome->address);
    } else if (order_table[kind].trait == TRAIT_READS) {
        const QStore area = machine_q(machine, outcome->order.q);
        fast_note_transfer(processor->fast, machine_base(machine) + area.i,
                           machine_base(machine) + area.m);
    }

    /* An interrupt can fall anywhere, and blocks that start where one fell would soon abound. */
    if (outcome->jumped)
        processor->awaits_jump = kind == ORDER_EXITD;
}

Stop processor_run(Processor *processor, Budget budget)
{
    fast_doubt(processor->fast);
    return processor_go_on(processor, budget);
}

Stop processor_go_on(Processor *processor, Budget budget)
{
    if (processor->traffic != NULL || processor->machine->rounds_as_ee9)
        return processor_run_plainly(processor, budget);
    const Machine *machine = processor->machine;
    Outcome outcome;
    start_run(processor, budget);
    while (is_ready_for_an_order(processor)) {
        if (!processor->awaits_jump) {
            const uint64_t orders = machine->orders;
            const Budget allowed = {deadline(processor), budget.orders};
            processor->awaits_jump = fast_run(processor->fast, allowed) == FAST_NEEDS_OTHER_BLOCK;
            processor->fast_orders += machine->orders - orders;
            if (machine->orders != orders && !is_ready_for_an_order(processor))
                break;
        }
        obey_one_order(processor, &outcome);
        report_to_fast_path(processor, &outcome);
    }
    return processor->stop;
}

uint64_t processor_fast_orders(const Processor *processor)
{
    return processor->fast_orders;
}
