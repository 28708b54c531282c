/* The watchers' marks, as counts for each physical word or syllable. */
#pragma once

#include "emu/core/machine.h"

/* Why a store into a word has to be reported. */
typedef enum {
    GUARD_OF_CODE = 1, /* the fast path has made a block from it */
    GUARD_OF_MARK = 2,
} Guard;

typedef struct {
    unsigned all_orders; /* the total of `orders` */
    uint16_t interrupts, transfers;
    uint8_t guards[CORE_WORDS];
    uint16_t stores[CORE_WORDS];
    uint16_t orders[CORE_WORDS][SYLLABLES_PER_WORD];
} Marks;

static inline bool is_at_order_mark(const Machine *machine, const Marks *marks)
{
    if (marks->all_orders == 0)
        return false;
    const unsigned address = machine_order_base(machine) + link_word(machine->next_order);
    const unsigned syllable = link_syllable(machine->next_order);
    return address < CORE_WORDS && syllable < SYLLABLES_PER_WORD &&
           marks->orders[address][syllable] != 0;
}
