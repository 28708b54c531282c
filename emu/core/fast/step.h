/* Predecoded orders, and the state that they run in.
 *
 * A block is an array of steps, one for each order that has something to do. A step's handler obeys
 * it, or it and the next few, and ends by calling the handler of the step that follows. Compilers
 * make that call a jump, and keep the arguments in registers throughout. Where they do not, the
 * stack is safe, because a chain of calls lasts only as long as its fuel. */
#pragma once

#include "emu/core/cpu.h"

#include <stddef.h>

typedef struct Gate Gate;
typedef struct Step Step;
typedef struct Track Track;

/* Time left and orders obeyed, in one number so that a jump accounts for both with one addition. */
typedef int64_t Fuel;

enum {
    FUEL_PER_US = 1 << 16, /* the orders are counted below this */
    MOST_FUEL_US = 16384,
    MOST_BLOCK_US = 640,
};

typedef void Handler(const Step *step, Word *below, Word n1, Machine *machine, Track *track);

/* Where the machine stands before an order. */
typedef struct {
    int32_t cost; /* the change in fuel since the start of the block */
    Link order;
    Overlap overlap;
} Place;

struct Step {
    Handler *handler;
    Operands operands; /* for a jump, `value` is the target's Position and `k` the Overlap there */
    union {
        int32_t cost;      /* for a jump, the change in fuel from the block's start to the target */
        int32_t last_link; /* for EXIT, the link for which the jump after it is aimed, or -1 */
    };
    union {
        const Gate *target; /* for a jump, where it last led */
        Place place;        /* for any other step, in case it stalls */
    };
};

/* The address of an order in syllables, which is easier to count with than a Link. */
typedef uint16_t Position;

static inline Position position_of(Link link)
{
    return (Position)(link_word(link) * SYLLABLES_PER_WORD + link_syllable(link));
}

static inline Link link_at(Position position)
{
    return link_to(position / SYLLABLES_PER_WORD, position % SYLLABLES_PER_WORD);
}

/* All that a block depends on, besides the words that it is made from. */
typedef uint32_t Start;

static inline Start start_of(Position position, Overlap overlap)
{
    return (Start)overlap << 16 | position;
}

/* A tenant's key (see tenants.h), plus the depth of the nest in bytes. So one comparison tells that
 * a block matches the running program's core, and that the nest will do. */
typedef uint32_t Key;

enum {
    KEYS_PER_TENANT = DEPTH_MODULUS * sizeof(Word)
};

/* The head of a block. Jumps go straight to it, so it opens only to the last tenant to use it. */
struct Gate {
    Key least_key, key_range;
    unsigned least_depth;
    unsigned most_us;
    Step steps[];
};

static inline bool gate_admits(const Gate *gate, Key key)
{
    return key - gate->least_key <= gate->key_range;
}

/* A tenant's own way to the block that starts at some position. */
typedef struct {
    Key tenant;
    uint32_t gate; /* in bytes from Track's `gates` */
} Entry;

struct Track {
    /* What is left beyond MOST_BLOCK_US, so that any block may start unless this is negative. */
    Fuel fuel;

    /* The running program's store, all relative to BA. */
    Word *core;
    const uint8_t *guards;  /* storing into a guarded word needs the plain path */
    const Entry *entries;   /* for each Position, with no overlap */
    const bool *locked_out; /* for each group: whether it is locked out */
    size_t clear_limit;     /* no word below this is locked out */
    size_t limit;

    unsigned char *gates;
    Key tenant;
    Key key_bias; /* makes a Key of the address in `below` */

    /* Why the chain of handlers ended: at a step that only the plain path can obey, or else after a
     * jump to a block that could not be entered. */
    const Step *stalled, *jumped;
    Word *below;

    /* The nest: cells[n] is the nth from the bottom, and cells[0] takes N1 of an empty nest. */
    Word cells[NEST_CELLS + 1];
};

static inline Key key_for(const Track *track, const Word *below)
{
    return track->key_bias + (Key)(uintptr_t)below;
}

static inline Gate *gate_of(const Track *track, Entry entry)
{
    return (Gate *)(track->gates + entry.gate);
}

/* A step is of an order's kind, or of one of these. */
enum {
    ORDER_RETURN = ORDER_KINDS, /* an EXIT whose JS is in the same block, which goes on past it */
    ORDER_FETCH_E,              /* the next four are common cases, in which there is less to do */
    ORDER_STORE_E,
    ORDER_SHL_UP,
    ORDER_SHL_DOWN,
    ORDER_STALL, /* ends a block at an order that is left to the plain path */
    STEP_KINDS
};

/* A few orders that one handler obeys. */
enum {
    LONGEST_FUSION = 6
};

typedef struct {
    uint8_t kinds[LONGEST_FUSION]; /* ORDER_INVALID after the last */
    Handler *handler;
} Fusion;

/* NULL for the orders that are left to the plain path. */
extern Handler *const order_handlers[STEP_KINDS];

extern const Fusion fusions[];
extern const unsigned fusion_count;
