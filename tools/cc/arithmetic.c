/* C's arithmetic in the KDF9's orders, which treat words as fractions and like to round. */
#include "tools/cc/generator.h"

/* ×D leaves 47 digits of the product in N2, and the rest in N1. */
static void multiply(Generator *g, const Node *node)
{
    emit(g, ORDER_MULTIPLY_D);
    if (node->mode == MODE_UNSIGNED) {
        emit_with(g, ORDER_SHL, WORD_BITS - 1);
        emit(g, ORDER_OR);
    } else {
        emit(g, ORDER_CONT);
    }
}

/* Each way leaves the remainder in N1 and the quotient in N2. */
static void divide(Generator *g, const Node *node)
{
    if (node->checks_divisor) {
        emit(g, ORDER_DUP);
        emit_fault_unless(g, ORDER_J_NONZERO, "__divisor_is_zero");
    }
    if (node->mode == MODE_EXACT ||
        (is_never_negative(node->left) && is_never_negative(node->right)))
        emit(g, ORDER_DIVIDE_I);
    else
        emit_runtime(g, node->mode == MODE_UNSIGNED ? "__divide_unsigned" : "__divide", 2, 2);
    if (node->kind == NODE_REMAINDER)
        emit(g, ORDER_REV);
    emit(g, ORDER_ERASE);
}

/* SHA rounds and SHAD does not, so a signed word is shifted down as the top half of a pair. */
static void shift(Generator *g, const Node *node)
{
    const bool goes_down = node->kind == NODE_SHIFT_RIGHT;
    const bool keeps_sign =
        goes_down && node->mode != MODE_UNSIGNED && !is_never_negative(node->left);
    Step step = {.order = keeps_sign ? ORDER_SHAD : ORDER_SHL};
    if (node->right->kind == NODE_NUMBER) {
        step.value = goes_down ? -node->right->value : node->right->value;
    } else {
        generate_value(g, node->right);
        if (goes_down)
            emit(g, ORDER_NEG);
        emit_q(g, ORDER_TO_C, g->m15);
        step = (Step){.order = keeps_sign ? ORDER_SHAD_C : ORDER_SHL_C, .q = g->m15};
    }
    if (keeps_sign)
        emit(g, ORDER_DUP);
    emit_step(g, step);
    if (keeps_sign) {
        emit(g, ORDER_REV);
        emit(g, ORDER_ERASE);
    }
}

void generate_arithmetic(Generator *g, const Node *node)
{
    static const OrderKind orders[] = {
        [NODE_NEGATE] = ORDER_NEG,        [NODE_COMPLEMENT] = ORDER_NOT, [NODE_ADD] = ORDER_ADD,
        [NODE_SUBTRACT] = ORDER_SUBTRACT, [NODE_AND] = ORDER_AND,        [NODE_OR] = ORDER_OR,
        [NODE_XOR] = ORDER_NEV,
    };
    generate_value(g, node->left);
    if (node->kind == NODE_SHIFT_LEFT || node->kind == NODE_SHIFT_RIGHT) {
        shift(g, node);
        return;
    }
    if (node->kind == NODE_ADD && node->right->kind == NODE_NUMBER) {
        emit_addition(g, node->right->value);
        return;
    }
    if (node->right != NULL)
        generate_value(g, node->right);
    if (node->kind == NODE_MULTIPLY)
        multiply(g, node);
    else if (node->kind == NODE_DIVIDE || node->kind == NODE_REMAINDER)
        divide(g, node);
    else
        emit(g, orders[node->kind]);
}
