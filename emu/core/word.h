/* The KDF9's units of information. A Word always has its top 16 bits clear. The Manual numbers a
 * word's digits from D0, the most significant, to D47. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef uint64_t Word;

#define WORD_BITS 48
#define WORD_MASK ((UINT64_C(1) << WORD_BITS) - 1)
#define WORD_SIGN (UINT64_C(1) << (WORD_BITS - 1))

/* The word that has only digit Dn set. */
#define WORD_DIGIT(n) (WORD_SIGN >> (n))

enum {
    HALFWORD_BITS = 24,
    SYLLABLES_PER_WORD = 6,
    CHARACTER_BITS = 6,
    CHARACTERS_PER_WORD = 8,
    CORE_WORDS = 32768,
    CODE_WORDS = 8192, /* as far as a jump can reach */
    GROUP_WORDS = 32,  /* the unit of BA, NOL and lock-outs */
    CORE_GROUPS = CORE_WORDS / GROUP_WORDS,
};

/* So many words, rounded up. */
static inline int64_t whole_groups(int64_t words)
{
    return (words + GROUP_WORDS - 1) / GROUP_WORDS * GROUP_WORDS;
}

static inline bool word_is_negative(Word word)
{
    return (word & WORD_SIGN) != 0;
}

static inline int64_t word_to_signed(Word word)
{
    return (int64_t)(word << (64 - WORD_BITS)) >> (64 - WORD_BITS);
}

/* Keeps the low 48 bits. */
static inline Word word_from_signed(int64_t value)
{
    return (Word)value & WORD_MASK;
}

/* Syllables and characters are counted from the most significant end. */
static inline uint8_t word_syllable(Word word, unsigned index)
{
    return (uint8_t)(word >> (40 - 8 * index));
}

static inline uint8_t word_character(Word word, unsigned index)
{
    return (uint8_t)(word >> (42 - 6 * index) & 077);
}

/* A Q store: counter, increment and modifier, from D0 down. */
typedef struct {
    uint16_t c, i, m;
} QStore;

/* The digits of each part, in the word that a Q store holds. */
#define Q_COUNTER   (UINT64_C(0xFFFF) << 32)
#define Q_INCREMENT (UINT64_C(0xFFFF) << 16)
#define Q_MODIFIER  UINT64_C(0xFFFF)

static inline Word q_to_word(QStore q)
{
    return (Word)q.c << 32 | (Word)q.i << 16 | q.m;
}

static inline QStore q_from_word(Word word)
{
    return (QStore){(uint16_t)(word >> 32), (uint16_t)(word >> 16), (uint16_t)word};
}

/* One part of a Q store, or the constant of a SET, with its sign extended to a word. */
static inline Word word_from_part(uint16_t part)
{
    return word_from_signed((int16_t)part);
}

/* The address of an order, relative to BA, as the SJNS holds it: a 3-bit syllable number above a
 * 13-bit word number. Syllables 6 and 7 do not exist, and a jump to one causes RESET. */
typedef uint16_t Link;

static inline Link link_to(unsigned word, unsigned syllable)
{
    return (Link)(syllable << 13 | word % CODE_WORDS);
}

static inline unsigned link_word(Link link)
{
    return link % CODE_WORDS;
}

static inline unsigned link_syllable(Link link)
{
    return link >> 13;
}

/* The address that lies `syllables` further on. */
static inline Link link_after(Link link, unsigned syllables)
{
    const unsigned syllable = link_syllable(link) + syllables;
    return link_to(link_word(link) + syllable / SYLLABLES_PER_WORD, syllable % SYLLABLES_PER_WORD);
}
