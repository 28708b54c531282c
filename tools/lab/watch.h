/* A lab run taken a step at a time, for the core map.
 *
 *     Watch *left = watch_new(design, 0, seed), *right = watch_new(design, 1, seed);
 *     while (watch_step(left) | watch_step(right))
 *         draw(left->extents, right->extents);
 *
 * The parts of one design, on one seed, meet the same work, and each step takes them all to the
 * same point in it. (The parts of `knight` are its samples; those of `policies` set policies side
 * by side.) The design must outlive the watch. */
#pragma once

#include "emu/probe/view.h"
#include "tools/lab/experiment.h"

struct Watch {
    int store;        /* words */
    int64_t steps;    /* taken so far */
    GArray *extents;  /* of Extent, in address order */
    GString *event;   /* what the last step did: "M12 releases 90 words" */
    GString *totals;  /* the run so far: "moved 120, dumped 31, delayed 4" */
    const View *view; /* the probe's, if the run is of a real guest */

    /* The experiment's own. */
    void *run;
    bool (*step)(Watch *watch); /* fills in the extents and the texts, which start empty */
    void (*discard)(void *run);
};

/* NULL if the run cannot be started. */
Watch *watch_new(const Design *design, int part, uint64_t seed);
void watch_free(Watch *watch);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Watch, watch_free)

/* False, with nothing changed, when the run is over. */
bool watch_step(Watch *watch);

/* For an experiment's `watch`. */
Watch *watch_of(void *run, int store, bool (*step)(Watch *), void (*discard)(void *));
