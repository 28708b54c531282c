/* Declarations of variables, functions and typedefs, and the unit that is a list of them. */
#include "tools/cc/parser.h"

/* static-assertion = "_Static_assert" "(" constant ("," string)? ")" ";" */
bool parse_static_assertion(Parser *p)
{
    if (!take(p, "_Static_assert"))
        return false;
    expect(p, "(");
    const Position at = p->token->at;
    const bool holds = parse_constant(p) != 0;
    const char *message = "";
    if (take(p, ",")) {
        message = p->token->text;
        parse_string(p);
    }
    expect(p, ")");
    expect(p, ";");
    if (!holds)
        report(p->compiler, at, "this assertion is false%s%s", *message ? ": " : "", message);
    return true;
}

static void declare_symbol(Parser *p, Symbol *symbol, const Declarator *d)
{
    symbol->name = d->name;
    declare(p, (Meaning){MEANS_SYMBOL, d->name, .symbol = symbol}, d->at);
}

static void require_size(Parser *p, const Symbol *symbol)
{
    if (!is_complete(symbol->type))
        refuse(p->compiler, symbol->at, "the size of '%s' is not known", symbol->name);
}

/* Every declaration in a unit of a name with linkage means one Symbol. */
static Symbol *declare_linked(Parser *p, const Specifiers *s, const Declarator *d)
{
    Symbol *symbol = g_hash_table_lookup(p->linked, d->name);
    if (symbol == NULL) {
        symbol = anonymous_static(p, d->type, d->at);
        symbol->is_defined = false;
        symbol->storage = s->is_static ? STORAGE_STATIC : STORAGE_EXTERNAL;
        g_hash_table_insert(p->linked, (char *)d->name, symbol);
    }
    const bool takes_earlier = s->is_extern || (d->type->kind == TYPE_FUNCTION && !s->is_static);
    if (!types_agree(symbol->type, d->type) ||
        (!takes_earlier && s->is_static != (symbol->storage == STORAGE_STATIC)))
        refuse(p->compiler, d->at, "'%s' was declared differently at %s:%d", d->name,
               symbol->at.file->name, symbol->at.line);
    if (symbol->type->lacks_prototype || (d->type->kind == TYPE_ARRAY && d->type->length > 0))
        symbol->type = d->type;
    declare_symbol(p, symbol, d);
    return symbol;
}

static void define(Parser *p, Symbol *symbol, Position at)
{
    if (symbol->initials != NULL || symbol->function != NULL)
        refuse(p->compiler, at, "'%s' is already defined at %s:%d", symbol->name,
               symbol->at.file->name, symbol->at.line);
    symbol->is_defined = true;
    symbol->is_weak = false;
    symbol->at = at;
}

static void declare_global(Parser *p, const Specifiers *s, const Declarator *d)
{
    Symbol *symbol = declare_linked(p, s, d);
    const bool is_function = d->type->kind == TYPE_FUNCTION;
    if (take(p, "=")) {
        if (is_function || p->function != NULL)
            refuse(p->compiler, d->at, "'%s' cannot be initialised here", d->name);
        define(p, symbol, d->at);
        parse_static_initialiser(p, symbol);
    } else if (!is_function && !s->is_extern && !symbol->is_defined) {
        define(p, symbol, d->at);
        symbol->is_weak = true;
    }
}

static void declare_static_local(Parser *p, const Declarator *d)
{
    Symbol *symbol = anonymous_static(p, d->type, d->at);
    symbol->owner = p->function;
    symbol->first_line = d->at.line;
    declare_symbol(p, symbol, d);
    if (take(p, "="))
        parse_static_initialiser(p, symbol);
}

static void declare_local(Parser *p, const Declarator *d)
{
    Symbol *symbol = scoped_local(p, d->type, d->at);
    declare_symbol(p, symbol, d);
    if (take(p, "="))
        add_evaluation(p, parse_local_initialiser(p, symbol), d->at);
    require_size(p, symbol);
}

/* Gives the value of the next argument, from the nest or the block, to a new local. */
static Symbol *receive(Parser *p, const Type *type, Position at)
{
    Function *function = p->function;
    Symbol *symbol = scoped_local(p, type, at);
    if ((int)function->received->len < function->signature.takes - function->signature.has_block) {
        g_ptr_array_add(function->received, symbol);
        return symbol;
    }
    Node *block = dereference(p, symbol_node(p, p->block, at));
    Node *argument = part_of(p, block, p->named_in_block++, type);
    add_evaluation(p, initialisation(p, symbol_node(p, symbol, at), argument),
                   function->symbol->at);
    return symbol;
}

static void receive_parameter(Parser *p, const Member *parameter)
{
    const Position at = parameter->at;
    if (parameter->name == NULL)
        refuse(p->compiler, at, "this parameter needs a name");
    if (!is_complete(parameter->type))
        refuse(p->compiler, at, "the size of '%s' is not known", parameter->name);
    Symbol *symbol = NULL;
    if (is_record(parameter->type)) {
        Symbol *address = receive(p, pointer_to(p->compiler, parameter->type), at);
        Node *original = dereference(p, symbol_node(p, address, at));
        symbol = scoped_local(p, parameter->type, at);
        add_evaluation(p, initialisation(p, symbol_node(p, symbol, at), original),
                       p->function->symbol->at);
    } else {
        symbol = receive(p, parameter->type, at);
    }
    symbol->is_parameter = true;
    declare_symbol(p, symbol, &(Declarator){parameter->type, parameter->name, at});
}

static void receive_parameters(Parser *p, const Declarator *d)
{
    Function *function = p->function;
    const Type *result = d->type->target;
    if (result->kind != TYPE_VOID && !is_complete(result))
        refuse(p->compiler, d->at, "the size of the result of '%s' is not known", d->name);
    p->named_in_block = 0;
    p->block = scoped_local(p, pointer_to(p->compiler, &int_type), d->at);
    p->result = is_record(result) ? receive(p, pointer_to(p->compiler, result), d->at) : NULL;
    FOR_EACH (const Member, parameter, d->type->parameters)
        receive_parameter(p, parameter);
    if (function->signature.has_block)
        g_ptr_array_add(function->received, p->block);
    for (guint i = 0; i < function->statements->len; i++)
        g_array_index(function->statements, Statement, i).is_prologue = true;
}

/* function-definition = specifiers declarator "{" block-item* "}" */
static void define_function(Parser *p, const Specifiers *s, const Declarator *d)
{
    if (p->function != NULL)
        refuse(p->compiler, d->at, "a function cannot be defined inside another");
    Symbol *symbol = declare_linked(p, s, d);
    define(p, symbol, d->at);
    symbol->is_weak = s->is_inline;
    symbol->function = p->function = NEW(p->compiler, Function);
    *p->function = (Function){
        .symbol = symbol,
        .signature = signature_of(d->type, 0),
        .locals = new_list(p->compiler),
        .received = new_list(p->compiler),
        .statements = new_array(p->compiler, sizeof(Statement)),
    };
    enter_scope(p);
    receive_parameters(p, d);
    parse_body(p);
    leave_scope(p);
    p->function = NULL;
}

static void declare_typedef(Parser *p, const Declarator *d)
{
    declare(p, (Meaning){MEANS_TYPEDEF, d->name, .type = d->type}, d->at);
    if (d->type->record != NULL && d->type->record->typedef_name == NULL)
        d->type->record->typedef_name = d->name;
}

static void declare_one(Parser *p, const Specifiers *s, const Declarator *d)
{
    const bool is_function = d->type->kind == TYPE_FUNCTION;
    if (p->function == NULL ? s->is_automatic : is_function && s->is_static)
        refuse(p->compiler, d->at, "'%s' cannot have this storage class here", d->name);
    if (s->is_typedef)
        declare_typedef(p, d);
    else if (p->function == NULL || s->is_extern || is_function)
        declare_global(p, s, d);
    else if (s->is_static)
        declare_static_local(p, d);
    else
        declare_local(p, d);
}

/* declaration = specifiers (init-declarator ("," init-declarator)*)? ";"
 *             | function-definition | static-assertion
 * init-declarator = declarator ("=" initialiser)? */
void parse_declaration(Parser *p)
{
    if (parse_static_assertion(p) || take(p, ";"))
        return;
    const Specifiers s = parse_specifiers(p);
    if (take(p, ";"))
        return;
    for (bool is_first = true; is_first || take(p, ","); is_first = false) {
        const Declarator d = parse_declarator(p, s.type);
        if (d.name == NULL)
            refuse_token(p, "a name");
        if (is_first && d.type->kind == TYPE_FUNCTION && !s.is_typedef && next_is(p, "{")) {
            define_function(p, &s, &d);
            return;
        }
        declare_one(p, &s, &d);
    }
    expect(p, ";");
}

/* unit = declaration* */
Unit *parse_unit(Compiler *compiler, const SourceFile *file)
{
    const int earlier_faults = compiler->fault_count;
    Unit *unit = NEW(compiler, Unit);
    *unit = (Unit){new_list(compiler), new_list(compiler)};
    Parser parser = {
        .compiler = compiler,
        .token = preprocess(compiler, file),
        .unit = unit,
        .names = new_table(compiler),
        .tags = new_table(compiler),
        .linked = new_table(compiler),
        .strings = new_table(compiler),
        .skipped = new_table(compiler),
        .labels = new_table(compiler),
        .living = new_list(compiler),
        .temporaries = new_list(compiler),
    };
    while (parser.token->kind != TOKEN_END)
        read_or_skip(&parser, parse_declaration);
    if (compiler->fault_count > earlier_faults)
        stop_if_faulty(compiler);
    FOR_EACH (const Symbol, symbol, unit->symbols)
        if (symbol->is_defined && symbol->function == NULL)
            require_size(&parser, symbol);
    return unit;
}
