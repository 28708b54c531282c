#include "emu/monitor/location.h"

#include "emu/base/quantity.h"
#include "emu/base/spelling.h"
#include "emu/monitor/expression.h"

static void add_site(GArray *sites, const Module *module, int32_t address)
{
    Site site = {.address = address};
    g_strlcpy(site.module, module->name, sizeof site.module);
    g_array_append_val(sites, site);
}

bool sites_include(const GArray *sites, const char *module, int32_t address)
{
    for (guint i = 0; i < sites->len; i++) {
        const Site *site = &g_array_index(sites, Site, i);
        if (site->address == address && strcmp(site->module, module) == 0)
            return true;
    }
    return false;
}

Scope scope_of_site(const Scope *from, const Site *site)
{
    Module module = from->thread.module;
    if (strcmp(site->module, module.name) != 0 &&
        !target_find_module(from->target, site->module, &module))
        module = target_resident(from->target);
    return scope_of_code(from->target, &module, site->address);
}

const DebugLabel *location_find_label(const Scope *scope, const char *name)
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
    const DebugLabel *label = location_find_label(scope, name);
    if (sites->len == before && label != NULL)
        add_site(sites, &scope->thread.module, label->address);
}

static void find_line(const SourceLine *wanted, GArray *sites)
{
    const DebugInfo *debug = wanted->module.debug;
    const DebugLine *line = debug_find_line(debug, wanted->file, wanted->line);
    if (line == NULL)
        return;
    const DebugFunction *function = debug_function_at(debug, line->address);
    add_site(sites, &wanted->module,
             function != NULL ? MAX(line->address, function->body) : line->address);
}

GArray *location_sites_of_line(const SourceLine *line, GError **error)
{
    g_autoptr(GArray) sites = g_array_new(FALSE, FALSE, sizeof(Site));
    find_line(line, sites);
    if (sites->len > 0)
        return g_steal_pointer(&sites);
    (void)fail_input(error, "%s has no orders at or after line %d; for an address write *%d",
                     debug_file(line->module.debug, line->file)->name, line->line, line->line);
    return NULL;
}

bool location_line_number(const char *text, int32_t *line)
{
    int64_t number;
    if (!g_ascii_isdigit(text[0]) || !parse_number(text, 0, INT32_MAX / 2, &number, NULL))
        return false;
    *line = (int32_t)number;
    return true;
}

bool location_nearest_source(const Scope *scope, SourceLine *found)
{
    const DebugInfo *debug = scope_debug(scope);
    const DebugLine *line = scope_line(scope);
    const DebugFunction *main = module_main(&scope->thread.module);
    if (line == NULL && main != NULL)
        line = debug_line_at(debug, main->body);
    else if (line == NULL && debug->lines->len > 0)
        line = debug_find_line(debug, 0, 1);
    if (line != NULL)
        *found = (SourceLine){scope->thread.module, line->file, line->line};
    return line != NULL;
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
    SourceLine line = {.module = scope->thread.module, .file = file};
    if (file != DEBUG_NONE && location_line_number(colon + 1, &line.line))
        find_line(&line, sites);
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

static void offer_functions(Guess *guess, const DebugInfo *debug)
{
    for (guint i = 0; i < debug->functions->len; i++)
        guess_offer(guess, debug_function(debug, i)->name);
}

static bool fail_to_find(const Scope *scope, const char *text, GError **error)
{
    const char *colon = strrchr(text, ':');
    if (colon != NULL) {
        g_autofree char *start = g_strdup_printf("%.*s:1", (int)(colon - text), text);
        g_autoptr(GArray) sites = g_array_new(FALSE, FALSE, sizeof(Site));
        find_in_module(scope, start, sites);
        find_anywhere(scope, start, sites);
        return sites->len > 0 ? fail_input(error, "there is no order at '%s'", text)
                              : fail_input(error, "there is no file or module '%.*s'",
                                           (int)(colon - text), text);
    }
    Guess guess = {.typed = text};
    offer_functions(&guess, scope_debug(scope));
    offer_functions(&guess, target_resident(scope->target).debug);
    return guess_is_likely(&guess)
               ? fail_input(error, "there is no function or label '%s'; did you mean '%s'?", text,
                            guess.nearest)
               : fail_input(error, "there is no function or label '%s'", text);
}

static bool find_sites(const Scope *scope, const char *text, bool is_confined, GArray *sites,
                       GError **error)
{
    SourceLine line;
    if (location_nearest_source(scope, &line) && location_line_number(text, &line.line)) {
        g_autoptr(GArray) found = location_sites_of_line(&line, error);
        if (found != NULL)
            g_array_append_vals(sites, found->data, found->len);
        return found != NULL;
    }
    if (text[0] == '*' || g_regex_match_simple("^[#E]?[0-9]+(/[0-9]+)?$", text, 0, 0))
        return find_address(scope, text + (text[0] == '*' || text[0] == 'E'), sites, error);
    find_in_module(scope, text, sites);
    if (sites->len == 0 && !is_confined)
        find_anywhere(scope, text, sites);
    return sites->len > 0 || fail_to_find(scope, text, error);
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
