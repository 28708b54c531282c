/* Which word a mistyped one was meant to be. */
#pragma once

#include <stdbool.h>

/* Set `typed`, and offer each word in turn. The strings must outlive it. */
typedef struct {
    const char *typed;
    const char *nearest; /* NULL until a word has been offered */
    int distance;
} Guess;

void guess_offer(Guess *guess, const char *word);

/* Whether the nearest word is near enough to be worth suggesting. */
bool guess_is_likely(const Guess *guess);
