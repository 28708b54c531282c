/* The plan for a cycle: when each item is in core and where, its place on the drum, and the tables
 * that CTL obeys. A plan refers to its cycle, which must outlive it. */
#pragma once

#include "tools/overlay/cycle.h"
#include "tools/overlay/fit.h"

/* An unbroken stay in core: uses of one item, joined by communication areas. */
typedef struct {
    int item;
    int first_use, last_use;
    int arrives, leaves; /* the columns of those uses */
    bool wraps;          /* it lasts past the end of the cycle, and leaves in the next */
    bool permanent;      /* it never leaves */
    bool read, written;
    Guard guard;           /* on its transfers */
    int advance, holdover; /* columns */
    int entity;            /* on the chart */
    int64_t address;
} Visit;

/* What a visit is doing in a column. */
typedef enum {
    PRESENCE_NONE,
    PRESENCE_NEEDED,
    PRESENCE_ADVANCE,
    PRESENCE_HOLDOVER,
    PRESENCE_COMMUNICATION,
} Presence;

/* An entry of SPT. Programs and transfers are numbered from 1, and 0 is no dependency. */
typedef struct {
    int item; /* the first, if members of a group go together */
    bool writes, critical;
    int64_t core, drum, words;
    Guard guard;
    int pdpy;       /* the program that must have finished first */
    bool skippable; /* a later entry has a smaller PDPY */
    int column;     /* it is listed with the transfers for this run */
} Transfer;

typedef struct {
    const Cycle *cycle;
    int64_t capacity;
    bool within_reach; /* the programs that have sources are held to where a KDF9 can jump */
    int64_t height;    /* the words of working storage that it uses */
    bool proved_least; /* if the least was asked for */

    Visit *visits; /* by item */
    int visit_count;
    int *visit_of_use;

    int64_t *drum; /* for each item; NO_ADDRESS if it is temporary */
    int64_t drum_fields;

    Transfer *transfers;
    int transfer_count;
    int *tdpy; /* SPP: for each run, the transfer that must be complete first */
} Plan;

/* The request's effort covers the whole job. The plan has been checked. Programs that have sources
 * are put within a jump's reach, unless no way is found to do that. */
Plan *plan_cycle(const Cycle *cycle, FitRequest request, GError **error);

/* For comparison: the same addresses, with no advance or holdover areas. */
Plan *plan_without_areas(const Plan *plan);

/* For comparison: every item has core of its own, the programs first. */
Plan *plan_unlimited(const Plan *plan);

void plan_free(Plan *plan);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Plan, plan_free)

/* Where the item lies for this use of it. */
int64_t plan_address(const Plan *plan, int use);

/* Where it lies for its first use, and so for all unless it is split. */
int64_t plan_item_address(const Plan *plan, int item);

/* Whether it is in core as one cycle ends and the next begins. */
bool visit_is_resident(const Visit *visit);

Presence visit_presence(const Plan *plan, const Visit *visit, int column);

/* Whether the visit has core reserved in the column, counting its areas. */
bool visit_reserves(const Visit *visit, int column);

/* Earnest's probable time, w x sum of P x T, for the visit's advance or holdover area. */
double visit_area_time(const Cycle *cycle, const Visit *visit, bool holdover);

/* Whether the transfer moves the item. */
bool transfer_carries(const Plan *plan, const Transfer *transfer, int item);
