/* What C's operators do to values that have been read, in the KDF9's 48 bits. */
#pragma once

#include "emu/monitor/value.h"

typedef struct {
    Value value;
    Word word; /* as value_read gave it */
} Term;

typedef enum {
    OP_OR,
    OP_AND,
    OP_EQUAL,
    OP_UNEQUAL,
    OP_AT_MOST,
    OP_AT_LEAST,
    OP_LESS,
    OP_GREATER, /* this and those before give a truth value */
    OP_LEFT,
    OP_RIGHT,
    OP_BIT_OR,
    OP_BIT_XOR,
    OP_BIT_AND,
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_REMAINDER,
} OperatorKind;

typedef struct {
    const char *sign;
    int precedence; /* from 1, for the loosest */
    OperatorKind kind;
} Operator;

/* The binary operator with which a text begins, or NULL. */
const Operator *operator_at(const char *text);

/* Whether the left side of && or || leaves no need for the right. */
bool operator_is_settled(const Operator *op, Word left);

bool operator_divides(const Operator *op);

/* Dividing by zero gives zero. */
bool operator_apply(const Operator *op, const Term *left, const Term *right, Value *result,
                    GError **error);

/* One of + - ~ ! */
bool operator_apply_prefix(char sign, const Term *term, Value *result, GError **error);
