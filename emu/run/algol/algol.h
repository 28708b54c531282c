/* Running Algol 60 through the KDF9's own compilers, which the user supplies in a library. */
#pragma once

#include "emu/program/program.h"
#include "emu/run/run.h"

typedef struct {
    const char *path;
    const char *library;
    AlgolSystem system;
    bool has_answers; /* the user has given the Flexowriter its answers */
    bool has_data;    /* and TR1 a file, which for Kidsgrove replaces data after the program */
} AlgolJob;

/* Gives the program to run, having put what it reads on the computer's TR1 and Flexowriter. That is
 * the Whetstone translator, or else what the Kidsgrove compiler has made of the source. */
Program *algol_prepare(const AlgolJob *job, Computer *computer, bool *whetstone, GError **error);
