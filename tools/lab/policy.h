/* The placement policies by name, and what the lab does with their plans. */
#pragma once

#include "emu/base/error.h"
#include "modules/wanted/place/place.h"

typedef struct {
    const char *name;
    int (*place)(Placement *plan);
    const char *principle; /* how it chooses what to move and dump */
} Policy;

/* Ended by an entry with no name. */
extern const Policy policies[];

#define POLICY_CHOICES "knight, thrifty, deep (or split), optimal or gaps"

const Policy *policy_find(const char *name, GError **error);

/* "direct", "move-out", "fail"... */
const char *stage_name(int stage);

typedef struct {
    int dumped;
    int moved;
} PlanCost;

PlanCost plan_cost(const Placement *plan);

/* Fewer units dumped, or as many and fewer moved. */
bool cost_is_less(PlanCost a, PlanCost b);

/* Copies only the entries in use: on the host a whole Placement is large. */
void plan_copy(Placement *to, const Placement *from);

/* Carries the plan out in thought, and fails at the first step that WANTED could not take. */
bool plan_check(const Placement *plan, GError **error);

/* Makes the table show the store after the first `steps` steps, and empties the plan. */
void plan_obey(Placement *plan, int steps);

/* Adds a module to the table, which must have room, in its place by address. */
void plan_latch(Placement *plan, Latched module);
