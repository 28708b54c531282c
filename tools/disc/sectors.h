/* Words, bytes and names as they lie on the disc. Bytes go six to a word, from the top. */
#pragma once

#include "emu/base/error.h"
#include "emu/devices/medium.h"
#include "modules/filer/volume.h"

enum {
    BYTES_PER_WORD = 6,
    BYTES_PER_SECTOR = BYTES_PER_WORD * WORDS_PER_SECTOR,
};

#define WORDS_FOR(bytes) (((bytes) + BYTES_PER_WORD - 1) / BYTES_PER_WORD)

/* The size of one of the guest's structs, whose members are all Words. */
#define WORDS_IN(type) (sizeof(type) / sizeof(Word))

/* The last word is filled out with zeros. */
void pack_bytes(Word words[], const void *bytes, size_t size);
void unpack_bytes(void *bytes, const Word words[], size_t size);

/* The supervisor counts sectors across the platters, and a medium along each in turn. Everything in
 * this folder counts as the supervisor does, and reaches a medium only through this file. The
 * sectors that the supervisor never uses are counted from END_SECTOR on. */
uint32_t sector_to_medium(Word sector);
Word sector_from_medium(uint32_t place);
const Word *read_sector(const Medium *disc, Word sector);
void write_sector(Medium *disc, Word sector, const Word words[WORDS_PER_SECTOR]);
bool sector_is_same(const Medium *one, const Medium *other, Word sector);

/* Runs of sectors, which must all be on the disc. A write fills out its last sector with zeros. */
void read_words(const Medium *disc, Word sector, void *words, size_t count);
void write_words(Medium *disc, Word sector, const void *words, size_t count);
GBytes *read_bytes(const Medium *disc, Word sector, size_t size);
void write_bytes(Medium *disc, Word sector, GBytes *bytes);

typedef struct {
    char text[NAME_CHARACTERS + 1];
} NameText;

/* Folds the name to upper case, or says why it is not one. */
bool name_parse(const char *text, Name *name, GError **error);
NameText name_text(Name name);
bool name_equal(Name one, Name other);
