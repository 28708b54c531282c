/* What the parts of the code generator share. */
#pragma once

#include "tools/cc/step.h"

typedef struct {
    Linker *linker;
    Compiler *compiler;
    Function *function;
    Step like;          /* the position and the state that the next step gets */
    Symbol *m15;        /* Q15, which holds any address or count that is in no local's Q store */
    Symbol *stack;      /* Q1 */
    Symbol *frame;      /* word 0 of the function's frame */
    const Node *in_m15; /* an expression whose value is still in M15, or NULL */
    int labels;
    int depth; /* of the nest */
    int32_t spill_start, spilt, most_spilt;
} Generator;

/* emit.c: single orders, and constants. */
void emit_step(Generator *g, Step step);
void emit(Generator *g, OrderKind order);
void emit_with(Generator *g, OrderKind order, int64_t value);
void emit_q(Generator *g, OrderKind order, Symbol *q);
void emit_jump(Generator *g, OrderKind order, int label);
void emit_label(Generator *g, int label);
void emit_call(Generator *g, const Function *callee, int takes, int gives);
void emit_runtime(Generator *g, const char *name, int takes, int gives);
void emit_fault_unless(Generator *g, OrderKind jump, const char *routine); /* it never returns */
void emit_number(Generator *g, int64_t value);
void emit_addition(Generator *g, int64_t value); /* to N1 */
Demands demands_of_call(const Function *caller, const Function *callee);

/* access.c: fetches, stores and addresses. */
bool is_in_q(const Node *node);
bool same_value(const Node *a, const Node *b);
void emit_frame_word(Generator *g, OrderKind order, int32_t offset);
void generate_address(Generator *g, const Node *node);
void generate_fetch(Generator *g, const Node *object);
void generate_store(Generator *g, const Node *object);
void note_change(Generator *g, const Node *object);

/* value.c: leaves a cell in the nest, or nothing. */
void generate_value(Generator *g, const Node *node);
void generate_effect(Generator *g, const Node *node);

/* arithmetic.c */
void generate_arithmetic(Generator *g, const Node *node);

/* branch.c: jumps if the truth of the condition is `when`. */
void generate_branch(Generator *g, const Node *node, bool when, int label);
