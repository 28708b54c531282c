#include "tests/fuzz/mutate.h"

typedef struct {
    size_t start, length;
} Piece;

/* From 0 to `most`. */
static size_t up_to(Random *random, size_t most)
{
    return (size_t)random_between(random, 0, (int64_t)most);
}

/* The bytes of a character beyond ASCII stay together too. */
static bool are_joined(char a, char b)
{
    return (g_ascii_isdigit(a) && g_ascii_isdigit(b)) ||
           ((g_ascii_isalpha(a) || a == '_') && (g_ascii_isalpha(b) || b == '_')) ||
           ((uint8_t)a >= 0x80 && ((uint8_t)b & 0xC0) == 0x80);
}

size_t token_length(const char *text)
{
    size_t length = 1;
    while (are_joined(text[length - 1], text[length]))
        length++;
    return length;
}

static Piece token_at(const GString *text, size_t place)
{
    while (place > 0 && are_joined(text->str[place - 1], text->str[place]))
        place--;
    return (Piece){place, place < text->len ? token_length(text->str + place) : 0};
}

static Piece any_token(const GString *text, Random *random)
{
    return token_at(text, up_to(random, text->len));
}

/* Failing one, the end of the text. */
static Piece any_number(const GString *text, Random *random)
{
    size_t place = up_to(random, text->len);
    while (place < text->len && !g_ascii_isdigit(text->str[place]))
        place++;
    return token_at(text, place);
}

static Piece any_statements(Input text, Random *random)
{
    const uint8_t ender = up_to(random, 1) ? ';' : '\n';
    size_t start = up_to(random, text.size), end = start;
    while (start > 0 && text.bytes[start - 1] != ender && text.bytes[start - 1] != '\n')
        start--;
    for (size_t left = 1 + up_to(random, 1); left > 0 && end < text.size; end++)
        left -= text.bytes[end] == ender || text.bytes[end] == '\n';
    return (Piece){start, end - start};
}

static Input input_of_string(const GString *text)
{
    return (Input){(const uint8_t *)text->str, text->len};
}

static void insert(GString *text, size_t place, const void *bytes, size_t size)
{
    g_string_insert_len(text, (gssize)place, bytes, (gssize)size);
}

static void replace(GString *text, Piece piece, const char *word)
{
    g_string_erase(text, (gssize)piece.start, (gssize)piece.length);
    insert(text, piece.start, word, strlen(word));
}

/* Next to a power of two or of ten, where the limits are. */
static char *awkward_number(Random *random)
{
    const uint64_t near = up_to(random, 2) - UINT64_C(1);
    if (up_to(random, 2) == 0) {
        g_autofree char *zeros = g_strnfill(up_to(random, up_to(random, 24)), near ? '9' : '0');
        return g_strconcat(near == UINT64_MAX ? "" : "1", zeros, NULL);
    }
    const uint64_t power = UINT64_C(1) << up_to(random, up_to(random, 1) ? 63 : 15);
    return g_strdup_printf("%s%" G_GUINT64_FORMAT, up_to(random, 7) ? "" : "-", power + near);
}

/* This makes long lists and deep nesting. */
static void repeat(GString *text, Piece piece, size_t times)
{
    g_autofree char *copy = g_memdup2(text->str + piece.start, piece.length + 1);
    while (times-- > 0)
        insert(text, piece.start, copy, piece.length);
}

void mutate_by_splicing(GString *text, Input other, Random *random)
{
    const Piece piece = any_statements(other, random);
    insert(text, any_statements(input_of_string(text), random).start, other.bytes + piece.start,
           piece.length);
}

void mutate_words(GString *text, const GPtrArray *words, Random *random)
{
    const char *word = words->pdata[up_to(random, words->len - 1)];
    const Piece token = any_token(text, random), other = any_token(text, random);
    g_autofree char *neighbour = g_strndup(text->str + other.start, other.length);
    g_autofree char *spaced = g_strconcat(word, " ", NULL);
    g_autofree char *number = awkward_number(random);
    const size_t reach = 1 + up_to(random, 7);
    const Piece phrase = {token.start, MIN(reach, text->len - token.start)};
    switch (up_to(random, 9)) {
    case 0:
        replace(text, token, word);
        break;
    case 1:
        replace(text, token, neighbour);
        break;
    case 2:
        replace(text, (Piece){token.start, 0}, word);
        break;
    case 3:
        replace(text, (Piece){token.start, 0}, spaced);
        break;
    case 4:
        replace(text, token, "");
        break;
    case 5:
        replace(text, any_statements(input_of_string(text), random), "");
        break;
    case 6:
        repeat(text, any_statements(input_of_string(text), random), 1);
        break;
    case 7:
        repeat(text, up_to(random, 1) ? token : phrase, 1U << up_to(random, up_to(random, 9)));
        break;
    default:
        replace(text, any_number(text, random), number);
    }
}

void mutate_bytes(GString *bytes, Random *random)
{
    const uint64_t bits = random_bits(random);
    if (bytes->len < 2 * sizeof bits) {
        insert(bytes, up_to(random, bytes->len), &bits, sizeof bits);
        return;
    }
    const size_t place = up_to(random, bytes->len - sizeof bits);
    const Piece piece = {place, 1 + up_to(random, sizeof bits - 1)};
    switch (up_to(random, 3)) {
    case 0:
        bytes->str[place] = (char)bits;
        break;
    case 1:
        memcpy(bytes->str + place, &bits, piece.length);
        break;
    case 2:
        replace(bytes, piece, "");
        break;
    default:
        repeat(bytes, piece, 1);
    }
}
