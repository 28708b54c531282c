/* A block is 30 words of lines and 2 of trailer. A line is whole words of symbols, of which the
 * first is its length in words and the last is a new line. */
#include "emu/run/algol/post_text.h"

#include "emu/base/big_endian.h"
#include "emu/core/word.h"
#include "emu/run/algol/symbols.h"

#include <string.h>

enum {
    TEXT_WORDS = 30,
    BLOCK_WORDS = 32,
    LONGEST_LINE = (TEXT_WORDS - 1) * SYLLABLES_PER_WORD - 2,

    /* These are added to a line's length. */
    BLANK_LINE = 0x80,
    END_OF_BLOCK = 0xc0,

    FIRST_TRAILER = 0xbdc0,
};

typedef struct {
    GString *tape;
    uint8_t block[BLOCK_WORDS * SYLLABLES_PER_WORD];
    unsigned words, blocks;
} Writer;

static void end_block(Writer *writer)
{
    uint8_t *rest = &writer->block[(size_t)writer->words * SYLLABLES_PER_WORD];
    uint8_t *trailer = &writer->block[(size_t)TEXT_WORDS * SYLLABLES_PER_WORD];
    memset(rest, SYMBOL_DUMMY, (size_t)(trailer - rest));
    rest[0] = (uint8_t)(END_OF_BLOCK + TEXT_WORDS - writer->words);
    trailer[0] = (uint8_t)((FIRST_TRAILER + writer->blocks) >> 8);
    trailer[1] = (uint8_t)(FIRST_TRAILER + writer->blocks);

    for (size_t half = 0; half < sizeof writer->block / 3; half++) {
        const uint8_t *bytes = &writer->block[3 * half];
        g_string_append_printf(writer->tape, "%08o%c", (unsigned)big_endian_get(bytes, 3),
                               half % 2 == 0 ? ' ' : '\n');
    }
    g_string_append_c(writer->tape, '\n');
    writer->words = 0;
    writer->blocks++;
}

static void add_line(Writer *writer, const uint8_t *symbols, size_t count)
{
    const size_t words = (count + 2 + SYLLABLES_PER_WORD - 1) / SYLLABLES_PER_WORD;
    if (writer->words + words >= TEXT_WORDS)
        end_block(writer);
    uint8_t *line = &writer->block[(size_t)writer->words * SYLLABLES_PER_WORD];
    memset(line, SYMBOL_DUMMY, words * SYLLABLES_PER_WORD);
    line[0] = (uint8_t)(count > 0 ? words : words + BLANK_LINE);
    memcpy(line + 1, symbols, count);
    line[words * SYLLABLES_PER_WORD - 1] = SYMBOL_NEW_LINE;
    writer->words += (unsigned)words;
}

char *post_text_from_symbols(const GByteArray *symbols)
{
    static const uint8_t last_line[] = {SYMBOL_DUMMY, SYMBOL_DUMMY, SYMBOL_DUMMY,
                                        SYMBOL_END_MESSAGE};
    Writer writer = {.tape = g_string_new(NULL)};
    for (size_t start = 0; start < symbols->len;) {
        const uint8_t *line = symbols->data + start;
        size_t count = 0;
        while (start + count < symbols->len && line[count] != SYMBOL_NEW_LINE &&
               count < LONGEST_LINE)
            count++;
        start += count + (start + count < symbols->len && line[count] == SYMBOL_NEW_LINE);
        while (count > 0 && line[count - 1] == SYMBOL_SPACE)
            count--;
        add_line(&writer, line, count);
    }
    add_line(&writer, last_line, sizeof last_line);
    end_block(&writer);
    g_string_append(writer.tape, ";;;;@|@|\n");
    return g_string_free(writer.tape, FALSE);
}
