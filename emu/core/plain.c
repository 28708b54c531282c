/* One order at a time: fetch it, check it, obey it, and count its time. */
#include "emu/core/plain.h"

#include "emu/core/definitions.h"
#include "emu/core/director_state.h"
#include "emu/core/ee9_arithmetic.h"
#include "emu/core/flow.h"
#include "emu/core/io_control.h"

#include <stddef.h>

/* The order in hand, which lies at machine->next_order until it has been obeyed. */
typedef struct {
    PlainPath *path;
    Machine *machine;
    Outcome *outcome;
    const Decoded *decoded;
    Link next;
    Microseconds extra_us;

    /* The word of orders that was last fetched, unless there has been a store since. */
    unsigned address;
    Word word;
} Current;

enum {
    NO_WORD = CODE_WORDS
};

static bool fail(const Current *current, FaultKind kind, unsigned detail)
{
    current->outcome->kind = OUTCOME_FAULT;
    current->outcome->fault = (Fault){kind, current->machine->next_order, (uint16_t)detail};
    return false;
}

/* Checks a physical address that is `relative` from the program's word 0. A Director's own orders
 * are not held to NOL: it must obey a few more after it has set NOL for a tiny program. */
ALWAYS_INLINE bool reach(const Current *current, unsigned relative, unsigned physical,
                         FaultKind if_beyond)
{
    const Machine *machine = current->machine;
    const bool for_orders = if_beyond == FAULT_ORDER_ADDRESS;
    if (RARELY(relative / GROUP_WORDS > machine->nol) && !(for_orders && machine->director_state))
        return fail(current, if_beyond, relative);
    if (RARELY(physical >= CORE_WORDS))
        return fail(current, if_beyond, relative);
    if (RARELY(machine->locked_out[physical / GROUP_WORDS]) &&
        !machine_ignores_lock_outs(machine, for_orders))
        return fail(current, FAULT_LOCKED_OUT, physical / GROUP_WORDS);
    return true;
}

/* Fetching */

ALWAYS_INLINE bool fetch_word(const Current *current, unsigned address, Word *word)
{
    const Machine *machine = current->machine;
    if (RARELY(machine->holds_loop) && address - machine->held_address < 2) {
        *word = machine->held_words[address - machine->held_address];
        return true;
    }
    const unsigned physical = machine_order_base(machine) + address;
    if (!reach(current, address, physical, FAULT_ORDER_ADDRESS))
        return false;
    *word = machine->core[physical];
    return true;
}

ALWAYS_INLINE bool fetch_order(Current *current, Link at)
{
    const unsigned address = link_word(at);
    const unsigned syllable = link_syllable(at);
    if (address != current->address) {
        if (RARELY(!link_exists(at)))
            return fail(current, FAULT_SYLLABLE, at);
        if (!fetch_word(current, address, &current->word))
            return false;
        current->address = address;
    }
    const Word word = current->word;
    if (order_runs_on(word, syllable)) {
        current->address = (address + 1) % CODE_WORDS;
        if (!fetch_word(current, current->address, &current->word))
            return false;
    }
    current->decoded =
        decoder_recall(&current->path->decoder, order_code_at(word, current->word, syllable),
                       syllable, current->machine->overlap);
    return true;
}

/* Obeying. What takes a Row is compiled once for each row of the order table, with its columns as
 * constants, so that an order pays only for the checks that concern it. */

typedef struct {
    OrderKind kind;
    uint32_t code;
    unsigned takes, gives;
    OrderTrait trait;
    OrderFamily family;
} Row;

/* The checks that Director state leaves out. The hardware notices only changes in the depth, so an
 * order such as REV, which leaves it no shallower, may reach below the bottom (Hardware 4.2). */
ALWAYS_INLINE bool is_allowed(const Current *current, Row row)
{
    const Machine *machine = current->machine;
    const int rise = nest_rise(row.kind, (int)row.gives - (int)row.takes);
    if (machine->director_state)
        return true;
    if (row.trait == TRAIT_DIRECTOR && !machine->privileged)
        return fail(current, FAULT_DIRECTOR_ORDER, 0);
    if (row.takes > row.gives && machine->nest_depth < row.takes)
        return fail(current, FAULT_NEST_EMPTY, 0);
    if (rise > 0 && machine->nest_depth + rise > NEST_CELLS)
        return fail(current, FAULT_NEST_FULL, 0);
    if (row.family != FAMILY_SJNS)
        return true;
    if (sjns_growth(row.kind) > 0)
        return machine->sjns_depth < NEST_CELLS || fail(current, FAULT_SJNS_FULL, 0);
    return machine->sjns_depth > 0 || fail(current, FAULT_SJNS_EMPTY, 0);
}

/* A definition works on a copy of the cells that its order takes, because the nest itself is a ring
 * and because the order may fail. cells[1] is the deepest. */
typedef Word Cells[1 + MOST_CELLS_OF_AN_ORDER];

ALWAYS_INLINE Cpu copy_cells(Machine *machine, Row row, Cells cells)
{
    for (unsigned n = 1; n <= row.takes; n++)
        cells[row.takes + 1 - n] = machine_nest(machine, n);
    return (Cpu){.machine = machine,
                 .n1 = cells[row.takes],
                 .below = &cells[row.takes],
                 .empty = machine->nest_depth == 0 ? &cells[row.takes] : NULL};
}

/* A cell that is left empty is cleared. */
ALWAYS_INLINE bool put_back_cells(Current *current, Row row, const Cpu *cpu, Cells cells)
{
    Machine *machine = current->machine;
    const unsigned bottom = machine->nest_depth - row.takes;
    cells[row.gives] = cpu->n1;
    for (unsigned n = 0; n < row.takes || n < row.gives; n++)
        machine->registers.nest[(bottom + n) % DEPTH_MODULUS] = n < row.gives ? cells[n + 1] : 0;
    machine->nest_depth = (bottom + row.gives) % DEPTH_MODULUS;
    if (row.family == FAMILY_Q || row.family == FAMILY_ACCESS)
        machine->registers.q[0] = 0;
    current->extra_us = cpu->extra_us;
    return true;
}

/* Called before a store. The Time Sharing Director's start-up code erases itself in a short loop.
 */
static void hold_short_loop(Machine *machine, unsigned physical)
{
    const unsigned start = short_loop_start(machine->next_order, machine->overlap);
    const unsigned first = machine_order_base(machine) + start;
    if (machine->holds_loop || physical - first >= 2)
        return;
    machine->holds_loop = true;
    machine->held_address = (uint16_t)start;
    machine->held_words[0] = machine->core[first % CORE_WORDS];
    machine->held_words[1] = machine->core[(first + 1) % CORE_WORDS];
}

ALWAYS_INLINE void prepare_for_store(Current *current, unsigned physical)
{
    Machine *machine = current->machine;
    current->address = NO_WORD;
    if (RARELY(machine->overlap & OVERLAP_SHORT_LOOP))
        hold_short_loop(machine, physical);
    if (RARELY(current->path->marks->guards[physical] != 0)) {
        current->outcome->kind = OUTCOME_GUARDED_STORE;
        current->outcome->address = physical;
        current->outcome->old_value = machine->core[physical];
    }
}

ALWAYS_INLINE bool obey_access(Current *current, Row row, Cpu *cpu)
{
    const Operands operands = current->decoded->operands;
    const unsigned address = (unsigned)access_address(cpu, row.code, operands);
    const unsigned physical = machine_base(current->machine) + address;
    if (!reach(current, address, physical, FAULT_ADDRESS))
        return false;

    Traffic *traffic = current->path->traffic;
    if (RARELY(traffic != NULL))
        (row.code & ACCESS_STORES ? traffic->stores : traffic->fetches)[physical / GROUP_WORDS]++;
    if (row.code & ACCESS_STORES)
        prepare_for_store(current, physical);
    access_word(cpu, row.code, operands, &current->machine->core[physical]);
    return true;
}

ALWAYS_INLINE bool jump_to(Current *current, Link target)
{
    if (RARELY(!link_exists(target)))
        return fail(current, FAULT_SYLLABLE, target);
    if (RARELY(!can_jump_to(target)))
        return fail(current, FAULT_ORDER_ADDRESS, CODE_WORDS);
    current->next = target;
    current->outcome->jumped = true;
    return true;
}

ALWAYS_INLINE bool obey_jump(Current *current, Row row, bool jumps)
{
    const Machine *machine = current->machine;
    const Link at = machine->next_order;
    const Link target = current->decoded->operands.value;
    if (!is_obeyable(row.kind, at))
        return fail(current, FAULT_INVALID_ORDER, 0);
    if (row.kind == ORDER_J && target == at && !machine->director_state && !machine->ba_is_new)
        current->outcome->kind = OUTCOME_IDLE;
    return !jumps || jump_to(current, row.kind == ORDER_J_CNZS ? short_loop_target(at) : target);
}

ALWAYS_INLINE bool obey_sjns(Current *current, Row row, Cpu *cpu)
{
    Machine *machine = current->machine;
    const uint16_t operand = current->decoded->operands.value;
    switch (row.kind) {
    case ORDER_JS:
        if (!jump_to(current, operand))
            return false;
        machine_push_link(machine, machine->next_order);
        return true;
    case ORDER_EXIT:
        if (!jump_to(current, exit_target(machine_link(machine, 1), operand)))
            return false;
        machine_pop_link(machine);
        return true;
    case ORDER_LINK:
        do_LINK(cpu);
        return true;
    default:
        do_TO_LINK(cpu);
        return true;
    }
}

static bool obey_control(Current *current, OrderKind kind)
{
    Machine *machine = current->machine;
    current->outcome->kind = OUTCOME_CONTROL;
    switch (kind) {
    case ORDER_OUT:
        /* The link that OUT leaves for the Director is its own address. */
        machine_raise(machine, RFIR_OUT);
        if (!machine->stand_in && !machine->director_state)
            current->next = machine->next_order;
        current->outcome->jumped = true;
        return true;
    case ORDER_EXITD:
        if (!link_exists(machine_link(machine, 1)))
            return fail(current, FAULT_SYLLABLE, machine_link(machine, 1));
        current->next = machine_pop_link(machine);
        current->outcome->jumped = true;
        return true;
    default:
        director_obey_k(machine, kind);
        return true;
    }
}

static bool obey_io(Current *current, OrderKind kind)
{
    if (kind != ORDER_BUSY && kind != ORDER_PAR && kind != ORDER_TLO)
        current->outcome->kind = OUTCOME_CONTROL;
    const Fault fault = io_obey(current->machine, current->path->peripherals,
                                &current->decoded->order, &current->extra_us);
    return fault.kind == FAULT_NONE || fail(current, fault.kind, fault.detail);
}

ALWAYS_INLINE bool is_obeyed_as_ee9(const Current *current, Row row, Cpu *cpu)
{
    return ee9_differs(row.kind) && RARELY(current->machine->rounds_as_ee9) &&
           ee9_obey(cpu, row.kind, current->decoded->operands);
}

/* link_after, without its division. */
ALWAYS_INLINE Link link_past(Link at, unsigned length)
{
    if (at < link_to(0, SYLLABLES_PER_WORD - length))
        return (Link)(at + link_to(0, length));
    return link_to(link_word(at) + 1, link_syllable(at) + length - SYLLABLES_PER_WORD);
}

static bool obey_INVALID(Current *current)
{
    return fail(current, FAULT_INVALID_ORDER, 0);
}

#define ON_CELLS(obey)                                                                             \
    Cells cells = {0};                                                                             \
    Cpu cpu = copy_cells(current->machine, row, cells);                                            \
    return (obey) && put_back_cells(current, row, &cpu, cells)

#define DO(name)           (do_##name(&cpu, current->decoded->operands), true)
#define JUMPS(name)        jumps_##name(&cpu, current->decoded->operands)
#define OBEY_NEST(name)    ON_CELLS(is_obeyed_as_ee9(current, row, &cpu) || DO(name))
#define OBEY_Q(name)       ON_CELLS(DO(name))
#define OBEY_ACCESS(name)  ON_CELLS(obey_access(current, row, &cpu))
#define OBEY_JUMP(name)    ON_CELLS(obey_jump(current, row, JUMPS(name)))
#define OBEY_SJNS(name)    ON_CELLS(obey_sjns(current, row, &cpu))
#define OBEY_CONTROL(name) return obey_control(current, row.kind)
#define OBEY_IO(name)      return obey_io(current, row.kind)

#define ORDER(name, spelling, form, code, ignored, takes, gives, ac, mc, jump, trait, family)      \
    static bool obey_##name(Current *current)                                                      \
    {                                                                                              \
        const Row row = {ORDER_##name, code, takes, gives, TRAIT_##trait, FAMILY_##family};        \
        current->next = link_past(current->machine->next_order, order_length((code) >> 16));       \
        if (!is_allowed(current, row))                                                             \
            return false;                                                                          \
        OBEY_##family(name);                                                                       \
    }
#include "emu/core/order_table.h"
#undef ORDER

static bool (*const obeyers[ORDER_KINDS])(Current *current) = {
    [ORDER_INVALID] = obey_INVALID,
#define ORDER(name, ...) [ORDER_##name] = obey_##name,
#include "emu/core/order_table.h"
#undef ORDER
};

/* Moving on */

static void count_traffic(const Current *current)
{
    const Machine *machine = current->machine;
    const unsigned physical = machine_order_base(machine) + link_word(machine->next_order);
    if (current->outcome->kind != OUTCOME_IDLE)
        current->path->traffic->orders[physical % CORE_WORDS / GROUP_WORDS]++;
}

ALWAYS_INLINE void move_on(Machine *machine, const Current *current, Timing timing)
{
    spend_time(machine, timing.us + current->extra_us);
    machine->overlap = timing.overlap;
    machine->next_order = current->next;
    machine->orders++;
    if (RARELY(machine->holds_loop))
        machine->holds_loop = link_word(current->next) - machine->held_address < 2;
}

ALWAYS_INLINE void complete_jump(Machine *machine, const Current *current)
{
    const OrderKind kind = current->decoded->order.kind;
    const Timing timing = current->decoded->timing[true];
    move_on(machine, current, timing);
    machine->ba_is_new = false;
    machine->holds_loop &= kind == ORDER_J_CNZS;
    if (kind == ORDER_EXITD)
        machine->director_state = false;
    if (current->outcome->kind == OUTCOME_IDLE)
        machine->idle_us += timing.us;
}

void plain_run(PlainPath *path, Span span, Budget budget, Outcome *outcome)
{
    static const Order unfetched = {.kind = ORDER_INVALID};
    Machine *machine = path->machine;
    const unsigned end_word =
        span == SPAN_WORD ? (link_word(machine->next_order) + 1) % CODE_WORDS : NO_WORD;
    if (span == SPAN_ORDER || path->marks->all_orders != 0)
        budget.orders = 0;

    Current current = {.path = path, .machine = machine, .outcome = outcome, .address = NO_WORD};
    outcome->kind = OUTCOME_ORDINARY;
    outcome->jumped = false;
    do {
        outcome->at = machine->next_order;
        if (!fetch_order(&current, outcome->at)) {
            outcome->order = &unfetched;
            return;
        }
        outcome->order = &current.decoded->order;
        current.extra_us = 0;
        if (!obeyers[outcome->order->kind](&current))
            return;
        if (RARELY(path->traffic != NULL))
            count_traffic(&current);
        if (outcome->jumped) {
            complete_jump(machine, &current);
            return;
        }
        move_on(machine, &current, current.decoded->timing[false]);
    } while (outcome->kind == OUTCOME_ORDINARY && link_word(current.next) != end_word &&
             machine->now < budget.until && machine->orders < budget.orders);
}
