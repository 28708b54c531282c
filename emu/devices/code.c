#include "emu/devices/code.h"

#include "emu/base/text.h"

enum {
    CHANNEL_5 = 0x10,
    CHANNEL_8 = 0x80,
};

/* Each row holds the 8 codes that share a first octal digit. */
static const gunichar *const alphabets[] = {
    [ALPHABET_NORMAL] = U" \"\n\f\t#ßñ"
                        "&?!%'$~/"
                        "01234567"
                        "89_º;+-."
                        "@ABCDEFG"
                        "HIJKLMNO"
                        "PQRSTUVW"
                        "XYZ{}|\\Ø",
    [ALPHABET_SHIFTED] = U" \"\n\f\t#ßñ"
                         "&?!%'$~:"
                         "^[]<>=×÷"
                         "()_£;±*,"
                         "@abcdefg"
                         "hijklmno"
                         "pqrstuvw"
                         "xyz{}|\\Ø",
    [ALPHABET_PRINTER] = U" \0\n\f\0\0%'"
                         ":=()£*,/"
                         "01234567"
                         "89\0º;+-."
                         "\0ABCDEFG"
                         "HIJKLMNO"
                         "PQRSTUVW"
                         "XYZ\0\0\0\0\0",
    [ALPHABET_CARD] = U" \"®©¬#%'"
                      ":=()£*,/"
                      "01234567"
                      "89_º;+-."
                      "@ABCDEFG"
                      "HIJKLMNO"
                      "PQRSTUVW"
                      "XYZ{}|\\Ø",
};

uint8_t code_glyph(Alphabet alphabet, unsigned code)
{
    return (uint8_t)alphabets[alphabet][code % CODE_COUNT];
}

gunichar code_in_latin1(gunichar glyph)
{
    switch (glyph) {
    case U'↑':
        return '^';
    case U'→':
        return '|';
    case U'≠':
        return U'±';
    case U'⏨':
        return U'º';
    default:
        return glyph >= U'\u00A0' ? text_plain_sign(glyph) : glyph;
    }
}

int code_of(Alphabet alphabet, gunichar glyph)
{
    glyph = code_in_latin1(glyph);
    for (int code = 0; code < CODE_COUNT && glyph != 0; code++)
        if (alphabets[alphabet][code] == glyph)
            return code;
    return CODE_NONE;
}

unsigned code_of_stored(uint8_t glyph)
{
    /* Whole discs pass through here, so the search is done once for each glyph. */
    static uint8_t codes[UINT8_MAX + 1];
    static gsize ready;
    if (g_once_init_enter(&ready)) {
        for (unsigned code = 0; code < CODE_COUNT; code++)
            codes[code_glyph(ALPHABET_NORMAL, code)] = (uint8_t)code;
        g_once_init_leave(&ready, 1);
    }
    return codes[glyph];
}

int code_in_case(gunichar glyph, bool *shifted)
{
    const int code = code_of(*shifted ? ALPHABET_SHIFTED : ALPHABET_NORMAL, glyph);
    if (code == CODE_CASE_SHIFT || code == CODE_CASE_NORMAL)
        *shifted = code == CODE_CASE_SHIFT;
    if (code != CODE_NONE)
        return code;
    if (code_of(*shifted ? ALPHABET_NORMAL : ALPHABET_SHIFTED, glyph) == CODE_NONE)
        return CODE_NONE;
    *shifted = !*shifted;
    return *shifted ? CODE_CASE_SHIFT : CODE_CASE_NORMAL;
}

uint8_t code_typed(unsigned code, bool *shifted)
{
    if (code == CODE_CASE_SHIFT || code == CODE_CASE_NORMAL) {
        *shifted = code == CODE_CASE_SHIFT;
        return 0;
    }
    if (code == CODE_FILLER)
        return 0;
    return code_glyph(*shifted ? ALPHABET_SHIFTED : ALPHABET_NORMAL, code);
}

Word code_word(const char *text)
{
    Word word = 0;
    for (int position = 0; position < CHARACTERS_PER_WORD; position++) {
        const int code = *text != '\0' ? code_of(ALPHABET_NORMAL, (uint8_t)*text++) : CODE_NONE;
        word = word << CHARACTER_BITS | (Word)(code == CODE_NONE ? CODE_SPACE : code);
    }
    return word;
}

void code_append_word(GString *text, Word word)
{
    for (unsigned position = 0; position < CHARACTERS_PER_WORD; position++)
        g_string_append_unichar(text, code_glyph(ALPHABET_NORMAL, word_character(word, position)));
}

bool frame_parity_is_good(uint8_t frame)
{
    return __builtin_parity(frame) == 0;
}

uint8_t frame_of_code(unsigned code)
{
    /* A space would otherwise look like blank tape. */
    if (code == CODE_SPACE)
        return CHANNEL_8 | CHANNEL_5;
    const uint8_t frame = frame_from_channels(code & 077);
    return frame_parity_is_good(frame) ? frame : frame | CHANNEL_5;
}

unsigned code_of_frame(uint8_t frame)
{
    return frame_to_channels(frame) & 077;
}

uint8_t frame_to_channels(uint8_t frame)
{
    return (uint8_t)((frame & (CHANNEL_8 | 017)) | (frame & CHANNEL_5) << 2 | (frame & 0140) >> 1);
}

uint8_t frame_from_channels(uint8_t channels)
{
    return (uint8_t)((channels & (CHANNEL_8 | 017)) | (channels & 0100) >> 2 |
                     (channels & 060) << 1);
}
