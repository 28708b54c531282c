/* Distributions of sizes, as the --sizes option writes them:
 *
 *   uniform:1-1000     each size from 1 to 1000 equally often
 *   normal:11.5,4      floor(|X|) + 1, where X is normal with this mean and deviation
 *   exponential:200    floor(X) + 1, where X is exponential with this mean
 *   80,120,132         one of these */
#pragma once

#include "emu/base/error.h"
#include "emu/base/random.h"

#define SIZES_HELP "uniform:1-20, normal:11.5,4, exponential:10 or a list"

enum {
    SIZES_CHOICE_LIMIT = 32
};

typedef struct {
    enum {
        SIZES_UNIFORM,
        SIZES_NORMAL,
        SIZES_EXPONENTIAL,
        SIZES_CHOICE
    } shape;
    int count;
    double parameter[SIZES_CHOICE_LIMIT];
} Sizes;

/* No parameter may exceed `most`, the largest size that the caller can use. */
bool sizes_parse(const char *text, int most, Sizes *sizes, GError **error);

/* A size from 1 to `most`: a larger one is drawn again. */
int sizes_draw(const Sizes *sizes, Random *random, int most);
