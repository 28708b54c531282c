/* Arithmetic on seeded operands, against the Manual's definitions. A result is checked by working
 * back from it in exact integers, so the test shares no method with what it tests. */
#include "emu/base/random.h"
#include "emu/core/floating.h"
#include "tests/emu/core/testbed.h"

enum {
    TRIALS = 20000
};

#define ONE ((Wide)WORD_SIGN) /* as a fraction */

static Word any_word(Random *random)
{
    static const int64_t edges[] = {0,
                                    1,
                                    -1,
                                    2,
                                    -2,
                                    INT64_C(1) << 46,
                                    -(INT64_C(1) << 46),
                                    (INT64_C(1) << 47) - 1,
                                    -(INT64_C(1) << 47)};
    if (random_between(random, 0, 4) == 0)
        return word_from_signed(edges[random_between(random, 0, G_N_ELEMENTS(edges) - 1)]);
    return word_from_signed((int64_t)random_bits(random) >>
                            (random_between(random, 0, 1) ? 16 : random_between(random, 16, 63)));
}

/* Standard, not zero, and within a factor of 2^20 of 1. */
static Word any_real(Random *random)
{
    const Word digits = any_word(random) & (MANTISSA_MASK >> 1);
    const Word characteristic = (Word)random_between(random, 110, 146) << MANTISSA_BITS;
    return (random_between(random, 0, 1) ? WORD_SIGN : WORD_DIGIT(9)) | characteristic | digits;
}

static void require(bool holds, const char *order, Word a, Word b, Word result)
{
    if (!holds)
        ck_abort_msg("%s on #%016" PRIo64 " and #%016" PRIo64 " gave #%016" PRIo64, order, a, b,
                     result);
}

static Wide power_of_two(int exponent)
{
    return (Wide)1 << exponent;
}

/* Whether `result` is over/under with a half rounded upwards. */
static bool is_rounded(Wide result, Wide over, Wide under)
{
    const Wide error = (under < 0 ? -2 : 2) * (result * under - over);
    const Wide size = under < 0 ? -under : under;
    return error > -size && error <= size;
}

TEST(sums_and_differences_overflow_just_when_they_do_not_fit)
{
    Random random = random_seeded(1, 0);
    for (unsigned trial = 0; trial < TRIALS; trial++) {
        const Word a = any_word(&random);
        const Word b = any_word(&random);
        bool over = false;
        bool under = false;
        const Word sum = fixed_add(a, b, &over);
        const Word difference = fixed_subtract(a, b, &under);
        require(over == (word_to_signed(sum) != word_to_signed(a) + word_to_signed(b)), "+", a, b,
                sum);
        require(under == (word_to_signed(difference) != word_to_signed(a) - word_to_signed(b)), "-",
                a, b, difference);
    }
}

TEST(products_and_quotients_are_rounded)
{
    Random random = random_seeded(2, 0);
    for (unsigned trial = 0; trial < TRIALS; trial++) {
        const Word a = any_word(&random);
        const Word b = any_word(&random);
        const Wide x = word_to_signed(a);
        const Wide y = word_to_signed(b);
        bool overflow = false;
        const Word product = fixed_round(fixed_product(a, b), &overflow);
        require(a == WORD_SIGN && b == WORD_SIGN
                    ? overflow
                    : !overflow && is_rounded(word_to_signed(product), x * y, ONE),
                "×", a, b, product);

        overflow = false;
        const Word quotient = fixed_divide(x * ONE, b, &overflow);
        const bool fits = y != 0 && (x * x < y * y || x == -y);
        require(fits ? !overflow && is_rounded(word_to_signed(quotient), x * ONE, y) : overflow,
                "÷", a, b, quotient);
    }
}

TEST(remainders_lie_where_the_manual_says)
{
    Random random = random_seeded(3, 0);
    for (unsigned trial = 0; trial < TRIALS; trial++) {
        const Word a = any_word(&random) | 1;
        const Word b = any_word(&random);
        const Wide y = word_to_signed(b);
        bool overflow = false;
        Division got = fixed_divide_integers(a, b, &overflow);
        Wide rest = word_to_signed(got.remainder);
        require(y == 0
                    ? overflow
                    : !overflow && word_to_signed(got.quotient) * y + rest == word_to_signed(a) &&
                          rest * y >= 0 && rest * rest < y * y,
                "÷I", a, b, got.quotient);

        /* A dividend is made from a known quotient and remainder. */
        const int64_t divisor = word_to_signed(b);
        if (divisor == 0)
            continue;
        rest = divisor > 0 ? random_between(&random, 0, divisor - 1)
                           : random_between(&random, divisor, -1);
        got = fixed_divide_with_remainder(word_to_signed(a) * y + rest, b, &overflow);
        require(!overflow && got.quotient == a && word_to_signed(got.remainder) == rest, "÷R", a, b,
                got.quotient);
    }
}

TEST(a_long_shift_is_so_many_short_ones)
{
    Random random = random_seeded(4, 0);
    for (unsigned trial = 0; trial < TRIALS / 10; trial++) {
        const Pair start = {any_word(&random), any_word(&random) & FRACTION_MASK};
        const int places = (int)random_between(&random, -128, 127);
        Wide value = pair_to_wide(start);
        bool spilt = false;
        for (int i = 0; i > places; i--)
            value = (value - (value & 1)) / 2;
        for (int i = 0; i < places; i++) {
            value *= 2;
            if (value < -ONE * ONE || value >= ONE * ONE) {
                value += (value < 0 ? 2 : -2) * ONE * ONE;
                spilt = true;
            }
        }
        bool overflow = false;
        const Pair got = shift_arithmetic_double(start, places, &overflow);
        require(pair_to_wide(got) == value && overflow == spilt, "SHAD", start.high,
                word_from_signed(places), got.high);
    }
}

TEST(a_single_length_shift_rounds_going_down_and_overflows_going_up)
{
    Random random = random_seeded(5, 0);
    for (unsigned trial = 0; trial < TRIALS; trial++) {
        const Word a = any_word(&random);
        const int places = (int)random_between(&random, -64, 63);
        bool overflow = false;
        const Word got = shift_arithmetic(a, places, &overflow);
        const Wide exact = word_to_signed(a) * power_of_two(places < 0 ? 0 : places);
        require(places < 0
                    ? !overflow && is_rounded(word_to_signed(got), exact, power_of_two(-places))
                    : got == ((Word)exact & WORD_MASK) &&
                          overflow == (word_to_signed(got) != exact),
                "SHA", a, word_from_signed(places), got);
    }
}

TEST(radix_conversion_goes_there_and_back)
{
    Random random = random_seeded(6, 0);
    for (unsigned trial = 0; trial < TRIALS / 10; trial++) {
        Word radixes = 0;
        int64_t range = 1;
        for (unsigned i = 0; i < CHARACTERS_PER_WORD; i++) {
            const int64_t radix = random_between(&random, 1, 31);
            radixes = radixes << 6 | (Word)radix;
            range *= radix;
        }
        const Word value = (Word)random_between(&random, 0, 2 * range - 1);
        bool overflow = false;
        const Word digits = fixed_from_binary(value, radixes, &overflow);
        require(fixed_to_binary(digits, radixes) == value % (Word)range &&
                    overflow == (value >= (Word)range),
                "FRB", radixes, value, digits);
    }
}

TEST(frb_divides_exactly_by_every_radix_however_large_the_word)
{
    for (Word radix = 1; radix < 64; radix++) {
        for (Word value = WORD_MASK - 2 * radix; value <= WORD_MASK; value++) {
            bool overflow = false;
            const Word radixes = 07700 | radix;
            const Word digits = fixed_from_binary(value, radixes, &overflow);
            require(digits == (value / radix % 077 << 6 | value % radix), "FRB", radixes, value,
                    digits);
        }
    }
}

static bool is_standard(Word real)
{
    return real == 0 || word_is_negative(real) != ((real & WORD_DIGIT(9)) != 0);
}

/* The power of two that a real's mantissa counts. */
static int unit_of(Word real)
{
    return float_characteristic(real) - CHARACTERISTIC_BIAS - MANTISSA_BITS;
}

/* Whether mantissa × 2^unit is (over / under) × 2^exponent, rounded. */
static bool rounds_to(Wide mantissa, int unit, Wide over, Wide under, int exponent)
{
    return is_rounded(mantissa, over * power_of_two(MAX(exponent - unit, 0)),
                      under * power_of_two(MAX(unit - exponent, 0)));
}

/* A fraction of -1 may also have been rounded as -1/2, where the places are twice as large. */
static bool is_nearest_real(Word real, Wide over, Wide under, int exponent)
{
    if (real == 0 || over == 0)
        return real == 0 && over == 0;
    const Wide mantissa = float_mantissa(real);
    if (mantissa == -power_of_two(MANTISSA_BITS) &&
        rounds_to(mantissa / 2, unit_of(real) + 1, over, under, exponent))
        return true;
    return is_standard(real) && rounds_to(mantissa, unit_of(real), over, under, exponent);
}

TEST(floating_results_are_the_nearest_standard_numbers)
{
    Random random = random_seeded(7, 0);
    for (unsigned trial = 0; trial < TRIALS; trial++) {
        const Word a = any_real(&random);
        const Word b = any_real(&random);
        const int unit = MIN(unit_of(a), unit_of(b));
        const Wide x = float_mantissa(a) * power_of_two(unit_of(a) - unit);
        const Wide y = float_mantissa(b) * power_of_two(unit_of(b) - unit);
        bool overflow = false;

        Word got = float_sum(a, +1, b, &overflow);
        require(is_nearest_real(got, x + y, 1, unit), "+F", a, b, got);
        got = float_sum(a, -1, b, &overflow);
        require(is_nearest_real(got, x - y, 1, unit), "-F", a, b, got);
        got = float_multiply(a, b, &overflow);
        require(is_nearest_real(got, (Wide)float_mantissa(a) * float_mantissa(b), 1,
                                unit_of(a) + unit_of(b)),
                "×F", a, b, got);
        got = float_divide((Pair){a, 0}, b, &overflow);
        require(is_nearest_real(got, float_mantissa(a), float_mantissa(b), unit_of(a) - unit_of(b)),
                "÷F", a, b, got);
        got = sign_of_difference(float_rank(a), float_rank(b));
        require(word_to_signed(got) == (x > y) - (x < y) && !overflow, "SIGNF", a, b, got);
    }
}

/* Whether `pair` is exactly value × 2^exponent, and well formed. */
static bool is_exactly(Pair pair, Wide value, int exponent)
{
    if (value == 0 || pair.high == 0)
        return value == 0 && pair.high == 0 && pair.low == 0;
    const Wide mantissa =
        float_mantissa(pair.high) * power_of_two(MANTISSA_BITS) + (pair.low & MANTISSA_MASK);
    const int up = exponent - unit_of(pair.low);
    return is_standard(pair.high) && unit_of(pair.low) == unit_of(pair.high) - MANTISSA_BITS &&
           (up >= 0 ? mantissa == value * power_of_two(up) : mantissa * power_of_two(-up) == value);
}

TEST(double_length_products_and_sums_of_single_numbers_are_exact)
{
    Random random = random_seeded(8, 0);
    for (unsigned trial = 0; trial < TRIALS; trial++) {
        const Word a = any_real(&random);
        const Word b = any_real(&random);
        const int unit = MIN(unit_of(a), unit_of(b));
        const Wide x = float_mantissa(a) * power_of_two(unit_of(a) - unit);
        const Wide y = float_mantissa(b) * power_of_two(unit_of(b) - unit);
        bool overflow = false;

        const Pair product = double_product(a, b, &overflow);
        require(is_exactly(product, (Wide)float_mantissa(a) * float_mantissa(b),
                           unit_of(a) + unit_of(b)),
                "×DF", a, b, product.high);
        const Pair difference = double_sum((Pair){a, 0}, -1, (Pair){b, 0}, &overflow);
        require(is_exactly(difference, x - y, unit), "-DF", a, b, difference.high);
        const Word quotient = float_divide(product, b, &overflow);
        require(quotient == a && !overflow, "×DF; ÷DF", a, b, quotient);
    }
}

/* Mostly standard, with any characteristic. */
static Word real_of_any_size(Random *random)
{
    const Word size = (Word)random_between(random, 0, CHARACTERISTIC_MAX) << MANTISSA_BITS;
    return random_between(random, 0, 9) == 0 ? any_word(random) : any_real(random) ^ size;
}

TEST(accumulating_is_multiplying_and_then_adding)
{
    Random random = random_seeded(9, 0);
    for (unsigned trial = 0; trial < 10 * TRIALS; trial++) {
        const Word a = real_of_any_size(&random);
        const Word b = real_of_any_size(&random);
        bool in_steps = false;
        const Pair product = double_product(a, b, &in_steps);
        bool at_once = false;
        Pair sum = {real_of_any_size(&random), any_word(&random) & FRACTION_MASK};
        if (trial % 4 == 0)
            sum.high = float_standardise(-1, product.high, &(bool){false});

        const Pair expected = double_sum(sum, +1, product, &in_steps);
        const Pair result = double_accumulate(sum, a, b, &at_once);
        require(result.high == expected.high && result.low == expected.low && at_once == in_steps,
                "×+F", a, b, result.high);
    }
}

TEST(a_real_that_is_too_large_overflows_and_one_too_small_vanishes)
{
    const Word largest = 03777777777777777;
    const Word smallest = 00004000000000000;
    bool overflow = false;
    assert_word(float_multiply(smallest, smallest, &overflow), 0);
    assert_word(double_product(smallest, smallest, &overflow).high, 0);
    assert_word(float_sum(largest, +1, smallest, &overflow), largest);
    ck_assert(!overflow);
    float_sum(largest, +1, largest, &overflow);
    ck_assert(overflow);
}
