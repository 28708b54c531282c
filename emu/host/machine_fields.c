/* The Machine as a snapshot stores it. */
#include "emu/host/computer_private.h"

static const Field register_fields[] = {
    FIELD_ARRAY(RegisterSet, nest),
    FIELD_ARRAY(RegisterSet, sjns),
    FIELD_ARRAY(RegisterSet, q),
    END_OF_FIELDS,
};

static const Field fault_fields[] = {
    FIELD(Fault, kind),
    FIELD(Fault, order),
    FIELD(Fault, detail),
    END_OF_FIELDS,
};

static const Field buffer_fields[] = {
    FIELD(Buffer, fitted),
    FIELD(Buffer, gaps_use_core),
    FIELD(Buffer, busy),
    FIELD(Buffer, parity_error),
    FIELD(Buffer, for_director),
    FIELD(Buffer, locks_core),
    FIELD(Buffer, level),
    FIELD(Buffer, first),
    FIELD(Buffer, last),
    FIELD(Buffer, started_at),
    FIELD(Buffer, ends_at),
    FIELD(Buffer, alarm_at),
    END_OF_FIELDS,
};

static const Field hold_up_fields[] = {
    FIELD(HoldUp, held), FIELD(HoldUp, by_buffer), FIELD(HoldUp, by_int), FIELD(HoldUp, number),
    END_OF_FIELDS,
};

const Field machine_fields[] = {
    FIELD_STRUCT(Machine, registers, register_fields),
    FIELD(Machine, nest_depth),
    FIELD(Machine, sjns_depth),
    FIELD(Machine, overflow),
    FIELD(Machine, test),
    FIELD(Machine, next_order),
    FIELD(Machine, director_state),
    FIELD(Machine, buzzer),
    FIELD(Machine, set),
    FIELD(Machine, cpl),
    FIELD(Machine, ba),
    FIELD(Machine, ba_is_new),
    FIELD(Machine, old_ba),
    FIELD(Machine, holds_loop),
    FIELD(Machine, held_address),
    FIELD_ARRAY(Machine, held_words),
    FIELD(Machine, nol),
    FIELD(Machine, cpdar),
    FIELD(Machine, rfir),
    FIELD_STRUCT(Machine, fault, fault_fields),
    FIELD(Machine, stop_wanted),
    FIELD(Machine, stand_in),
    FIELD(Machine, privileged),
    FIELD(Machine, orders_pass_lock_outs),
    FIELD(Machine, rounds_as_ee9),
    FIELD(Machine, orders),
    FIELD(Machine, now),
    FIELD(Machine, director_us),
    FIELD(Machine, idle_us),
    FIELD(Machine, clock_zero),
    FIELD(Machine, clock_due),
    FIELD(Machine, next_event),
    FIELD(Machine, overlap),
    FIELD_STRUCTS(Machine, buffers, buffer_fields),
    FIELD_STRUCTS(Machine, phu, hold_up_fields),
    FIELD_STRUCTS(Machine, spare_sets, register_fields),
    FIELD_ARRAY(Machine, locked_out),
    FIELD_ARRAY(Machine, core),
    END_OF_FIELDS,
};

static bool is_time(Microseconds time)
{
    return time >= 0 && time < NEVER / 4;
}

/* An event that recurs, and was long overdue, would take the host an age to catch up with. */
static bool is_event_time(Microseconds time, Microseconds now)
{
    const Microseconds most_overdue = INT64_C(1000) * CLOCK_PERIOD_US;
    return time == NEVER || (is_time(time) && time + most_overdue >= now);
}

bool words_are_sound(const Word words[], size_t count)
{
    Word all = 0;
    for (size_t i = 0; i < count; i++)
        all |= words[i];
    return all <= WORD_MASK;
}

static bool buffer_is_sound(const Buffer *buffer, Microseconds now)
{
    return buffer->level < PRIORITY_LEVELS && buffer->first < CORE_WORDS &&
           buffer->last < CORE_WORDS && is_event_time(buffer->ends_at, now) &&
           is_event_time(buffer->alarm_at, now);
}

static bool registers_are_sound(const RegisterSet *set)
{
    return words_are_sound(set->nest, DEPTH_MODULUS) && words_are_sound(set->q, Q_STORES) &&
           set->q[0] == 0;
}

bool machine_is_sound(const Machine *machine)
{
    const Microseconds clock_now =
        machine->stand_in ? 0 : machine->now; /* a stand-in has no clock */
    bool sound = machine->nest_depth < DEPTH_MODULUS && machine->sjns_depth < DEPTH_MODULUS &&
                 machine->set < REGISTER_SETS && machine->cpl < PRIORITY_LEVELS &&
                 machine->ba < CORE_GROUPS && machine->nol < CORE_GROUPS &&
                 (unsigned)machine->fault.kind <= FAULT_DOUBLE_CLOCK && is_time(machine->now) &&
                 is_time(machine->director_us) && is_time(machine->idle_us) &&
                 is_time(machine->clock_zero) && is_event_time(machine->clock_due, clock_now) &&
                 is_event_time(machine->next_event, machine->now) &&
                 words_are_sound(machine->core, CORE_WORDS) &&
                 registers_are_sound(&machine->registers);
    for (unsigned i = 0; i < BUFFERS; i++)
        sound = sound && buffer_is_sound(&machine->buffers[i], machine->now);
    for (unsigned i = 0; i < PRIORITY_LEVELS; i++) {
        const HoldUp *hold_up = &machine->phu[i];
        sound = sound && hold_up->number < (hold_up->by_buffer ? BUFFERS : CORE_GROUPS);
    }
    for (unsigned i = 0; i < REGISTER_SETS; i++)
        sound = sound && registers_are_sound(&machine->spare_sets[i]);
    return sound;
}
