/* Running a Machine. A Processor holds what is not part of the machine's state: the way to the
 * devices, the watchers' marks, and predecoded orders. It notices for itself whatever the host has
 * changed, so a checkpoint is restored by assigning to the Machine.
 *
 * Stopping and going on never changes what happens, and neither does the choice of path. */
#pragma once

#include "emu/core/io.h"
#include "emu/core/machine.h"

typedef struct Processor Processor;

/* A run stops between orders, as soon as machine->now or machine->orders has reached its limit. */
typedef struct {
    Microseconds until;
    uint64_t orders;
} Budget;

#define UNLIMITED_ORDERS UINT64_MAX

typedef enum {
    STOP_TIME,
    STOP_ORDERS,
    STOP_ORDER_MARK,     /* the next order is marked */
    STOP_STORE_MARK,     /* the last order stored into the marked word `address` */
    STOP_INTERRUPT,      /* see `interrupts` */
    STOP_EXITD,          /* the last order was EXITD: see processor_watch_interrupts */
    STOP_TRANSFER,       /* core may have changed with no store: see processor_watch_transfers */
    STOP_DEVICE,         /* a device asked for it */
    STOP_DIRECTOR_FAULT, /* an order failed in Director state, and has been passed over */
} StopReason;

typedef struct {
    StopReason reason;
    unsigned address; /* physical */
    Word old_value;   /* for STOP_STORE_MARK, what the word held before */
    Link order;       /* for a store mark and for OUT, where the order lies */

    /* For STOP_INTERRUPT, a set of Interrupt. With a stand-in they have been taken out of RFIR and
     * the SJNS is untouched. After OUT, next_order is the order that follows it. After LIV, NOUV
     * or RESET, machine->fault says what went wrong. After LOV, the order is tried again by the
     * next run, so the stand-in calls processor_wait first; so too after PR, which with a stand-in
     * comes only from INTQq. */
    unsigned interrupts;
} Stop;

/* `machine` must outlive the processor; `peripherals` is copied. Returns NULL if out of memory. */
Processor *processor_new(Machine *machine, const Peripherals *peripherals);
void processor_free(Processor *processor);

/* When a run returns, events that are due have been dealt with. A run that follows STOP_ORDER_MARK
 * starts by obeying the marked order, unless the machine has been put elsewhere meanwhile. */
Stop processor_run(Processor *processor, Budget budget);

/* The same, for a host that has reported whatever it has done to core and the lock-outs since the
 * last run. That saves a search. */
Stop processor_go_on(Processor *processor, Budget budget);

/* The host, or a transfer that it has started, may have changed these physical words, or a
 * lock-out. */
void processor_note_change(Processor *processor, unsigned first, unsigned last);

/* The same, by the plain path: each order is fetched, checked and obeyed on its own. */
Stop processor_run_plainly(Processor *processor, Budget budget);

/* How often each group of core has been used. The idle loop and transfers are not counted. */
typedef struct {
    uint32_t orders[CORE_GROUPS], fetches[CORE_GROUPS], stores[CORE_GROUPS];
} Traffic;

/* Until it is given NULL, every run takes the plain path and adds to these counts. */
void processor_count_traffic(Processor *processor, Traffic *traffic);

/* How many orders the fast path has obeyed. */
uint64_t processor_fast_orders(const Processor *processor);

/* Idles until the next event has been dealt with, or until `until` if that is sooner. Returns
 * false, and lets no time pass, if both are NEVER. */
bool processor_wait(Processor *processor, Microseconds until);

/* Marks are on physical addresses. They are counted, so that watchers need not know of each other:
 * each call with `on` set is undone by one with it clear. Transfers do not trip them. */
void processor_mark_store(Processor *processor, unsigned address, bool on);
void processor_mark_order(Processor *processor, unsigned address, unsigned syllable, bool on);

/* While on, a run stops with STOP_INTERRUPT just after the machine has entered Director state, and
 * with STOP_EXITD just after it has left. Counted like marks. */
void processor_watch_interrupts(Processor *processor, bool on);

/* While on, a run stops with STOP_TRANSFER before the first order that follows an I/O order, a
 * device's event or processor_note_change, any of which may write to core. Counted like marks. */
void processor_watch_transfers(Processor *processor, bool on);
