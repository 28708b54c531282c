/* The watchers' marks, as counts for each physical word or syllable. */
#pragma once

#include "emu/core/word.h"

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
