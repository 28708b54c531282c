/* Earnest's chart: time runs across in columns, and each entity wants one address for all its
 * stays.
 *
 * This is the problem that the fitting methods solve, whether it came from a cycle or from a table
 * of buffers. Ranges are half-open, and addresses count from the start of working storage. A chart
 * does not own the names in it. */
#pragma once

#include "emu/base/error.h"

#include <stdint.h>

#define NO_ADDRESS INT64_C(-1)

/* With these limits no sum of lengths can overflow. */
#define CHART_LIMIT_WORDS  (INT64_C(1) << 44)
#define CHART_LIMIT_HEIGHT (INT64_C(1) << 62)
enum {
    CHART_LIMIT_ENTITIES = 100000,
    CHART_LIMIT_PAIRS = 16000000, /* of entities whose lives overlap */
    CHART_LIMIT_EXCLUSIVE = 64,
};

/* In the columns from `first` to `end`, the entity holds its own words from `low` to `high`. */
typedef struct {
    int first, end;
    int64_t low, high;
} Stay;

typedef struct {
    const char *name;
    int64_t length;
    int64_t alignment;
    int64_t hand;    /* the address that it must have, or NO_ADDRESS */
    int64_t highest; /* its address may be no higher than this */
    Stay *stays;
    int stay_count;
    int first, end; /* from its first stay to its last */
    /* An entity that is exclusive with any other has a bit as its mark, and their marks here. */
    uint64_t mark, excludes;
} Entity;

/* Its members lie end to end in core. */
typedef struct {
    int *members;
    int count;
    bool fixed_order;
} Group;

typedef struct {
    Entity *entities;
    int count;
    Group *groups;
    int group_count;
    int columns;
    /* A cycle's columns are programs, and have names. A table's lie between these times. */
    const char **column_names;
    int64_t *times;
} Chart;

/* Room for `most` entities, and none yet. */
Chart *chart_new(int columns, int most);
void chart_free(Chart *chart);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Chart, chart_free)

Entity *chart_add(Chart *chart, const char *name, int64_t length);
void chart_add_group(Chart *chart, const int members[], int count, bool fixed_order);
void entity_add_stay(Entity *entity, Stay stay);

bool entity_is_in(const Entity *entity, int column);
int entity_columns(const Entity *entity);

/* Whether every column of `inner` is one of `outer`. */
bool entity_spans(const Entity *outer, const Entity *inner);

/* Whether it holds all its words in every stay. */
bool entity_is_solid(const Entity *entity);

/* Whether it has a highest address of its own, apart from the capacity. */
bool entity_must_lie_low(const Entity *entity);

/* They share a column and are not mutually exclusive. */
bool entities_conflict(const Entity *a, const Entity *b);

/* How far the address of `upper` must be beyond that of `lower` to clear it in every column. */
int64_t entity_clearance(const Entity *lower, const Entity *upper);

/* The least address from `address` up that suits the entity's alignment. */
int64_t entity_align(const Entity *entity, int64_t address);

/* Puts the members in `order`, the widest first unless the order is fixed. True if each then lies
 * within the columns of the one before, which makes the group normal rather than unwieldy. */
bool group_arrange(const Chart *chart, const Group *group, int order[]);

/* The words that each column needs: its heaviest set of entities that all conflict. The caller
 * frees the result. */
int64_t *chart_column_lengths(const Chart *chart);

/* No allocation can be lower than this. */
int64_t chart_lower_bound(const Chart *chart);

int64_t chart_height(const Chart *chart, const int64_t addresses[]);

/* "column 3 (TRACK)" or "time 40 to 56". */
void chart_name_columns(const Chart *chart, int first, int end, GString *out);
