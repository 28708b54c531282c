#include "tools/disc/sectors.h"

#include "emu/devices/disc.h"

#include <string.h>

void pack_bytes(Word words[], const void *bytes, size_t size)
{
    const uint8_t *from = bytes;
    for (size_t i = 0; i < size; i += BYTES_PER_WORD) {
        Word word = 0;
        for (size_t j = i; j < i + BYTES_PER_WORD; j++)
            word = word << 8 | (j < size ? from[j] : 0U);
        words[i / BYTES_PER_WORD] = word;
    }
}

void unpack_bytes(void *bytes, const Word words[], size_t size)
{
    uint8_t *to = bytes;
    for (size_t i = 0; i < size; i++)
        to[i] = word_syllable(words[i / BYTES_PER_WORD], (unsigned)(i % BYTES_PER_WORD));
}

uint32_t sector_to_medium(Word sector)
{
    const uint32_t area = (uint32_t)(sector / SECTORS_PER_AREA);
    return (area % FD_PLATTERS * FD_AREAS + area / FD_PLATTERS) * FD_AREA_SECTORS +
           (uint32_t)(sector % SECTORS_PER_AREA);
}

Word sector_from_medium(uint32_t place)
{
    const Word area = place / FD_AREA_SECTORS;
    if (place % FD_AREA_SECTORS >= SECTORS_PER_AREA)
        return END_SECTOR + area;
    return (area % FD_AREAS * FD_PLATTERS + area / FD_AREAS) * SECTORS_PER_AREA +
           place % FD_AREA_SECTORS;
}

const Word *read_sector(const Medium *disc, Word sector)
{
    return medium_read(disc, sector_to_medium(sector));
}

void write_sector(Medium *disc, Word sector, const Word words[WORDS_PER_SECTOR])
{
    medium_write(disc, sector_to_medium(sector), words);
}

bool sector_is_same(const Medium *one, const Medium *other, Word sector)
{
    return memcmp(read_sector(one, sector), read_sector(other, sector),
                  WORDS_PER_SECTOR * sizeof(Word)) == 0;
}

void read_words(const Medium *disc, Word sector, void *words, size_t count)
{
    for (size_t done = 0; done < count; done += WORDS_PER_SECTOR) {
        memcpy((Word *)words + done, read_sector(disc, sector++),
               MIN(count - done, WORDS_PER_SECTOR) * sizeof(Word));
    }
}

void write_words(Medium *disc, Word sector, const void *words, size_t count)
{
    for (size_t done = 0; done < count; done += WORDS_PER_SECTOR) {
        Word whole[WORDS_PER_SECTOR] = {0};
        memcpy(whole, (const Word *)words + done,
               MIN(count - done, WORDS_PER_SECTOR) * sizeof(Word));
        write_sector(disc, sector++, whole);
    }
}

GBytes *read_bytes(const Medium *disc, Word sector, size_t size)
{
    uint8_t *bytes = g_malloc(size);
    for (size_t done = 0; done < size; done += BYTES_PER_SECTOR) {
        unpack_bytes(bytes + done, read_sector(disc, sector++), MIN(size - done, BYTES_PER_SECTOR));
    }
    return g_bytes_new_take(bytes, size);
}

void write_bytes(Medium *disc, Word sector, GBytes *bytes)
{
    size_t size;
    const uint8_t *data = g_bytes_get_data(bytes, &size);
    for (size_t done = 0; done < size; done += BYTES_PER_SECTOR) {
        Word words[WORDS_PER_SECTOR] = {0};
        pack_bytes(words, data + done, MIN(size - done, BYTES_PER_SECTOR));
        write_sector(disc, sector++, words);
    }
}

bool name_parse(const char *text, Name *name, GError **error)
{
    const size_t length = strlen(text);
    bool fit = length > 0 && length <= NAME_CHARACTERS;
    for (size_t i = 0; fit && i < length; i++)
        fit = IS_NAME_CHARACTER(text[i]);
    if (!fit)
        return fail_input(error,
                          "'%s' cannot be a name on the disc: a name is 1 to %d ASCII characters, "
                          "with no space, colon or slash",
                          text, NAME_CHARACTERS);
    g_autofree char *upper = g_ascii_strup(text, -1);
    *name = (Name){{0}};
    pack_bytes(name->packed, upper, length);
    return true;
}

NameText name_text(Name name)
{
    NameText shown = {{0}};
    unpack_bytes(shown.text, name.packed, NAME_CHARACTERS);
    for (char *c = shown.text; *c != '\0'; c++)
        *c = g_ascii_isprint(*c) ? *c : '?';
    return shown;
}

bool name_equal(Name one, Name other)
{
    return one.packed[0] == other.packed[0] && one.packed[1] == other.packed[1];
}
