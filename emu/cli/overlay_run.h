/* The options of `kdf9 overlay` that run a cycle, and watch it. */
#pragma once

#include "emu/cli/map_flags.h"
#include "tools/overlay/plan.h"

#include <jansson.h>
#include <stdio.h>

typedef struct {
    gboolean run, map, text_map, monitor;
    const char *cycles, *duration, *speed, *screenshot, *commands;
    MapFlags map_flags;
} CycleFlags;

void cycle_flags_add_options(CycleFlags *flags, GArray *entries);

/* Any of them implies --run. */
bool cycle_flags_want_run(const CycleFlags *flags);

/* Exits if a value is bad, which is better found before a long search than after it. */
void cycle_flags_check(const CycleFlags *flags);

/* Runs the plan, with its sources in `folder`, and writes on `console` what came of it. Adds
 * that to the report too. Gives the exit status. */
int overlay_run(const CycleFlags *flags, const Plan *plan, const char *folder, FILE *console,
                json_t *report);
