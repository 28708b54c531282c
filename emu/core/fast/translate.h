/* Turning orders into a block of steps.
 *
 * A block follows the orders from its start through unconditional jumps, into subroutines and past
 * conditional jumps, which leave it if they are taken. It depends on nothing but its start and the
 * words that it was made from, all relative to BA, so it serves a module wherever that is moved. */
#pragma once

#include "emu/core/decoder.h"
#include "emu/core/fast/step.h"
#include "emu/core/fast/tenants.h"

enum {
    MOST_BLOCK_ORDERS = 64,
    MOST_BLOCK_STEPS = MOST_BLOCK_ORDERS + 1,
    MOST_BLOCK_SOURCES = 2 * MOST_BLOCK_STEPS + 2,
    MOST_FUSIONS = 1024,
    FUSION_CHAINS = 2048,
};

/* A word of orders, with its address in the 16 bits above it. */
typedef uint64_t Source;

static inline unsigned source_address(Source source)
{
    return (unsigned)(source >> WORD_BITS);
}

typedef struct {
    Start start;
    uint8_t step_count, source_count;

    /* The caller says where these are to go, with room for the most that there can be. */
    Gate *gate;
    Source *sources;
} Block;

typedef struct {
    Decoder *decoder;
    const Tenants *tenants; /* for the words of the running program */
    bool rounds_as_ee9;

    /* The fusions, in chains by their first two kinds. Each number is an index plus one. */
    uint16_t first_fusion[FUSION_CHAINS];
    uint16_t next_fusion[MOST_FUSIONS];
} Translator;

/* Indexes the fusions. The caller sets the other fields. */
void translator_init(Translator *translator);

/* Fills in a block from its start. Returns false if not even its first order can be fetched. */
bool translate(const Translator *translator, Block *block);
