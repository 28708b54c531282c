/* Formatted output. One call is in progress at a time, so its state is kept here. */
#include <stdbool.h>
#include <stdio.h>

enum {
    MOST_DIGITS = 16, /* of a word, in octal */
    UNLIMITED = 32768,
};

static FILE *file = stdout;
static char *string; /* NULL when printing on the file */
static int room;     /* for characters in it */
static int count;

static va_list arguments_left;
static const char *next; /* in the format */

static struct {
    bool to_left, with_zeros, shows_base;
    int sign, letter; /* before the digits: "0x" takes both */
    int width;
    int precision; /* negative if there is none */
} field;

static void put(int c)
{
    if (string == NULL)
        fputc(c, file);
    else if (count < room)
        string[count] = (char)c;
    count++;
}

static void repeat(int c, int times)
{
    while (times-- > 0)
        put(c);
}

static int room_for_digits(void)
{
    return field.width - (field.sign != '\0') - (field.letter != '\0');
}

static void put_field(int zeros, const char *text, int length)
{
    const int spaces = room_for_digits() - length - zeros;
    if (!field.to_left)
        repeat(' ', spaces);
    if (field.sign != '\0')
        put(field.sign);
    if (field.letter != '\0')
        put(field.letter);
    repeat('0', zeros);
    while (length-- > 0)
        put(*text++);
    if (field.to_left)
        repeat(' ', spaces);
}

static void put_number(unsigned number, unsigned radix, int ten)
{
    char digits[MOST_DIGITS];
    int length = 0;
    for (; number != 0; number /= radix) {
        const int digit = (int)(number % radix);
        digits[MOST_DIGITS - ++length] = (char)(digit < 10 ? '0' + digit : ten + digit - 10);
    }

    int least = field.precision < 0 ? 1 : field.precision;
    if (field.precision < 0 && field.with_zeros && !field.to_left && room_for_digits() > 1)
        least = room_for_digits();
    if (field.shows_base && radix == 8 && least <= length)
        least = length + 1;
    put_field(least > length ? least - length : 0, digits + MOST_DIGITS - length, length);
}

static int read_count(void)
{
    if (*next == '*') {
        next++;
        return va_arg(arguments_left, int);
    }
    int number = 0;
    while (*next >= '0' && *next <= '9')
        number = 10 * number + *next++ - '0';
    return number;
}

static void read_field(void)
{
    field.to_left = field.with_zeros = field.shows_base = false;
    field.sign = field.letter = '\0';
    for (;; next++) {
        if (*next == '-')
            field.to_left = true;
        else if (*next == '0')
            field.with_zeros = true;
        else if (*next == '#')
            field.shows_base = true;
        else if (*next == '+' || *next == ' ')
            field.sign |= *next; /* the code of a plus includes that of a space */
        else
            break;
    }
    field.width = read_count();
    if (field.width < 0) {
        field.to_left = true;
        field.width = -field.width;
    }
    field.precision = -1;
    if (*next == '.') {
        next++;
        field.precision = read_count();
    }
    while (*next == 'l' || *next == 'h' || *next == 'z')
        next++;
}

static void convert(int kind)
{
    const int value = va_arg(arguments_left, int);
    if (kind == 'd' || kind == 'i') {
        if (value < 0)
            field.sign = '-';
        put_number(value < 0 ? -(unsigned)value : (unsigned)value, 10, 0);
        return;
    }

    field.sign = '\0';
    if (kind == 'c') {
        const char c = (char)value;
        put_field(0, &c, 1);
    } else if (kind == 's') {
        const char *text = (const char *)value;
        int length = 0;
        while (length != field.precision && text[length] != '\0')
            length++;
        put_field(0, text, length);
    } else if (kind == 'x' || kind == 'X') {
        if (field.shows_base && value != 0) {
            field.sign = '0';
            field.letter = kind;
        }
        put_number((unsigned)value, 16, kind - ('X' - 'A'));
    } else {
        put_number((unsigned)value, kind == 'o' ? 8 : 10, 0);
    }
}

static int format_all(char *to, const char *format, va_list arguments)
{
    string = to;
    count = 0;
    va_copy(arguments_left, arguments);
    for (next = format; *next != '\0'; next++) {
        if (*next != '%' || *++next == '%') {
            put(*next);
            continue;
        }
        read_field();
        if (*next == '\0')
            break;
        convert(*next);
    }
    va_end(arguments_left);
    return count;
}

int vprintf(const char *format, va_list arguments)
{
    return format_all(NULL, format, arguments);
}

int vfprintf(FILE *stream, const char *format, va_list arguments)
{
    file = stream;
    format_all(NULL, format, arguments);
    file = stdout;
    return ferror(stream) ? EOF : count;
}

int vsnprintf(char *text, size_t size, const char *format, va_list arguments)
{
    char nowhere;
    if (size == 0) {
        text = &nowhere;
        size = 1;
    }
    room = size < UNLIMITED ? (int)size - 1 : UNLIMITED;
    format_all(text, format, arguments);
    text[count < room ? count : room] = '\0';
    return count;
}

int printf(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const int length = format_all(NULL, format, arguments);
    va_end(arguments);
    return length;
}

int fprintf(FILE *stream, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const int length = vfprintf(stream, format, arguments);
    va_end(arguments);
    return length;
}

int sprintf(char *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(text, UNLIMITED, format, arguments);
    va_end(arguments);
    return length;
}

int snprintf(char *text, size_t size, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return length;
}
