/* The slower parts of fixed-point arithmetic: long shifts, division and radix conversion. */
#include "emu/core/fixed.h"

enum {
    DOUBLE_BITS = 2 * FRACTION_BITS + 1
};

Pair shift_arithmetic_double(Pair pair, int places, bool *overflow)
{
    if (places == 0)
        return pair;

    const Wide value = pair_to_wide(pair);
    if (places < 0)
        return pair_result(value >> (places < -DOUBLE_BITS ? DOUBLE_BITS : -places), overflow);

    const int left = places < DOUBLE_BITS ? places : DOUBLE_BITS;
    const UnsignedWide shifted = (UnsignedWide)value << left;
    const Pair result = {(Word)(shifted >> FRACTION_BITS) & WORD_MASK,
                         (Word)shifted & FRACTION_MASK};
    if (pair_to_wide(result) >> left != value)
        *overflow = true;
    return result;
}

static Wide divide_downwards(Wide dividend, int64_t divisor)
{
    const Wide quotient = dividend / divisor;
    const bool rounded_up = (dividend < 0) != (divisor < 0) && quotient * divisor != dividend;
    return quotient - rounded_up;
}

Word fixed_divide(Wide dividend, Word divisor, bool *overflow)
{
    if (divisor != 0) {
        const Wide quotient = (divide_downwards(2 * dividend, word_to_signed(divisor)) + 1) >> 1;
        if (fits_a_word(quotient))
            return (Word)quotient & WORD_MASK;
    }
    *overflow = true;
    return (Word)(dividend >> FRACTION_BITS) & WORD_MASK;
}

Division fixed_divide_integers(Word dividend, Word divisor, bool *overflow)
{
    if (divisor == 0) {
        *overflow = true;
        return (Division){dividend, 0};
    }
    const int64_t by = word_to_signed(divisor);
    int64_t quotient = word_to_signed(dividend) / by;
    int64_t remainder = word_to_signed(dividend) % by;
    if (remainder != 0 && (remainder < 0) != (by < 0)) {
        quotient--;
        remainder += by;
    }
    return (Division){fixed_result(quotient, overflow), word_from_signed(remainder)};
}

/* Manual 12.3: for a divisor a, 0 <= r < a if a is positive, and a <= r < 0 if it is negative. */
Division fixed_divide_with_remainder(Wide dividend, Word divisor, bool *overflow)
{
    if (divisor == 0) {
        *overflow = true;
        return (Division){(Word)(dividend >> FRACTION_BITS) & WORD_MASK, 0};
    }
    const int64_t by = word_to_signed(divisor);
    const Wide quotient = divide_downwards(by < 0 ? dividend + 1 : dividend, by);
    if (!fits_a_word(quotient))
        *overflow = true;
    return (Division){(Word)quotient & WORD_MASK, (Word)(dividend - quotient * by) & WORD_MASK};
}

Word fixed_to_binary(Word digits, Word radixes)
{
    Word value = 0;
    for (unsigned i = 0; i < CHARACTERS_PER_WORD; i++)
        value = value * word_character(radixes, i) + word_character(digits, i);
    return value & WORD_MASK;
}

/* 2^63 / n, rounded up, for n and for the seven that follow it. */
#define INVERSE(n) (INT64_MAX / (n) + UINT64_C(1))
#define INVERSES(n)                                                                                \
    INVERSE(n), INVERSE((n) + 1), INVERSE((n) + 2), INVERSE((n) + 3), INVERSE((n) + 4),            \
        INVERSE((n) + 5), INVERSE((n) + 6), INVERSE((n) + 7)

/* Hosts multiply several times as fast as they divide. The result is exact, since the error in the
 * inverse, times a word, is far less than 2^63 / radix. */
static Word divide_by_radix(Word value, unsigned radix)
{
    static const uint64_t inverses[] = {0,
                                        INVERSES(1),
                                        INVERSES(9),
                                        INVERSES(17),
                                        INVERSES(25),
                                        INVERSES(33),
                                        INVERSES(41),
                                        INVERSES(49),
                                        INVERSES(57)};
    return (Word)((UnsignedWide)(2 * value) * inverses[radix] >> 64);
}

Word fixed_from_binary(Word value, Word radixes, bool *overflow)
{
    Word digits = 0;
    for (unsigned place = 0; place < CHARACTERS_PER_WORD && value != 0; place++) {
        const unsigned radix = radixes >> 6 * place & 077;
        if (radix != 0) {
            const Word quotient = divide_by_radix(value, radix);
            digits |= (value - quotient * radix) << 6 * place;
            value = quotient;
        } else {
            *overflow = true;
        }
    }
    if (value != 0)
        *overflow = true;
    return digits;
}
