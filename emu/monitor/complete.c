/* What Tab offers. */
#include "emu/monitor/verbs.h"

#include "emu/monitor/expression.h"

typedef struct {
    GPtrArray *words;
    char *kept;       /* the part of the word that is settled, such as "SIEVE:" or "plan." */
    const char *stem; /* and the rest */
} Offer;

/* The compiler's labels have quotes in them, and the library's own names begin with __. */
static bool is_for_people(const char *name, const char *stem)
{
    return *name != '\0' && strchr(name, '"') == NULL &&
           (*stem == '_' || !g_str_has_prefix(name, "__"));
}

static void offer(const Offer *so_far, const char *name, const char *ending)
{
    if (is_for_people(name, so_far->stem) && g_str_has_prefix(name, so_far->stem))
        g_ptr_array_add(so_far->words, g_strconcat(so_far->kept, name, ending, NULL));
}

static void offer_keywords(const Offer *so_far, const char *keywords)
{
    g_auto(GStrv) words = g_strsplit(keywords != NULL ? keywords : "", " ", -1);
    for (char **word = words; *word != NULL; word++)
        offer(so_far, *word, "");
}

static void offer_verbs(const Offer *so_far)
{
    for (const Verb *verb = verbs; verb->name != NULL; verb++) {
        if (verb->obey != NULL)
            offer(so_far, verb->name, "");
    }
}

static void offer_modules(Monitor *monitor, const Offer *so_far, const char *ending, bool any_case)
{
    const bool in_lower_case = any_case && g_ascii_islower(so_far->stem[0]);
    g_auto(GStrv) names = target_disc_names(monitor->target);
    for (char **name = names; *name != NULL; name++) {
        g_autofree char *lower = g_ascii_strdown(*name, -1);
        offer(so_far, in_lower_case ? lower : *name, ending);
    }
    if (monitor->installation != NULL && *ending == '\0')
        offer_keywords(so_far, in_lower_case ? "wanted interface" : "WANTED INTERFACE");
}

static void offer_places(const Offer *so_far, const DebugInfo *debug)
{
    for (guint i = 0; i < debug->functions->len; i++)
        offer(so_far, debug_function(debug, i)->name, "");
    for (guint i = 0; i < debug->labels->len; i++)
        offer(so_far, debug_label(debug, i)->name, "");
    for (guint i = 0; i < debug->files->len; i++) {
        g_autofree char *name = g_path_get_basename(debug_file(debug, i)->name);
        offer(so_far, name, ":");
    }
}

static void offer_values(const Offer *so_far, const Scope *scope)
{
    const DebugInfo *debug = scope_debug(scope);
    for (guint i = 0; i < debug->variables->len; i++) {
        if (debug_in_scope(debug, debug_variable(debug, i), &scope->frame))
            offer(so_far, debug_variable(debug, i)->name, "");
    }
    for (guint i = 0; i < debug->types->len; i++) {
        const DebugType *type = debug_type(debug, i);
        for (int32_t m = 0; type->kind == DEBUG_ENUM && m < type->member_count; m++)
            offer(so_far, debug_member(debug, type->first_member + m)->name, "");
    }
}

static void offer_symbols(const Offer *so_far, const Scope *scope, Operand operand)
{
    if (operand == TAKES_LOCATION)
        offer_places(so_far, scope_debug(scope));
    else
        offer_values(so_far, scope);
}

/* Of "n==(p+1)->next[i]", the part from the bracket on. */
static const char *last_operand(const char *text)
{
    const char *start = text + strlen(text);
    for (int depth = 0; start > text; start--) {
        const char sign = start[-1];
        depth += (sign == ')' || sign == ']') - (sign == '(' || sign == '[');
        const bool is_arrow =
            (sign == '>' && start - 1 > text && start[-2] == '-') || (sign == '-' && *start == '>');
        const bool belongs = g_ascii_isalnum(sign) || strchr("_.:([", sign) != NULL || is_arrow;
        if (depth < 0 || (depth == 0 && !belongs))
            break;
    }
    return start;
}

static void offer_fields(const Offer *so_far, const Scope *scope)
{
    const size_t sign = g_str_has_suffix(so_far->kept, ".") ? 1 : 2;
    g_autofree char *text = g_strndup(so_far->kept, strlen(so_far->kept) - sign);
    Value whole;
    if (!expression_value(scope, last_operand(text), NULL, &whole, NULL))
        return;
    const DebugInfo *debug = whole.module.debug;
    const Type type =
        type_kind(whole.type) == DEBUG_POINTER ? type_target(debug, whole.type) : whole.type;
    for (int32_t i = 0; type_is_aggregate(type) && i < type.base->member_count; i++)
        offer(so_far, debug_member(debug, type.base->first_member + i)->name, "");
}

static void offer_from_module(Monitor *monitor, const Offer *so_far, const char *name,
                              Operand operand)
{
    Module module;
    if (target_find_module(monitor->target, name, &module)) {
        const Scope scope = scope_of_code(monitor->target, &module, 0);
        offer_symbols(so_far, &scope, operand);
    }
}

static void offer_names(Monitor *monitor, const Offer *so_far, Operand operand)
{
    const Scope scope = monitor_scope(monitor);
    if (g_str_has_suffix(so_far->kept, ":")) {
        g_autofree char *name = g_strndup(so_far->kept, strcspn(so_far->kept, ":"));
        offer_from_module(monitor, so_far, name, operand);
    } else if (g_str_has_suffix(so_far->kept, ".") || g_str_has_suffix(so_far->kept, "->")) {
        offer_fields(so_far, &scope);
    } else if (g_str_has_suffix(so_far->kept, "$")) {
        offer_keywords(so_far, NAMED_REGISTERS);
    } else {
        offer_symbols(so_far, &scope, operand);
        offer_from_module(monitor, so_far, "WANTED", operand);
        offer_modules(monitor, so_far, ":", false);
    }
    g_auto(GStrv) names = target_disc_names(monitor->target);
    const bool looks_further =
        so_far->words->len == 0 && operand == TAKES_LOCATION && *so_far->kept == '\0';
    for (char **name = names; looks_further && *name != NULL; name++)
        offer_from_module(monitor, so_far, *name, operand);
}

static size_t settled_length(const char *word, Operand operand)
{
    size_t length = strlen(word);
    while (length > 0 && (operand == TAKES_EXPRESSION
                              ? g_ascii_isalnum(word[length - 1]) || word[length - 1] == '_'
                              : word[length - 1] != ':'))
        length--;
    return length;
}

GPtrArray *complete_word(void *monitor, const char *before, const char *word)
{
    g_autofree char *name = take_word(&before);
    const Verb *verb = name != NULL ? find_verb(g_strdelimit(name, "/", '\0'), NULL) : NULL;
    Operand operand = name == NULL ? TAKES_VERB : verb != NULL ? verb->operand : TAKES_NOTHING;
    if (operand == TAKES_FILE)
        return NULL;
    if (g_regex_match_simple("(^| )if ", before, G_REGEX_RAW, 0))
        operand = TAKES_EXPRESSION;

    g_autofree char *kept = g_strndup(word, settled_length(word, operand));
    const Offer so_far = {g_ptr_array_new_with_free_func(g_free), kept, word + strlen(kept)};
    const bool has_keywords = verb != NULL && verb->keywords != NULL && *before == '\0';
    if (has_keywords)
        offer_keywords(&so_far, verb->keywords);
    else if (take_keyword(&before, "interrupt") && operand == TAKES_MODULE)
        offer_keywords(&so_far, INTERRUPT_NAMES);
    else if (operand == TAKES_VERB)
        offer_verbs(&so_far);
    else if (operand == TAKES_MODULE)
        offer_modules(monitor, &so_far, "", true);
    else if (operand != TAKES_NOTHING)
        offer_names(monitor, &so_far, operand);
    return so_far.words;
}
