/* A plan written out, for people and for programs. */
#pragma once

#include "tools/overlay/plan.h"

#include <jansson.h>

/* What fits in how much core, and the estimated waiting, in a few lines. */
void listing_summary(const Plan *plan, GString *out);

/* The addresses, SPP, SPT and the core picture. */
void listing_tables(const Plan *plan, GString *out);

/* The symbol table, Earnest's "compool", as a C header. */
void listing_symbols(const Plan *plan, GString *out);

json_t *listing_json(const Plan *plan);
