/* Which words of core the blocks in use were made from.
 *
 * A tenant is whatever runs at one value of BA. Before a block gets an entry, the tenant claims its
 * words, which are then guarded against stores and remembered as they are. If one of them changes,
 * the tenant is evicted: it loses its claims and its key, and so all its entries at once. Other
 * tenants keep theirs, so an interrupt or a change of BA costs nothing. */
#pragma once

#include "emu/core/fast/step.h"
#include "emu/core/marks.h"

typedef struct {
    Key key;         /* a multiple of KEYS_PER_TENANT that no other has had; 0 after an eviction */
    unsigned extent; /* its claims lie within this many words from its base */
} Tenant;

typedef struct {
    const Machine *machine;
    Marks *marks; /* a word that is claimed has GUARD_OF_CODE */
    Tenant by_ba[CORE_GROUPS];
    uint8_t claims[CORE_GROUPS]; /* how many words of each group are claimed */
    bool occupied[CORE_GROUPS];  /* whether any is, for memchr to find */

    /* For each physical word. */
    uint8_t rewrites[CORE_WORDS];  /* how often it has lately been stored into while claimed */
    uint16_t claimant[CORE_WORDS]; /* as a value of BA */
    Word remembered[CORE_WORDS];
} Tenants;

enum {
    MOST_REWRITES = 3
};

/* A physical word of orders that is often stored into is left to the plain path. */
static inline bool tenants_is_restless(const Tenants *tenants, unsigned address)
{
    return address < CORE_WORDS && tenants->rewrites[address] >= MOST_REWRITES;
}

/* Gets a word of the running program, or returns false if no block may be made from it now. */
bool tenants_fetch(const Tenants *tenants, unsigned address, Word *word);

/* The running program claims one of its words, and evicts any other that has done so. */
void tenants_claim(Tenants *tenants, unsigned address);

/* Whether the running program may obey every word that it has claimed, given NOL and lock-outs. */
bool tenants_can_reach_claims(const Tenants *tenants);

void tenants_evict(Tenants *tenants, unsigned ba);

/* The rest take physical addresses. */

/* Evicts the tenant that has claimed a word, if any has. */
void tenants_release(Tenants *tenants, unsigned address);

/* An order has stored into a word. */
void tenants_note_rewrite(Tenants *tenants, unsigned address);

/* Evicts whoever has claimed a word from first to last that is no longer as it was. */
void tenants_review(Tenants *tenants, unsigned first, unsigned last);
