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
    processor->plain.marks = &processor->marks;
    processor->fast = fast_new(machine, &processor->plain.decoder, &processor->marks);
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

/* Returns the change in the count, which stops at both its limits. */
static int count_mark(uint16_t *count, bool on)
{
    const int change = on ? *count < UINT16_MAX : -(*count > 0);
    *count = (uint16_t)(*count + change);
    return change;
}

void processor_mark_store(Processor *processor, unsigned address, bool on)
{
    Marks *marks = &processor->marks;
    if (address < CORE_WORDS) {
        count_mark(&marks->stores[address], on);
        marks->guards[address] &= (uint8_t)~GUARD_OF_MARK;
        marks->guards[address] |= marks->stores[address] != 0 ? GUARD_OF_MARK : 0;
    }
}

void processor_mark_order(Processor *processor, unsigned address, unsigned syllable, bool on)
{
    Marks *marks = &processor->marks;
    if (address < CORE_WORDS && syllable < SYLLABLES_PER_WORD) {
        marks->all_orders += (unsigned)count_mark(&marks->orders[address][syllable], on);
        fast_note_order_mark(processor->fast, address);
    }
}

void processor_watch_interrupts(Processor *processor, bool on)
{
    count_mark(&processor->marks.interrupts, on);
}

void processor_watch_transfers(Processor *processor, bool on)
{
    count_mark(&processor->marks.transfers, on);
}

static void stop_with(Processor *processor, Stop stop)
{
    processor->stopped = true;
    processor->stop = stop;
}

ALWAYS_INLINE bool is_at_order_mark(const Processor *processor)
{
    const Machine *machine = processor->machine;
    const Marks *marks = &processor->marks;
    if (marks->all_orders == 0)
        return false;
    const unsigned address = machine_order_base(machine) + link_word(machine->next_order);
    const unsigned syllable = link_syllable(machine->next_order);
    return address < CORE_WORDS && syllable < SYLLABLES_PER_WORD &&
           marks->orders[address][syllable] != 0;
}

/* Stops before a marked order, unless the last run stopped at this very point. */
static bool stops_at_order_mark(Processor *processor)
{
    const Machine *machine = processor->machine;
    if (!is_at_order_mark(processor)) {
        processor->marked.valid = false;
        return false;
    }
    const unsigned base = machine_order_base(machine);
    const bool resuming = processor->marked.valid && processor->marked.base == base &&
                          processor->marked.order == machine->next_order &&
                          processor->marked.orders == machine->orders;
    processor->marked.valid = !resuming;
    if (resuming)
        return false;

    processor->marked.base = base;
    processor->marked.order = machine->next_order;
    processor->marked.orders = machine->orders;
    stop_with(processor, (Stop){.reason = STOP_ORDER_MARK,
                                .address = base + link_word(machine->next_order),
                                .order = machine->next_order});
    return true;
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

static void serve_event(Processor *processor)
{
    Machine *machine = processor->machine;
    if (machine->next_event <= machine->now) {
        const Buffer *buffer = io_serve_event(machine, &processor->peripherals);
        if (buffer != NULL)
            processor_note_change(processor, buffer->first, buffer->last);
    } else if (director_clock_strikes(machine)) {
        machine->fault = (Fault){FAULT_DOUBLE_CLOCK, machine->next_order, 0};
        if (machine->director_state)
            interrupt(processor);
    }
}

ALWAYS_INLINE void serve_events(Processor *processor)
{
    while (next_event(processor->machine) <= processor->machine->now)
        serve_event(processor);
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
    const bool by_int = outcome->order->kind == ORDER_INT;
    if (by_int) {
        machine->next_order = link_after(machine->next_order, outcome->order->syllables);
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
    machine->next_order = link_after(machine->next_order, outcome->order->syllables);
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

/* A program's jump to itself has just been obeyed. Until something happens it can do nothing but go
 * round again, so those turns are counted without being obeyed. */
static void idle(Processor *processor, const Order *jump)
{
    Machine *machine = processor->machine;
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

static void follow_guarded_store(Processor *processor, const Outcome *outcome)
{
    fast_note_store(processor->fast, outcome->address);
    if (processor->marks.stores[outcome->address] != 0)
        stop_with(processor, (Stop){.reason = STOP_STORE_MARK,
                                    .address = outcome->address,
                                    .old_value = outcome->old_value,
                                    .order = outcome->at});
}

static void follow_control(Processor *processor, const Outcome *outcome)
{
    const Machine *machine = processor->machine;
    const OrderKind kind = outcome->order->kind;
    if (kind == ORDER_OUT) {
        processor->last_out = outcome->at;
    } else if (kind == ORDER_EXITD) {
        /* An interrupt can fall anywhere, and blocks that start where one fell would abound. */
        processor->awaits_jump = true;
        if (processor->marks.interrupts > 0)
            stop_with(processor, (Stop){.reason = STOP_EXITD, .order = outcome->at});
    } else if (order_table[kind].family == FAMILY_IO) {
        /* Even a write can change its area: the Flexowriter puts a reply there. */
        const QStore area = machine_q(machine, outcome->order->q);
        processor_note_change(processor, machine_base(machine) + area.i,
                              machine_base(machine) + area.m);
    }
}

static void follow_up(Processor *processor, const Outcome *outcome)
{
    switch (outcome->kind) {
    case OUTCOME_ORDINARY:
        break;
    case OUTCOME_FAULT:
        handle_fault(processor, outcome);
        break;
    case OUTCOME_GUARDED_STORE:
        follow_guarded_store(processor, outcome);
        break;
    case OUTCOME_IDLE:
        idle(processor, outcome->order);
        break;
    case OUTCOME_CONTROL:
        follow_control(processor, outcome);
        break;
    }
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

/* Whether the next order can follow an ordinary one with nothing in between. */
ALWAYS_INLINE bool may_go_on(const Processor *processor, Budget allowed)
{
    const Machine *machine = processor->machine;
    return machine->now < allowed.until && machine->orders < allowed.orders &&
           !is_at_order_mark(processor);
}

/* The paths take turns, until an order is out of the ordinary or something has to come before the
 * next. */
static void obey_orders(Processor *processor, bool plainly)
{
    const Machine *machine = processor->machine;
    const Budget allowed = {deadline(processor), processor->budget.orders};
    Outcome outcome;
    do {
        Span span = SPAN_TO_JUMP;
        if (!plainly && !processor->awaits_jump) {
            const uint64_t orders = machine->orders;
            span = fast_run(processor->fast, allowed);
            processor->fast_orders += machine->orders - orders;
            processor->awaits_jump = span == SPAN_TO_JUMP;
            if (machine->orders != orders && !may_go_on(processor, allowed))
                return;
        }
        plain_run(&processor->plain, span, allowed, &outcome);
        processor->awaits_jump &= !outcome.jumped;
    } while (outcome.kind == OUTCOME_ORDINARY && may_go_on(processor, allowed));
    follow_up(processor, &outcome);
}

static Stop run(Processor *processor, Budget budget, bool plainly)
{
    processor->budget = (Budget){earlier(budget.until, END_OF_TIME), budget.orders};
    processor->stopped = false;
    while (is_ready_for_an_order(processor))
        obey_orders(processor, plainly);
    return processor->stop;
}

Stop processor_go_on(Processor *processor, Budget budget)
{
    return run(processor, budget, processor->plain.traffic != NULL);
}

Stop processor_run(Processor *processor, Budget budget)
{
    fast_doubt(processor->fast);
    return processor_go_on(processor, budget);
}

Stop processor_run_plainly(Processor *processor, Budget budget)
{
    fast_doubt(processor->fast);
    return run(processor, budget, true);
}

void processor_note_change(Processor *processor, unsigned first, unsigned last)
{
    fast_note_change(processor->fast, first, last);
    processor->transfer_unseen = processor->marks.transfers > 0;
}

void processor_count_traffic(Processor *processor, Traffic *traffic)
{
    processor->plain.traffic = traffic;
}

uint64_t processor_fast_orders(const Processor *processor)
{
    return processor->fast_orders;
}
