#include "emu/core/fast/blocks.h"

#include <string.h>

static size_t gate_bytes(unsigned steps)
{
    return sizeof(Gate) + steps * sizeof(Step);
}

bool blocks_have_room(const Blocks *blocks)
{
    return blocks->block_count < BLOCKS &&
           blocks->step_bytes <= STEP_BYTES - gate_bytes(MOST_BLOCK_STEPS) &&
           blocks->source_count <= SOURCES - MOST_BLOCK_SOURCES;
}

void blocks_clear(Blocks *blocks)
{
    memset(blocks->buckets, 0, sizeof blocks->buckets);
    blocks->step_bytes = blocks->block_count = blocks->source_count = 0;
}

static bool matches_core(const Tenants *tenants, const Block *block)
{
    for (unsigned i = 0; i < block->source_count; i++) {
        Word word = 0;
        if (!tenants_fetch(tenants, source_address(block->sources[i]), &word) ||
            word != (block->sources[i] & WORD_MASK))
            return false;
    }
    return true;
}

static const Block *make_block(Blocks *blocks, Start start)
{
    Block *block = &blocks->blocks[blocks->block_count];
    *block = (Block){.start = start,
                     .gate = (Gate *)&blocks->gates[blocks->step_bytes],
                     .sources = &blocks->sources[blocks->source_count]};
    if (!translate(&blocks->translator, block))
        return NULL;
    blocks->block_count++;
    blocks->step_bytes += gate_bytes(block->step_count);
    blocks->source_count += block->source_count;
    return block;
}

const Block *blocks_find(Blocks *blocks, Start start)
{
    const Tenants *tenants = blocks->translator.tenants;
    Word first_word = 0;
    if (!tenants_fetch(tenants, (Position)start / SYLLABLES_PER_WORD, &first_word))
        return NULL;

    uint16_t *bucket =
        blocks->buckets[spread(first_word ^ (uint64_t)start << 24 ^ start, BUCKET_BITS)];
    for (unsigned i = 0; i < BUCKET_BLOCKS && bucket[i] != 0; i++) {
        const Block *block = &blocks->blocks[bucket[i] - 1];
        if (block->start == start && matches_core(tenants, block))
            return block;
    }

    const Block *block = make_block(blocks, start);
    if (block != NULL) {
        memmove(bucket + 1, bucket, (BUCKET_BLOCKS - 1) * sizeof *bucket);
        bucket[0] = (uint16_t)blocks->block_count;
    }
    return block;
}
