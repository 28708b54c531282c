#include "emu/monitor/scope.h"

enum {
    CALL_SYLLABLES = 3,
    MOST_FRAMES = CORE_WORDS, /* each takes a word, so any more would be a damaged stack's loop */
};

/* A program that has ended has no next order. It stands at the OUT that never came back. */
Scope scope_of_thread(Target *target, const Thread *thread)
{
    const char *ending = computer_ending(target_computer(target));
    return (Scope){.target = target,
                   .thread = *thread,
                   .frame = {.address = syllables_at(thread->next_order),
                             .stack = q_from_word(thread->registers.q[DEBUG_STACK_Q]).m,
                             .is_caller = g_strcmp0(ending, "OUT 0") == 0}};
}

Scope scope_of_processor(Target *target)
{
    const Thread thread = target_running_thread(target);
    return scope_of_thread(target, &thread);
}

Scope scope_of_code(Target *target, const Module *module, int32_t address)
{
    const Thread thread = {.id = module->id, .module = *module, .next_order = link_at(address)};
    return (Scope){.target = target, .thread = thread, .frame.address = address};
}

Scope scope_of_main(Target *target, const Module *module)
{
    const DebugFunction *main = module_main(module);
    return scope_of_code(target, module, main != NULL ? main->body : 0);
}

Scope scope_of_resident(Target *target)
{
    const Module resident = target_resident(target);
    return scope_of_code(target, &resident, 0);
}

static bool read_place(void *context, DebugPlace place, uint64_t *value)
{
    const Scope *scope = context;
    const Thread *thread = &scope->thread;
    const unsigned number = (unsigned)place.number;
    if (place.kind == DEBUG_IN_Q) {
        *value = thread->registers.q[number % Q_STORES];
        return true;
    }
    if (place.kind == DEBUG_IN_SJNS) {
        *value = thread->registers.sjns[(thread->sjns_depth - 1 - number) % DEPTH_MODULUS];
        return number < thread->sjns_depth;
    }
    const Word *word = target_word(scope->target, &thread->module, place.number, NULL);
    *value = word != NULL ? *word : 0;
    return word != NULL;
}

/* An interrupt, or =LINK, also leaves a link in the SJNS, but not one to a subroutine jump. */
bool scope_go_out(Scope *scope)
{
    DebugFrame outer = scope->frame;
    Order call;
    if (scope->level == MOST_FRAMES ||
        !debug_unwind(scope_debug(scope), &outer, read_place, scope) ||
        !target_order(scope->target, &scope->thread.module, outer.address - CALL_SYLLABLES,
                      &call) ||
        call.kind != ORDER_JS)
        return false;
    /* What calls main and exit has no source, and is of no interest. */
    if (function_is_c(scope_function(scope)) &&
        debug_line_at(scope_debug(scope), outer.address - 1) == NULL)
        return false;
    if (scope->thread.module.is_overlay &&
        debug_function_at(scope_debug(scope), outer.address - 1) == NULL)
        return false;
    scope->frame = outer;
    scope->level++;
    return true;
}

int scope_depth(const Scope *scope)
{
    Scope outer = *scope;
    while (scope_go_out(&outer))
        continue;
    return outer.level - scope->level;
}

int32_t scope_address(const Scope *scope)
{
    return scope->frame.address - (scope->frame.is_caller ? CALL_SYLLABLES : 0);
}

const DebugFunction *scope_function(const Scope *scope)
{
    return debug_function_at(scope_debug(scope), scope_address(scope));
}

const DebugLine *scope_line(const Scope *scope)
{
    return debug_line_at(scope_debug(scope), scope_address(scope));
}
