/* The lookout keeps the breakpoints, watchpoints and catchpoints, and stops the computer at them.
 *
 * It marks core only between lookout_begin and lookout_end, and moves the marks whenever a module
 * moves. With nothing to look for it marks nothing, so the run is as fast as ever. */
#pragma once

#include "emu/monitor/location.h"
#include "emu/monitor/value.h"

typedef enum {
    POINT_BREAK,
    POINT_WATCH,
    POINT_EVENT,
    POINT_INTERRUPT,
} PointKind;

typedef struct {
    int number; /* 0 for one that a command has set for its own ends, which hits in silence */
    PointKind kind;
    char *subject; /* as it was typed */
    char *condition;
    bool disabled, temporary;
    bool spent; /* it is temporary, and has been hit */
    int64_t hits, ignore;

    GArray *sites;

    Value watched;
    int thread;         /* whose register or local variable it is */
    GArray *seen;       /* its words, when they were last looked at; empty if they could not be */
    int32_t last_order; /* for a register, the order that was then next */

    ProbeEventKind event;
    char module[NAME_CHARACTERS + 1]; /* whose event; empty for anybody's */
    unsigned interrupts;
} Point;

/* Where a step is to end. It also ends if its thread does. */
typedef struct {
    int thread, module;
    GArray *addresses; /* of int32_t: the orders at which `is_reached` is asked */
    bool (*is_reached)(void *context, const Scope *scope);
    void *context;
} Goal;

typedef enum {
    LOOK_TO_STOP,
    LOOK_TO_REMEMBER, /* on a search through the past: only the last hit is kept */
} LookMode;

typedef struct {
    bool any;
    bool by_user; /* one of the user's points, rather than a goal or a silent point */
    Moment moment;
    GString *message;
} Hit;

typedef struct Lookout Lookout;

/* The computer owns it. `probe` may be NULL. */
Lookout *lookout_new(Target *target, Probe *probe);

/* It must be told before the target goes. */
void lookout_retire(Lookout *lookout);

/* The point is copied, and what it points to becomes the lookout's. */
Point *lookout_add(Lookout *lookout, const Point *point, bool numbered);
void lookout_remove(Lookout *lookout, Point *point);
const GPtrArray *lookout_points(const Lookout *lookout);

/* `goal` may be NULL. A search takes no hit at or after `horizon`. */
void lookout_begin(Lookout *lookout, LookMode mode, const Goal *goal, Moment horizon);
void lookout_end(Lookout *lookout);
const Hit *lookout_hit(const Lookout *lookout);

/* "Breakpoint", "Watchpoint" or "Catchpoint". */
const char *point_title(const Point *point);

/* As `catch` knows it; NULL for a kind that cannot be caught. */
const char *event_name(ProbeEventKind kind);

#define INTERRUPT_NAMES "CLOCK EDT FLEX LIV LOV NOUV OUT PR RESET"

/* Each of a set, with a space before it. */
void append_interrupts(GString *text, unsigned reasons);
