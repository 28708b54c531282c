/* What C's operators mean: the types that they take and give, and the nodes that they become. */
#include "tools/cc/parser.h"

#include "emu/base/quantity.h"
#include "emu/core/word.h"

static const char *name_of(Parser *p, const Node *node)
{
    return describe_type(p->compiler, node->type);
}

static Node *number(Parser *p, int64_t value, Position at)
{
    return new_number(p->compiler, value, &int_type, at);
}

static bool is_pointer(const Node *node)
{
    return node->type->kind == TYPE_POINTER;
}

static bool is_null(const Node *node)
{
    return node->kind == NODE_NUMBER && node->value == 0 &&
           (is_integer(node->type) || (is_pointer(node) && node->type->target->kind == TYPE_VOID));
}

static Node *lvalue(Parser *p, Node node)
{
    node.is_lvalue = true;
    node.is_volatile = is_scalar(node.type) && (node.type->qualifiers & QUALIFIER_VOLATILE) != 0;
    return new_node(p->compiler, node);
}

static Node *symbol_address(Parser *p, Symbol *symbol, Position at)
{
    const Type *type = pointer_to(p->compiler, symbol->type);
    return new_node(p->compiler,
                    (Node){.kind = NODE_ADDRESS, .type = type, .at = at, .symbol = symbol});
}

Node *symbol_node(Parser *p, Symbol *symbol, Position at)
{
    if (!is_scalar(symbol->type))
        return dereference(p, symbol_address(p, symbol, at));
    return lvalue(p,
                  (Node){.kind = NODE_VARIABLE, .type = symbol->type, .at = at, .symbol = symbol});
}

Node *value_of(Parser *p, Node *node)
{
    const Type *type = node->type;
    if (type->kind == TYPE_ARRAY || type->kind == TYPE_FUNCTION)
        return with_type(p->compiler, node->left,
                         pointer_to(p->compiler, type->kind == TYPE_ARRAY ? type->target : type));
    if (is_record(type) && !is_complete(type))
        refuse(p->compiler, node->at, "'%s' is not defined", name_of(p, node));
    if (node->kind == NODE_DEREFERENCE && type->kind == TYPE_VOID)
        return cast_to(p, node->left, type);
    return node->is_lvalue ? with_type(p->compiler, node, unqualified(p->compiler, type)) : node;
}

Node *condition_of(Parser *p, Node *node)
{
    node = value_of(p, node);
    if (!is_scalar(node->type))
        refuse(p->compiler, node->at, "expected a number or a pointer, not '%s'", name_of(p, node));
    return node;
}

static Node *compared_with_zero(Parser *p, NodeKind kind, Node *node)
{
    return new_operation(p->compiler, kind, MODE_SIGNED, &int_type, condition_of(p, node),
                         number(p, 0, node->at));
}

Node *sequence(Parser *p, Node *first, Node *second)
{
    if (first == NULL)
        return second;
    return new_operation(p->compiler, NODE_COMMA, MODE_SIGNED, second->type, first, second);
}

Node *cast_to(Parser *p, Node *node, const Type *type)
{
    node = value_of(p, node);
    if (type->kind == TYPE_VOID)
        return sequence(p, node, new_node(p->compiler, (Node){.type = type, .at = node->at}));
    if (!is_scalar(type) || !is_scalar(node->type))
        refuse(p->compiler, node->at, "'%s' cannot be converted to '%s'", name_of(p, node),
               describe_type(p->compiler, type));
    if (type->kind == TYPE_BOOL && node->type->kind != TYPE_BOOL)
        node = compared_with_zero(p, NODE_UNEQUAL, node);
    return with_type(p->compiler, node, unqualified(p->compiler, type));
}

/* All integers are alike in core, so pointers to them mix freely. */
static bool pointers_mix(const Type *a, const Type *b)
{
    return a->target->kind == TYPE_VOID || b->target->kind == TYPE_VOID ||
           (is_integer(a->target) && is_integer(b->target)) || types_agree(a->target, b->target);
}

Node *converted(Parser *p, Node *node, const Type *type)
{
    node = value_of(p, node);
    if (is_record(type) && types_agree(type, node->type))
        return node;
    const bool is_allowed =
        type->kind == TYPE_POINTER
            ? is_null(node) || (is_pointer(node) && pointers_mix(type, node->type))
            : !is_pointer(node) || type->kind == TYPE_BOOL;
    if (!is_allowed && is_scalar(type) && is_scalar(node->type))
        refuse(p->compiler, node->at, "'%s' cannot be converted to '%s' without a cast",
               name_of(p, node), describe_type(p->compiler, type));
    return cast_to(p, node, type);
}

/* Where a struct, union or array is, even if it is not an lvalue. */
static Node *whereabouts(Parser *p, Node *node)
{
    return with_type(p->compiler, node->kind == NODE_DEREFERENCE ? node->left : node,
                     pointer_to(p->compiler, node->type));
}

Node *address_of(Parser *p, Node *node)
{
    if (!node->is_lvalue)
        refuse(p->compiler, node->at, "this has no address");
    if (node->kind != NODE_VARIABLE)
        return whereabouts(p, node);
    node->symbol->address_taken = true;
    node->symbol->in_core = true;
    return symbol_address(p, node->symbol, node->at);
}

Node *dereference(Parser *p, Node *pointer)
{
    pointer = value_of(p, pointer);
    if (!is_pointer(pointer))
        refuse(p->compiler, pointer->at, "expected a pointer or an array, not '%s'",
               name_of(p, pointer));
    return lvalue(p, (Node){.kind = NODE_DEREFERENCE,
                            .type = pointer->type->target,
                            .at = pointer->at,
                            .left = pointer});
}

Node *part_of(Parser *p, Node *whole, int64_t offset, const Type *type)
{
    type = qualified(p->compiler, type, whole->type->qualifiers);
    Node *part = dereference(p, new_operation(p->compiler, NODE_ADD, MODE_SIGNED,
                                              pointer_to(p->compiler, type), whereabouts(p, whole),
                                              number(p, offset, whole->at)));
    part->is_lvalue = whole->is_lvalue;
    return part;
}

Node *field_of(Parser *p, Node *whole, const Token *name)
{
    if (!is_record(whole->type) || !is_complete(whole->type))
        refuse(p->compiler, name->at, "'%s' is not a struct or union that has been defined",
               name_of(p, whole));
    const Member *field = g_hash_table_lookup(whole->type->record->by_name, name->text);
    if (field == NULL)
        refuse(p->compiler, name->at, "'%s' has no field '%s'", name_of(p, whole), name->text);
    Node *part = part_of(p, whole, field->value, field->type);
    return field->name != NULL ? part : field_of(p, part, name);
}

/* Every integer is as wide as an int, so only the unsigned ones are not promoted to one. */
static const Type *promoted(bool is_unsigned)
{
    return is_unsigned ? &unsigned_type : &int_type;
}

Node *unary_operation(Parser *p, const Token *sign, Node *operand)
{
    if (token_is(sign, "!"))
        return compared_with_zero(p, NODE_EQUAL, operand);
    operand = value_of(p, operand);
    if (!is_integer(operand->type))
        refuse(p->compiler, sign->at, "'%s' cannot take '%s'", sign->text, name_of(p, operand));
    const Type *type = promoted(operand->type->is_unsigned);
    if (token_is(sign, "+"))
        return with_type(p->compiler, operand, type);
    return new_operation(p->compiler, token_is(sign, "-") ? NODE_NEGATE : NODE_COMPLEMENT,
                         MODE_SIGNED, type, operand, NULL);
}

static Node *element_size(Parser *p, const Node *pointer)
{
    const Type *element = pointer->type->target;
    if (!is_complete(element))
        refuse(p->compiler, pointer->at, "the size of '%s' is not known",
               describe_type(p->compiler, element));
    return number(p, words_of(element), pointer->at);
}

/* The constant in a[i + 1] is scaled apart, so that it can join the array's address. */
static Node *pointer_sum(Parser *p, NodeKind kind, Node *pointer, Node *index)
{
    if (index->kind == NODE_ADD && index->right->kind == NODE_NUMBER &&
        ABS(index->right->value) < CORE_WORDS)
        return pointer_sum(p, kind, pointer_sum(p, kind, pointer, index->left), index->right);
    Node *words = new_operation(p->compiler, NODE_MULTIPLY, MODE_SIGNED, &int_type, index,
                                element_size(p, pointer));
    return new_operation(p->compiler, kind, MODE_SIGNED, pointer->type, pointer, words);
}

static Node *pointer_operation(Parser *p, NodeKind kind, Node *left, Node *right)
{
    Compiler *compiler = p->compiler;
    const bool both =
        is_pointer(left) && is_pointer(right) && pointers_mix(left->type, right->type);
    if (kind >= NODE_EQUAL && (both || is_null(left) || is_null(right)))
        return new_operation(compiler, kind, MODE_SIGNED, &int_type, left, right);
    if (kind == NODE_SUBTRACT && both)
        return new_operation(compiler, NODE_DIVIDE, MODE_EXACT, &int_type,
                             new_operation(compiler, kind, MODE_SIGNED, &int_type, left, right),
                             element_size(p, left));
    if ((kind == NODE_ADD || kind == NODE_SUBTRACT) && is_integer(right->type))
        return pointer_sum(p, kind, left, right);
    return kind == NODE_ADD && is_integer(left->type) ? pointer_sum(p, kind, right, left) : NULL;
}

static Node *integer_operation(Parser *p, NodeKind kind, Node *left, Node *right)
{
    const bool shifts = kind == NODE_SHIFT_LEFT || kind == NODE_SHIFT_RIGHT;
    if (shifts && right->kind == NODE_NUMBER && (right->value < 0 || right->value >= WORD_BITS))
        refuse(p->compiler, right->at, "a word can be shifted by 0 to %d places", WORD_BITS - 1);
    const bool is_unsigned = left->type->is_unsigned || (right->type->is_unsigned && !shifts);
    return new_operation(p->compiler, kind, is_unsigned ? MODE_UNSIGNED : MODE_SIGNED,
                         promoted(is_unsigned && kind < NODE_EQUAL), left, right);
}

Node *binary_operation(Parser *p, const char *sign, Position at, Node *left, Node *right)
{
    static const char *const signs[] = {
        [NODE_ADD] = "+",          [NODE_SUBTRACT] = "-",  [NODE_MULTIPLY] = "*",
        [NODE_DIVIDE] = "/",       [NODE_REMAINDER] = "%", [NODE_AND] = "&",
        [NODE_OR] = "|",           [NODE_XOR] = "^",       [NODE_SHIFT_LEFT] = "<<",
        [NODE_SHIFT_RIGHT] = ">>", [NODE_EQUAL] = "==",    [NODE_UNEQUAL] = "!=",
        [NODE_LESS] = "<",         [NODE_NOT_LESS] = ">=", [NODE_GREATER] = ">",
        [NODE_NOT_GREATER] = "<=", [NODE_BOTH] = "&&",     [NODE_EITHER] = "||",
    };
    NodeKind kind = NODE_ADD;
    while (kind < NODE_EITHER && strcmp(signs[kind], sign) != 0)
        kind++;
    left = value_of(p, left);
    right = value_of(p, right);

    Node *result = NULL;
    if (kind >= NODE_BOTH)
        result = new_operation(p->compiler, kind, MODE_SIGNED, &int_type, condition_of(p, left),
                               condition_of(p, right));
    else if (is_integer(left->type) && is_integer(right->type))
        result = integer_operation(p, kind, left, right);
    else if (is_scalar(left->type) && is_scalar(right->type))
        result = pointer_operation(p, kind, left, right);
    if (result == NULL)
        refuse(p->compiler, at, "'%s' cannot take '%s' and '%s'", sign, name_of(p, left),
               name_of(p, right));
    return result;
}

static const Type *common_type(Parser *p, const Node *a, const Node *b)
{
    if (is_integer(a->type) && is_integer(b->type))
        return promoted(a->type->is_unsigned || b->type->is_unsigned);
    if (is_pointer(a) && is_null(b))
        return a->type;
    if (is_pointer(b) && is_null(a))
        return b->type;
    if (is_pointer(a) && is_pointer(b) && pointers_mix(a->type, b->type)) {
        const Type *x = a->type->target, *y = b->type->target;
        return pointer_to(p->compiler, qualified(p->compiler, y->kind == TYPE_VOID ? y : x,
                                                 x->qualifiers | y->qualifiers));
    }
    if (!types_agree(a->type, b->type))
        refuse(p->compiler, a->at, "'?' cannot choose between '%s' and '%s'", name_of(p, a),
               name_of(p, b));
    return a->type;
}

Node *choice_of(Parser *p, Node *test, Node *yes, Node *no)
{
    test = condition_of(p, test);
    yes = value_of(p, yes);
    no = value_of(p, no);
    const Type *type = common_type(p, yes, no);
    if (test->kind == NODE_NUMBER)
        return with_type(p->compiler, test->value != 0 ? yes : no, type);
    return new_node(p->compiler, (Node){.kind = NODE_CHOICE,
                                        .type = type,
                                        .at = test->at,
                                        .test = test,
                                        .left = yes,
                                        .right = no});
}

Node *initialisation(Parser *p, Node *object, Node *value)
{
    Node node = {.kind = NODE_ASSIGN,
                 .type = unqualified(p->compiler, object->type),
                 .at = object->at,
                 .left = object,
                 .right = value};
    if (!is_scalar(object->type)) {
        node.kind = NODE_COPY;
        node.value = words_of(object->type);
        node.left = whereabouts(p, object);
        node.right = whereabouts(p, value);
    }
    return new_node(p->compiler, node);
}

static void require_modifiable(Parser *p, const Node *object)
{
    const Type *type = object->type;
    if (type->kind == TYPE_ARRAY)
        refuse(p->compiler, object->at, "an array cannot be assigned to: use strcpy or memcpy");
    if (!object->is_lvalue || !is_complete(type))
        refuse(p->compiler, object->at, "this cannot be assigned to");
    if ((type->qualifiers & QUALIFIER_CONST) != 0 || (is_record(type) && type->record->has_const))
        refuse(p->compiler, object->at, "this is const, and cannot be assigned to");
}

Node *assignment(Parser *p, Node *object, Node *value)
{
    require_modifiable(p, object);
    return initialisation(p, object, converted(p, value, object->type));
}

/* Adds the evaluation of a scalar to *before, and gives a variable that then holds it. */
static Node *evaluated_once(Parser *p, Node **before, Node *value)
{
    Node *variable = symbol_node(p, temporary(p, value->type, value->at), value->at);
    *before = sequence(p, *before, initialisation(p, variable, value));
    return value_of(p, variable);
}

Node *modification(Parser *p, const char *sign, Node *object, Node *value, bool is_postfix)
{
    require_modifiable(p, object);
    Node *before = NULL;
    /* A call on the right may change the object, or whatever says where it is. */
    value = condition_of(p, value);
    if (value->has_effects)
        value = evaluated_once(p, &before, value);
    if (object->kind == NODE_DEREFERENCE && object->left->has_effects)
        object = dereference(p, evaluated_once(p, &before, object->left));

    Node *result = assignment(p, object, binary_operation(p, sign, object->at, object, value));
    if (is_postfix)
        result->kind = NODE_POSTFIX;
    return sequence(p, before, result);
}

/* The word that is passed for an argument. */
static Node *argument_word(Parser *p, const Type *function, guint index, Node *argument)
{
    if (index < function->parameters->len)
        argument = converted(p, argument, ((Member *)function->parameters->pdata[index])->type);
    argument = value_of(p, argument);
    return is_record(argument->type) ? whereabouts(p, argument) : condition_of(p, argument);
}

/* Replaces the words from `first` onwards by the address of a block that holds them. */
static void gather_block(Parser *p, GPtrArray *words, guint first, Position at)
{
    Node *address = number(p, 0, at), *filling = NULL;
    if (words->len > first) {
        const Type *type = array_of(p->compiler, &int_type, words->len - first, at);
        Node *block = symbol_node(p, temporary(p, type, at), at);
        for (guint i = first; i < words->len; i++)
            filling = sequence(
                p, filling,
                initialisation(p, part_of(p, block, i - first, &int_type), words->pdata[i]));
        address = value_of(p, block);
    }
    g_ptr_array_set_size(words, (gint)first);
    g_ptr_array_add(words, sequence(p, filling, address));
}

Node *call_of(Parser *p, Node *callee, GPtrArray *arguments)
{
    const Position at = callee->at;
    callee = value_of(p, callee);
    if (!is_pointer(callee) || callee->type->target->kind != TYPE_FUNCTION)
        refuse(p->compiler, at, "expected a function, not '%s'", name_of(p, callee));
    const Type *type = callee->type->target, *result = unqualified(p->compiler, type->target);
    const guint named = type->parameters->len;
    if (arguments->len < named ||
        (arguments->len > named && !type->is_variadic && !type->lacks_prototype))
        refuse(p->compiler, at, "this function takes %s%u argument%s, not %u",
               type->is_variadic ? "at least " : "", named, plural_s(named), arguments->len);
    if (is_record(result) && !is_complete(result))
        refuse(p->compiler, at, "'%s' is not defined", describe_type(p->compiler, result));

    GPtrArray *words = new_list(p->compiler);
    if (is_record(result))
        g_ptr_array_add(words, symbol_address(p, temporary(p, result, at), at));
    for (guint i = 0; i < arguments->len; i++)
        g_ptr_array_add(words, argument_word(p, type, i, arguments->pdata[i]));
    const Signature signature = signature_of(type, arguments->len);
    if (signature.has_block)
        gather_block(p, words, (guint)signature.takes - 1, at);
    return new_node(p->compiler, (Node){.kind = NODE_CALL,
                                        .type = result,
                                        .at = at,
                                        .left = callee,
                                        .arguments = words,
                                        .misuse = fault_in_format(p, callee, arguments),
                                        .gives = signature.gives});
}
