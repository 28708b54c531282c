/* What the files behind run.h share. */
#pragma once

#include "emu/run/equipment.h"
#include "emu/run/identity.h"
#include "emu/run/run.h"
#include "emu/standin/stand_in.h"

struct Run {
    char *path;
    Computer *computer;
    Equipment *equipment;
    Outputs *outputs;
    Program *program;  /* NULL for a Director that came as a tape */
    StandIn *stand_in; /* NULL for any Director */
    Identity *identity;
    const Overlaid *overlaid;
    unsigned ends_typed; /* by run_end_input */
    bool whetstone;
};

/* The ending when the answer to a prompt is empty. */
#define ENDING_DISMISSED "dismissed"
