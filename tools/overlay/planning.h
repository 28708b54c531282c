/* The stages of plan_cycle. */
#pragma once

#include "tools/overlay/plan.h"

/* What lies between a use and the next use of the same item, which after the last is the first. */
typedef enum {
    LINK_BROKEN, /* the item leaves core */
    LINK_KEPT,   /* a communication area, which may be removed */
    LINK_NEEDED, /* it cannot leave */
} UseLink;

/* ---- visits.c ---- */

int next_use(const Cycle *cycle, int use);

/* The sum of P x T over the columns from `first` to `end`, taken round the cycle. */
double probable_time(const Cycle *cycle, int first, int end);

/* A link for each use, with every communication area in. The caller frees the result. */
UseLink *links_new(const Cycle *cycle);

/* Replaces the plan's visits with those that the links make, with no areas and no addresses. */
void plan_visits(Plan *plan, const UseLink links[]);

/* The chart of the visits as they stand. It sets each one's entity. */
Chart *plan_chart(Plan *plan);

/* ---- areas.c ---- */

/* Of two communication areas, the one with the greater score goes first (Earnest 4.1, 2b). It is
 * greatest when the advance and holdover times that would be left are both long. */
double communication_score(double advance, double holdover);

/* Fits the visits as they stand, and if that works gives them their addresses. */
bool plan_fit(Plan *plan, FitRequest request, GError **error);

/* Sets the communication, advance and holdover areas, and the addresses. */
bool plan_areas(Plan *plan, FitRequest request, GError **error);

/* ---- growth.c ---- */

/* Grows the areas from nothing, as far as the lengths of the columns and the ceiling allow. */
void grow_within_columns(Plan *plan, double ceiling, int64_t deadline);

/* Grows them further, into whatever the addresses leave free. */
void grow_in_place(Plan *plan, int64_t deadline);

/* ---- by_hand.c ---- */

/* Checks the file's own sequence of transfers, and takes the visits and their areas from it. */
bool plan_by_hand(Plan *plan, GError **error);

/* ---- sequence.c ---- */

/* Builds SPT and SPP from the visits and the drum addresses. */
void plan_sequence(Plan *plan);

/* Whether nothing else has the visit's words of core in the column. */
bool is_free_at_address(const Plan *plan, const Visit *visit, int column);
