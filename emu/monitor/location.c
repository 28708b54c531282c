#include "emu/monitor/location.h"

#include "emu/base/quantity.h"
#include "emu/monitor/expression.h"

static void add_site(GArray *sites, const Module *module, int32_t address)
{
    Site site = {.address = address};
    g_strlcpy(site.module, module->name, sizeof site.module);
    g_array_append_val(sites, site);
}

Scope scope_of_site(const Scope *from, const Site *site)
{
    Module module = from->thread.module;
    if (strcmp(site->module, module.name) != 0 &&
        !target_find_module(from->target, site->module, &module))
        module = target_resident(from->target);
    return scope_of_code(from->target, &module, site->address);
}

/* Label 7 of P3 is R7P3 to the assembler, and may be written 7P3, or R7 within its routine. */
static const DebugLabel *find_label(const Scope *scope, const char *name)
{
    const DebugFunction *function = scope_function(scope);
    const char *const routines[] = {"", function != NULL ? function->name : "", "P0"};
    g_autofree char *upper = g_ascii_strup(name, -1);
    const DebugLabel *label = debug_find_label(scope_debug(scope), name);
    for (size_t i = 0; label == NULL && i < G_N_ELEMENTS(routines); i++) {
        g_autofree char *whole = g_strconcat(upper[0] == 'R' ? "" : "R", upper, routines[i], NULL);
        label = debug_find_label(scope_debug(scope), whole);
    }
    return label;
}

static void find_name(const Scope *scope, int32_t file, const char *name, GArray *sites)
{
    const DebugInfo *debug = scope_debug(scope);
    const guint before = sites->len;
    for (guint i = 0; i < debug->functions->len; i++) {
        const DebugFunction *function = debug_function(debug, i);
        const bool named = function_is_c(function) ? strcmp(function->name, name) == 0
                                                   : g_ascii_strcasecmp(function->name, name) == 0;
        const bool is_first = function_is_c(function) || sites->len == before;
        if (named && is_first && (file == DEBUG_NONE || function->file == file))
            add_site(sites, &scope->thread.module, function->body);
    }
    const DebugLabel *label = find_label(scope, name);
    if (sites->len == before && label != NULL)
        add_site(sites, &scope->thread.module, label->address);
}

static void find_line(const Scope *scope, int32_t file, int64_t number, GArray *sites)
{
    const DebugLine *line = debug_find_line(scope_debug(scope), file, (int32_t)number);
    if (line == NULL)
        return;
    const DebugFunction *function = debug_function_at(scope_debug(scope), line->address);
    add_site(sites, &scope->thread.module,
             function != NULL ? MAX(line->address, function->body) : line->address);
}

/* NAME, FILE:LINE or FILE:NAME */
static void find_in_module(const Scope *scope, const char *text, GArray *sites)
{
    const char *colon = strrchr(text, ':');
    if (colon == NULL) {
        find_name(scope, DEBUG_NONE, text, sites);
        return;
    }
    g_autofree char *path = g_strndup(text, (size_t)(colon - text));
    g_autofree char *unquoted = g_shell_unquote(path, NULL);
    const int32_t file = debug_find_file(scope_debug(scope), unquoted != NULL ? unquoted : path);
    int64_t line;
    if (file != DEBUG_NONE && parse_number(colon + 1, 1, INT32_MAX, &line, NULL))
        find_line(scope, file, line, sites);
    else if (file != DEBUG_NONE)
        find_name(scope, file, colon + 1, sites);
}

static void find_anywhere(const Scope *scope, const char *text, GArray *sites)
{
    const Scope resident = scope_of_resident(scope->target);
    find_in_module(&resident, text, sites);
    if (sites->len > 0)
        return;
    g_auto(GStrv) names = target_disc_names(scope->target);
    for (char **name = names; *name != NULL; name++) {
        Module module;
        if (target_find_module(scope->target, *name, &module)) {
            const Scope other = scope_of_code(scope->target, &module, 0);
            find_in_module(&other, text, sites);
        }
    }
}

/* An address in the supervisor's terms is physical, so it may lie in some other module. */
static bool find_address(const Scope *scope, const char *text, GArray *sites, GError **error)
{
    const char *slash = strrchr(text, '/');
    int64_t syllable = 0;
    if (slash != NULL && !parse_number(slash + 1, 0, SYLLABLES_PER_WORD - 1, &syllable, error))
        return false;
    g_autofree char *word_text =
        slash != NULL ? g_strndup(text, (size_t)(slash - text)) : g_strdup(text);
    Word word;
    if (!expression_word(scope, word_text, &word, error))
        return false;
    Module module = scope->thread.module;
    if (module.base == 0 && word < CORE_WORDS) {
        module = target_module_at(scope->target, (int)word);
        word -= (Word)module.base;
    }
    if (word >= (Word)MIN(module.words, CODE_WORDS))
        return fail_input(error, "no order can lie at %s", text);
    add_site(sites, &module, (int32_t)(word * SYLLABLES_PER_WORD + (Word)syllable));
    return true;
}

static bool find_sites(const Scope *scope, const char *text, bool is_confined, GArray *sites,
                       GError **error)
{
    const DebugInfo *debug = scope_debug(scope);
    int64_t number;
    if (g_ascii_isdigit(text[0]) && debug->files->len > 0 &&
        parse_number(text, 0, INT32_MAX, &number, NULL)) {
        const DebugLine *here = scope_line(scope);
        const int32_t file = here != NULL ? here->file : 0;
        find_line(scope, file, number, sites);
        return sites->len > 0 ||
               fail_input(error, "%s has no orders at or after line %s; for an address write *%s",
                          debug_file(debug, file)->name, text, text);
    }
    if (text[0] == '*' || g_regex_match_simple("^[#E]?[0-9]+(/[0-9]+)?$", text, 0, 0))
        return find_address(scope, text + (text[0] == '*' || text[0] == 'E'), sites, error);
    find_in_module(scope, text, sites);
    if (sites->len == 0 && !is_confined)
        find_anywhere(scope, text, sites);
    return sites->len > 0 ||
           fail_input(error, "there is no %s '%s'",
                      strchr(text, ':') != NULL ? "order at" : "function or label", text);
}

/* The resident parts have no main, so each stands for the function where its work begins. */
static const char *resolve_resident(const Scope *scope, const char *text)
{
    Module module;
    if (!target_find_module(scope->target, "WANTED", &module))
        return text;
    if (strcmp(text, "WANTED") == 0)
        return "WANTED:attempt";
    return strcmp(text, "INTERFACE") == 0 ? "INTERFACE:interrupt" : text;
}

GArray *location_sites(const Scope *scope, const char *typed, GError **error)
{
    const char *text = resolve_resident(scope, typed);
    g_autoptr(GArray) sites = g_array_new(FALSE, FALSE, sizeof(Site));
    g_autofree char *first = g_strndup(text, strcspn(text, ":"));
    const char *rest = text + strlen(first);
    Module module;
    const bool names_module = !g_ascii_isdigit(text[0]) && text[0] != '#' &&
                              target_find_module(scope->target, first, &module);
    if (names_module && *rest == ':') {
        const Scope own = scope_of_main(scope->target, &module);
        rest += strspn(rest, ":");
        return find_sites(&own, rest, true, sites, error) ? g_steal_pointer(&sites) : NULL;
    }

    /* A module by itself means its main function. In capitals it is the module, even if some
     * function has its name. */
    const bool may_be_module = names_module && module.id != ID_RESIDENT;
    if (!(may_be_module && strcmp(text, module.name) == 0) &&
        find_sites(scope, text, false, sites, may_be_module ? NULL : error))
        return g_steal_pointer(&sites);
    if (!may_be_module)
        return NULL;
    add_site(sites, &module, scope_of_main(scope->target, &module).frame.address);
    return g_steal_pointer(&sites);
}
