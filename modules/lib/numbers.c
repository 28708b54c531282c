/* Numbers from text. */
#include "console.h"

#include <ctype.h>
#include <limits.h>
#include <stdbool.h>
#include <stdlib.h>

static bool is_negative, is_too_large;

int __digit_value(int c)
{
    if (isdigit(c))
        return c - '0';
    return isalpha(c) ? tolower(c) - 'a' + 10 : NO_DIGIT;
}

static unsigned read_magnitude(const char *text, char **end, int base)
{
    const char *next = text;
    while (isspace(*next))
        next++;
    is_negative = *next == '-';
    next += is_negative || *next == '+';
    if ((base == 0 || base == 16) && next[0] == '0' && tolower(next[1]) == 'x' &&
        isxdigit(next[2])) {
        next += 2;
        base = 16;
    } else if (base == 0) {
        base = *next == '0' ? 8 : 10;
    }

    unsigned number = 0;
    is_too_large = false;
    for (int digit; base <= NO_DIGIT && (digit = __digit_value(*next)) < base; text = ++next) {
        is_too_large |= number > (UINT_MAX - (unsigned)digit) / (unsigned)base;
        number = number * (unsigned)base + (unsigned)digit;
    }
    if (end != NULL)
        *end = (char *)text;
    return number;
}

long strtol(const char *text, char **end, int base)
{
    const unsigned number = read_magnitude(text, end, base);
    if (is_too_large || number > INT_MAX)
        return is_negative ? LONG_MIN : LONG_MAX;
    return is_negative ? -(long)number : (long)number;
}

unsigned long strtoul(const char *text, char **end, int base)
{
    const unsigned number = read_magnitude(text, end, base);
    if (is_too_large)
        return ULONG_MAX;
    return is_negative ? -number : number;
}
