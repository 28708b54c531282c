#include "emu/monitor/operators.h"

#include "emu/base/compare.h"

/* The longer signs come first. */
static const Operator operators[] = {
    {"||", 1, OP_OR},      {"&&", 2, OP_AND},       {"==", 6, OP_EQUAL},   {"!=", 6, OP_UNEQUAL},
    {"<=", 7, OP_AT_MOST}, {">=", 7, OP_AT_LEAST},  {"<<", 8, OP_LEFT},    {">>", 8, OP_RIGHT},
    {"|", 3, OP_BIT_OR},   {"^", 4, OP_BIT_XOR},    {"&", 5, OP_BIT_AND},  {"<", 7, OP_LESS},
    {">", 7, OP_GREATER},  {"+", 9, OP_ADD},        {"-", 9, OP_SUBTRACT}, {"*", 10, OP_MULTIPLY},
    {"/", 10, OP_DIVIDE},  {"%", 10, OP_REMAINDER},
};

const Operator *operator_at(const char *text)
{
    for (const Operator *op = operators; op < operators + G_N_ELEMENTS(operators); op++) {
        if (g_str_has_prefix(text, op->sign))
            return op;
    }
    return NULL;
}

bool operator_is_settled(const Operator *op, Word left)
{
    return op->kind == (left == 0 ? OP_AND : OP_OR);
}

bool operator_divides(const Operator *op)
{
    return op->kind == OP_DIVIDE || op->kind == OP_REMAINDER;
}

static bool holds(OperatorKind kind, int64_t a, int64_t b)
{
    switch (kind) {
    case OP_OR:
        return a != 0 || b != 0;
    case OP_AND:
        return a != 0 && b != 0;
    case OP_EQUAL:
        return a == b;
    case OP_UNEQUAL:
        return a != b;
    case OP_AT_MOST:
        return a <= b;
    case OP_AT_LEAST:
        return a >= b;
    case OP_LESS:
        return a < b;
    default:
        return a > b;
    }
}

static int64_t calculate(OperatorKind kind, int64_t a, int64_t b)
{
    const unsigned places = (unsigned)CLAMP(b, 0, WORD_BITS);
    switch (kind) {
    case OP_LEFT:
        return word_to_signed((Word)a << places);
    case OP_RIGHT:
        return a >> places;
    case OP_BIT_OR:
        return a | b;
    case OP_BIT_XOR:
        return a ^ b;
    case OP_BIT_AND:
        return a & b;
    case OP_ADD:
        return a + b;
    case OP_SUBTRACT:
        return a - b;
    case OP_MULTIPLY:
        return word_to_signed((Word)a * (Word)b);
    case OP_DIVIDE:
        return b != 0 ? a / b : 0;
    case OP_REMAINDER:
        return b != 0 ? a % b : 0;
    default:
        return holds(kind, a, b);
    }
}

static Value apply_to_pointer(OperatorKind kind, const Term *pointer, const Term *other)
{
    const Module *module = &pointer->value.module;
    const Type element = type_target(module->debug, pointer->value.type);
    const int64_t stride = type_words(element);
    const int64_t a = word_to_signed(pointer->word), b = word_to_signed(other->word);
    if (value_is_pointer(&other->value))
        return value_of_number(module, calculate(kind, a, b) / stride);
    Value result = value_of_number(module, calculate(kind, a, calculate(OP_MULTIPLY, b, stride)));
    result.type = (Type){element.base, element.pointers + 1};
    return result;
}

static bool is_unsigned(const Term *term)
{
    return type_kind(term->value.type) == DEBUG_UNSIGNED;
}

/* Either side makes it unsigned, but for a shift's count; and a truth value is an int. */
static Value apply_to_integers(OperatorKind kind, const Term *left, const Term *right)
{
    const Term *typed = is_unsigned(left) || kind == OP_LEFT || kind == OP_RIGHT ? left : right;
    const int64_t a = is_unsigned(typed) ? (int64_t)left->word : word_to_signed(left->word);
    const int64_t b = is_unsigned(typed) ? (int64_t)right->word : word_to_signed(right->word);
    Value result = value_of_number(&left->value.module, calculate(kind, a, b));
    if (is_unsigned(typed) && kind > OP_GREATER)
        result.type = typed->value.type;
    return result;
}

/* A store that is compared with a real number is taken to hold one. */
static double as_real(const Term *term)
{
    return term->value.is_real || term->value.is_machine_word ? word_to_real(term->word)
                                                              : (double)word_to_signed(term->word);
}

static Value compare_reals(OperatorKind kind, const Term *left, const Term *right)
{
    const int order = COMPARE(as_real(left), as_real(right));
    return value_of_number(&left->value.module, holds(kind, order, 0));
}

static bool refuse_real(GError **error)
{
    return fail_input(error, "real numbers can be compared, but there is no arithmetic on them");
}

bool operator_apply(const Operator *op, const Term *left, const Term *right, Value *result,
                    GError **error)
{
    const OperatorKind kind = op->kind;
    const bool is_real = left->value.is_real || right->value.is_real;
    if (is_real && (kind < OP_EQUAL || kind > OP_GREATER))
        return refuse_real(error);
    if (is_real)
        *result = compare_reals(kind, left, right);
    else if ((kind == OP_ADD || kind == OP_SUBTRACT) && value_is_pointer(&left->value))
        *result = apply_to_pointer(kind, left, right);
    else if (kind == OP_ADD && value_is_pointer(&right->value))
        *result = apply_to_pointer(kind, right, left);
    else
        *result = apply_to_integers(kind, left, right);
    return true;
}

bool operator_apply_prefix(char sign, const Term *term, Value *result, GError **error)
{
    if (term->value.is_real)
        return refuse_real(error);
    const Word word = term->word;
    const Word answer = sign == '-' ? -word : sign == '~' ? ~word : sign == '!' ? word == 0 : word;
    *result = value_of_number(&term->value.module, word_to_signed(answer));
    if (is_unsigned(term) && sign != '!')
        result->type = term->value.type;
    return true;
}
