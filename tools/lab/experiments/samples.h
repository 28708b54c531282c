/* What the experiments `knight` and `policies` share: Knight's simulation and its settings. */
#pragma once

#include "tools/lab/experiment.h"
#include "tools/lab/simulation.h"

/* clang-format off */
#define SAMPLE_SETTINGS                                                                            \
    {"store", "UNITS", "60", "The size of the store"},                                             \
    {"sizes", "SIZES", NULL, "One sample in place of Knight's five: " SIZES_HELP},                 \
    {"weights", "A,B,C,D,E", "1,1,1,1,1", "How likely each status is"},                            \
    {"loads", "N", "128", "Modules to load in each sample"}
/* clang-format on */

/* The `detail` of both. */
typedef struct {
    Protocol protocol;
    int samples;
    Sizes sizes[SAMPLES];
} Samples;

bool samples_configure(Design *design, GError **error);

/* The caller frees it. */
Simulation *samples_start(const Samples *samples, const Policy *policy, int sample, uint64_t seed);

/* Each step loads one module, however many attempts that takes. */
Watch *samples_watch(const Samples *samples, const Policy *policy, int sample, uint64_t seed);
