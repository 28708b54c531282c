/* The grammar of expressions. operator.c gives them their meaning. */
#include "tools/cc/parser.h"

#include "emu/core/word.h"

static Node *parse_cast(Parser *p);

/* string = string-literal+ */
GArray *parse_string(Parser *p)
{
    GArray *characters = new_array(p->compiler, sizeof(int64_t));
    if (p->token->kind != TOKEN_STRING)
        refuse_token(p, "a string");
    while (p->token->kind == TOKEN_STRING)
        read_characters(p->compiler, advance(p), characters);
    g_array_set_size(characters, characters->len + 1);
    return characters;
}

/* An array that holds these words. Equal strings in a unit are one array. */
static Node *constant_array(Parser *p, const GArray *words, const Type *element, Position at)
{
    const Type *type = array_of(p->compiler, element, words->len, at);
    g_autofree char *sum = g_compute_checksum_for_data(
        G_CHECKSUM_SHA256, (const guchar *)words->data, words->len * sizeof(int64_t));
    const char *key = keep_format(p->compiler, "%d %s", element->kind, sum);
    Symbol *symbol = g_hash_table_lookup(p->strings, key);
    if (symbol == NULL) {
        symbol = anonymous_static(p, type, at);
        symbol->is_literal = true;
        symbol->initials = new_array(p->compiler, sizeof(Initial));
        for (guint i = 0; i < words->len; i++) {
            Node *word = new_number(p->compiler, g_array_index(words, int64_t, i), element, at);
            g_array_append_val(symbol->initials, ((Initial){i, 1, word}));
        }
        g_hash_table_insert(p->strings, (char *)key, symbol);
    }
    return symbol_node(p, symbol, at);
}

/* packed = "__packed" "(" string ")" */
static Node *parse_packed(Parser *p, Position at)
{
    const GArray *characters = parse_string(p);
    GArray *words = new_array(p->compiler, sizeof(int64_t));
    g_array_set_size(words, (characters->len + PACKED_CHARACTERS - 1) / PACKED_CHARACTERS);
    for (guint i = 0; i < characters->len; i++) {
        const int64_t character = g_array_index(characters, int64_t, i);
        if (character >> PACKED_BITS != 0)
            refuse(p->compiler, at, "a packed character has only %d bits", PACKED_BITS);
        g_array_index(words, int64_t, i / PACKED_CHARACTERS) |=
            character << PACKED_BITS * (PACKED_CHARACTERS - 1 - i % PACKED_CHARACTERS);
    }
    const Type *element = qualified(p->compiler, &int_type, QUALIFIER_CONST);
    return value_of(p, constant_array(p, words, element, at));
}

/* va-start = "__builtin_va_start" "(" assignment "," assignment ")" */
static Node *parse_va_start(Parser *p, Position at)
{
    if (p->function == NULL || !p->function->symbol->type->is_variadic)
        refuse(p->compiler, at, "va_start is only for a function that takes '...'");
    Node *list = parse_assignment(p);
    expect(p, ",");
    parse_assignment(p);
    Node *first = binary_operation(p, "+", at, symbol_node(p, p->block, at),
                                   new_number(p->compiler, p->named_in_block, &int_type, at));
    return cast_to(p, assignment(p, list, first), &void_type);
}

/* va-arg = "__builtin_va_arg" "(" assignment "," type-name ")" */
static Node *parse_va_arg(Parser *p, Position at)
{
    Node *list = parse_assignment(p);
    expect(p, ",");
    const Type *type = parse_type_name(p);
    Node *word =
        dereference(p, modification(p, "+", list, new_number(p->compiler, 1, &int_type, at), true));
    if (is_record(type))
        return dereference(p, cast_to(p, word, pointer_to(p->compiler, type)));
    return cast_to(p, word, type);
}

/* offsetof = "__builtin_offsetof" "(" type-name "," name ("." name | "[" expression "]")* ")" */
static Node *parse_offsetof(Parser *p, Position at)
{
    const Type *pointer = pointer_to(p->compiler, parse_type_name(p));
    expect(p, ",");
    Node *part =
        field_of(p, dereference(p, new_number(p->compiler, 0, pointer, at)), expect_name(p));
    while (next_is(p, ".") || next_is(p, "[")) {
        if (token_is(advance(p), ".")) {
            part = field_of(p, part, expect_name(p));
        } else {
            part = dereference(p, binary_operation(p, "+", at, part, parse_expression(p)));
            expect(p, "]");
        }
    }
    return cast_to(p, address_of(p, part), &unsigned_type);
}

static Node *parse_built_in(Parser *p, const Token *name)
{
    static const struct {
        const char *name;
        Node *(*parse_operands)(Parser *p, Position at);
    } forms[] = {
        {"__packed", parse_packed},
        {"__builtin_va_start", parse_va_start},
        {"__builtin_va_arg", parse_va_arg},
        {"__builtin_offsetof", parse_offsetof},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(forms); i++) {
        if (token_is(name, forms[i].name)) {
            expect(p, "(");
            Node *node = forms[i].parse_operands(p, name->at);
            expect(p, ")");
            return node;
        }
    }
    if (g_hash_table_contains(p->skipped, name->text) && !token_is(name, "__func__"))
        stop_if_faulty(p->compiler); /* the cause has been reported */
    if (!token_is(name, "__func__") || p->function == NULL)
        refuse(p->compiler, name->at, "'%s' is not declared%s", name->text,
               advice_on_name(p->compiler, name->text));
    const char *text = p->function->symbol->name;
    GArray *characters = new_array(p->compiler, sizeof(int64_t));
    for (size_t i = 0; i <= strlen(text); i++)
        g_array_append_val(characters, (int64_t){text[i]});
    return constant_array(p, characters, &char_type, name->at);
}

/* The most negative integer is taken as written, though its magnitude is no int. */
static Node *parse_number(Parser *p, bool is_negated)
{
    const Token *token = advance(p);
    const Numeral numeral = read_numeral(p->compiler, token);
    const bool must_be_signed = numeral.is_decimal && !numeral.has_u;
    if (numeral.longs == 2)
        refuse(p->compiler, token->at, "'long long' is not supported: an integer is one word");
    if (numeral.value > (must_be_signed ? WORD_SIGN - !is_negated : WORD_MASK))
        refuse(p->compiler, token->at, "this number does not fit in a 48-bit word");
    const bool is_unsigned = !must_be_signed && (numeral.has_u || numeral.value >= WORD_SIGN);
    return new_number(p->compiler, (int64_t)numeral.value, is_unsigned ? &unsigned_type : &int_type,
                      token->at);
}

/* primary = name | number | character | string | "(" expression ")" | built-in */
static Node *parse_primary(Parser *p)
{
    const Token *token = p->token;
    if (token->kind == TOKEN_NUMBER)
        return parse_number(p, token_is(p->previous, "-"));
    if (token->kind == TOKEN_CHARACTER)
        return new_number(p->compiler, read_character_constant(p->compiler, advance(p)), &int_type,
                          token->at);
    if (token->kind == TOKEN_STRING)
        return constant_array(p, parse_string(p), &char_type, token->at);
    if (take(p, "(")) {
        Node *inner = parse_expression(p);
        expect(p, ")");
        return inner;
    }
    if (next_is(p, "_Generic"))
        refuse(p->compiler, token->at, "'_Generic' is not supported");
    if (token->kind != TOKEN_NAME || starts_declaration(p, token))
        refuse_token(p, "an expression");
    const Meaning *meaning = find_name(p, advance(p)->text);
    if (meaning == NULL)
        return parse_built_in(p, token);
    if (meaning->kind == MEANS_ENUMERATOR)
        return new_number(p->compiler, meaning->value, &int_type, token->at);
    return symbol_node(p, meaning->symbol, token->at);
}

/* arguments = "(" (assignment ("," assignment)*)? ")" */
static GPtrArray *parse_arguments(Parser *p)
{
    GPtrArray *arguments = new_list(p->compiler);
    if (take(p, ")"))
        return arguments;
    do
        g_ptr_array_add(arguments, parse_assignment(p));
    while (take(p, ","));
    expect(p, ")");
    return arguments;
}

/* suffixes = ("[" expression "]" | arguments | "." name | "->" name | "++" | "--")* */
static Node *parse_suffixes(Parser *p, Node *node)
{
    for (;;) {
        const Token *token = p->token;
        if (take(p, "[")) {
            Node *sum = binary_operation(p, "+", token->at, node, parse_expression(p));
            node = dereference(p, sum);
            expect(p, "]");
        } else if (take(p, "(")) {
            node = call_of(p, node, parse_arguments(p));
        } else if (take(p, ".")) {
            if (node->type->kind == TYPE_POINTER && is_record(node->type->target))
                refuse(p->compiler, token->at, "this is a pointer, so it needs '->', not '.'");
            node = field_of(p, node, expect_name(p));
        } else if (take(p, "->")) {
            if (is_record(node->type))
                refuse(p->compiler, token->at, "this is not a pointer, so it needs '.', not '->'");
            node = field_of(p, dereference(p, node), expect_name(p));
        } else if (take(p, "++") || take(p, "--")) {
            Node *one = new_number(p->compiler, 1, &int_type, token->at);
            node = modification(p, token->text + 1, node, one, true);
        } else {
            return node;
        }
    }
}

/* compound-literal = "(" type-name ")" list */
static Node *parse_compound_literal(Parser *p, const Type *type, Position at)
{
    if (p->function == NULL) {
        Symbol *symbol = anonymous_static(p, type, at);
        parse_static_initialiser(p, symbol);
        return symbol_node(p, symbol, at);
    }
    Symbol *symbol = scoped_local(p, type, at);
    Node *filling = parse_local_initialiser(p, symbol);
    return dereference(p, sequence(p, filling, address_of(p, symbol_node(p, symbol, at))));
}

static const Type *parse_bracketed_type(Parser *p)
{
    if (!next_is(p, "(") || !starts_declaration(p, p->token->next))
        return NULL;
    advance(p);
    const Type *type = parse_type_name(p);
    expect(p, ")");
    return type;
}

/* size = ("sizeof" | "_Alignof") ("(" type-name ")" | unary) */
static Node *parse_size(Parser *p, const Token *word)
{
    const Type *type = parse_bracketed_type(p);
    if (type == NULL)
        type = parse_cast(p)->type;
    else if (next_is(p, "{"))
        type = parse_suffixes(p, parse_compound_literal(p, type, word->at))->type;
    if (!is_complete(type))
        refuse(p->compiler, word->at, "the size of '%s' is not known",
               describe_type(p->compiler, type));
    return new_number(p->compiler, token_is(word, "sizeof") ? words_of(type) : 1, &unsigned_type,
                      word->at);
}

/* unary = ("+" | "-" | "~" | "!" | "&" | "*" | "++" | "--") cast | size | primary suffixes */
static Node *parse_unary(Parser *p)
{
    const Token *token = p->token;
    if (take(p, "+") || take(p, "-") || take(p, "~") || take(p, "!"))
        return unary_operation(p, token, parse_cast(p));
    if (take(p, "&"))
        return address_of(p, parse_cast(p));
    if (take(p, "*"))
        return dereference(p, parse_cast(p));
    if (take(p, "++") || take(p, "--"))
        return modification(p, token->text + 1, parse_cast(p),
                            new_number(p->compiler, 1, &int_type, token->at), false);
    if (take(p, "sizeof") || take(p, "_Alignof"))
        return parse_size(p, token);
    return parse_suffixes(p, parse_primary(p));
}

/* cast = "(" type-name ")" cast | compound-literal suffixes | unary */
static Node *parse_cast(Parser *p)
{
    const Position at = p->token->at;
    descend(p->compiler, at);
    const Type *type = parse_bracketed_type(p);
    Node *node = type == NULL      ? parse_unary(p)
                 : next_is(p, "{") ? parse_suffixes(p, parse_compound_literal(p, type, at))
                                   : cast_to(p, parse_cast(p), type);
    ascend(p->compiler);
    return node;
}

/* binary = cast (operator binary)*, for operators that bind at least this tightly */
static Node *parse_binary(Parser *p, int least)
{
    Node *left = parse_cast(p);
    while (precedence_of(p->token) >= least) {
        const Token *sign = advance(p);
        Node *right = parse_binary(p, precedence_of(sign) + 1);
        left = binary_operation(p, sign->text, sign->at, left, right);
    }
    return left;
}

/* conditional = binary ("?" expression ":" conditional)? */
static Node *parse_conditional(Parser *p)
{
    Node *test = parse_binary(p, 1);
    if (!take(p, "?"))
        return test;
    descend(p->compiler, p->token->at);
    Node *yes = parse_expression(p);
    expect(p, ":");
    Node *no = parse_conditional(p);
    ascend(p->compiler);
    return choice_of(p, test, yes, no);
}

/* assignment = conditional (("=" | "+=" | "-=" | ...) assignment)? */
Node *parse_assignment(Parser *p)
{
    Node *left = parse_conditional(p);
    const Token *sign = p->token;
    if (sign->kind != TOKEN_PUNCTUATOR || !g_str_has_suffix(sign->text, "="))
        return left;
    descend(p->compiler, advance(p)->at);
    Node *right = parse_assignment(p);
    ascend(p->compiler);
    if (token_is(sign, "="))
        return assignment(p, left, right);
    return modification(p, keep_text(p->compiler, sign->text, strlen(sign->text) - 1), left, right,
                        false);
}

/* expression = assignment ("," assignment)* */
Node *parse_expression(Parser *p)
{
    Node *node = parse_assignment(p);
    while (take(p, ",")) {
        Node *first = value_of(p, node);
        node = sequence(p, first, value_of(p, parse_assignment(p)));
    }
    return node;
}

/* constant = conditional */
int64_t parse_constant(Parser *p)
{
    const Position at = p->token->at;
    const Node *node = parse_conditional(p);
    if (node->kind != NODE_NUMBER || !is_integer(node->type))
        refuse(p->compiler, at, "this must be an integer constant");
    return node->value;
}
