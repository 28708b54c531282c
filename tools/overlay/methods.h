/* The methods that fit.c chooses among. */
#pragma once

#include "emu/base/random.h"
#include "tools/overlay/conflicts.h"
#include "tools/overlay/fit.h"

/* Counts a step. False once the steps or the time have run out. */
bool effort_spend(Effort *effort);

/* Takes those that must lie low and then the rest, the largest first, and gives each the lowest
 * address that is free. It knows nothing of groups. */
void fit_largest_first(const Chart *chart, const Conflicts *conflicts, int64_t addresses[]);

/* Lowers a sound arrangement to `capacity` and to each entity's highest address, and leaves it
 * sound whatever the verdict. It knows nothing of groups, and IMPOSSIBLE is a proof only if every
 * entity is solid. With `guessing`, half the effort goes to bundling_guess. */
Verdict stacking_search(const Chart *chart, const Conflicts *conflicts, int64_t capacity,
                        bool guessing, Effort *effort, int64_t addresses[]);

/* A few quick tries at fitting `members`, which conflict with no other entities, by tying them into
 * bundles at random. It sets their addresses only if they fit. */
bool bundling_guess(const Chart *chart, const int members[], int count, int64_t capacity,
                    Random *random, Effort *effort, int64_t addresses[]);

/* Much slower, but complete for every chart. It sets the addresses only if they fit. */
Verdict pairwise_search(const Chart *chart, const Conflicts *conflicts, int64_t capacity,
                        Effort *effort, int64_t addresses[]);

/* Earnest's first pass and then, a step for each, his improvement passes, until the allocation is
 * no higher than `enough`. False if it found no allocation at all. It knows nothing of highest
 * addresses. */
bool earnest_fit(const Chart *chart, const Conflicts *conflicts, Method method, int64_t enough,
                 Effort *effort, int64_t addresses[]);
