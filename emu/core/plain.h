/* The plain path, which fetches, checks and obeys one order at a time. It is the definition of what
 * the processor does: the fast path leaves to it everything out of the ordinary. */
#pragma once

#include "emu/core/decoder.h"
#include "emu/core/marks.h"
#include "emu/core/processor.h"

typedef struct {
    Machine *machine;
    const Peripherals *peripherals;
    const Marks *marks;
    Traffic *traffic; /* may be NULL */
    Decoder decoder;
} PlainPath;

/* How far to go. A jump that is taken ends any span. */
typedef enum {
    SPAN_ORDER,
    SPAN_WORD, /* the orders that start in the present word */
    SPAN_TO_JUMP,
} Span;

typedef enum {
    OUTCOME_ORDINARY, /* it changed nothing but a program's registers and unguarded words */
    OUTCOME_FAULT,    /* it has had no effect and taken no time */
    OUTCOME_GUARDED_STORE,
    OUTCOME_IDLE,    /* a program's jump to itself */
    OUTCOME_CONTROL, /* OUT, a Director's order, or an I/O order that does more than ask */
} OutcomeKind;

/* What became of an order. */
typedef struct {
    OutcomeKind kind;
    const Order *order; /* until the next is decoded; of no syllables if it could not be fetched */
    Link at;
    bool jumped;
    Fault fault;
    unsigned address; /* of a guarded store: the physical word... */
    Word old_value;   /* ...and what it held */
} Outcome;

/* Tries to obey the order at machine->next_order, and then the rest of the span for as long as
 * each is ordinary and the budget lasts; but only the one while any order is marked. The outcome is
 * that of the last. */
void plain_run(PlainPath *path, Span span, Budget budget, Outcome *outcome);
