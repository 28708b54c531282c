#include "emu/run/algol/symbols.h"

#include <stdint.h>
#include <string.h>

enum {
    SYMBOL_CAPITAL_A = 12,
    SYMBOL_SMALL_A = 38,
    SYMBOL_LIBRARY = 208,
};

typedef struct {
    const char *spelling;
    uint8_t symbol;
} Spelling;

/* Where a symbol has several spellings, the Flexowriter's comes first. A spelling comes before any
 * other that it starts with. */
static const Spelling words[] = {
    {"ALGOL", 192},
    {"and", 147},
    {"array", 72},
    {"begin", 140},
    {"boolean", 67},
    {"Boolean", 67},
    {"comment", 128},
    {"do", 214},
    {"else", 165},
    {"end", 156},
    {"eqv", 195},
    {"EXIT", 240},
    {"false", 205},
    {"for", 134},
    {"goto", 136},
    {"go to", 136},
    {"if", 133},
    {"imp", 179},
    {"integer", 66},
    {"KDF9", 176},
    {"label", 121},
    {"not", 131},
    {"or", 163},
    {"own", 143},
    {"procedure", 80},
    {"real", 65},
    {"segment", 224},
    {"step", 182},
    {"string", 122},
    {"switch", 88},
    {"then", 149},
    {"true", 221},
    {"until", 198},
    {"value", 159},
    {"while", 150},
    {"div", 145},
    {"ge", 178},
    {"gt", 194},
    {"le", 146},
    {"lt", 130},
    {"ne", 210},
    {"up", 129},
    {"library", SYMBOL_LIBRARY},
};

static const Spelling signs[] = {
    {":=", 181},
    {"_>", 178},
    {">=", 178},
    {"≥", 178},
    {"_<", 146},
    {"<=", 146},
    {"≤", 146},
    {"_[", 141},
    {"{", 141},
    {"_]", 157},
    {"}", 157},
    {"±", 210},
    {"!=", 210},
    {"#", 210},
    {"≠", 210},
    {"×", 177},
    {"*", 177},
    {"÷", 145},
    {"%", 145},
    {"º", 10},
    {"~", 10},
    {"@", 10},
    {"\\", 10},
    {"⏨", 10},
    {"^", 129},
    {"↑", 129},
    {".", 11},
    {"(", 132},
    {")", 148},
    {"[", 137},
    {"]", 153},
    {"+", 193},
    {"-", 209},
    {"/", 161},
    {",", 166},
    {":", 185},
    {";", 152},
    {"<", 130},
    {"=", 162},
    {">", 194},
    {" ", SYMBOL_SPACE},
    {"\t", SYMBOL_TAB},
    {"\n", SYMBOL_NEW_LINE},
    {"|", SYMBOL_END_MESSAGE},
    {"→", SYMBOL_END_MESSAGE},
};

/* Each of these gives the length of the word at the start of the text, or 0. */

static size_t underlined_length(const char *text, const char *word)
{
    size_t length = 0;
    for (; *word != '\0'; word++, length += 2)
        if (text[length] != '_' || text[length + 1] != *word)
            return 0;
    return length;
}

static size_t stropped_length(const char *text, const char *word)
{
    const size_t length = strlen(word);
    if ((text[0] != '!' && text[0] != '\'') || strncmp(text + 1, word, length) != 0)
        return underlined_length(text, word);
    if (text[0] == '!')
        return 1 + length;
    return text[1 + length] == '\'' ? 2 + length : 0;
}

static uint8_t take_symbol(const char **text)
{
    const char *start = *text;
    *text = g_utf8_next_char(start);
    if (g_ascii_isdigit(*start))
        return (uint8_t)(*start - '0');
    if (g_ascii_isalpha(*start))
        return (uint8_t)(g_ascii_isupper(*start) ? *start - 'A' + SYMBOL_CAPITAL_A
                                                 : *start - 'a' + SYMBOL_SMALL_A);
    for (const Spelling *sign = signs; sign < signs + G_N_ELEMENTS(signs); sign++)
        if (strncmp(start, sign->spelling, strlen(sign->spelling)) == 0) {
            *text = start + strlen(sign->spelling);
            return sign->symbol;
        }
    for (const Spelling *word = words; word < words + G_N_ELEMENTS(words); word++)
        if (stropped_length(start, word->spelling) > 0) {
            *text = start + stropped_length(start, word->spelling);
            return word->symbol;
        }
    return SYMBOL_STRING_SPACE;
}

GByteArray *symbols_from_text(const char *text)
{
    GByteArray *symbols = g_byte_array_new();
    while (*text != '\0') {
        const uint8_t symbol = take_symbol(&text);
        g_byte_array_append(symbols, &symbol, 1);
    }
    return symbols;
}

const char *algol_first_begin(const char *text)
{
    while (*text != '\0' && stropped_length(text, "begin") == 0)
        text++;
    return *text != '\0' ? text : NULL;
}

const char *algol_end_message(const char *text)
{
    while (*text != '\0' && *text != '|' && strncmp(text, "→", strlen("→")) != 0)
        text++;
    return *text != '\0' ? text : NULL;
}

bool algol_is_underlined(const char *text)
{
    const char *begin = algol_first_begin(text);
    return begin != NULL && *begin == '_';
}

static void append_underlined(GString *text, uint8_t symbol)
{
    if (symbol == SYMBOL_STRING_SPACE) {
        g_string_append_c(text, '*');
        return;
    }
    if (symbol == SYMBOL_LIBRARY) { /* Whetstone's library is built in */
        g_string_append(text, "_c_o_m_m_e_n_t ");
        return;
    }
    for (const Spelling *sign = signs; sign < signs + G_N_ELEMENTS(signs); sign++)
        if (sign->symbol == symbol) {
            g_string_append(text, sign->spelling);
            return;
        }
    const Spelling *word = words;
    while (word->symbol != symbol)
        word++;
    for (const char *letter = word->spelling; *letter != '\0'; letter++)
        g_string_append_printf(text, "_%c", *letter);
}

char *algol_underlined(const char *text)
{
    GString *underlined = g_string_new(NULL);
    bool begun = false;
    for (bool ended = false; *text != '\0' && !ended;) {
        const char *start = text;
        begun |= stropped_length(text, "begin") > 0;
        const uint8_t symbol = take_symbol(&text);
        if (g_ascii_isalnum(*start))
            g_string_append_c(underlined, *start);
        else
            append_underlined(underlined, symbol);
        ended = begun && symbol == SYMBOL_END_MESSAGE;
    }
    g_string_append(underlined, text);
    return g_string_free(underlined, FALSE);
}
