/* Text: taking a typed line apart, and putting an answer together.
 *
 * What is said goes to the selected line, and is held until it is sent. What is said to the console
 * stays until OPERATOR is given it, so a row for the console must fit in CONSOLE_WORDS. */
#include "modules/command/command.h"

enum {
    CHARACTER_BITS = 8,
    FIRST_CHARACTER_SHIFT = 40,
    LARGEST_NUMBER = 99999999,
};

char typed[TYPED_CHARACTERS + 1];
char *cursor;
int line_number;
Line *line;

static char said[PRINT_LIMIT];
static int length;

void select_line(int number)
{
    line_number = number;
    line = &lines[number];
    length = 0;
}

/* The multiplexor passes over the closing zero, which saves a transfer from being empty. */
void send(LineAction action)
{
    said[length] = 0;
    if (line_number != CONSOLE)
        out(OUT_WRITE_LINES, line_number + action, (int)said, length + 1);
    length = 0;
}

void send_to_client(int address)
{
    said[length] = 0;
    store(address, said, length + 1);
    length = 0;
}

void say_character(int character)
{
    if (length == PRINT_LIMIT - 1)
        send(LINE_PRINT);
    said[length++] = character;
}

/* Says at most `words` words of packed text, and gives the number of characters. */
static int say_words(const int *packed, int words)
{
    int count = 0;
    for (; words > 0; words--) {
        unsigned word = *packed++;
        const int is_last = (word & 0xFF) == 0;
        for (; word >> FIRST_CHARACTER_SHIFT; word <<= CHARACTER_BITS) {
            say_character((int)(word >> FIRST_CHARACTER_SHIFT));
            count++;
        }
        if (is_last)
            break;
    }
    return count;
}

static void say_spaces(int count)
{
    for (; count > 0; count--)
        say_character(' ');
}

void say(const int *packed)
{
    say_words(packed, CORE_WORDS);
}

void say_name(const Name *name, int width)
{
    say_spaces(width - say_words(name->packed, sizeof *name));
}

/* Right-justified in `width`. */
void say_number(int number, int width)
{
    char digits[16];
    char *next = digits;
    unsigned rest = number < 0 ? -(unsigned)number : (unsigned)number;
    do {
        *next++ = (char)('0' + rest % 10);
        rest /= 10;
    } while (rest);
    if (number < 0)
        *next++ = '-';
    say_spaces(width - (int)(next - digits));
    while (next > digits)
        say_character(*--next);
}

void say_rest(void)
{
    for (const char *next = cursor; *next; next++)
        say_character(*next);
    say_character('\n');
}

static int is_space(int character)
{
    return character == ' ' || character == '\t';
}

/* Cuts the next word out of the line, and leaves the cursor at the one after. */
char *take_word(void)
{
    while (is_space(*cursor))
        cursor++;
    char *word = cursor;
    while (*cursor && !is_space(*cursor))
        cursor++;
    while (is_space(*cursor))
        *cursor++ = 0;
    return word;
}

/* Undoes take_word(). */
void put_back(const char *word)
{
    for (; cursor > word; cursor--) {
        if (!cursor[-1])
            cursor[-1] = ' ';
    }
}

/* The number that a text starts with, or 0. */
int number_in(const char *word)
{
    int number = 0;
    for (; *word >= '0' && *word <= '9' && number <= LARGEST_NUMBER; word++)
        number = number * 10 + (*word - '0');
    return number;
}

/* Fills out the last word with zeros, and does not add one of its own. */
void pack(const char *text, int *packed)
{
    while (*text) {
        unsigned word = 0;
        for (int shift = FIRST_CHARACTER_SHIFT; shift >= 0 && *text; shift -= CHARACTER_BITS)
            word |= (unsigned)(*text++ & 0xFF) << shift;
        *packed++ = (int)word;
    }
}

/* Gives at most `limit` characters, then a zero. */
void unpack(const int *packed, char *text, int limit)
{
    int shift = FIRST_CHARACTER_SHIFT;
    for (; limit > 0; limit--) {
        *text = (char)((unsigned)*packed >> shift & 0xFF);
        if (!*text)
            break;
        text++;
        shift -= CHARACTER_BITS;
        if (shift < 0) {
            shift = FIRST_CHARACTER_SHIFT;
            packed++;
        }
    }
    *text = 0;
}

/* Gives 0 if the word is not a plain name: up to NAME_CHARACTERS letters, digits and -_. */
int pack_name(const char *word, Name *name)
{
    char folded[NAME_CHARACTERS + 1];
    int count = 0;
    name->packed[0] = name->packed[1] = 0;
    for (; *word; word++) {
        const int upper = *word >= 'a' && *word <= 'z' ? *word - ('a' - 'A') : *word;
        const int is_plain = (upper >= 'A' && upper <= 'Z') || (upper >= '0' && upper <= '9') ||
                             upper == '-' || upper == '_' || upper == '.';
        if (!is_plain || count == NAME_CHARACTERS)
            return 0;
        folded[count++] = (char)upper;
    }
    folded[count] = 0;
    pack(folded, name->packed);
    return count;
}

int same_name(const Name *one, const Name *other)
{
    return one->packed[0] == other->packed[0] && one->packed[1] == other->packed[1];
}

int has_said(void)
{
    return length > 0;
}
