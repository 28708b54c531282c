/* Core, word by word: examine and disassemble. */
#include "emu/monitor/verbs.h"

#include "emu/base/quantity.h"
#include "emu/monitor/expression.h"

#include <inttypes.h>

enum {
    ORDERS_LISTED = 16,
    LONGEST_FUNCTION = 1200, /* in syllables */
};

typedef struct {
    Format format;
    int64_t count; /* 0 if none has been given */
} Manner;

/* gdb's /4o. Its sizes, as in /4xw, make no difference to a machine that has only words. */
static bool parse_slashed(const char *text, Manner *manner, GError **error)
{
    const size_t digits = strspn(text, "0123456789");
    g_autofree char *count = g_strndup(text, digits);
    if (digits > 0 && !parse_number(count, 1, CORE_WORDS, &manner->count, error))
        return false;
    g_autofree char *format = g_strdup(text + digits);
    const size_t length = strlen(format);
    if (length > 0 && length <= 2 && strchr("bhwg", format[length - 1]) != NULL)
        format[length - 1] = '\0';
    return *format == '\0' || format_named(format, &manner->format) ||
           fail_input(error, "there is no format '%s': see 'help examine'", text + digits);
}

/* Takes the format from among the words, as /4o, -o, "octal" or "as octal", and gives the rest. A
 * single letter is left alone, and so is the name of a variable. */
static char *take_manner(const Scope *scope, const char *arguments, Manner *manner, GError **error)
{
    g_auto(GStrv) words = g_strsplit_set(arguments, " \t", -1);
    g_autoptr(GString) rest = g_string_new(NULL);
    for (char **each = words; *each != NULL; each++) {
        const char *word = *each;
        if (word[0] == '/' && each == words) {
            if (!parse_slashed(word + 1, manner, error))
                return NULL;
        } else if (strcmp(word, "as") == 0 && each[1] != NULL) {
            if (!parse_slashed(*++each, manner, error))
                return NULL;
        } else if (strlen(word) < 2 ||
                   debug_find_variable(scope_debug(scope), word, &scope->frame) != NULL ||
                   !format_named(word + (word[0] == '-'), &manner->format)) {
            g_string_append_printf(rest, "%s ", word);
        }
    }
    return g_strdup(g_strstrip(rest->str));
}

/* A variable or a store means its own words, and a pointer or a number those at that address. */
static bool find_words(const Scope *scope, const char *text, const char **rest, Value *value,
                       GError **error)
{
    if (!expression_value(scope, text, rest, value, error))
        return false;
    const bool is_pointer = type_kind(value->type) == DEBUG_POINTER;
    if (value->kept != KEPT_NOWHERE && !is_pointer)
        return true;
    Word address;
    if (!value_read(scope->target, value, &address, error))
        return false;
    const Type type = is_pointer ? type_target(value->module.debug, value->type) : (Type){0};
    *value = value_in_core(&value->module, type, word_to_signed(address));
    return true;
}

/* FIRST [COUNT], FIRST..LAST, or SIMH's 100-107 */
static bool find_span(const Scope *scope, const char *text, Value *first, Manner *manner,
                      GError **error)
{
    const bool is_dashed = g_regex_match_simple("^#?[0-9]+[-:]#?[0-9]+$", text, 0, 0);
    g_auto(GStrv) ends = is_dashed ? g_strsplit_set(text, "-:", 2) : g_strsplit(text, "..", 2);
    const char *rest;
    if (!find_words(scope, ends[0], &rest, first, error))
        return false;
    rest += strspn(rest, ", ");
    if (ends[1] == NULL)
        return *rest == '\0' || parse_number(rest, 1, CORE_WORDS, &manner->count, error);
    Value last;
    if (!no_arguments(rest, error) || !find_words(scope, ends[1], NULL, &last, error))
        return false;
    manner->count = last.where - first->where + 1;
    return (first->kept == KEPT_IN_CORE && last.kept == KEPT_IN_CORE && manner->count > 0 &&
            manner->count <= CORE_WORDS) ||
           fail_input(error, "a range must run upwards through core");
}

void allow_physical(Monitor *monitor, const char *text, Value *value)
{
    const bool is_number = g_ascii_isdigit(text[0]) || text[0] == '#';
    if (!is_number || value->kept != KEPT_IN_CORE || value->where < value->module.words ||
        value->where >= CORE_WORDS)
        return;
    monitor_say(monitor, "That is beyond %s, so it is taken as a physical address.\n",
                value->module.name);
    value->module = target_resident(monitor->target);
}

static void say_label(Monitor *monitor, const DebugInfo *debug, int32_t address)
{
    for (guint i = 0; i < debug->functions->len; i++) {
        if (debug_function(debug, i)->start == address)
            monitor_say(monitor, "%s:\n", debug_function(debug, i)->name);
    }
    for (guint i = 0; i < debug->labels->len; i++) {
        if (debug_label(debug, i)->address == address)
            monitor_say(monitor, "%s:\n", debug_label(debug, i)->name);
    }
}

/* Stops at `end` or after `count` orders, and gives the address of the next. */
static int32_t say_orders(Monitor *monitor, const Module *module, int32_t address, int32_t end,
                          int64_t count, bool with_source)
{
    const Scope scope = monitor_scope(monitor);
    const DebugLine *shown = NULL;
    while (address < end && count-- > 0) {
        const DebugLine *line = debug_line_at(module->debug, address);
        say_label(monitor, module->debug, address);
        if (with_source && line != NULL && line != shown)
            append_source_line(monitor->text, module->debug, line->file, line->line);
        shown = line;
        const bool is_next =
            scope.thread.module.id == module->id && scope_address(&scope) == address;
        monitor_say(monitor, is_next ? "=> " : "   ");
        const int syllables = append_order(monitor->text, monitor->target, module, address);
        monitor_say(monitor, "\n");
        if (syllables == 0)
            break;
        address += syllables;
    }
    return address;
}

static void say_word(Monitor *monitor, const Module *module, int64_t address, Word word,
                     Format format)
{
    monitor_say(monitor, "%" PRId64, address);
    append_name_of_word(monitor->text, module->debug, (Word)address);
    monitor_say(monitor, ": ");
    word_append(monitor->text, word, format == FORMAT_NATURAL ? FORMAT_OCTAL : format);
    if (format == FORMAT_NATURAL)
        monitor_say(monitor, "  %" PRId64, word_to_signed(word));
    monitor_say(monitor, "\n");
}

static bool say_string(Monitor *monitor, const Module *module, int64_t *address, GError **error)
{
    const Value pointer = value_of_number(module, *address);
    monitor_say(monitor, "%" PRId64 ": ", *address);
    const bool shown = value_append(monitor->text, monitor->target, &pointer, FORMAT_STRING, error);
    monitor_say(monitor, "\n");
    const Word *word;
    while ((word = target_word(monitor->target, module, (*address)++, NULL)) != NULL && *word != 0)
        continue;
    return shown;
}

static bool examine_onwards(Monitor *monitor, GError **error)
{
    Examination *next = &monitor_selection(monitor)->examining;
    int64_t address = next->address / SYLLABLES_PER_WORD;
    if (next->format == FORMAT_ORDERS) {
        if (target_word(monitor->target, &next->module, address, error) == NULL)
            return false;
        next->address = say_orders(monitor, &next->module, (int32_t)next->address, INT32_MAX,
                                   next->count, false);
        return true;
    }
    for (int64_t i = 0; i < next->count; i++) {
        const Word *word = target_word(monitor->target, &next->module, address, error);
        if (word == NULL)
            return false;
        if (next->format != FORMAT_STRING)
            say_word(monitor, &next->module, address++, *word, next->format);
        else if (!say_string(monitor, &next->module, &address, error))
            return false;
        next->address = address * SYLLABLES_PER_WORD;
    }
    return true;
}

static bool examine_register(Monitor *monitor, const char *name, const Value *value, Format format,
                             GError **error)
{
    if (format == FORMAT_ORDERS)
        return fail_input(error, "%s is a register, and holds no orders", name);
    Value word = *value;
    word.is_machine_word = true;
    monitor_say(monitor, "%s: ", name);
    const bool shown = value_append(monitor->text, monitor->target, &word, format, error);
    monitor_say(monitor, "\n");
    return shown;
}

/* A name's value is a whole word's address, but what it names may begin within that word. */
static void find_syllable(const Scope *scope, const char *text, Examination *next)
{
    const char *colon = strrchr(text, ':');
    g_autofree char *name = g_strdelimit(g_strdup(colon != NULL ? colon + 1 : text), " ,", '\0');
    const Scope own = scope_debug(scope) == next->module.debug
                          ? *scope
                          : scope_of_code(scope->target, &next->module, 0);
    const DebugFunction *function = debug_find_function(next->module.debug, name);
    const DebugLabel *label = location_find_label(&own, name);
    if (function != NULL || label != NULL)
        next->address = function != NULL ? function->start : label->address;
}

bool obey_examine(Monitor *monitor, const char *arguments, GError **error)
{
    Examination *next = &monitor_selection(monitor)->examining;
    const Scope scope = monitor_scope(monitor);
    Manner manner = {FORMAT_NATURAL, 0};
    g_autofree char *text = take_manner(&scope, arguments, &manner, error);
    if (text == NULL)
        return false;
    if (*text == '\0') {
        next->format = manner.format != FORMAT_NATURAL ? manner.format : next->format;
        next->count = manner.count > 0 ? manner.count : next->count;
        return next->begun ? examine_onwards(monitor, error)
                           : fail_input(error, "say what to examine, as in 'examine 100'");
    }

    Value first;
    if (!find_span(&scope, text, &first, &manner, error))
        return false;
    allow_physical(monitor, text, &first);
    const bool at_next_order = first.kept == KEPT_IN_NEXT_ORDER && manner.format == FORMAT_ORDERS;
    if (first.kept != KEPT_IN_CORE && !at_next_order) {
        g_free(monitor->repeat);
        monitor->repeat = g_strconcat("examine ", arguments, NULL);
        return examine_register(monitor, text, &first, manner.format, error);
    }
    const bool by_words = manner.format != FORMAT_ORDERS && manner.format != FORMAT_STRING;
    const int64_t usual = by_words ? MIN(type_words(first.type), GROUP_WORDS) : 1;
    *next = (Examination){true, first.module,
                          at_next_order ? scope.frame.address : first.where * SYLLABLES_PER_WORD,
                          manner.format, manner.count > 0 ? manner.count : usual};
    if (manner.format == FORMAT_ORDERS && type_kind(first.type) == DEBUG_FUNCTION)
        find_syllable(&scope, text, next);
    return examine_onwards(monitor, error);
}

/* Disassembling. */

/* Here a bare number is an address, and not a line. */
static bool find_order(const Scope *scope, const char *text, Scope *there, GError **error)
{
    g_autofree char *place =
        g_strconcat(g_ascii_isdigit(*text) && strchr(text, 'P') == NULL ? "*" : "", text, NULL);
    g_autoptr(GArray) sites = location_sites(scope, place, error);
    if (sites != NULL)
        *there = scope_of_site(scope, &g_array_index(sites, Site, 0));
    return sites != NULL;
}

/* A function is listed whole if it is named, or if it is the present one and is not too long. */
static bool means_whole(const char *place, const DebugFunction *function)
{
    if (place == NULL)
        return function->end - function->start <= LONGEST_FUNCTION;
    const char *colon = strrchr(place, ':');
    return g_ascii_strcasecmp(colon != NULL ? colon + 1 : place, function->name) == 0;
}

bool obey_disassemble(Monitor *monitor, const char *arguments, GError **error)
{
    const bool with_source = take_keyword(&arguments, "/s") || take_keyword(&arguments, "/m");
    g_autofree char *place = take_word(&arguments);
    Scope scope = monitor_scope(monitor);
    int64_t count;
    if ((place != NULL && !find_order(&scope, place, &scope, error)) ||
        !parse_count(arguments, 0, &count, error))
        return false;

    const DebugFunction *function = scope_function(&scope);
    const bool is_whole = function != NULL && count == 0 && means_whole(place, function);
    const Module *module = &scope.thread.module;
    const int32_t end =
        is_whole ? say_orders(monitor, module, function->start, function->end, INT_MAX, with_source)
                 : say_orders(monitor, module, scope_address(&scope), INT32_MAX,
                              count > 0 ? count : ORDERS_LISTED, with_source);
    monitor_selection(monitor)->examining =
        (Examination){true, *module, end, FORMAT_ORDERS, ORDERS_LISTED};
    return true;
}
