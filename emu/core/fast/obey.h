/* The makings of handlers: for each order, obey_NAME wraps its definition in the checks that cannot
 * be made for a whole block. It returns true if the step that follows is the next to be obeyed. */
#pragma once

#include "emu/core/definitions.h"
#include "emu/core/fast/step.h"
#include "emu/core/flow.h"
#include "emu/core/io_control.h"

/* A handler's arguments. */
typedef struct {
    const Step *step;
    Cpu cpu;
    Track *track;
} Run;

/* Obeying this step ends the chain of handlers. */
extern const Step last_step;

#define HANDLER(name, obey)                                                                        \
    static void name(const Step *step, Word *below, Word n1, Machine *machine, Track *track)       \
    {                                                                                              \
        Run run = {step, {.machine = machine, .n1 = n1, .empty = track->cells}, track};            \
        run.cpu.below = below;                                                                     \
        (void)(obey);                                                                              \
        run.step->handler(run.step, run.cpu.below, run.cpu.n1, machine, track);                    \
    }

ALWAYS_INLINE bool go_on(Run *run)
{
    if (run->cpu.extra_us != 0)
        run->track->fuel -= (Fuel)run->cpu.extra_us * FUEL_PER_US;
    run->cpu.extra_us = 0;
    run->step++;
    return true;
}

/* Leaves this step, untouched, to the plain path. */
ALWAYS_INLINE bool stall(Run *run)
{
    run->track->stalled = run->step;
    run->step = &last_step;
    return false;
}

/* Here are the only checks of time and of the nest's depth: they hold for the whole next block. */
ALWAYS_INLINE bool jump(Run *run)
{
    Track *track = run->track;
    const Gate *gate = run->step->target;
    track->fuel += run->step->cost;
    if (RARELY(track->fuel < 0) || RARELY(!gate_admits(gate, key_for(track, run->cpu.below)))) {
        track->jumped = run->step;
        run->step = &last_step;
    } else {
        run->step = gate->steps;
    }
    return false;
}

ALWAYS_INLINE bool obey_STALL(Run *run)
{
    return stall(run);
}

ALWAYS_INLINE bool access_at(Run *run, uint32_t code, size_t address)
{
    const Track *track = run->track;
    if (RARELY(address >= track->clear_limit) &&
        (address >= track->limit || track->locked_out[address / GROUP_WORDS]))
        return stall(run);
    if (code & ACCESS_STORES && RARELY(track->guards[address] != 0))
        return stall(run);
    access_word(&run->cpu, code, run->step->operands, &track->core[address]);
    return go_on(run);
}

ALWAYS_INLINE bool obey_access(Run *run, uint32_t code)
{
    return access_at(run, code, access_address(&run->cpu, code, run->step->operands));
}

ALWAYS_INLINE bool obey_FETCH_E(Run *run)
{
    return access_at(run, ACCESS_DIRECT, run->step->operands.value);
}

ALWAYS_INLINE bool obey_STORE_E(Run *run)
{
    return access_at(run, ACCESS_DIRECT | ACCESS_STORES, run->step->operands.value);
}

/* Given the range, the compiler leaves out the definition's tests. */
ALWAYS_INLINE bool shift_between(Run *run, int least, int most)
{
    const int places = places_of(run->step->operands);
    if (places < least || places > most)
        __builtin_unreachable();
    run->cpu.n1 = shift_logical(run->cpu.n1, places);
    return go_on(run);
}

ALWAYS_INLINE bool obey_SHL_UP(Run *run)
{
    return shift_between(run, 0, WORD_BITS - 1);
}

ALWAYS_INLINE bool obey_SHL_DOWN(Run *run)
{
    return shift_between(run, 1 - WORD_BITS, -1);
}

ALWAYS_INLINE bool sjns_allows(const Run *run, int growth)
{
    return (unsigned)(run->cpu.machine->sjns_depth + (growth < 0 ? -1 : 0)) < NEST_CELLS;
}

/* The block goes on into the subroutine, so the operand is the link rather than the target. */
ALWAYS_INLINE bool obey_JS(Run *run)
{
    if (RARELY(!sjns_allows(run, +1)))
        return stall(run);
    machine_push_link(run->cpu.machine, run->step->operands.value);
    return go_on(run);
}

/* Aims the jump that follows an EXIT, whose operand is in syllables. Only a target that exists can
 * have an entry, so the plain path is left to find what is wrong with any other. */
ALWAYS_INLINE bool aim_exit(const Run *run, Link link)
{
    const size_t target = (size_t)position_of(link) + run->step->operands.value;
    const Entry entry = run->track->entries[target];
    if (RARELY(!link_exists(link)) || RARELY(entry.tenant != run->track->tenant))
        return false;
    Step *exit = (Step *)run->step;
    exit[0].last_link = link;
    exit[1].operands.value = (Position)target;
    exit[1].target = gate_of(run->track, entry);
    return true;
}

/* Going where it went last time lets the host run ahead without waiting for the link. */
ALWAYS_INLINE bool obey_EXIT(Run *run)
{
    Machine *machine = run->cpu.machine;
    if (RARELY(!sjns_allows(run, -1)))
        return stall(run);
    const Link link = machine->registers.sjns[machine->sjns_depth - 1];
    if (link != run->step->last_link && !aim_exit(run, link))
        return stall(run);
    machine->sjns_depth--;
    return go_on(run) && jump(run);
}

ALWAYS_INLINE bool obey_RETURN(Run *run)
{
    run->cpu.machine->sjns_depth--;
    return go_on(run);
}

ALWAYS_INLINE bool obey_LINK(Run *run)
{
    if (RARELY(!sjns_allows(run, -1)))
        return stall(run);
    do_LINK(&run->cpu);
    return go_on(run);
}

ALWAYS_INLINE bool obey_TO_LINK(Run *run)
{
    if (RARELY(!sjns_allows(run, +1)))
        return stall(run);
    do_TO_LINK(&run->cpu);
    return go_on(run);
}

/* Programs spin on this. No transfer starts or ends while a chain of handlers lasts. */
ALWAYS_INLINE bool obey_BUSY(Run *run)
{
    Machine *machine = run->cpu.machine;
    const unsigned buffer = q_parts(&run->cpu, run->step->operands.q).c % BUFFERS;
    if (RARELY(!io_is_allocated(machine, buffer) || !machine->buffers[buffer].fitted))
        return stall(run);
    machine->test |= machine->buffers[buffer].busy;
    return go_on(run);
}

#define OBEY_NEST(name, code)                                                                      \
    ALWAYS_INLINE bool obey_##name(Run *run)                                                       \
    {                                                                                              \
        do_##name(&run->cpu, run->step->operands);                                                 \
        return go_on(run);                                                                         \
    }
#define OBEY_Q OBEY_NEST
#define OBEY_ACCESS(name, code)                                                                    \
    ALWAYS_INLINE bool obey_##name(Run *run)                                                       \
    {                                                                                              \
        return obey_access(run, code);                                                             \
    }
#define OBEY_JUMP(name, code)                                                                      \
    ALWAYS_INLINE bool obey_##name(Run *run)                                                       \
    {                                                                                              \
        return jumps_##name(&run->cpu, run->step->operands) ? jump(run) : go_on(run);              \
    }
#define OBEY_SJNS(name, code)
#define OBEY_CONTROL(name, code)
#define OBEY_IO(name, code)

#define ORDER(name, spelling, form, code, ignored, takes, gives, ac, mc, jump, trait, family)      \
    OBEY_##family(name, code)
#include "emu/core/order_table.h"
#undef ORDER
