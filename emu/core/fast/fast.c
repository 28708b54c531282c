/* Running blocks: setting the track for the running program, making entries as jumps ask for them,
 * and bringing the machine up to date when a chain of handlers ends. */
#include "emu/core/fast/fast.h"

#include "emu/core/director_state.h"
#include "emu/core/fast/blocks.h"
#include "emu/core/flow.h"
#include "emu/core/timing.h"

#include <stdlib.h>
#include <string.h>

enum {
    /* EXIT can point two code areas beyond the highest base. It finds no entry there. */
    ENTRIES = (CORE_WORDS + 2 * CODE_WORDS) * SYLLABLES_PER_WORD,
    OVERLAPPED_BITS = 12,

    /* A program whose own code is locked out or beyond NOL is usually about to be interrupted. So
     * this many orders go to the plain path before it is evicted. */
    PATIENCE = 16,

    /* After this many orders, words that kept changing are given another chance. */
    ORDERS_TO_FORGET = 1 << 22,
};

#define LAST_KEY (UINT32_MAX - 4 * KEYS_PER_TENANT)

/* Nearly every block starts after a jump, with no overlap, and is found by its position alone. The
 * others share a small table. */
typedef struct {
    Entry entry;
    Start start;
} OverlappedEntry;

struct FastPath {
    Track track;
    Machine *machine;
    bool in_doubt;
    bool is_set; /* the track was set, and no lock-out has changed since */
    bool was_director_state;
    unsigned refusals;
    uint64_t forgot_at; /* as a count of orders */
    Key last_key;
    Tenants tenants;
    Blocks blocks;
    OverlappedEntry overlapped[1 << OVERLAPPED_BITS];
    Entry entries[ENTRIES]; /* for each physical syllable */
};

FastPath *fast_new(Machine *machine, Decoder *decoder, Marks *marks)
{
    FastPath *fast = calloc(1, sizeof *fast);
    if (fast == NULL)
        return NULL;
    fast->machine = machine;
    fast->track.gates = fast->blocks.gates;
    fast->tenants.machine = machine;
    fast->tenants.marks = marks;
    fast->blocks.translator.decoder = decoder;
    fast->blocks.translator.tenants = &fast->tenants;
    translator_init(&fast->blocks.translator);
    return fast;
}

void fast_free(FastPath *fast)
{
    free(fast);
}

void fast_doubt(FastPath *fast)
{
    fast->in_doubt = true;
    fast->is_set = false;
    if (fast->machine->orders - fast->forgot_at > ORDERS_TO_FORGET) {
        fast->forgot_at = fast->machine->orders;
        memset(fast->tenants.rewrites, 0, sizeof fast->tenants.rewrites);
    }
}

void fast_note_change(FastPath *fast, unsigned first, unsigned last)
{
    tenants_review(&fast->tenants, first, last);
    fast->is_set = false;
}

void fast_note_store(FastPath *fast, unsigned address)
{
    tenants_note_rewrite(&fast->tenants, address);
}

void fast_note_order_mark(FastPath *fast, unsigned address)
{
    tenants_release(&fast->tenants, address);
}

/* The running program */

/* When the keys or the room for blocks run out, or the rounding changes, everything starts again.
 */
static void start_afresh(FastPath *fast)
{
    for (unsigned ba = 0; ba < CORE_GROUPS; ba++)
        tenants_evict(&fast->tenants, ba);
    blocks_clear(&fast->blocks);
    fast->blocks.translator.rounds_as_ee9 = fast->machine->rounds_as_ee9;
    if (fast->last_key > LAST_KEY) {
        memset(fast->entries, 0, sizeof fast->entries);
        memset(fast->overlapped, 0, sizeof fast->overlapped);
        fast->last_key = 0;
    }
}

static void take_key(FastPath *fast)
{
    Tenant *tenant = &fast->tenants.by_ba[fast->machine->ba];
    if (fast->last_key > LAST_KEY || !blocks_have_room(&fast->blocks) ||
        fast->blocks.translator.rounds_as_ee9 != fast->machine->rounds_as_ee9)
        start_afresh(fast);
    if (tenant->key == 0)
        tenant->key = fast->last_key += KEYS_PER_TENANT;
    fast->track.tenant = tenant->key;
    fast->track.key_bias = tenant->key - (Key)(uintptr_t)fast->track.cells;
}

/* In Director state a lock-out bars nothing. */
static size_t clear_limit(const Machine *machine)
{
    const size_t limit = machine_limit(machine);
    const bool *groups = &machine->locked_out[machine->ba];
    const bool *first = machine->director_state ? NULL : memchr(groups, true, limit / GROUP_WORDS);
    return first != NULL ? (size_t)(first - groups) * GROUP_WORDS : limit;
}

static bool track_still_suits(const FastPath *fast)
{
    const Machine *machine = fast->machine;
    return fast->is_set && fast->was_director_state == machine->director_state &&
           fast->track.tenant == fast->tenants.by_ba[machine->ba].key &&
           fast->track.limit == machine_limit(machine);
}

static bool set_track(FastPath *fast)
{
    Machine *machine = fast->machine;
    if (fast->in_doubt)
        tenants_review(&fast->tenants, 0, CORE_WORDS - 1);
    fast->in_doubt = false;
    if (!tenants_can_reach_claims(&fast->tenants)) {
        if (++fast->refusals < PATIENCE)
            return false;
        tenants_evict(&fast->tenants, machine->ba);
    }
    fast->refusals = 0;

    Track *track = &fast->track;
    const unsigned base = machine_base(machine);
    track->core = &machine->core[base];
    track->guards = &fast->tenants.marks->guards[base];
    track->entries = &fast->entries[base * SYLLABLES_PER_WORD];
    track->locked_out = &machine->locked_out[machine->ba];
    track->limit = machine_limit(machine);
    track->clear_limit = clear_limit(machine);
    take_key(fast);
    fast->is_set = true;
    fast->was_director_state = machine->director_state;
    return true;
}

/* Entries */

static bool make_entry(FastPath *fast, Start start, Entry *entry)
{
    if (!blocks_have_room(&fast->blocks)) {
        fast->is_set = false;
        return false;
    }
    const Block *block = blocks_find(&fast->blocks, start);
    if (block == NULL)
        return false;
    for (unsigned i = 0; i < block->source_count; i++)
        tenants_claim(&fast->tenants, source_address(block->sources[i]));
    *entry =
        (Entry){fast->track.tenant, (uint32_t)((unsigned char *)block->gate - fast->track.gates)};
    return true;
}

static Entry *entry_for(FastPath *fast, Start start)
{
    if (start == (Position)start)
        return &fast->entries[machine_base(fast->machine) * SYLLABLES_PER_WORD + start];

    OverlappedEntry *slot = &fast->overlapped[spread(start, OVERLAPPED_BITS)];
    if (slot->start != start)
        *slot = (OverlappedEntry){.start = start};
    return &slot->entry;
}

/* Gives the next order's block to the running program, or returns NULL if none can start there.
 * EXIT trusts an entry, so there is none for a place that cannot be jumped to. */
static const Gate *open_gate(FastPath *fast)
{
    const Machine *machine = fast->machine;
    if (!can_jump_to(machine->next_order))
        return NULL;
    const Start start = start_of(position_of(machine->next_order), machine->overlap);
    Entry *entry = entry_for(fast, start);
    if (entry->tenant != fast->track.tenant && !make_entry(fast, start, entry))
        return NULL;
    Gate *gate = gate_of(&fast->track, *entry);
    gate->least_key = key_for(&fast->track, fast->track.cells + gate->least_depth);
    return gate;
}

/* Running */

/* The plain path leaves zeros in the cells that it empties. So does `put_back_nest`, which need not
 * know how deep the nest went if there were only zeros in the way. */
static bool is_clear_above_nest(const Machine *machine)
{
    static const Word zeros[NEST_CELLS];
    const unsigned depth = machine->nest_depth;
    return memcmp(&machine->registers.nest[depth], zeros, (NEST_CELLS - depth) * sizeof(Word)) == 0;
}

static void take_nest(FastPath *fast)
{
    const Machine *machine = fast->machine;
    for (unsigned cell = 0; cell < machine->nest_depth; cell++)
        fast->track.cells[cell + 1] = machine->registers.nest[cell];
    fast->track.below = &fast->track.cells[machine->nest_depth];
}

static void put_back_nest(FastPath *fast)
{
    Machine *machine = fast->machine;
    const unsigned depth = (unsigned)(fast->track.below - fast->track.cells);
    for (unsigned cell = 0; cell < depth || cell < machine->nest_depth; cell++)
        machine->registers.nest[cell] = cell < depth ? fast->track.cells[cell + 1] : 0;
    machine->nest_depth = (uint8_t)depth;
}

/* Every order takes at least a microsecond, so a limit of orders can be kept as one of time. */
static Microseconds time_allowed(const Machine *machine, Budget budget)
{
    Microseconds us = budget.until - machine->now;
    if (us > MOST_FUEL_US)
        us = MOST_FUEL_US;
    if (budget.orders - machine->orders < (uint64_t)us)
        us = (Microseconds)(budget.orders - machine->orders);
    return us;
}

/* Runs a chain of handlers, and brings the machine up to where it ended. */
static void run_chain(FastPath *fast, const Gate *gate, Microseconds allowed)
{
    Machine *machine = fast->machine;
    Track *track = &fast->track;
    track->stalled = track->jumped = NULL;
    track->fuel = (allowed - MOST_BLOCK_US) * FUEL_PER_US;
    gate->steps->handler(gate->steps, track->below, *track->below, machine, track);

    const Place end = track->stalled != NULL ? track->stalled->place
                                             : (Place){0, link_at(track->jumped->operands.value),
                                                       track->jumped->operands.k};
    const Fuel left = track->fuel + end.cost + (Fuel)MOST_BLOCK_US * FUEL_PER_US;
    machine->next_order = end.order;
    machine->overlap = end.overlap;
    machine->orders += (uint64_t)(left % FUEL_PER_US);
    spend_time(machine, allowed - left / FUEL_PER_US);
}

static bool is_at_restless_word(const FastPath *fast)
{
    const Machine *machine = fast->machine;
    return tenants_is_restless(&fast->tenants,
                               machine_base(machine) + link_word(machine->next_order));
}

static Span run_blocks(FastPath *fast, Budget budget)
{
    Track *track = &fast->track;
    track->jumped = NULL;
    do {
        const Gate *gate = is_at_restless_word(fast) ? NULL : open_gate(fast);
        if (gate == NULL)
            return SPAN_WORD;
        if (track->jumped != NULL)
            ((Step *)track->jumped)->target = gate;
        if (gate->steps->handler == order_handlers[ORDER_STALL])
            return SPAN_ORDER;

        const Microseconds allowed = time_allowed(fast->machine, budget);
        if (!gate_admits(gate, key_for(track, track->below)) || allowed < gate->most_us)
            return SPAN_TO_JUMP;
        run_chain(fast, gate, allowed);
    } while (track->stalled == NULL);
    return SPAN_ORDER;
}

Span fast_run(FastPath *fast, Budget budget)
{
    const Machine *machine = fast->machine;
    if (is_at_restless_word(fast))
        return SPAN_WORD;
    if (machine->ba_is_new || machine->holds_loop || machine->ba >= CORE_GROUPS ||
        machine->nest_depth > NEST_CELLS || !is_clear_above_nest(machine))
        return SPAN_TO_JUMP;
    if (!track_still_suits(fast) && !set_track(fast))
        return SPAN_ORDER;
    take_nest(fast);
    const Span span = run_blocks(fast, budget);
    put_back_nest(fast);
    return span;
}
