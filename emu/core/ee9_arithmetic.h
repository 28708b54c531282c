/* The orders whose last digits come out otherwise on ee9 V9.0p than the Manual says, as they were
 * found to behave there. Only a machine with `rounds_as_ee9` uses them, and it leaves them to
 * the plain path. */
#pragma once

#include "emu/core/cpu.h"

static inline bool ee9_differs(OrderKind kind)
{
    return kind == ORDER_MULTIPLY || kind == ORDER_DIVIDE || kind == ORDER_DIVIDE_D ||
           kind == ORDER_ROUNDF || kind == ORDER_ADD_F || kind == ORDER_SUBTRACT_F ||
           kind == ORDER_MULTIPLY_F || kind == ORDER_DIVIDE_F || kind == ORDER_SHA ||
           kind == ORDER_SHA_C;
}

/* False, with the nest as it was, if ee9 does as the Manual says with these operands. */
bool ee9_obey(Cpu *cpu, OrderKind kind, Operands operands);
