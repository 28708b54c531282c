#include "emu/base/spelling.h"

#include <glib.h>

enum {
    LONGEST_WORD = 24
};

static bool alike(char a, char b)
{
    return g_ascii_tolower(a) == g_ascii_tolower(b);
}

/* How many letters must be added, removed, changed or swapped with a neighbour. */
static int edit_distance(const char *a, const char *b)
{
    const int rows = (int)strnlen(a, LONGEST_WORD), columns = (int)strnlen(b, LONGEST_WORD);
    int cost[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
    for (int i = 0; i <= rows; i++) {
        for (int j = 0; j <= columns; j++) {
            int least = i + j;
            if (i > 0 && j > 0)
                least = MIN(MIN(cost[i - 1][j], cost[i][j - 1]) + 1,
                            cost[i - 1][j - 1] + !alike(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && alike(a[i - 1], b[j - 2]) && alike(a[i - 2], b[j - 1]))
                least = MIN(least, cost[i - 2][j - 2] + 1);
            cost[i][j] = least;
        }
    }
    return cost[rows][columns];
}

/* People seldom get the first letter wrong, so it settles a tie. After that, a wrong letter is
 * likelier than one too many: "disk" is "disc", not "dis". */
static bool settles_tie(const Guess *guess, const char *word)
{
    const bool begins = alike(*word, *guess->typed);
    if (begins != alike(*guess->nearest, *guess->typed))
        return begins;
    return strlen(word) == strlen(guess->typed) && strlen(word) != strlen(guess->nearest);
}

void guess_offer(Guess *guess, const char *word)
{
    const int distance = edit_distance(guess->typed, word);
    if (guess->nearest == NULL || distance < guess->distance ||
        (distance == guess->distance && settles_tie(guess, word))) {
        guess->nearest = word;
        guess->distance = distance;
    }
}

bool guess_is_likely(const Guess *guess)
{
    const int length = (int)strnlen(guess->typed, LONGEST_WORD);
    return guess->nearest != NULL && guess->distance <= (length + 2) / 3 &&
           guess->distance < length;
}
