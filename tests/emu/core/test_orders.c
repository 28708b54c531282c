/* The order table, and its encoder and decoder. */
#include "emu/base/random.h"
#include "emu/core/orders.h"
#include "tests/support/test.h"

static uint32_t own_syllables(uint32_t code)
{
    const unsigned unused = 8 * (ORDER_MAX_SYLLABLES - order_length((uint8_t)(code >> 16)));
    return code >> unused << unused;
}

TEST(every_order_decodes_to_itself_whatever_its_operands)
{
    Random random = random_seeded(1, 0);
    for (unsigned turn = 0; turn < 20 * ORDER_KINDS; turn++) {
        const Order order = {.kind = 1 + turn % (ORDER_KINDS - 1),
                             .q = (uint8_t)random_bits(&random),
                             .k = (uint8_t)random_bits(&random),
                             .unready = random_bits(&random) % 2,
                             .target = (Link)random_bits(&random),
                             .value = (int32_t)random_between(&random, -32768, 32767)};
        const uint32_t code = order_encode(&order);
        const Order decoded = order_decode(code | order_table[order.kind].ignored);
        if (decoded.kind != order.kind || order_encode(&decoded) != code ||
            own_syllables(code) != code)
            ck_abort_msg("%s, encoded as #%08o, decodes as %s", order_table[order.kind].spelling,
                         code, order_table[decoded.kind].spelling);
    }
}

TEST(decoding_loses_only_bits_that_the_hardware_ignores)
{
    for (uint32_t code = 0x000055; code <= 0xFFFFFF; code += 0x100) {
        const Order order = order_decode(code);
        const uint32_t kept = own_syllables(code) & ~order_table[order.kind].ignored;
        if (order.kind != ORDER_INVALID && order_encode(&order) != kept)
            ck_abort_msg("#%08o comes back as #%08o", code, order_encode(&order));
    }
}

/* Otherwise order_decode_likely would depend on its guess. */
TEST(no_pattern_fits_two_rows)
{
    uint32_t fixed[ORDER_KINDS] = {0};
    for (OrderKind a = ORDER_INVALID + 1; a < ORDER_KINDS; a++) {
        const Order all_ones = {a, 0, 15, 15, true, UINT16_MAX, -1};
        const uint32_t operands = order_encode(&all_ones) ^ order_encode(&(Order){.kind = a});
        fixed[a] = ~(operands | order_table[a].ignored);
        for (OrderKind b = ORDER_INVALID + 1; b < a; b++) {
            if (((order_table[a].code ^ order_table[b].code) & fixed[a] & fixed[b]) == 0)
                ck_abort_msg("%s has a code of %s", order_table[a].spelling,
                             order_table[b].spelling);
        }
    }
}

TEST(operands_lie_where_the_hardware_has_them)
{
    ck_assert_uint_eq(order_encode(&(Order){.kind = ORDER_J, .target = link_to(0x1234, 5)}),
                      0x8DB234);
    ck_assert_uint_eq(order_encode(&(Order){.kind = ORDER_STORE_Q, .q = 9, .value = 0x5ABC}),
                      0xEB9ABC);
    ck_assert_uint_eq(order_encode(&(Order){.kind = ORDER_FETCH_MM, .k = 1, .q = 2}), 0x402100);
    ck_assert_uint_eq(order_encode(&(Order){.kind = ORDER_COPY_Q, .k = 1, .q = 2}), 0x6F1200);
    ck_assert_uint_eq(order_encode(&(Order){.kind = ORDER_SHL, .value = -1}), 0x74FF00);
    ck_assert_uint_eq(order_encode(&(Order){.kind = ORDER_EXIT, .value = 1}), 0x80F000);
    ck_assert_uint_eq(order_encode(&(Order){.kind = ORDER_EXIT, .value = 2}), 0x82F001);
}

/* ee9's errata for V2: these two were once guessed wrongly. */
TEST(pmg_and_pmh_have_the_codes_of_the_native_compiler)
{
    ck_assert_int_eq(order_decode(0x521400).kind, ORDER_PMG);
    ck_assert_int_eq(order_decode(0x581200).kind, ORDER_PMH);
}

TEST(an_order_may_run_on_into_the_next_word)
{
    const Order order = order_decode_at(0xC4, 0xFFFE00000000, 5);
    ck_assert_int_eq(order.kind, ORDER_SET);
    ck_assert_int_eq(order.value, -2);
}

TEST(every_order_takes_some_time)
{
    for (OrderKind kind = ORDER_INVALID; kind < ORDER_KINDS; kind++)
        ck_assert_uint_ge(order_table[kind].ac_us, 1);
}
