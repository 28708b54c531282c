/* A function's way in, its statements, and its way out. */
#include "tools/cc/generator.h"

#include "emu/program/debug_info.h"

enum {
    SCRATCH_Q = 15
};

static Symbol *new_fixture(Compiler *compiler, Symbol like)
{
    Symbol *symbol = NEW(compiler, Symbol);
    *symbol = like;
    return symbol;
}

static void check_stack(Generator *g)
{
    Symbol *limit =
        new_fixture(g->compiler, (Symbol){.storage = STORAGE_STATIC, .label = "__stack"});
    emit_q(g, ORDER_FROM_M, g->stack);
    emit_step(g, (Step){.order = ORDER_SET, .symbol = limit});
    emit(g, ORDER_SUBTRACT);
    emit_fault_unless(g, ORDER_J_NOT_NEGATIVE, "__stack_overflow");
}

static void generate_entry(Generator *g)
{
    Function *function = g->function;
    if (function->is_recursive) {
        emit_number(g, -function->frame_words);
        emit_q(g, ORDER_ADD_TO_M, g->stack);
        g->like.stack_is_lowered = true;
        check_stack(g);
    }
    if (function->keeps_link) {
        emit(g, ORDER_LINK);
        emit_frame_word(g, ORDER_STORE, 0);
        g->like.link_is_kept = true;
    }
    for (guint i = function->received->len; i-- > 0;)
        generate_store(g, &(Node){.kind = NODE_VARIABLE, .symbol = function->received->pdata[i]});
}

static void generate_exit(Generator *g)
{
    if (g->function->keeps_link) {
        emit_frame_word(g, ORDER_FETCH, 0);
        emit(g, ORDER_TO_LINK);
        g->like.link_is_kept = false;
    }
    if (g->function->is_recursive) {
        emit_number(g, g->function->frame_words);
        emit_q(g, ORDER_ADD_TO_M, g->stack);
        g->like.stack_is_lowered = false;
    }
    emit_with(g, ORDER_EXIT, 1);
}

/* Jr= leaves the word that it tests in the nest, so each case begins by erasing it. */
static void generate_switch(Generator *g, const Statement *statement)
{
    generate_value(g, statement->node);
    for (guint i = 0; i < statement->cases->len; i++) {
        const Case *choice = &g_array_index(statement->cases, Case, i);
        emit_number(g, choice->value);
        emit_jump(g, ORDER_J_EQUAL, choice->label);
    }
    emit(g, ORDER_ERASE);
    emit_jump(g, ORDER_J, statement->label);
}

static void generate_statement(Generator *g, const Statement *statement, int way_out)
{
    switch (statement->kind) {
    case STATEMENT_EVALUATE:
        generate_effect(g, statement->node);
        break;
    case STATEMENT_LABEL:
        emit_label(g, statement->label);
        break;
    case STATEMENT_JUMP:
        emit_jump(g, ORDER_J, statement->label);
        break;
    case STATEMENT_JUMP_IF:
    case STATEMENT_JUMP_UNLESS:
        generate_branch(g, statement->node, statement->kind == STATEMENT_JUMP_IF, statement->label);
        break;
    case STATEMENT_SWITCH:
        generate_switch(g, statement);
        break;
    case STATEMENT_CASE:
        emit(g, ORDER_ZERO); /* for the case before, if it falls through */
        emit_label(g, statement->label);
        emit(g, ORDER_ERASE);
        break;
    case STATEMENT_RETURN:
        if (statement->node != NULL)
            generate_value(g, statement->node);
        emit_jump(g, ORDER_J, way_out);
        g->depth = 0;
        break;
    }
}

int32_t generate(Linker *linker, Function *function, int32_t spill_start)
{
    Compiler *compiler = linker->compiler;
    Generator g = {
        .linker = linker,
        .compiler = compiler,
        .function = function,
        .like = {.at = function->symbol->at, .is_prologue = true},
        .m15 = new_fixture(compiler, (Symbol){.q = SCRATCH_Q}),
        .stack = new_fixture(compiler, (Symbol){.q = DEBUG_STACK_Q}),
        .frame = new_fixture(compiler, (Symbol){.in_core = true}),
        .labels = function->labels,
        .depth = function->signature.takes,
        .spill_start = spill_start,
    };
    const int way_out = ++g.labels;
    g_array_set_size(function->steps, 0);
    function->demands = (Demands){.q_stores = 1 << SCRATCH_Q, .nest = g.depth + 1, .sjns = 1};

    generate_entry(&g);
    for (guint i = 0; i < function->statements->len; i++) {
        const Statement *statement = &g_array_index(function->statements, Statement, i);
        g.like.at = statement->at;
        g.like.is_prologue = statement->is_prologue;
        generate_statement(&g, statement, way_out);
    }
    g.like.at = function->end;
    g.like.is_prologue = false;
    if (function->signature.gives > 0)
        emit(&g, ORDER_ZERO); /* as C has it for main */
    emit_label(&g, way_out);
    generate_exit(&g);
    return g.most_spilt;
}
