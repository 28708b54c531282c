/* OUTs 11 to 14, for the drum, and 41 to 47, for the disc (Manual, appendix 6). A transfer's N2 is
 * in Q-store form, and its counter is a sector of what the program has reserved. */
#include "tsd.h"

enum {
    DRUM_SECTORS = 1280,
    DRUM_SECTOR_WORDS = 128,
    MOST_PLATTERS = 8,
    PLATTER_SECTORS = 6144,
    DISC_SECTOR_WORDS = 40,
    OUT_13_HAS_BEEN = 1 << 46 << 1,
};

/* Writing part of a sector clears the rest of it. */
static Outcome transfer(int start, int sectors, int sector_words, int writing)
{
    const int q = nest[1];
    if (!area_open(INCREMENT(q), MODIFIER(q), BY_CHARACTER))
        return FAIL("TSD: the transfer is not within the program's store");
    const int first = COUNTER(q) * sector_words;
    if (first + area_capacity > sectors * sector_words)
        return FAIL("TSD: the transfer goes beyond the sectors that are reserved");

    int left = 0; /* of the sector in hand */
    for (int index = 0; index < area_capacity || (writing && left > 0); index++) {
        if (writing)
            scratch_put(start + first + index, index < area_capacity ? area_get_word(index) : 0);
        else
            area_put_word(index, scratch_get(start + first + index));
        left = (left > 0 ? left : sector_words) - 1;
    }
    area_close();
    return scratch_close() == DONE ? finish(1, 0) : FAILED;
}

Outcome perform_drum_out(void)
{
    if (nest[0] == 14)
        return give(0, (DRUM_SECTORS - job->drum) | (job->drum ? OUT_13_HAS_BEEN : 0));
    if (nest[0] != 13)
        return transfer(SCRATCH_DRUM, job->drum, DRUM_SECTOR_WORDS, nest[0] == 11);
    if (job->drum || (unsigned)nest[1] - 1 >= DRUM_SECTORS)
        return FAIL("TSD: up to 1280 drum sectors may be reserved, once");
    job->drum = nest[1];
    return finish(1, 0);
}

static Outcome reserve_platters(int count)
{
    const int set = job->platters[0] != 0;
    if (job->platters[set] || (unsigned)count - 1 >= MOST_PLATTERS ||
        count + job->platters[!set] > MOST_PLATTERS)
        return FAIL("TSD: up to 8 platters may be reserved, in two sets");
    job->platters[set] = count;
    return finish(1, 0);
}

/* The first set of platters is called 0, and the second -1. */
Outcome perform_disc_out(void)
{
    const int number = nest[0];
    if (number == 44)
        return reserve_platters(nest[1]);
    const unsigned set = number == 43 || number == 45 ? -(unsigned)nest[1] : (unsigned)job->set;
    if (set > 1 || !job->platters[set])
        return FAIL("TSD: OUT 44 has not reserved that set of platters");
    if (number == 47)
        return finish(0, 0);
    if (number < 43)
        return transfer(SCRATCH_DISC + ((int)set ^ job->swapped) * SCRATCH_SPAN,
                        job->platters[set] * PLATTER_SECTORS, DISC_SECTOR_WORDS, number == 41);

    job->set = number == 43 ? (int)set : 0;
    if (number == 45) {
        job->swapped ^= set == 0;
        job->platters[set] = job->platters[1];
        job->platters[1] = 0;
    }
    return finish(1, 0);
}
