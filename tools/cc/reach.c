/* Finds what the program uses, and who calls whom. Each name in a tree becomes its definition. */
#include "emu/core/word.h"
#include "tools/cc/linker.h"

void refuse_beyond_jumps(Compiler *compiler, const Symbol *function)
{
    refuse(compiler, function->at, "'%s' does not fit: jumps reach only the first %d words",
           function->name, CODE_WORDS);
}

void reach(Linker *linker, Symbol *symbol)
{
    if (symbol->is_reached || symbol->storage == STORAGE_LOCAL)
        return;
    symbol->is_reached = true;
    if (symbol->function != NULL)
        symbol->function->callees = new_list(linker->compiler);
    g_ptr_array_add(linker->reached, symbol);
}

static Symbol *refer(Linker *linker, Symbol *symbol, Position at)
{
    Symbol *definition = definition_of(linker, symbol, at);
    reach(linker, definition);
    return definition;
}

static Function *indirect_function(Linker *linker, const Node *call)
{
    const Signature signature = {.takes = (int)call->arguments->len, .gives = call->gives};
    FOR_EACH (Function, function, linker->indirect)
        if (function->signature.takes == signature.takes &&
            function->signature.gives == signature.gives)
            return function;
    Function *function = NEW(linker->compiler, Function);
    *function = (Function){
        .kind = FUNCTION_INDIRECT,
        .symbol = library_symbol(linker, "__call"),
        .signature = signature,
        .callees = new_list(linker->compiler),
    };
    g_ptr_array_add(linker->indirect, function);
    return function;
}

/* The function that a call names, or NULL if it goes through a pointer. */
static Function *named_callee(Linker *linker, const Node *call)
{
    Node *address = call->left;
    if (address->kind != NODE_ADDRESS || address->value != 0 ||
        address->symbol->type->kind != TYPE_FUNCTION)
        return NULL;
    Function *callee = refer(linker, address->symbol, call->at)->function;
    if (callee != NULL && callee->kind == FUNCTION_C &&
        (callee->signature.takes != (int)call->arguments->len ||
         callee->signature.gives != call->gives))
        report(linker->compiler, call->at, "this call does not suit '%s', as defined at %s:%d",
               callee->symbol->name, callee->symbol->at.file->name, callee->symbol->at.line);
    if (callee != NULL && callee->symbol->in_library && call->misuse != NULL)
        report(linker->compiler, call->at, "%s", call->misuse);
    return callee;
}

/* The library is trusted, and a bare program has no way to say so. */
static bool may_divide_by_zero(const Linker *linker, const Function *function, const Node *node)
{
    return (node->kind == NODE_DIVIDE || node->kind == NODE_REMAINDER) &&
           (node->right->kind != NODE_NUMBER || node->right->value == 0) &&
           !function->symbol->in_library && linker->compiler->options.target != CC_BARE;
}

static void explore_tree(Linker *linker, Function *function, Node *node)
{
    if (node == NULL)
        return;
    node->checks_divisor = may_divide_by_zero(linker, function, node);
    if (node->checks_divisor)
        library_symbol(linker, "__divisor_is_zero");
    if (node->symbol != NULL) {
        node->symbol = refer(linker, node->symbol, node->at);
        node->symbol->address_taken |= node->kind == NODE_ADDRESS;
    }
    if (node->kind == NODE_CALL) {
        if (node->callee != NULL)
            return;
        Function *named = named_callee(linker, node);
        node->callee = named != NULL ? named : indirect_function(linker, node);
        g_ptr_array_add(function->callees, node->callee);
        FOR_EACH (Node, argument, node->arguments)
            explore_tree(linker, function, argument);
        if (named != NULL)
            return;
    }
    explore_tree(linker, function, node->test);
    explore_tree(linker, function, node->left);
    explore_tree(linker, function, node->right);
}

static void explore_routine(Linker *linker, Function *routine)
{
    FOR_EACH (Symbol, mention, routine->mentions) {
        mention->in_library = routine->symbol->in_library;
        Symbol *symbol = refer(linker, mention, mention->at);
        symbol->named_by_usercode = true;
        if (symbol->function != NULL)
            g_ptr_array_add(routine->callees, symbol->function);
    }
}

static void explore(Linker *linker, const Symbol *symbol)
{
    Function *function = symbol->function;
    if (function != NULL && function->kind == FUNCTION_USERCODE)
        explore_routine(linker, function);
    for (guint i = 0;
         function != NULL && function->kind == FUNCTION_C && i < function->statements->len; i++)
        explore_tree(linker, function, g_array_index(function->statements, Statement, i).node);
    for (guint i = 0; symbol->initials != NULL && i < symbol->initials->len; i++) {
        Node *node = g_array_index(symbol->initials, Initial, i).node;
        if (node != NULL && node->symbol != NULL) {
            node->symbol = refer(linker, node->symbol, node->at);
            node->symbol->address_taken = true;
        }
    }
}

void follow_references(Linker *linker)
{
    while (linker->explored < linker->reached->len)
        explore(linker, linker->reached->pdata[linker->explored++]);
}
