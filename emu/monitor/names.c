/* What a name in an expression stands for. */
#include "emu/monitor/expression.h"

#include "emu/monitor/location.h"

/* A V store with no routine is the present routine's, or else the main program's. */
static bool find_store(const Scope *scope, const char *name, Value *value)
{
    const size_t letters = strcspn(name, "0123456789");
    const char *routine = name + letters + strspn(name + letters, "0123456789");
    const int64_t index = g_ascii_strtoll(name + letters, NULL, 10);
    if (letters == 0 || letters > 2 || name[letters] == '\0' || index >= CORE_WORDS)
        return false;
    const Module *module = &scope->thread.module;
    *value = value_in_core(module, (Type){0}, index);
    if (letters == 1 && g_ascii_toupper(name[0]) == 'E')
        return *routine == '\0';

    const DebugFunction *function = scope_function(scope);
    const char *const owners[] = {routine, function != NULL ? function->name : "", "P0"};
    for (size_t i = 0; i < (*routine == '\0' ? G_N_ELEMENTS(owners) : 1); i++) {
        g_autofree char *first = g_strdup_printf("%.*s0%s", (int)letters, name, owners[i]);
        g_autofree char *upper = g_ascii_strup(first, -1);
        const DebugVariable *run = debug_find_global(module->debug, upper);
        if (run != NULL && is_run_of_stores(module->debug, run)) {
            value->where += run->place.number;
            return true;
        }
    }
    return false;
}

static bool find_function(const Scope *scope, const char *name, Value *value)
{
    const Module *module = &scope->thread.module;
    static const DebugType code = {"", "", DEBUG_FUNCTION, 1, DEBUG_NONE, 0, 0, 0};
    const DebugFunction *function = debug_find_function(module->debug, name);
    const DebugLabel *label = location_find_label(scope, name);
    if (function == NULL && label == NULL)
        return false;
    const int32_t start = function != NULL ? function->start : label->address;
    *value = value_in_core(module, (Type){&code, 0}, start / SYLLABLES_PER_WORD);
    return true;
}

static bool find_enumerator(const Module *module, const char *name, Value *value)
{
    const DebugMember *enumerator = debug_find_enumerator(module->debug, name);
    if (enumerator != NULL)
        *value = value_of_number(module, enumerator->value);
    return enumerator != NULL;
}

static NameSearch search_program(const Scope *scope, const char *name, Value *value, GError **error)
{
    const Module *module = &scope->thread.module;
    const DebugVariable *variable = debug_find_variable(module->debug, name, &scope->frame);
    if (variable != NULL && !is_run_of_stores(module->debug, variable))
        return value_of_variable(scope, variable, value, error) ? NAME_FOUND : NAME_HAS_NO_VALUE;
    return find_enumerator(module, name, value) || find_function(scope, name, value) ||
                   find_store(scope, name, value)
               ? NAME_FOUND
               : NAME_UNKNOWN;
}

static NameSearch search_registers(const Scope *scope, const char *name, Value *value,
                                   GError **error)
{
    GError *failure = NULL;
    if (value_of_register(scope, name, value, &failure))
        return NAME_FOUND;
    if (failure == NULL)
        return NAME_UNKNOWN;
    g_propagate_error(error, failure);
    return NAME_HAS_NO_VALUE;
}

/* Registers with long names need their $, so that a mistyped variable is not taken for one. */
static bool may_be_bare_register(const char *name)
{
    return g_ascii_isdigit(name[1]) || g_ascii_strcasecmp(name, "BA") == 0 ||
           g_ascii_strcasecmp(name, "NOL") == 0 || g_ascii_strcasecmp(name, "PC") == 0;
}

NameSearch name_value(const Scope *scope, const char *name, Value *value, GError **error)
{
    if (name[0] == '$')
        return search_registers(scope, name + 1, value, error);
    NameSearch found = search_program(scope, name, value, error);
    if (found == NAME_UNKNOWN && may_be_bare_register(name))
        found = search_registers(scope, name, value, error);
    if (found == NAME_UNKNOWN && scope->thread.module.id != ID_RESIDENT) {
        const Scope supervisor = scope_of_resident(scope->target);
        found = search_program(&supervisor, name, value, error);
    }
    return found;
}
