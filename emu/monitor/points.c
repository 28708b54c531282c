/* The commands that set, list and remove breakpoints, watchpoints and catchpoints. */
#include "emu/monitor/verbs.h"

#include "emu/base/quantity.h"
#include "emu/base/table.h"
#include "emu/monitor/expression.h"

#include <inttypes.h>

enum {
    MODULES_NAMED = 6, /* when a breakpoint is in many */
    ALL_INTERRUPTS = 2 * RFIR_CLOCK - 1,
};

static void append_sites(GString *text, const Scope *scope, const GArray *sites)
{
    const Site *first = &g_array_index(sites, Site, 0);
    if (sites->len == 1) {
        const Scope there = scope_of_site(scope, first);
        append_frame(text, &there, false);
        if (scope_line(&there) != NULL) {
            g_string_append(text, ", word ");
            append_order_address(text, first->address);
        }
        return;
    }
    g_string_append_printf(text, "%u places", sites->len);
    for (guint i = 0; i < MIN(sites->len, MODULES_NAMED) && first->module[0] != '\0'; i++)
        g_string_append_printf(text, "%s%s", i == 0 ? ", in " : ", ", first[i].module);
    g_string_append(text, sites->len > MODULES_NAMED ? "..." : "");
}

static void append_subject(GString *text, Monitor *monitor, const Point *point)
{
    const Scope scope = monitor_scope(monitor);
    const Module *module = &point->watched.module;
    if (point->kind == POINT_BREAK)
        append_sites(text, &scope, point->sites);
    else
        g_string_append(text, point->subject);
    if (point->kind == POINT_WATCH && module->id > 0)
        g_string_append_printf(text, ", in %s (id %d)", module->name, module->id);
    if (point->condition != NULL)
        g_string_append_printf(text, ", if %s", point->condition);
}

static bool announce(Monitor *monitor, const Point *point)
{
    const Point *added = lookout_add(monitor->lookout, point, true);
    monitor_say(monitor, "%s %d%s: ", point_title(added), added->number,
                added->temporary ? ", once" : "");
    append_subject(monitor->text, monitor, added);
    monitor_say(monitor, "\n");
    return true;
}

/* A condition is checked against the names that it will find when the point is hit. */
static bool check_condition(Monitor *monitor, const Point *point, const char *condition,
                            GError **error)
{
    Scope scope = monitor_scope(monitor);
    if (point->kind == POINT_BREAK) {
        scope = scope_of_site(&scope, &g_array_index(point->sites, Site, 0));
    } else if (point->kind == POINT_EVENT) {
        /* The event may be in any of WANTED's functions, so only global names will do. */
        scope = scope_of_resident(monitor->target);
    }
    return condition == NULL || expression_check(&scope, condition, error);
}

/* Breakpoints. */

static char *place_or_next_order(Monitor *monitor, const char *typed)
{
    const int32_t address = monitor_scope(monitor).frame.address;
    return *typed != '\0' ? g_strdup(typed)
                          : g_strdup_printf("*%d/%d", address / SYLLABLES_PER_WORD,
                                            address % SYLLABLES_PER_WORD);
}

static bool set_breakpoint(Monitor *monitor, const char *arguments, bool temporary, GError **error)
{
    g_autofree char *condition = NULL;
    g_autofree char *typed = split_condition(arguments, &condition);
    g_autofree char *place = place_or_next_order(monitor, typed);
    g_autoptr(GArray) sites = monitor_sites(monitor, place, error);
    Point point = {.kind = POINT_BREAK, .temporary = temporary, .sites = sites};
    if (sites == NULL || !check_condition(monitor, &point, condition, error))
        return false;
    point.sites = g_steal_pointer(&sites);
    point.subject = g_steal_pointer(&place);
    point.condition = g_steal_pointer(&condition);
    return announce(monitor, &point);
}

bool obey_break(Monitor *monitor, const char *arguments, GError **error)
{
    return set_breakpoint(monitor, arguments, false, error);
}

bool obey_tbreak(Monitor *monitor, const char *arguments, GError **error)
{
    return set_breakpoint(monitor, arguments, true, error);
}

/* A snapshot brings its own supervisor, in which a name may lie elsewhere. A bare line
 * number or address stays as it was. */
static bool relocate_breakpoint(Monitor *monitor, Point *point)
{
    const Site *site = &g_array_index(point->sites, Site, 0);
    if (site->module[0] != '\0' || strchr("*#0123456789", point->subject[0]) != NULL)
        return true;
    const Module resident = target_resident(monitor->target);
    const Scope scope = scope_of_code(monitor->target, &resident, site->address);
    GArray *sites = location_sites(&scope, point->subject, NULL);
    if (sites != NULL) {
        g_array_unref(point->sites);
        point->sites = sites;
    }
    return sites != NULL;
}

static bool relocate_watchpoint(Monitor *monitor, Point *point)
{
    const Scope scope = scope_of_resident(monitor->target);
    const Module resident = scope.thread.module;
    Value value;
    if (point->watched.module.id != ID_RESIDENT)
        return true;
    if (!expression_value(&scope, point->subject, NULL, &value, NULL))
        return false;
    point->watched = value.kept != KEPT_NOWHERE
                         ? value
                         : value_in_core(&resident, (Type){0}, point->watched.where);
    return target_word(monitor->target, &resident, point->watched.where, NULL) != NULL &&
           (value.kept == KEPT_NOWHERE || value.kept == KEPT_IN_CORE ||
            (value.kept >= KEPT_IN_Q && value.kept <= KEPT_IN_M));
}

void relocate_points(Monitor *monitor)
{
    const GPtrArray *points = lookout_points(monitor->lookout);
    for (guint i = points->len; i-- > 0;) {
        Point *point = points->pdata[i];
        if ((point->kind == POINT_BREAK && !relocate_breakpoint(monitor, point)) ||
            (point->kind == POINT_WATCH && !relocate_watchpoint(monitor, point))) {
            monitor_say(monitor, "%s %d is deleted: '%s' cannot be found again.\n",
                        point_title(point), point->number, point->subject);
            lookout_remove(monitor->lookout, point);
        }
    }
}

/* Watchpoints. */

/* A number stands for the word at that address. */
static bool find_watched(const Scope *scope, const char *text, Value *value, GError **error)
{
    if (!expression_value(scope, text, NULL, value, error))
        return false;
    if (value->kept == KEPT_NOWHERE && (g_ascii_isdigit(text[0]) || strchr("#&", text[0]) != NULL))
        *value = value_in_core(&value->module, (Type){0}, word_to_signed(value->word));
    if (value->kept >= KEPT_IN_Q && value->kept <= KEPT_IN_M)
        return true;
    if (value->kept != KEPT_IN_CORE)
        return fail_input(error, "only a variable, a word of core or a Q store can be watched%s",
                          strpbrk(text, "<>=") != NULL ? "; put a condition after 'if'" : "");
    if (value->module.id == ID_NO_TASK)
        return fail_input(error, "nobody is running %s yet: try 'until %s' first",
                          value->module.name, value->module.name);
    if (value->module.id == ID_BOOTSTRAP)
        value->module = target_resident(scope->target);
    return (value->where >= 0 && value->where + type_words(value->type) <= value->module.words) ||
           fail_input(error, "address %" PRId64 " is out of reach", value->where);
}

bool obey_watch(Monitor *monitor, const char *arguments, GError **error)
{
    (void)(take_keyword(&arguments, "-l") || take_keyword(&arguments, "-location"));
    g_autofree char *condition = NULL;
    g_autofree char *subject = split_condition(arguments, &condition);
    const Scope scope = monitor_scope(monitor);
    Point point = {.kind = POINT_WATCH, .thread = scope.thread.id};
    if (!find_watched(&scope, subject, &point.watched, error) ||
        !check_condition(monitor, &point, condition, error))
        return false;
    point.subject = g_steal_pointer(&subject);
    point.condition = g_steal_pointer(&condition);
    return announce(monitor, &point);
}

/* Catchpoints. */

static bool choose_interrupts(const char *arguments, Point *point, GError **error)
{
    point->kind = POINT_INTERRUPT;
    point->interrupts = *arguments == '\0' ? ALL_INTERRUPTS : 0;
    while (*arguments != '\0') {
        unsigned reason = 1;
        while (reason <= RFIR_CLOCK && !take_keyword(&arguments, interrupt_name(reason)))
            reason <<= 1;
        if (reason > RFIR_CLOCK)
            return fail_input(error, "there is no interrupt '%s': choose from " INTERRUPT_NAMES,
                              arguments);
        point->interrupts |= reason;
    }
    return true;
}

static bool choose_event(Monitor *monitor, const char *arguments, Point *point, GError **error)
{
    ProbeEventKind kind = 0;
    while (kind <= PROBE_DISPATCH &&
           (event_name(kind) == NULL || !take_keyword(&arguments, event_name(kind))))
        kind++;
    if (kind > PROBE_DISPATCH)
        return fail_input(error, "choose what to catch: load, erase, move, dump, delay, abandon, "
                                 "request, plan, end, dispatch or interrupt");
    point->kind = POINT_EVENT;
    point->event = kind;
    Module module;
    if (!monitor_check_scheduler(monitor, error))
        return false;
    if (*arguments == '\0')
        return true;
    if (!target_find_module(monitor->target, arguments, &module))
        return fail_input(error, "there is no module '%s'", arguments);
    g_strlcpy(point->module, module.id != ID_RESIDENT ? module.name : "WANTED",
              sizeof point->module);
    return true;
}

bool obey_catch(Monitor *monitor, const char *arguments, GError **error)
{
    g_autofree char *condition = NULL;
    g_autofree char *subject = split_condition(arguments, &condition);
    const char *rest = subject;
    Point point = {0};
    const bool chosen = take_keyword(&rest, "interrupt")
                            ? choose_interrupts(rest, &point, error)
                            : choose_event(monitor, rest, &point, error);
    if (!chosen || !check_condition(monitor, &point, condition, error))
        return false;
    point.subject = g_steal_pointer(&subject);
    point.condition = g_steal_pointer(&condition);
    return announce(monitor, &point);
}

/* Points of any kind. */

bool obey_breakpoints(Monitor *monitor, const char *arguments, GError **error)
{
    const GPtrArray *points = lookout_points(monitor->lookout);
    if (!no_arguments(arguments, error))
        return false;
    g_autoptr(Table) table = table_new("rlrl");
    table_row(table, "number\tkind\thits\twhat");
    for (guint i = 0; i < points->len; i++) {
        const Point *point = points->pdata[i];
        g_autoptr(GString) what = g_string_new(NULL);
        append_subject(what, monitor, point);
        if (point->ignore > 0)
            g_string_append_printf(what, " (to be ignored %" PRId64 " times)", point->ignore);
        table_row(table, "%d\t%s\t%" PRId64 "\t%s%s%s", point->number, point_title(point),
                  point->hits, what->str, point->temporary ? " (once)" : "",
                  point->disabled ? " (disabled)" : "");
    }
    if (points->len > 0)
        table_write(table, monitor->text);
    else
        monitor_say(monitor, "There are no breakpoints, watchpoints or catchpoints.\n");
    return true;
}

static Point *take_point(Monitor *monitor, const char **arguments, GError **error)
{
    const GPtrArray *points = lookout_points(monitor->lookout);
    g_autofree char *word = take_word(arguments);
    int64_t number;
    if (word == NULL || !parse_number(word, 0, INT_MAX, &number, NULL)) {
        (void)fail_input(error, "a breakpoint's number is needed; 'info breakpoints' lists them");
        return NULL;
    }
    for (guint i = 0; i < points->len; i++) {
        if (((const Point *)points->pdata[i])->number == number)
            return points->pdata[i];
    }
    (void)fail_input(error, "there is no breakpoint %s", word);
    return NULL;
}

/* FIRST-LAST, in which there may be gaps. False, with nothing taken, if that does not come next. */
static bool take_range(const GPtrArray *points, const char **arguments, GPtrArray *chosen)
{
    const char *rest = *arguments;
    g_autofree char *word = take_word(&rest);
    g_auto(GStrv) ends = g_strsplit(word, "-", 2);
    int64_t first, last;
    if (g_strv_length(ends) != 2 || !parse_number(ends[0], 1, INT_MAX, &first, NULL) ||
        !parse_number(ends[1], first, INT_MAX, &last, NULL))
        return false;
    for (guint i = 0; i < points->len; i++) {
        Point *point = points->pdata[i];
        if (point->number >= first && point->number <= last &&
            !g_ptr_array_find(chosen, point, NULL))
            g_ptr_array_add(chosen, point);
    }
    *arguments = rest;
    return true;
}

/* Those that are numbered, or else all. NULL if any number is wrong. */
static GPtrArray *choose_points(Monitor *monitor, const char *arguments, GError **error)
{
    const GPtrArray *points = lookout_points(monitor->lookout);
    g_autoptr(GPtrArray) chosen = g_ptr_array_new();
    (void)(take_keyword(&arguments, "all") || take_keyword(&arguments, "breakpoints"));
    for (guint i = 0; *arguments == '\0' && i < points->len; i++)
        g_ptr_array_add(chosen, points->pdata[i]);
    while (*arguments != '\0') {
        if (take_range(points, &arguments, chosen))
            continue;
        Point *point = take_point(monitor, &arguments, error);
        if (point == NULL)
            return NULL;
        if (!g_ptr_array_find(chosen, point, NULL))
            g_ptr_array_add(chosen, point);
    }
    return g_steal_pointer(&chosen);
}

bool obey_delete(Monitor *monitor, const char *arguments, GError **error)
{
    g_autoptr(GPtrArray) chosen = choose_points(monitor, arguments, error);
    for (guint i = 0; chosen != NULL && i < chosen->len; i++)
        lookout_remove(monitor->lookout, chosen->pdata[i]);
    return chosen != NULL;
}

static bool shares_a_site(const Point *point, const GArray *sites)
{
    for (guint i = 0; point->kind == POINT_BREAK && i < sites->len; i++) {
        const Site *site = &g_array_index(sites, Site, i);
        if (sites_include(point->sites, site->module, site->address))
            return true;
    }
    return false;
}

bool obey_clear(Monitor *monitor, const char *arguments, GError **error)
{
    g_autofree char *place = place_or_next_order(monitor, arguments);
    g_autoptr(GArray) sites = monitor_sites(monitor, place, error);
    if (sites == NULL)
        return false;
    const GPtrArray *points = lookout_points(monitor->lookout);
    const guint before = points->len;
    for (guint i = before; i-- > 0;) {
        Point *point = points->pdata[i];
        if (shares_a_site(point, sites)) {
            monitor_say(monitor, "Breakpoint %d is deleted.\n", point->number);
            lookout_remove(monitor->lookout, point);
        }
    }
    return points->len < before || fail_input(error, "there is no breakpoint at %s", place);
}

static bool set_disabled(Monitor *monitor, const char *arguments, bool disabled, GError **error)
{
    g_autoptr(GPtrArray) chosen = choose_points(monitor, arguments, error);
    for (guint i = 0; chosen != NULL && i < chosen->len; i++)
        ((Point *)chosen->pdata[i])->disabled = disabled;
    return chosen != NULL;
}

bool obey_enable(Monitor *monitor, const char *arguments, GError **error)
{
    return set_disabled(monitor, arguments, false, error);
}

bool obey_disable(Monitor *monitor, const char *arguments, GError **error)
{
    return set_disabled(monitor, arguments, true, error);
}

bool obey_condition(Monitor *monitor, const char *arguments, GError **error)
{
    Point *point = take_point(monitor, &arguments, error);
    const char *condition = *arguments != '\0' ? arguments : NULL;
    if (point == NULL || !check_condition(monitor, point, condition, error))
        return false;
    g_free(point->condition);
    point->condition = g_strdup(condition);
    return true;
}

bool obey_ignore(Monitor *monitor, const char *arguments, GError **error)
{
    Point *point = take_point(monitor, &arguments, error);
    return point != NULL && parse_number(arguments, 0, INT64_MAX, &point->ignore, error);
}
