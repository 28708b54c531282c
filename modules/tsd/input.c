/* Replies come from the terminal. The readers share the files that the job's arguments name, one
 * after another, like rolls of tape; a change of reader goes on to the next. Both are UTF-8. */
#include "tsd.h"

enum {
    END = -1,
    CACHE_WORDS = 4 * FILE_SECTOR_WORDS,
    REPLY_BYTES = 80,
    CARD_COLUMNS = 80,
};

/* Part of the file that the job `cache_owner` is reading. */
static int cache[CACHE_WORDS];
static int cache_owner, cache_first, cache_words;

static char text[REPLY_BYTES];
static const char *typed; /* the rest of a reply, while one is being read */

static int open_next_file(void)
{
    if (out(OUT_ARGUMENTS, (int)text, REPLY_BYTES, 0) < 0)
        return 0;
    while (text[job->argument] == ' ')
        job->argument++;
    const char *title = &text[job->argument];
    while (text[job->argument] > ' ')
        job->argument++;
    const int handle = *title != '\0' ? out(OUT_OPEN, (int)title, 0, 0) : NOT_FOUND;
    if (handle < 0 && *title != '\0')
        say(__packed("TSD: an input file cannot be opened"));
    job->handle = handle < 0 ? 0 : 1 + handle;
    job->word = job->byte = cache_owner = 0;
    return job->handle;
}

static void close_file(void)
{
    out(OUT_CLOSE, job->handle - 1, 0, 0);
    job->handle = 0;
}

static int load_cache(int handle, int word)
{
    const int sector = (int)((unsigned)word / FILE_SECTOR_WORDS);
    cache_owner = job->owner;
    cache_first = sector * FILE_SECTOR_WORDS;
    cache_words = out(OUT_READ, FILE_PLACE(handle, sector), (int)cache, CACHE_WORDS);
    return word < cache_first + cache_words;
}

static int next_byte(void)
{
    if (typed)
        return *typed != '\0' ? *typed++ & 0xFF : END;
    while (job->handle || open_next_file()) {
        const int is_cached = cache_owner == job->owner && job->word < cache_first + cache_words;
        if (!is_cached && !load_cache(job->handle - 1, job->word)) {
            close_file();
            continue;
        }
        const int byte = (int)((unsigned)cache[job->word - cache_first] >> (40 - job->byte) & 0xFF);
        job->byte += 8;
        if (job->byte > 40) {
            job->byte = 0;
            job->word++;
        }
        if (byte != 0)
            return byte;
    }
    return END;
}

static int next_glyph(void)
{
    const int lead = next_byte();
    if (lead < 0xC0)
        return lead;
    const int followers = lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : 1;
    int glyph = lead & (077 >> followers);
    for (int i = 0; i < followers; i++)
        glyph = glyph << 6 | (next_byte() & 077);
    switch (glyph) {
    case 0x2191: /* upwards arrow */
        return '^';
    case 0x2192: /* rightwards arrow */
        return '|';
    case 0x2260: /* not equal */
        return 0261;
    case 0x23E8: /* subscript ten */
        return 0272;
    default:
        return glyph <= 0xFF ? glyph : ' ';
    }
}

/* Fills the area from character `index` on. Gives 0 if the input runs out first. */
static int read_characters(int buffer, int index)
{
    int character;
    do {
        character = job->pending - 1;
        job->pending = 0;
        if (character == END) {
            character = next_glyph();
            if (character == END)
                return 0;
            if (!(area_mode & BY_CHARACTER))
                character = code_of(buffer, character);
        }
    } while (area_put(index++, character));
    return 1;
}

static int read_card(void)
{
    const int columns = area_mode & ALPHANUMERIC ? CARD_COLUMNS : 2 * CARD_COLUMNS;
    int glyph = next_glyph();
    if (glyph == END)
        return 0;
    for (int column = 0, more = 1; more && column < columns; column++) {
        const int is_blank = glyph == END || glyph == '\n';
        more = area_put(column, is_blank ? 0 : card_code(glyph));
        if (!is_blank)
            glyph = next_glyph();
    }
    while (glyph != END && glyph != '\n')
        glyph = next_glyph();
    return 1;
}

void read_area(int buffer)
{
    if (job->handle && job->reader != buffer)
        close_file();
    job->reader = buffer;
    if (!(buffer == CARD_READER ? read_card() : read_characters(buffer, 0)))
        job->failed |= BIT(buffer);
    area_close();
}

/* The end of the line stands for End Message. An empty line ends the program. */
Outcome read_reply(void)
{
    const int result = out(OUT_READ_LINE, (int)text, REPLY_BYTES, 0);
    if (result == AGAIN)
        return WAITING;
    if (result < 0)
        return FAIL("TSD: a job in the background cannot be given a reply");
    job->line_owner = 0;
    if (text[0] == '\n')
        return OVER;
    for (char *next = text; *next != '\0'; next++) {
        if (*next == '\n' && !(area_mode & BY_CHARACTER))
            *next = area_mode & TO_END_MESSAGE ? '|' : '\0';
    }

    const int pending = job->pending;
    job->pending = 0;
    typed = text;
    read_characters(FLEXOWRITER, job->sent);
    typed = 0;
    job->pending = pending;
    area_close();
    return DONE;
}

int load_overlay(const char *title)
{
    const int handle = out(OUT_OPEN, (int)title, 0, 0);
    const int end = out(OUT_LENGTH, handle, 0, 0);

    /* Only a program keeps its first sector, which holds its label, from being read. */
    int loaded = handle >= 0 && end - HEADER_WORDS <= store_words &&
                 out(OUT_READ, FILE_PLACE(handle, 0), (int)cache, 1) == WRONG_KIND;
    for (int word = HEADER_WORDS; loaded && word < end; word = cache_first + cache_words) {
        loaded = load_cache(handle, word) && store(word - HEADER_WORDS, &cache[word - cache_first],
                                                   cache_first + cache_words - word) == 0;
    }
    cache_owner = 0;
    out(OUT_CLOSE, handle, 0, 0);
    return loaded;
}
