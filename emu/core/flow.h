/* What the fetches, stores and jumps do. Checking an address, a lock-out or the depth of the SJNS
 * is left to the caller, which does it between asking where an order goes and having it done. */
#pragma once

#include "emu/core/cpu.h"

#include <stddef.h>

/* Fetches and stores. Each variant is a digit of the order's `code` in the order table. */

enum {
    ACCESS_STORES = 0x010000,
    ACCESS_STEPS_Q = 0x020000,
    ACCESS_HALFWORD = 0x040000,
    ACCESS_NEXT = 0x080000,
    ACCESS_DIRECT = 0x800000,
};

/* Relative to BA. It is formed in 15 bits, so -1 is the last word that core could have. */
ALWAYS_INLINE size_t access_address(const Cpu *cpu, uint32_t code, Operands operands)
{
    const size_t base = code & ACCESS_DIRECT ? operands.value : q_parts(cpu, operands.k).m;
    const uint16_t modifier = q_parts(cpu, operands.q).m;
    const size_t offset = code & ACCESS_HALFWORD ? (size_t)((int16_t)modifier / 2) : modifier;
    return (base + offset + (code & ACCESS_NEXT ? 1 : 0)) % CORE_WORDS;
}

/* Moves a word, or half of one, between the nest and `word`. */
ALWAYS_INLINE void access_word(Cpu *cpu, uint32_t code, Operands operands, Word *word)
{
    Word *q = q_store(cpu, operands.q);
    if (code & ACCESS_HALFWORD) {
        const Word upper_half = WORD_MASK << HALFWORD_BITS & WORD_MASK;
        const unsigned down = *q % 2 ? HALFWORD_BITS : 0;
        if (code & ACCESS_STORES)
            *word = (*word & ~(upper_half >> down)) | (pop(cpu) & upper_half) >> down;
        else
            push(cpu, *word << down & upper_half);
    } else if (code & ACCESS_STORES) {
        *word = pop(cpu);
    } else {
        push(cpu, *word);
    }

    if (code & ACCESS_STEPS_Q) {
        Word stepped = *q;
        step_modifier(&stepped);
        count_down(&stepped);
        *q = stepped;
    }
}

/* Jumps. jumps_NAME, for the row NAME of the order table, obeys all but the jump itself. */

#define CONDITION(name)                                                                            \
    ALWAYS_INLINE bool jumps_##name(__attribute__((unused)) Cpu *cpu,                              \
                                    __attribute__((unused)) Operands operands)

#define OPPOSITE(name, other)                                                                      \
    CONDITION(name)                                                                                \
    {                                                                                              \
        return !jumps_##other(cpu, operands);                                                      \
    }

ALWAYS_INLINE bool test_and_clear(bool *indicator)
{
    const bool was_set = *indicator;
    *indicator = false;
    return was_set;
}

CONDITION(J)
{
    return true;
}

/* N2 stays in the nest. */
CONDITION(J_EQUAL)
{
    const Word n1 = pop(cpu);
    return n1 == cpu->n1;
}

CONDITION(J_ZERO)
{
    return pop(cpu) == 0;
}

CONDITION(J_POSITIVE)
{
    return pop(cpu) - 1 < FRACTION_MASK;
}

CONDITION(J_NEGATIVE)
{
    return word_is_negative(pop(cpu));
}

CONDITION(J_V)
{
    return test_and_clear(&cpu->machine->overflow);
}

CONDITION(J_TR)
{
    return test_and_clear(&cpu->machine->test);
}

CONDITION(J_EN)
{
    return cpu->below == cpu->empty;
}

CONDITION(J_EJ)
{
    return cpu->machine->sjns_depth == 0;
}

CONDITION(J_CZ)
{
    return q_parts(cpu, operands.q).c == 0;
}

OPPOSITE(J_UNEQUAL, J_EQUAL)
OPPOSITE(J_NONZERO, J_ZERO)
OPPOSITE(J_NOT_POSITIVE, J_POSITIVE)
OPPOSITE(J_NOT_NEGATIVE, J_NEGATIVE)
OPPOSITE(J_NV, J_V)
OPPOSITE(J_NTR, J_TR)
OPPOSITE(J_NEN, J_EN)
OPPOSITE(J_NEJ, J_EJ)
OPPOSITE(J_CNZ, J_CZ)
OPPOSITE(J_CNZS, J_CZ)

#undef CONDITION
#undef OPPOSITE

/* A short loop's jump goes to the start of the word before its own (Manual 14.2.1). */
static inline Link short_loop_target(Link at)
{
    return link_to(link_word(at) + CODE_WORDS - 1, 0);
}

/* The operands of the order that lies at `at`. */
static inline Operands operands_of(const Order *order, Link at)
{
    Operands operands = {(uint16_t)order->value, order->q, order->k};
    const OrderForm form = order_table[order->kind].form;
    if (form == FORM_JUMP || form == FORM_JUMP_Q)
        operands.value = order->target;
    else if (order->kind == ORDER_J_CNZS)
        operands.value = short_loop_target(at);
    return operands;
}

/* The SJNS. JS pushes its own address, so a subroutine returns by EXIT 1. */

static inline bool link_exists(Link link)
{
    return link_syllable(link) < SYLLABLES_PER_WORD;
}

/* A jump fills both instruction-word buffers, so it cannot go to the last word of orders. */
static inline bool can_jump_to(Link link)
{
    return link_exists(link) && link_word(link) != CODE_WORDS - 1;
}

/* A short loop, its jump included, must lie within two words (Manual 14.2.2). */
static inline bool is_obeyable(OrderKind kind, Link at)
{
    return kind != ORDER_INVALID &&
           (kind != ORDER_J_CNZS || link_syllable(at) < SYLLABLES_PER_WORD - 1);
}

/* Where EXIT goes from a link: so many halfwords on. A link to no syllable stays as it is. */
ALWAYS_INLINE Link exit_target(Link link, unsigned halfwords)
{
    if (RARELY(!link_exists(link)))
        return link;
    const unsigned syllable = link_syllable(link) + 3 * (halfwords % 2);
    const unsigned carry = syllable >= SYLLABLES_PER_WORD;
    return link_to(link_word(link) + halfwords / 2 + carry, syllable - SYLLABLES_PER_WORD * carry);
}

ALWAYS_INLINE void do_LINK(Cpu *cpu)
{
    push(cpu, machine_pop_link(cpu->machine));
}

ALWAYS_INLINE void do_TO_LINK(Cpu *cpu)
{
    machine_push_link(cpu->machine, (Link)pop(cpu));
}

/* How much deeper an order of the SJNS family leaves the SJNS. */
static inline int sjns_growth(OrderKind kind)
{
    return kind == ORDER_JS || kind == ORDER_TO_LINK ? +1 : -1;
}

/* How far above its starting depth an order takes the nest, given how much deeper it leaves it.
 * =+Qq and its like fetch, add and store, so they need a cell to spare (Manual 6.1). */
static inline int nest_rise(OrderKind kind, int growth)
{
    return kind >= ORDER_ADD_TO_Q && kind <= ORDER_ADD_TO_M ? 1 : growth;
}
