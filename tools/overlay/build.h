/* A plan made ready for the KDF9: CTL linked with its sequence parameters, and each program
 * compiled for the core that it is given. */
#pragma once

#include "emu/devices/medium.h"
#include "emu/program/program.h"
#include "tools/overlay/plan.h"

typedef struct {
    const Plan *plan;
    const char *folder;
    int cycles;
    Program *ctl;
    Program **programs; /* for each item; NULL for a table. An image starts at word 0. */
} Build;

/* `folder` is where the programs' sources are, on file or built in. Both must outlive it. */
Build *build_new(const Plan *plan, const char *folder, int cycles, GError **error);
void build_free(Build *build);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Build, build_free)

/* Whether everything lies where the KDF9 can use it. */
bool plan_suits_kdf9(const Plan *plan);

/* Puts the programs on a blank drum. Tables start as zeros. */
void build_write_drum(const Build *build, Medium *drum);
