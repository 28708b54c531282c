/* The whole installation as one object: the machine, its devices, and the host's agents, such as
 * the stand-in Director, the simulated users and the probe.
 *
 * Going back (history.h) and snapshots (snapshot.h) are exact provided that
 *  - whatever can change during a run lies in the Machine, or in some part's state or medium;
 *  - whatever comes from outside enters through computer_input or computer_alter;
 *  - nothing is sent to the outside while computer_is_replaying. */
#pragma once

#include "emu/base/error.h"
#include "emu/core/processor.h"
#include "emu/devices/device.h"

typedef struct Computer Computer;

/* An agent, or a device's state. Only the name is needed, and each function is given `context`. */
typedef struct {
    const char *name; /* unique, and the same in every release: "FD0", "probe" */
    void *context;

    void *state; /* flat: no pointers */
    size_t size;
    const Field *fields;
    Medium *medium;

    /* The processor has stopped for something other than its budget, perhaps another part's mark.
     * Parts are told in the order in which they were added, and then the run goes on. A part
     * that changes core, other than by computer_alter, calls processor_note_change. */
    void (*stopped)(void *context, const Stop *stop);

    /* Something from outside has arrived, now. The channel means what the part chooses. */
    void (*input)(void *context, int channel, const uint8_t *bytes, size_t size);

    /* What a snapshot must carry besides the state and the medium: things that stay the same
     * throughout a run, such as debug information. */
    GBytes *(*save)(void *context);

    /* The state has been read from a snapshot, and `saved` is what `save` gave, or empty. Returns
     * false unless they are safe to run: check whatever is used as an index. */
    bool (*load)(void *context, GBytes *saved);

    /* The computer has been taken to another moment, by going back or by a snapshot. */
    void (*jumped)(void *context);

    GDestroyNotify free;
} Part;

/* A point in a run. Time can pass with no order obeyed, so it takes both to name one. */
typedef struct {
    Microseconds now;
    uint64_t orders;
} Moment;

static inline bool budget_is_spent(Budget budget, Moment moment)
{
    return moment.now >= budget.until || moment.orders >= budget.orders;
}

typedef enum {
    COMPUTER_SPENT,    /* the budget is used up */
    COMPUTER_BROKEN,   /* a part called computer_break */
    COMPUTER_FINISHED, /* a part called computer_finish */
    COMPUTER_STALLED,  /* it waits for an event, and only input from outside can bring one */
} ComputerStop;

/* `purpose` is the subcommand, "boot" or "run"; a snapshot fits only a computer of its own kind. */
Computer *computer_new(const char *purpose);
void computer_free(Computer *computer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Computer, computer_free)

Machine *computer_machine(Computer *computer);
Processor *computer_processor(Computer *computer);
Moment computer_moment(const Computer *computer);

/* Putting it together, before it first runs. The part is copied. The device becomes the
 * computer's own, and a part of the same name. */
const Part *computer_add(Computer *computer, const Part *part);
Device *computer_attach(Computer *computer, Device *device);

/* All the fitted devices as one, for io_start. */
const Peripherals *computer_peripherals(const Computer *computer);

#define STAND_IN_PART "stand-in Director"

/* NULL if there is none. */
Device *computer_device(const Computer *computer, unsigned buffer);
const Part *computer_part(const Computer *computer, const char *name);
const Part *computer_nth_part(const Computer *computer, unsigned index);

/* Runs as fast as it can; loop.h adds pacing and attends to the host. */
ComputerStop computer_run(Computer *computer, Budget budget);

/* For a part's `stopped`: makes computer_run return. This leaves no trace in the run. */
void computer_break(Computer *computer);

/* For a stand-in Director's `stopped`: no order is obeyed until the next event or input. */
void computer_wait(Computer *computer);

/* The guest has come to its end, for a short reason such as "OUT 0" or "LIV". From a device's
 * function, also ask the processor to stop. */
void computer_finish(Computer *computer, const char *reason, bool failed);

/* That reason, or NULL while the guest can go on. */
const char *computer_ending(const Computer *computer);
bool computer_has_failed(const Computer *computer);

/* Between runs, gives input to a part and logs it with the present moment. If the computer has gone
 * back, what had happened after this moment is forgotten. */
void computer_input(Computer *computer, const Part *part, int channel, const void *bytes,
                    size_t size);

/* Likewise copies `size` bytes to `place`, which lies within the Machine: a monitor's deposit. */
void computer_alter(Computer *computer, void *place, const void *value, size_t size);

/* Whether it is going over ground that it has covered before. */
bool computer_is_replaying(const Computer *computer);
