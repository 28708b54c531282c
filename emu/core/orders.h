/* Orders: what each is called, how it is encoded, what it does to the depth of the nest and how
 * long it takes. The facts themselves are in order_table.h. */
#pragma once

#include "emu/core/word.h"

typedef enum {
    ORDER_INVALID, /* a pattern that is no order; obeying it causes LIV */
#define ORDER(name, ...) ORDER_##name,
#include "emu/core/order_table.h"
#undef ORDER
    ORDER_KINDS
} OrderKind;

/* Which fields of an Order are in use, and so where they lie in its syllables. */
typedef enum {
    FORM_PLAIN,    /* none */
    FORM_Q,        /* q; JrCqNZS is of this form, since its target is implied */
    FORM_QK,       /* q and k, of MkMq */
    FORM_KQ,       /* k and q, of QkTOQq */
    FORM_DEVICE,   /* q and unready */
    FORM_SHIFT,    /* value: places, from -64 to 63 */
    FORM_CONSTANT, /* value: from -32768 to 32767; only the low 16 bits are encoded */
    FORM_ADDRESS,  /* q, and value: a word address from 0 to 32767 */
    FORM_JUMP,     /* target */
    FORM_JUMP_Q,   /* q and target */
    FORM_EXIT,     /* value: halfwords added to the link, from 0 to 16383 */
} OrderForm;

typedef enum {
    TRAIT_NONE,
    TRAIT_WAITS,    /* Main Control waits for Arithmetic Control to catch up */
    TRAIT_DIRECTOR, /* causes LIV in program state */
    TRAIT_READS,    /* a transfer from a device into core */
    TRAIT_WRITES,   /* a transfer from core to a device */
} OrderTrait;

/* What an order works on, and so where it is defined. */
typedef enum {
    FAMILY_NEST,    /* the nest alone: do_NAME in definitions.h */
    FAMILY_Q,       /* changes Qq: do_NAME in q_definitions.h */
    FAMILY_ACCESS,  /* fetches or stores: access_address and access_word in flow.h */
    FAMILY_JUMP,    /* jumps_NAME in flow.h */
    FAMILY_SJNS,    /* pushes or pops a link: flow.h */
    FAMILY_CONTROL, /* OUT and the Director's registers: director_state.c */
    FAMILY_IO,      /* io.c */
} OrderFamily;

typedef struct {
    /* Usercode in UTF-8, with a lower-case letter in place of each operand: q and k for Q stores,
     * r for a label, a for an address and n for a number. */
    const char *spelling;
    OrderForm form;
    uint32_t code;    /* three syllables, the first in the top 8 of 24 bits, with no operands */
    uint32_t ignored; /* bits that the hardware does not decode */
    uint8_t takes;    /* cells taken from the nest... */
    uint8_t gives;    /* ...and cells then put on it */
    uint8_t ac_us;    /* least time in Arithmetic Control */
    uint8_t mc_us;    /* least time in Main Control */
    uint8_t jump_us;  /* time in Main Control if it jumps; 0 for an order that never does */
    OrderTrait trait;
    OrderFamily family;
} OrderInfo;

extern const OrderInfo order_table[ORDER_KINDS];

typedef struct {
    OrderKind kind;
    uint8_t syllables; /* set by order_decode; order_encode does not read it */
    uint8_t q, k;
    bool unready; /* the device is to be set unready */
    Link target;
    int32_t value;
} Order;

enum {
    ORDER_MAX_SYLLABLES = 3,
    MOST_CELLS_OF_AN_ORDER = 4, /* taken or given */
};

/* The length of the order that starts with this syllable. */
static inline unsigned order_length(uint8_t first_syllable)
{
    return first_syllable >= 0x80 ? 3 : 1U + (first_syllable >> 6);
}

/* Whether the order that starts at a syllable of `word` runs on into the next word. */
static inline bool order_runs_on(Word word, unsigned syllable)
{
    return syllable + order_length(word_syllable(word, syllable)) > SYLLABLES_PER_WORD;
}

static inline unsigned order_syllables(OrderKind kind)
{
    return order_length((uint8_t)(order_table[kind].code >> 16));
}

/* `code` is three syllables, the first in the top 8 of 24 bits. Those after the order are ignored.
 */
Order order_decode(uint32_t code);

/* The same, with no search of the order table if the order is of the `likely` kind. */
Order order_decode_likely(uint32_t code, OrderKind likely);

/* The order that starts at a syllable of `word` and may run on into `next`, with zeros after it. */
static inline uint32_t order_code_at(Word word, Word next, unsigned syllable)
{
    static const uint32_t in_order[] = {0xFF0000, 0xFFFF00, 0xFFFFFF, 0xFFFFFF};
    const uint64_t eight_syllables = word << 16 | next >> 32;
    const uint64_t from_first = eight_syllables << 8 * syllable;
    return (uint32_t)(from_first >> 40) & in_order[from_first >> 62];
}

/* Decodes the order that starts at a syllable of `word` and may run on into `next`. */
Order order_decode_at(Word word, Word next, unsigned syllable);

/* The inverse of order_decode, with zeros after the order. Operands are cut to their fields. */
uint32_t order_encode(const Order *order);
