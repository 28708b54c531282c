/* Encoding and decoding orders by the order table. */
#include "emu/core/orders.h"

const OrderInfo order_table[ORDER_KINDS] = {
    [ORDER_INVALID] = {.spelling = "?", .code = 0x200000, .ac_us = 1},
#define ORDER(name, spelling, form, code, ignored, takes, gives, ac, mc, jump, trait, family)      \
    [ORDER_##name] = {spelling, FORM_##form, code, ignored,       takes,          gives,           \
                      ac,       mc,          jump, TRAIT_##trait, FAMILY_##family},
#include "emu/core/order_table.h"
#undef ORDER
};

/* The bits that hold the operands of each form. */
enum {
    OPERANDS_PLAIN = 0,
    OPERANDS_Q = 0x00F000,
    OPERANDS_QK = 0x00FF00,
    OPERANDS_KQ = 0x00FF00,
    OPERANDS_DEVICE = 0x00F100,
    OPERANDS_SHIFT = 0x00FE00,
    OPERANDS_CONSTANT = 0x00FFFF,
    OPERANDS_ADDRESS = 0x38FFFF,
    OPERANDS_JUMP = 0x0F0FFF,
    OPERANDS_JUMP_Q = 0x0FFFFF,
    OPERANDS_EXIT = 0x0A0FFF,

    EXIT_WHOLE_WORDS = 0x020000, /* clear if EXIT adds an odd number of halfwords */
};

/* For each kind, the bits that tell it from the others. */
static const uint32_t identifying_bits[ORDER_KINDS] = {
#define ORDER(name, spelling, form, code, ignored, ...)                                            \
    [ORDER_##name] = 0xFFFFFF & ~(OPERANDS_##form | (ignored)),
#include "emu/core/order_table.h"
#undef ORDER
};

static bool is_of_kind(uint32_t code, OrderKind kind)
{
    return (code & identifying_bits[kind]) == order_table[kind].code;
}

static OrderKind kind_of(uint32_t code, OrderKind likely)
{
    if (is_of_kind(code, likely))
        return likely;
    for (OrderKind kind = ORDER_INVALID + 1; kind < ORDER_KINDS; kind++) {
        if (is_of_kind(code, kind))
            return kind;
    }
    return ORDER_INVALID;
}

/* An address is split: its low 12 bits end the order, and the rest lie in the first syllable. */
static uint32_t address_in(uint32_t code, uint32_t high_bits)
{
    return (code >> 19 & high_bits) << 12 | (code & 0xFFF);
}

static uint32_t address_field(uint32_t address, uint32_t high_bits)
{
    return (address >> 12 & high_bits) << 19 | (address & 0xFFF);
}

static int32_t sign_extended(uint32_t field, uint32_t sign)
{
    return (int32_t)(field ^ sign) - (int32_t)sign;
}

Order order_decode_likely(uint32_t code, OrderKind likely)
{
    const unsigned length = order_length((uint8_t)(code >> 16));
    code &= 0xFFFFFFU << 8 * (ORDER_MAX_SYLLABLES - length) & 0xFFFFFF;

    Order order = {.kind = kind_of(code, likely), .syllables = (uint8_t)length};
    const uint8_t left = code >> 12 & 15;
    const uint8_t right = code >> 8 & 15;
    switch (order_table[order.kind].form) {
    case FORM_PLAIN:
        break;
    case FORM_Q:
        order.q = left;
        break;
    case FORM_QK:
        order.q = left;
        order.k = right;
        break;
    case FORM_KQ:
        order.k = left;
        order.q = right;
        break;
    case FORM_DEVICE:
        order.q = left;
        order.unready = right & 1;
        break;
    case FORM_SHIFT:
        order.value = sign_extended(code >> 9 & 0x7F, 0x40);
        break;
    case FORM_CONSTANT:
        order.value = sign_extended(code & 0xFFFF, 0x8000);
        break;
    case FORM_ADDRESS:
        order.q = left;
        order.value = (int32_t)address_in(code, 7);
        break;
    case FORM_JUMP_Q:
        order.q = left;
        /* fall through */
    case FORM_JUMP:
        order.target = link_to(address_in(code, 1), code >> 16 & 7);
        break;
    case FORM_EXIT:
        order.value = (int32_t)(2 * address_in(code, 1)) + (code & EXIT_WHOLE_WORDS ? 0 : 1);
        break;
    }
    return order;
}

Order order_decode(uint32_t code)
{
    return order_decode_likely(code, ORDER_INVALID);
}

Order order_decode_at(Word word, Word next, unsigned syllable)
{
    return order_decode(order_code_at(word, next, syllable));
}

static uint32_t operand_fields(const Order *order)
{
    const uint32_t q = order->q & 15U;
    const uint32_t k = order->k & 15U;
    const uint32_t value = (uint32_t)order->value;
    const uint32_t target =
        link_syllable(order->target) << 16 | address_field(link_word(order->target), 1);

    switch (order_table[order->kind].form) {
    case FORM_PLAIN:
        break;
    case FORM_Q:
        return q << 12;
    case FORM_QK:
        return q << 12 | k << 8;
    case FORM_KQ:
        return k << 12 | q << 8;
    case FORM_DEVICE:
        return q << 12 | (uint32_t)order->unready << 8;
    case FORM_SHIFT:
        return (value & 0x7F) << 9;
    case FORM_CONSTANT:
        return value & 0xFFFF;
    case FORM_ADDRESS:
        return q << 12 | address_field(value, 7);
    case FORM_JUMP:
        return target;
    case FORM_JUMP_Q:
        return q << 12 | target;
    case FORM_EXIT:
        return address_field(value / 2, 1) | (value % 2 ? 0 : EXIT_WHOLE_WORDS);
    }
    return 0;
}

uint32_t order_encode(const Order *order)
{
    return order_table[order->kind].code | operand_fields(order);
}
