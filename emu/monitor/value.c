#include "emu/monitor/value.h"

#include "emu/base/quantity.h"

Type type_at(const DebugInfo *debug, int32_t index)
{
    return (Type){index != DEBUG_NONE ? debug_type(debug, index) : NULL, 0};
}

DebugTypeKind type_kind(Type type)
{
    if (type.pointers > 0)
        return DEBUG_POINTER;
    return type.base != NULL ? (DebugTypeKind)type.base->kind : DEBUG_SIGNED;
}

int32_t type_words(Type type)
{
    return type.pointers > 0 || type.base == NULL ? 1 : MAX(type.base->words, 1);
}

bool type_is_aggregate(Type type)
{
    const DebugTypeKind kind = type_kind(type);
    return kind == DEBUG_ARRAY || kind == DEBUG_STRUCT || kind == DEBUG_UNION;
}

Type type_target(const DebugInfo *debug, Type type)
{
    if (type.pointers > 0)
        return (Type){type.base, type.pointers - 1};
    return type_at(debug, type.base != NULL ? type.base->target : DEBUG_NONE);
}

bool is_run_of_stores(const DebugInfo *debug, const DebugVariable *variable)
{
    const Type type = type_at(debug, variable->type);
    const bool untyped = type.base == NULL ||
                         (type_kind(type) == DEBUG_ARRAY && type_target(debug, type).base == NULL);
    const char *name = variable->name;
    return untyped && g_ascii_isupper(name[0]) &&
           (name[1] == '0' || (g_ascii_isupper(name[1]) && name[2] == '0'));
}

bool value_is_pointer(const Value *value)
{
    return type_kind(value->type) == DEBUG_POINTER || type_kind(value->type) == DEBUG_ARRAY;
}

Value value_of_number(const Module *module, int64_t number)
{
    return (Value){.module = *module, .word = word_from_signed(number)};
}

Value value_in_core(const Module *module, Type type, int64_t address)
{
    return (Value){.type = type,
                   .module = *module,
                   .kept = KEPT_IN_CORE,
                   .where = address,
                   .is_machine_word = type.base == NULL && type.pointers == 0};
}

bool value_of_variable(const Scope *scope, const DebugVariable *variable, Value *value,
                       GError **error)
{
    const DebugInfo *debug = scope_debug(scope);
    const DebugPlace place = debug_locate(debug, variable, &scope->frame);
    *value = value_in_core(&scope->thread.module, type_at(debug, variable->type), place.number);
    if (variable->function != DEBUG_NONE)
        value->owner = debug_function(debug, variable->function);
    if (place.kind == DEBUG_IN_Q) {
        value->kept = KEPT_IN_Q;
        value->where = place.number % Q_STORES;
        value->word = scope->thread.registers.q[value->where];
    }
    return place.kind == DEBUG_IN_Q || place.kind == DEBUG_IN_CORE ||
           fail_input(error, "the value of '%s' is not kept at this point", variable->name);
}

Word q_store_part(Word whole, Keeping part)
{
    const QStore q = q_from_word(whole);
    const Word parts[] = {whole, word_from_part(q.c), word_from_part(q.i), word_from_part(q.m)};
    return parts[part - KEPT_IN_Q];
}

static bool numbered_register(const Thread *thread, const char *name, Value *value, GError **error)
{
    int64_t number;
    if (name[0] == '\0' || !g_ascii_isdigit(name[1]) ||
        !parse_number(name + 1, 0, DIRECTOR_NEST_CELLS, &number, NULL))
        return false;
    const char letter = g_ascii_toupper(name[0]);
    value->where = number;
    if (letter == 'N' && number > 0) {
        value->kept = KEPT_IN_NEST;
        value->is_machine_word = true;
        value->word =
            thread->registers.nest[(thread->nest_depth - (unsigned)number) % DEPTH_MODULUS];
        return number <= thread->nest_depth ||
               fail_input(error, "there is no N%d: the nest holds %u", (int)number,
                          thread->nest_depth);
    }
    static const char letters[] = "QCIM";
    if (strchr(letters, letter) == NULL || number >= Q_STORES)
        return false;
    value->kept = (Keeping)(KEPT_IN_Q + (strchr(letters, letter) - letters));
    value->word = q_store_part(thread->registers.q[number], value->kept);
    value->is_machine_word = letter == 'Q';
    return true;
}

bool value_of_register(const Scope *scope, const char *name, Value *value, GError **error)
{
    const Thread *thread = &scope->thread;
    const Machine *machine = target_machine(scope->target);
    const struct {
        const char *name;
        int64_t number;
        Keeping kept;
    } named[] = {
        {"pc", link_word(thread->next_order), KEPT_IN_NEXT_ORDER},
        {"syllable", link_syllable(thread->next_order), KEPT_NOWHERE},
        {"overflow", thread->overflow, KEPT_IN_OVERFLOW},
        {"test", thread->test, KEPT_IN_TEST},
        {"depth", thread->nest_depth, KEPT_NOWHERE},
        {"links", thread->sjns_depth, KEPT_NOWHERE},
        {"ba", thread->module.base, KEPT_NOWHERE},
        {"nol", thread->live ? (int)machine_limit(machine) - 1 : thread->module.words - 1,
         KEPT_NOWHERE},
        {"id", thread->module.id, KEPT_NOWHERE},
        {"orders", (int64_t)machine->orders, KEPT_NOWHERE},
        {"us", machine->now, KEPT_NOWHERE},
    };
    *value = value_of_number(&thread->module, 0);
    for (size_t i = 0; i < G_N_ELEMENTS(named); i++) {
        if (g_ascii_strcasecmp(name, named[i].name) == 0) {
            value->word = word_from_signed(named[i].number);
            value->kept = named[i].kept;
            return true;
        }
    }
    return numbered_register(thread, name, value, error);
}

bool value_read(Target *target, const Value *value, Word *word, GError **error)
{
    const DebugTypeKind kind = type_kind(value->type);
    if (kind == DEBUG_STRUCT || kind == DEBUG_UNION)
        return fail_input(error, "a whole struct or union is not a number: choose a field");
    *word = value->word;
    if (value->kept != KEPT_IN_CORE)
        return true;
    if (kind == DEBUG_ARRAY || kind == DEBUG_FUNCTION) {
        *word = word_from_signed(value->where);
        return true;
    }
    const Word *place = target_word(target, &value->module, value->where, error);
    if (place != NULL)
        *word = *place;
    return place != NULL;
}

static bool write_q_store(Computer *computer, const Value *value, Word word, GError **error)
{
    if (value->where == 0)
        return fail_input(error, "Q0 is always zero");
    Word *store = &computer_machine(computer)->registers.q[value->where];
    QStore q = q_from_word(value->kept == KEPT_IN_Q ? word : *store);
    if (value->kept != KEPT_IN_Q) {
        if (word_to_signed(word) < INT16_MIN || word_to_signed(word) > UINT16_MAX)
            return fail_input(error, "a part of a Q store has only 16 bits");
        uint16_t *const parts[] = {&q.c, &q.i, &q.m};
        *parts[value->kept - KEPT_IN_C] = (uint16_t)word;
    }
    computer_alter(computer, store, &(Word){q_to_word(q)}, sizeof(Word));
    return true;
}

static bool write_register(Computer *computer, const Value *value, Word word, GError **error)
{
    Machine *machine = computer_machine(computer);
    if (value->kept == KEPT_IN_NEST) {
        const unsigned cell = (machine->nest_depth - (unsigned)value->where) % DEPTH_MODULUS;
        computer_alter(computer, &machine->registers.nest[cell], &word, sizeof word);
    } else if (value->kept == KEPT_IN_OVERFLOW || value->kept == KEPT_IN_TEST) {
        computer_alter(computer, value->kept == KEPT_IN_TEST ? &machine->test : &machine->overflow,
                       &(bool){word != 0}, sizeof(bool));
    } else if (value->kept == KEPT_IN_NEXT_ORDER) {
        if (word >= CODE_WORDS)
            return fail_input(error, "orders lie in the first %d words", CODE_WORDS);
        computer_alter(computer, &machine->holds_loop, &(bool){false}, sizeof(bool));
        computer_alter(computer, &machine->next_order, &(Link){link_to((unsigned)word, 0)},
                       sizeof(Link));
    } else {
        return write_q_store(computer, value, word, error);
    }
    return true;
}

bool value_write(const Scope *scope, const Value *value, Word word, GError **error)
{
    Computer *computer = target_computer(scope->target);
    if (value->kept == KEPT_NOWHERE)
        return fail_input(error, "that cannot be changed");
    if (type_is_aggregate(value->type))
        return fail_input(error, "that has several words: choose a field or an element");
    if (value->kept != KEPT_IN_CORE) {
        return scope->thread.live
                   ? write_register(computer, value, word, error)
                   : fail_input(error, "a module's registers can be changed only while it runs");
    }
    Word *place = target_word(scope->target, &value->module, value->where, error);
    if (place != NULL)
        computer_alter(computer, place, &word, sizeof word);
    return place != NULL;
}
