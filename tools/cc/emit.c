/* Adds steps to a function, and keeps count of the nest. */
#include "tools/cc/generator.h"

void emit_step(Generator *g, Step step)
{
    Function *function = g->function;
    if (function->steps->len == MOST_FUNCTION_STEPS)
        refuse_beyond_jumps(g->compiler, function->symbol);
    step.at = g->like.at;
    step.is_prologue = g->like.is_prologue;
    step.link_is_kept = g->like.link_is_kept;
    step.stack_is_lowered = g->like.stack_is_lowered;
    g_array_append_val(function->steps, step);
    if (step.order != STEP_LABEL)
        g->depth += order_table[step.order].gives - order_table[step.order].takes;
    /* The peephole may add a DUP. */
    function->demands.nest = MAX(function->demands.nest, g->depth + 1);
}

void emit(Generator *g, OrderKind order)
{
    emit_step(g, (Step){.order = order});
}

void emit_with(Generator *g, OrderKind order, int64_t value)
{
    emit_step(g, (Step){.order = order, .value = value});
}

void emit_q(Generator *g, OrderKind order, Symbol *q)
{
    emit_step(g, (Step){.order = order, .q = q});
}

void emit_jump(Generator *g, OrderKind order, int label)
{
    emit_step(g, (Step){.order = order, .label = label});
}

void emit_label(Generator *g, int label)
{
    emit_step(g, (Step){.order = STEP_LABEL, .label = label});
    g->in_m15 = NULL;
}

/* Within a cycle nothing is known yet, so the worst is assumed. */
Demands demands_of_call(const Function *caller, const Function *callee)
{
    if (callee->cycle == caller->cycle)
        return (Demands){.q_stores = ALL_Q_STORES, .nest = NEST_LIMIT, .sjns = 1};
    if (callee->cycle == 0) /* a routine of the runtime */
        return (Demands){USERCODE_Q_STORES, USERCODE_NEST, USERCODE_SJNS, 0};
    return callee->demands;
}

void emit_call(Generator *g, const Function *callee, int takes, int gives)
{
    const Demands call = demands_of_call(g->function, callee);
    Demands *own = &g->function->demands;
    emit_step(g, (Step){.order = ORDER_JS, .symbol = callee->symbol, .changes = call.q_stores});
    g->depth -= takes;
    own->nest = MAX(own->nest, g->depth + call.nest);
    own->sjns = MAX(own->sjns, call.sjns + !g->function->keeps_link);
    own->q_stores |= call.q_stores;
    g->depth += gives;
    g->in_m15 = NULL;
}

void emit_runtime(Generator *g, const char *name, int takes, int gives)
{
    emit_call(g, library_symbol(g->linker, name)->function, takes, gives);
}

/* Nothing need survive the routine, but its own calls must not overflow the SJNS. */
void emit_fault_unless(Generator *g, OrderKind jump, const char *routine)
{
    const int is_well = ++g->labels;
    emit_jump(g, jump, is_well);
    emit_step(g, (Step){.order = ORDER_JS, .symbol = library_symbol(g->linker, routine)});
    emit_label(g, is_well);
    Demands *own = &g->function->demands;
    own->sjns = MAX(own->sjns, FAULT_SJNS + !g->function->keeps_link);
}

static bool suits_set(int64_t value)
{
    return value >= INT16_MIN && value <= INT16_MAX;
}

void emit_number(Generator *g, int64_t value)
{
    const int zeros = value == 0 ? 0 : __builtin_ctzll((uint64_t)value);
    const int64_t odd = value / (INT64_C(1) << zeros);
    if (value == 0 || value == -1) {
        emit(g, ORDER_ZERO);
        if (value == -1)
            emit(g, ORDER_NOT);
    } else if (suits_set(value)) {
        emit_with(g, ORDER_SET, value);
    } else if (suits_set(odd)) {
        emit_number(g, odd);
        emit_with(g, ORDER_SHL, zeros);
    } else {
        emit_step(g, (Step){.order = ORDER_FETCH, .value = value, .is_pooled = true});
    }
}

/* NOT gives -x - 1, so with NEG it counts up or down in two syllables. */
void emit_addition(Generator *g, int64_t value)
{
    if (value == 1 || value == -1) {
        emit(g, value == 1 ? ORDER_NOT : ORDER_NEG);
        emit(g, value == 1 ? ORDER_NEG : ORDER_NOT);
    } else if (value != 0) {
        emit_number(g, value);
        emit(g, ORDER_ADD);
    }
}
