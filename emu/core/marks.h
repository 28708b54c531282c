/* The watchers' marks, as counts for each physical word or syllable. */
#pragma once

#include "emu/core/word.h"

typedef struct {
    uint16_t stores[CORE_WORDS];
    uint16_t fetches[CORE_WORDS];
    uint16_t orders[CORE_WORDS][SYLLABLES_PER_WORD];
    unsigned group_fetches[CORE_GROUPS];
    unsigned all_stores, all_fetches, all_orders; /* their totals */
    unsigned interrupts, transfers;
} Marks;
