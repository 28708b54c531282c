/* The inside of a Target, for target.c and thread.c alone. */
#pragma once

#include "emu/monitor/target.h"

struct Target {
    Installation *installation;
    Run *run;
    const Overlaid *overlaid; /* the run's, or NULL */
    Computer *computer;
    DebugInfo *no_debug;
    Program *bootstrap;

    /* The list changes only at the probe's events, so it is kept between them. */
    GArray *modules;
    bool listed;
    bool started;
    int current_task;
    View view;
};
