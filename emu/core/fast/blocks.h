/* The blocks that have been made. They are kept by their contents and outlive anything that happens
 * to core, so a module that is moved, dumped or loaded again finds its blocks waiting. */
#pragma once

#include "emu/core/fast/translate.h"

enum {
    BLOCKS = 1 << 14,
    STEP_BYTES = 6 << 20,
    SOURCES = 1 << 17,
    BUCKET_BITS = 12,
    BUCKET_BLOCKS = 8,
};

typedef struct {
    Translator translator;
    unsigned block_count, source_count;
    size_t step_bytes;
    uint16_t buckets[1 << BUCKET_BITS]
                    [BUCKET_BLOCKS]; /* each is an index plus one, the newest first */
    Block blocks[BLOCKS];
    _Alignas(Gate) unsigned char gates[STEP_BYTES]; /* each followed by its steps */
    Source sources[SOURCES];
} Blocks;

/* Whether one more block is sure to fit. */
bool blocks_have_room(const Blocks *blocks);
void blocks_clear(Blocks *blocks);

/* Finds or makes a block that matches the running program, or returns NULL if none can start there.
 * There must be room. */
const Block *blocks_find(Blocks *blocks, Start start);
