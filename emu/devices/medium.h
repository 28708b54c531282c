/* What a disc, drum or tape holds: numbered sectors of words, all zero until they are written.
 *
 * Only written sectors take memory. A copy shares everything with its original until one of them
 * is written, so a checkpoint is a medium_copy(), and costs only what changes afterwards. Copies
 * may be freed in any order. A medium and its copies belong to one thread. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

enum {
    MEDIUM_MOST_SECTOR_WORDS = 128,
    MEDIUM_MOST_SECTORS = 1 << 21,
};

typedef struct Medium Medium;

Medium *medium_new(uint32_t sectors, uint32_t sector_words);
void medium_free(Medium *medium);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Medium, medium_free)

uint32_t medium_sectors(const Medium *medium);
uint32_t medium_sector_words(const Medium *medium);

/* The sector must exist. What medium_read() gives lasts until the medium next changes. */
const uint64_t *medium_read(const Medium *medium, uint32_t sector);
void medium_write(Medium *medium, uint32_t sector, const uint64_t words[]);

/* Moves *sector on to the first sector, there or later, that is not blank. False if there is none:
 *     for (uint32_t sector = 0; medium_next_written(medium, &sector); sector++) */
bool medium_next_written(const Medium *medium, uint32_t *sector);

/* Takes constant time. The copy has no write-through. */
Medium *medium_copy(const Medium *medium);

/* Makes the medium hold what `other`, of the same shape, holds. */
void medium_restore(Medium *medium, const Medium *other);

/* The memory that the medium does not share with `other`: the cost of keeping a checkpoint. */
size_t medium_bytes_not_in(const Medium *medium, const Medium *other);

/* Keeps a file in step. It is called after each write, in order, and for each sector that a restore
 * changes. NULL turns it off. */
typedef void WriteThrough(void *context, uint32_t sector, const uint64_t words[]);
void medium_write_through(Medium *medium, WriteThrough *write, void *context);

/* A restore changes sectors in an order that the guest never would have. So a write-through may
 * first be offered the whole change, from what the medium `was`. False leaves it to the writes. */
typedef bool Rewrite(void *context, const Medium *was);
void medium_offer_rewrites(Medium *medium, Rewrite *rewrite);

/* While writes are deferred the file is left alone. Afterwards it is told only what differs. */
void medium_defer_writes(Medium *medium, bool defers);
