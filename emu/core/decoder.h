/* Orders as the processor wants them: decoded, timed, and remembered for the next time. What is
 * remembered depends on an order's syllables and not on its address, so it never goes stale. */
#pragma once

#include "emu/core/cpu.h"
#include "emu/core/timing.h"

enum {
    REMEMBERED_BITS = 11
};

typedef struct {
    uint64_t key; /* all that the rest depends on; 0 for none */
    Order order;
    Operands operands; /* but for the target of a short loop, which depends on where it lies */
    Timing timing[2];  /* if it does not jump, and if it does */
} Decoded;

/* It starts as zeros. */
typedef struct {
    Decoded remembered[1 << REMEMBERED_BITS];
    uint8_t likely_kinds[1 << 16]; /* by an order's first two syllables, which nearly always tell */
} Decoder;

/* As order_decode, but seldom with a search of the order table. */
Order decoder_order(Decoder *decoder, uint32_t code);

/* Fills in all but the key. */
void decoder_work_out(Decoder *decoder, uint32_t code, unsigned syllable, Overlap overlap,
                      Decoded *decoded);

/* So many bits that depend on all of a key, for an index. */
static inline unsigned spread(uint64_t key, unsigned bits)
{
    return (unsigned)(key * UINT64_C(0x9E3779B97F4A7C15) >> (64 - bits));
}

/* The result lasts until the next call. */
static inline const Decoded *decoder_recall(Decoder *decoder, uint32_t code, unsigned syllable,
                                            Overlap overlap)
{
    /* The overlap is known last, so the host need not wait for it to multiply. */
    const uint32_t placed = code << 8 | (syllable + 1);
    const uint64_t key = (uint64_t)overlap << 32 | placed;
    Decoded *slot = &decoder->remembered[spread(placed, REMEMBERED_BITS) ^ overlap];
    if (RARELY(slot->key != key)) {
        slot->key = key;
        decoder_work_out(decoder, code, syllable, overlap, slot);
    }
    return slot;
}
