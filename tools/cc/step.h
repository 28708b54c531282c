/* A function's code, as a list of orders and labels. Until Q stores are allotted, an order names
 * the locals that will live in them. */
#pragma once

#include "emu/core/orders.h"
#include "tools/cc/linker.h"

/* A step that is no order. */
#define STEP_LABEL   ORDER_KINDS
#define STEP_REMOVED ORDER_INVALID

enum {
    /* Of their 16 cells, the rest is left for the peephole, and for the Usercode that calls C. */
    NEST_LIMIT = 14,
    SJNS_LIMIT = 14,

    /* What a Usercode routine may use. */
    USERCODE_NEST = 8,
    USERCODE_SJNS = 3,
    USERCODE_Q_STORES = 7 << 13,
    ALL_Q_STORES = 0xfffe,

    FAULT_SJNS = 6, /* what the routines of modules/lib/faults.c use */

    MOST_Q_LOCALS = 64, /* so that a set of them is a uint64_t */
};

typedef uint64_t LocalSet;

typedef struct {
    OrderKind order;
    Symbol *q, *k;  /* NULL is Q0 */
    Symbol *symbol; /* whose address is added to `value`; for JS, the routine */
    int64_t value;
    int label;
    unsigned changes; /* the Q stores that a JS may change */
    Position at;
    bool is_pooled; /* it fetches the constant `value` */
    bool is_volatile, is_prologue;
    bool link_is_kept, stack_is_lowered; /* as it starts */

    LocalSet live_before, live_after;
    LocalSet held; /* whose Q stores, as it starts, still hold what was last put there */
} Step;

#define STEP(function, i) (&g_array_index((function)->steps, Step, i))

static inline bool is_jump(const Step *step)
{
    return step->order != STEP_LABEL && order_table[step->order].family == FAMILY_JUMP;
}

static inline bool falls_through(const Step *step)
{
    return step->order != ORDER_J && step->order != ORDER_EXIT;
}

/* generate.c: makes the steps afresh, for the places that the locals now have. Gives the words that
 * its spills need beyond `spill_start` in the frame, and leaves the nest's depth in the demands. */
int32_t generate(Linker *linker, Function *function, int32_t spill_start);

/* flow.c */
LocalSet read_by(const Step *step);
LocalSet written_by(const Step *step);
GArray *find_labels(const Function *function); /* the index of each; the caller frees it */
void find_live_locals(Function *function, bool keeps_scopes);
void find_held_locals(Function *function);

/* jumps.c and peephole.c. Each is true if it changed anything, and marks what it removes. */
bool improve_jumps(Function *function);
bool improve_orders(Function *function, bool debuggable);
void use_q_orders(Function *function); /* once the Q stores are allotted */

/* allot.c. The first two are false if they had to put a local in core. */
bool choose_q_locals(Function *function);
bool allot_q_stores(Function *function, unsigned available);
int32_t lay_out_frame(Compiler *compiler, Function *function); /* gives its words */
