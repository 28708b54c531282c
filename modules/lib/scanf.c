/* Formatted input, from a stream or from a string. */
#include "console.h"

#include <ctype.h>
#include <limits.h>
#include <stdio.h>

typedef enum {
    MATCHED,
    MISMATCHED,
    EXHAUSTED,
} Outcome;

static FILE *file;       /* NULL once it has ended, so that a user need say so only once */
static const char *text; /* NULL if the input is the file */
static int width;        /* that is left of the present field */

static int peek(void)
{
    if (width == 0)
        return EOF;
    if (text != NULL)
        return *text != '\0' ? *text : EOF;
    const int c = ungetc(fgetc(file), file);
    if (c == EOF)
        file = NULL;
    return c;
}

static int take(void)
{
    width--;
    return text == NULL ? fgetc(file) : *text++;
}

static int take_if(int wanted)
{
    return peek() == wanted && take() == wanted;
}

static void skip_spaces(void)
{
    width = INT_MAX;
    while (isspace(peek()))
        take();
}

/* With a base of 0, the number's own prefix chooses, as in C source. */
static Outcome scan_number(int base, int *to)
{
    const int is_negative = !take_if('+') && take_if('-');
    int has_digits = take_if('0');
    if (has_digits && (base == 0 || base == 16) && (take_if('x') || take_if('X')))
        base = 16;
    else if (base == 0)
        base = has_digits ? 8 : 10;

    unsigned number = 0;
    for (; __digit_value(peek()) < base; has_digits = 1)
        number = number * (unsigned)base + (unsigned)__digit_value(take());
    if (has_digits && to != NULL)
        *to = (int)(is_negative ? -number : number);
    return has_digits ? MATCHED : MISMATCHED;
}

static Outcome scan_characters(int is_word, char *to)
{
    while (peek() != EOF && !(is_word && isspace(peek()))) {
        const char c = (char)take();
        if (to != NULL)
            *to++ = c;
    }
    if (is_word && to != NULL)
        *to = '\0';
    return MATCHED;
}

/* A limit of 0 is none. */
static Outcome convert(int kind, int limit, void *to)
{
    if (kind != 'c')
        skip_spaces();
    width = limit > 0 ? limit : kind == 'c' ? 1 : INT_MAX;
    if (peek() == EOF)
        return EXHAUSTED;
    switch (kind) {
    case 'd':
    case 'u':
        return scan_number(10, to);
    case 'i':
        return scan_number(0, to);
    case 'o':
        return scan_number(8, to);
    case 'x':
    case 'X':
        return scan_number(16, to);
    case 'c':
    case 's':
        return scan_characters(kind == 's', to);
    default:
        return kind == '%' && take_if('%') ? MATCHED : MISMATCHED;
    }
}

static Outcome match(int c)
{
    width = INT_MAX;
    if (isspace(c))
        skip_spaces();
    else if (!take_if(c))
        return peek() == EOF ? EXHAUSTED : MISMATCHED;
    return MATCHED;
}

static int scan(FILE *stream, const char *string, const char *format, va_list arguments)
{
    file = stream;
    text = string;
    int count = 0;
    Outcome outcome = MATCHED;
    for (; outcome == MATCHED && *format != '\0'; format++) {
        if (*format != '%') {
            outcome = match(*format);
            continue;
        }
        const int is_kept = *++format != '*' && *format != '%';
        int limit = 0;
        for (format += *format == '*'; isdigit(*format); format++)
            limit = 10 * limit + *format - '0';
        while (*format == 'h' || *format == 'l' || *format == 'z')
            format++;
        outcome = convert(*format, limit, is_kept ? va_arg(arguments, void *) : NULL);
        count += is_kept && outcome == MATCHED;
    }
    return outcome == EXHAUSTED && count == 0 ? EOF : count;
}

int scanf(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const int count = scan(stdin, NULL, format, arguments);
    va_end(arguments);
    return count;
}

int fscanf(FILE *stream, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const int count = scan(stream, NULL, format, arguments);
    va_end(arguments);
    return count;
}

int sscanf(const char *input, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const int count = scan(NULL, input, format, arguments);
    va_end(arguments);
    return count;
}
