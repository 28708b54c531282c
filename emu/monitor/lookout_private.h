/* The inside of the lookout, for its own files alone. */
#pragma once

#include "emu/monitor/lookout.h"

typedef struct {
    uint16_t address; /* physical */
    int8_t syllable;  /* of an order, or MARK_OF_STORE */
} Mark;

enum {
    MARK_OF_STORE = -1
};

struct Lookout {
    Target *target;
    Probe *probe;
    Computer *computer;
    GPtrArray *points;
    int last_number;

    bool looking;
    LookMode mode;
    const Goal *goal;
    Moment horizon;
    GArray *marks;
    bool marks_interrupts, marks_transfers;
    uint64_t last_marked_orders; /* an order that is held up comes to its mark again */
    int last_marked_place;
    int64_t last_break; /* in the host's time */
    Hit hit;
};

static inline Point *point_at(const Lookout *lookout, guint index)
{
    return lookout->points->pdata[index];
}

/* lookout_marks.c */

void lookout_place_marks(Lookout *lookout);
void lookout_clear_marks(Lookout *lookout);
void lookout_mark_order(Lookout *lookout, const Module *module, int32_t address);
void lookout_mark_store(Lookout *lookout, unsigned address);

/* lookout.c. Counts a hit, if the point's condition allows. Gives the message to add to, or NULL.
 */
GString *lookout_strike(Lookout *lookout, Point *point, const Scope *scope);

/* lookout_catch.c */

void catch_see_interrupt(Lookout *lookout, Point *point, unsigned reasons);
void catch_see_event(Lookout *lookout, Point *point, const ProbeEvent *event);

/* lookout_watch.c */

void watch_mark(Lookout *lookout, Point *point);
void watch_refresh(const Lookout *lookout, Point *point);
void watch_see_store(Lookout *lookout, Point *point, const Stop *stop);
void watch_see_order(Lookout *lookout, Point *point, const Scope *scope);

/* Transfers trip no marks, so at every stop the words are compared with what they were. */
void watch_see_transfer(Lookout *lookout, Point *point);
