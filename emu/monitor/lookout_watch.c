/* Watchpoints. A word of core has a store mark. A register has none, so every order that might
 * change it is marked instead, and the register is looked at before each. */
#include "emu/monitor/lookout_private.h"

static bool is_in_core(const Point *point)
{
    return point->watched.kept == KEPT_IN_CORE;
}

/* Where the watched words now are; NULL while their module is out of core or on the move. */
static const Word *find_words(const Lookout *lookout, const Point *point)
{
    Module module;
    const Value *watched = &point->watched;
    if (!target_module_by_id(lookout->target, watched->module.id, &module) ||
        strcmp(module.name, watched->module.name) != 0 || module.in_transit ||
        target_word(lookout->target, &module, watched->where + type_words(watched->type) - 1,
                    NULL) == NULL)
        return NULL;
    return target_word(lookout->target, &module, watched->where, NULL);
}

static Word read_register(const Point *point, const Thread *thread)
{
    return q_store_part(thread->registers.q[point->watched.where], point->watched.kept);
}

static void remember_register(Point *point, const Thread *thread)
{
    const Word word = read_register(point, thread);
    g_array_set_size(point->seen, 0);
    g_array_append_val(point->seen, word);
    point->last_order = syllables_at(thread->next_order);
}

void watch_refresh(const Lookout *lookout, Point *point)
{
    const Word *words = is_in_core(point) ? find_words(lookout, point) : NULL;
    Thread thread;
    g_array_set_size(point->seen, 0);
    if (words != NULL)
        g_array_append_vals(point->seen, words, (guint)type_words(point->watched.type));
    else if (!is_in_core(point) &&
             target_find_thread(lookout->target, point->thread, &thread, NULL))
        remember_register(point, &thread);
}

void watch_mark(Lookout *lookout, Point *point)
{
    const DebugFunction *owner = point->watched.owner;
    Module module;
    if (is_in_core(point)) {
        const Word *words = find_words(lookout, point);
        if (words == NULL || point->seen->len == 0)
            watch_refresh(lookout, point);
        for (guint i = 0; i < point->seen->len; i++)
            lookout_mark_store(lookout,
                               (unsigned)(words - computer_machine(lookout->computer)->core) + i);
    } else if (target_module_by_id(lookout->target, point->watched.module.id, &module)) {
        const int32_t end = MIN(module.words, CODE_WORDS) * SYLLABLES_PER_WORD;
        for (int32_t address = owner != NULL ? owner->start : 0;
             address < (owner != NULL ? owner->end : end); address++)
            lookout_mark_order(lookout, &module, address);
    }
}

static void append_word(GString *text, const Lookout *lookout, const Point *point, Word word)
{
    Value value = point->watched;
    Module now;
    if (target_module_by_id(lookout->target, value.module.id, &now))
        value.module.base = now.base;
    while (type_kind(value.type) == DEBUG_ARRAY)
        value.type = type_target(value.module.debug, value.type);
    if (type_is_aggregate(value.type))
        value.type = (Type){0};
    if (is_in_core(point))
        value.kept = KEPT_NOWHERE;
    value.word = word;
    value_append(text, lookout->target, &value, FORMAT_NATURAL, NULL);
}

static void append_change(GString *text, const Lookout *lookout, const Point *point, guint offset,
                          Word old, Word latest)
{
    g_string_append_printf(text, ": %s", point->subject);
    if (type_is_aggregate(point->watched.type))
        g_string_append_printf(text, ", word %u", offset);
    g_string_append(text, "\nOld value = ");
    append_word(text, lookout, point, old);
    g_string_append(text, "\nNew value = ");
    append_word(text, lookout, point, latest);
    g_string_append_c(text, '\n');
}

static void append_writer(GString *text, const Scope *scope, int32_t order)
{
    Scope writer = *scope;
    writer.frame.address = order;
    g_string_append(text, "Written by the order at ");
    append_order(text, scope->target, &scope->thread.module, order);
    g_string_append(text, "  in ");
    append_frame(text, &writer, false);
    g_string_append_c(text, '\n');
}

/* Once a function has returned, its variables' words may be another's. */
static bool find_owner(const Lookout *lookout, const Point *point, Scope *scope)
{
    Thread thread;
    if (!target_find_thread(lookout->target, point->thread, &thread, NULL))
        return false;
    *scope = scope_of_thread(lookout->target, &thread);
    while (scope_function(scope) != point->watched.owner) {
        if (!scope_go_out(scope))
            return false;
    }
    return true;
}

/* A condition is worked out among the watched variable's neighbours, whoever does the writing. */
static GString *strike(Lookout *lookout, Point *point, const Scope *running)
{
    Scope scope = *running;
    Module module;
    if (point->watched.owner != NULL && !find_owner(lookout, point, &scope))
        return NULL;
    if (scope.thread.module.id != point->watched.module.id &&
        target_module_by_id(lookout->target, point->watched.module.id, &module))
        scope = scope_of_code(lookout->target, &module, 0);
    return lookout_strike(lookout, point, &scope);
}

void watch_see_store(Lookout *lookout, Point *point, const Stop *stop)
{
    const Word *words = is_in_core(point) ? find_words(lookout, point) : NULL;
    const Word *stored = &computer_machine(lookout->computer)->core[stop->address];
    if (words == NULL || stored < words || stored >= words + point->seen->len ||
        *stored == stop->old_value)
        return;
    const guint offset = (guint)(stored - words);
    g_array_index(point->seen, Word, offset) = *stored;
    const Scope scope = scope_of_processor(lookout->target);
    GString *message = strike(lookout, point, &scope);
    if (message != NULL) {
        append_change(message, lookout, point, offset, stop->old_value, *stored);
        append_writer(message, &scope, syllables_at(stop->order));
    }
}

/* Variables share Q stores, so a change counts only where the store holds this one. */
static bool holds_variable(const Point *point, const Scope *scope)
{
    const DebugVariable *variable =
        debug_find_variable(scope_debug(scope), point->subject, &scope->frame);
    if (point->watched.owner == NULL || variable == NULL)
        return point->watched.owner == NULL;
    const DebugPlace place = debug_locate(scope_debug(scope), variable, &scope->frame);
    return place.kind == DEBUG_IN_Q && place.number == point->watched.where;
}

void watch_see_order(Lookout *lookout, Point *point, const Scope *scope)
{
    const DebugFunction *owner = point->watched.owner;
    if (is_in_core(point) || scope->thread.id != point->thread ||
        (owner != NULL && scope_function(scope) != owner))
        return;
    const Word latest = read_register(point, &scope->thread);
    const Word old = point->seen->len > 0 ? g_array_index(point->seen, Word, 0) : latest;
    const int32_t order = point->last_order;
    remember_register(point, &scope->thread);
    GString *message =
        old != latest && holds_variable(point, scope) ? strike(lookout, point, scope) : NULL;
    if (message != NULL) {
        append_change(message, lookout, point, 0, old, latest);
        append_writer(message, scope, order);
    }
}

/* Transfers. */

static const Device *device_that_covers(const Lookout *lookout, const Word *word)
{
    const Machine *machine = computer_machine(lookout->computer);
    const Device *found = NULL;
    for (unsigned number = 0; number < BUFFERS; number++) {
        const Buffer *buffer = &machine->buffers[number];
        if (buffer->last > 0 && word >= &machine->core[buffer->first] &&
            word <= &machine->core[buffer->last] && (found == NULL || buffer->busy))
            found = computer_device(lookout->computer, number);
    }
    return found;
}

/* One hit stands for the whole transfer, and shows the first word that it changed. */
void watch_see_transfer(Lookout *lookout, Point *point)
{
    const Word *words = is_in_core(point) ? find_words(lookout, point) : NULL;
    guint offset = 0;
    while (words != NULL && offset < point->seen->len &&
           words[offset] == g_array_index(point->seen, Word, offset))
        offset++;
    if (words == NULL || offset == point->seen->len)
        return;
    const Word old = g_array_index(point->seen, Word, offset);
    watch_refresh(lookout, point);
    const Scope scope = scope_of_processor(lookout->target);
    GString *message = strike(lookout, point, &scope);
    if (message == NULL)
        return;
    const Device *device = device_that_covers(lookout, &words[offset]);
    append_change(message, lookout, point, offset, old, words[offset]);
    g_string_append_printf(message, "Written by a transfer from %s\n",
                           device != NULL ? device->name : "outside");
}
