/* Types as they are written: specifiers and declarators. */
#include "tools/cc/parser.h"

enum {
    MOST_PARAMETERS = 1000,
};

/* The words that name a basic type. A set of them is a bit for each. */
typedef enum {
    WORD_VOID,
    WORD_BOOL,
    WORD_CHAR,
    WORD_SHORT,
    WORD_INT,
    WORD_LONG,
    WORD_SIGNED,
    WORD_UNSIGNED,
} TypeWord;

static const char *const type_words[] = {"void", "_Bool",  "char",     "short", "int",
                                         "long", "signed", "unsigned", NULL};
static const char *const other_specifiers[] = {
    "struct", "union",  "enum",   "const", "volatile", "restrict",  "typedef",
    "static", "extern", "inline", "auto",  "register", "_Noreturn", NULL};
static const char *const unsupported[] = {"float",    "double",  "_Complex",      "_Imaginary",
                                          "_Alignas", "_Atomic", "_Thread_local", NULL};

static int index_in(const char *const *words, const Token *token)
{
    for (int i = 0; token->kind == TOKEN_KEYWORD && words[i] != NULL; i++)
        if (token_is(token, words[i]))
            return i;
    return -1;
}

static const Type *typedef_named(const Parser *p, const Token *token)
{
    const Meaning *meaning = token->kind == TOKEN_NAME ? find_name(p, token->text) : NULL;
    return meaning != NULL && meaning->kind == MEANS_TYPEDEF ? meaning->type : NULL;
}

bool starts_declaration(const Parser *p, const Token *token)
{
    return index_in(type_words, token) >= 0 || index_in(other_specifiers, token) >= 0 ||
           index_in(unsupported, token) >= 0 || typedef_named(p, token) != NULL;
}

/* qualifier = "const" | "volatile" | "restrict" */
static bool parse_qualifier(Parser *p, unsigned *qualifiers)
{
    if (take(p, "const"))
        *qualifiers |= QUALIFIER_CONST;
    else if (take(p, "volatile"))
        *qualifiers |= QUALIFIER_VOLATILE;
    else
        return take(p, "restrict");
    return true;
}

static bool has_storage_class(const Specifiers *s)
{
    return s->is_typedef || s->is_static || s->is_extern || s->is_automatic;
}

/* storage = "typedef" | "static" | "extern" | "auto" | "register" | "inline" | "_Noreturn" */
static bool parse_storage(Parser *p, Specifiers *s)
{
    const bool had_one = has_storage_class(s);
    if (next_is(p, "inline") || next_is(p, "_Noreturn")) {
        s->is_inline |= token_is(advance(p), "inline");
        return true;
    }
    if (take(p, "typedef"))
        s->is_typedef = true;
    else if (take(p, "static"))
        s->is_static = true;
    else if (take(p, "extern"))
        s->is_extern = true;
    else if (take(p, "auto") || take(p, "register"))
        s->is_automatic = true;
    else
        return false;
    if (had_one)
        refuse(p->compiler, p->previous->at, "a declaration has at most one storage class");
    return true;
}

static const Type *basic_type(Parser *p, unsigned words, Position at)
{
    const unsigned signs = words & (1U << WORD_SIGNED | 1U << WORD_UNSIGNED);
    unsigned size = words & ~signs;
    if (size == 0)
        size = 1U << WORD_INT;
    else if ((size & (1U << WORD_SHORT | 1U << WORD_LONG)) != 0)
        size &= ~(1U << WORD_INT);
    const int word = power_of_two(size);
    if (word < 0 || (signs != 0 && (word < WORD_CHAR || power_of_two(signs) < 0)))
        refuse(p->compiler, at, "these words do not make a type");
    Type *type = NEW(p->compiler, Type);
    type->kind = (TypeKind)(TYPE_VOID + word);
    type->is_unsigned = signs == 1U << WORD_UNSIGNED;
    return type;
}

static void add_type_word(Parser *p, unsigned *words)
{
    const int word = index_in(type_words, advance(p));
    g_assert(word >= 0);
    if ((*words & 1U << word) != 0)
        refuse(p->compiler, p->previous->at, "%s",
               word == WORD_LONG ? "'long long' is not supported: an integer is one 48-bit word"
                                 : "these words do not make a type");
    *words |= 1U << word;
}

static _Noreturn void refuse_lack_of_type(Parser *p)
{
    const Token *token = p->token;
    if (token->kind != TOKEN_NAME)
        refuse_token(p, "a type");
    refuse(p->compiler, token->at, "expected a type, not '%.40s'%s", token->text,
           token_is(token->next, "(")
               ? ": a function needs one, and a statement belongs in a function"
               : advice_on_name(p->compiler, token->text));
}

/* specifiers = (storage | qualifier | type-word | tagged-type | typedef-name)+ */
Specifiers parse_specifiers(Parser *p)
{
    Specifiers s = {0};
    const Position at = p->token->at;
    unsigned words = 0, qualifiers = 0;
    for (;;) {
        if (parse_qualifier(p, &qualifiers) || parse_storage(p, &s))
            continue;
        if (index_in(unsupported, p->token) >= 0)
            refuse(p->compiler, p->token->at, "'%s' is not supported%s", p->token->text,
                   p->token->text[0] == '_' ? "" : ": this C has integers only");
        const bool is_word = index_in(type_words, p->token) >= 0;
        const bool is_tagged = next_is(p, "struct") || next_is(p, "union") || next_is(p, "enum");
        if ((is_word || is_tagged) && (s.type != NULL || (is_tagged && words != 0)))
            refuse(p->compiler, p->token->at, "this is a second type; is a ';' missing?");
        if (is_word)
            add_type_word(p, &words);
        else if (is_tagged)
            s.type = parse_tagged_type(p);
        else if (s.type == NULL && words == 0 && typedef_named(p, p->token) != NULL)
            s.type = typedef_named(p, advance(p));
        else
            break;
    }
    if (s.type == NULL && words == 0)
        refuse_lack_of_type(p);
    s.type = qualified(p->compiler, s.type != NULL ? s.type : basic_type(p, words, at), qualifiers);
    return s;
}

const Type *parse_plain_specifiers(Parser *p)
{
    const Position at = p->token->at;
    const Specifiers s = parse_specifiers(p);
    if (has_storage_class(&s) || s.is_inline)
        refuse(p->compiler, at, "a storage class is not allowed here");
    return s.type;
}

/* parameter = specifiers declarator */
static Member *parse_parameter(Parser *p)
{
    const Specifiers s = parse_specifiers(p);
    const Declarator d = parse_declarator(p, s.type);
    if (s.is_typedef || s.is_static || s.is_extern)
        refuse(p->compiler, d.at, "a parameter cannot have this storage class");
    if (d.type->kind == TYPE_VOID)
        refuse(p->compiler, d.at, "a parameter cannot be void");
    Member *parameter = NEW(p->compiler, Member);
    *parameter = (Member){.name = d.name, .type = d.type, .at = d.at};
    if (d.type->kind == TYPE_ARRAY)
        parameter->type = pointer_to(p->compiler, d.type->target);
    else if (d.type->kind == TYPE_FUNCTION)
        parameter->type = pointer_to(p->compiler, d.type);
    return parameter;
}

/* parameters = "(" ("void" | parameter ("," parameter)* ("," "...")?)? ")" */
static void parse_parameters(Parser *p, Type *function)
{
    function->kind = TYPE_FUNCTION;
    function->parameters = new_list(p->compiler);
    function->lacks_prototype = take(p, ")");
    if (function->lacks_prototype)
        return;
    if (!(next_is(p, "void") && token_is(p->token->next, ")") && take(p, "void"))) {
        do {
            function->is_variadic = function->parameters->len > 0 && take(p, "...");
            if (function->is_variadic)
                break;
            if (function->parameters->len == MOST_PARAMETERS)
                refuse(p->compiler, p->token->at, "a function has at most %d parameters",
                       MOST_PARAMETERS);
            Member *parameter = parse_parameter(p);
            function->depth = MAX(function->depth, parameter->type->depth);
            g_ptr_array_add(function->parameters, parameter);
        } while (take(p, ","));
    }
    expect(p, ")");
}

/* bounds = "[" ("static" | qualifier)* constant? "]" */
static void parse_bounds(Parser *p, Type *array)
{
    unsigned ignored = 0;
    while (take(p, "static") || parse_qualifier(p, &ignored))
        continue;
    array->kind = TYPE_ARRAY;
    array->length = UNKNOWN_LENGTH;
    if (take(p, "]"))
        return;
    const Position at = p->token->at;
    const Node *length = parse_assignment(p);
    if (length->kind != NODE_NUMBER || !is_integer(length->type))
        refuse(p->compiler, at, "the length of an array must be a constant");
    if (length->value <= 0)
        refuse(p->compiler, at, "the length of an array must be more than 0");
    array->length = length->value;
    expect(p, "]");
}

static bool opens_inner_declarator(const Parser *p)
{
    return next_is(p, "(") && !token_is(p->token->next, ")") &&
           !starts_declaration(p, p->token->next);
}

/* declarator = "*" qualifier* declarator | (name | "(" declarator ")")? (bounds | parameters)*
 *
 * Adds to `steps` each Type that is derived, from the name outwards, with no target yet. */
static void parse_derivations(Parser *p, Declarator *d, GArray *steps)
{
    descend(p->compiler, p->token->at);
    if (take(p, "*")) {
        Type pointer = {.kind = TYPE_POINTER};
        while (parse_qualifier(p, &pointer.qualifiers))
            continue;
        parse_derivations(p, d, steps);
        g_array_append_val(steps, pointer);
        ascend(p->compiler);
        return;
    }
    d->at = p->token->at;
    if (opens_inner_declarator(p)) {
        advance(p);
        parse_derivations(p, d, steps);
        expect(p, ")");
    } else if (p->token->kind == TOKEN_NAME) {
        d->name = advance(p)->text;
    }
    while (next_is(p, "[") || next_is(p, "(")) {
        Type step = {0};
        if (token_is(advance(p), "["))
            parse_bounds(p, &step);
        else
            parse_parameters(p, &step);
        g_array_append_val(steps, step);
    }
    ascend(p->compiler);
}

static const Type *derive(Parser *p, const Type *step, const Type *target, Position at)
{
    if (MAX(step->depth, target->depth) >= MOST_NESTING)
        refuse(p->compiler, at, "this type is nested more than %d deep", MOST_NESTING);
    if (step->kind == TYPE_ARRAY)
        return array_of(p->compiler, target, step->length, at);
    if (step->kind == TYPE_FUNCTION && (target->kind == TYPE_ARRAY || target->kind == step->kind))
        refuse(p->compiler, at, "a function cannot return an array or a function");
    Type *type = NEW(p->compiler, Type);
    *type = *step;
    type->target = target;
    type->depth = MAX(step->depth, target->depth) + 1;
    return type;
}

Declarator parse_declarator(Parser *p, const Type *base)
{
    Declarator d = {.type = base};
    GArray *steps = new_array(p->compiler, sizeof(Type));
    parse_derivations(p, &d, steps);
    for (guint i = steps->len; i-- > 0;)
        d.type = derive(p, &g_array_index(steps, Type, i), d.type, d.at);
    return d;
}

/* type-name = specifiers declarator, with no name */
const Type *parse_type_name(Parser *p)
{
    const Declarator d = parse_declarator(p, parse_plain_specifiers(p));
    if (d.name != NULL)
        refuse(p->compiler, d.at, "expected ')', not '%s'", d.name);
    return d.type;
}
