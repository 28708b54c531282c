/* Listing source, and the file to which a bare line number belongs. */
#include "emu/monitor/verbs.h"

#include "emu/base/quantity.h"

enum {
    LINES_LISTED = 10,
};

static bool line_of_scope(const Scope *scope, SourceLine *found, GError **error)
{
    return location_nearest_source(scope, found) ||
           fail_input(error, "there is no source here: try 'disassemble'");
}

static bool line_of_place(const Scope *scope, const char *text, SourceLine *found, GError **error)
{
    g_autoptr(GArray) sites = location_sites(scope, text, error);
    if (sites == NULL)
        return false;
    const Scope there = scope_of_site(scope, &g_array_index(sites, Site, 0));
    return line_of_scope(&there, found, error);
}

/* As in gdb, the file that was last listed comes before the one that the machine is in. */
static bool present_line(Monitor *monitor, SourceLine *found, GError **error)
{
    const Selection *selection = monitor_selection(monitor);
    const Scope scope = monitor_scope(monitor);
    *found = selection->listing;
    return selection->has_listing || line_of_scope(&scope, found, error);
}

GArray *monitor_sites(Monitor *monitor, const char *typed, GError **error)
{
    const Selection *selection = monitor_selection(monitor);
    const Scope scope = monitor_scope(monitor);
    SourceLine line = selection->listing;
    return selection->has_listing && location_line_number(typed, &line.line)
               ? location_sites_of_line(&line, error)
               : location_sites(&scope, typed, error);
}

/* A line that is asked for by number need have no orders, and a file may be asked for alone. */
static bool find_line_in_file(const Scope *scope, const char *text, SourceLine *found)
{
    const char *colon = strrchr(text, ':');
    int32_t number = 1;
    const bool numbered = colon != NULL && location_line_number(colon + 1, &number);
    g_autofree char *file = g_strndup(text, numbered ? (size_t)(colon - text) : strlen(text));
    g_autofree char *start = g_strconcat(file, ":1", NULL);
    if (!line_of_place(scope, start, found, NULL))
        return false;
    found->line = number;
    return true;
}

static bool find_source_line(Monitor *monitor, const char *text, SourceLine *found, GError **error)
{
    const Scope scope = monitor_scope(monitor);
    if (*text == '\0')
        return line_of_scope(&scope, found, error);
    if (location_line_number(text, &(int32_t){0}))
        return present_line(monitor, found, error) && location_line_number(text, &found->line);
    return (strchr(text, '.') != NULL && find_line_in_file(&scope, text, found)) ||
           line_of_place(&scope, text, found, error);
}

static bool fail_past_end(const SourceLine *line, GError **error)
{
    const DebugInfo *debug = line->module.debug;
    const char *text = debug_file_text(debug, line->file);
    int lines = 0;
    for (const char *next = text; next != NULL && *next != '\0'; next++)
        lines += *next == '\n';
    return fail_input(error, "%s has only %d line%s", debug_file(debug, line->file)->name, lines,
                      plural_s(lines));
}

static bool list_lines(Monitor *monitor, SourceLine first, int32_t last, GError **error)
{
    const Scope scope = monitor_scope(monitor);
    const DebugInfo *debug = first.module.debug;
    const DebugLine *here = scope_debug(&scope) == debug ? scope_line(&scope) : NULL;
    SourceLine next = first;
    for (; next.line <= last; next.line++) {
        const bool is_here = here != NULL && here->file == next.file && here->line == next.line;
        g_autoptr(GString) line = g_string_new(is_here ? "=> " : "   ");
        if (!append_source_line(line, debug, next.file, next.line))
            break;
        monitor_say(monitor, "%s", line->str);
    }
    if (next.line == first.line)
        return fail_past_end(&first, error);
    Selection *selection = monitor_selection(monitor);
    selection->has_listing = true;
    selection->listing = next;
    return true;
}

static bool list_from(Monitor *monitor, SourceLine line, int32_t offset, GError **error)
{
    line.line = MAX(line.line + offset, 1);
    return list_lines(monitor, line, line.line + LINES_LISTED - 1, error);
}

bool obey_list(Monitor *monitor, const char *arguments, GError **error)
{
    const Selection *selection = monitor_selection(monitor);
    SourceLine line;
    if (selection->has_listing && *arguments == '\0')
        return list_from(monitor, selection->listing, 0, error);
    if (strcmp(arguments, "-") == 0)
        return present_line(monitor, &line, error) &&
               list_from(monitor, line, selection->has_listing ? -2 * LINES_LISTED : -LINES_LISTED,
                         error);

    g_autofree char *first = g_strchomp(g_strndup(arguments, strcspn(arguments, ",")));
    const char *comma = strchr(arguments, ',');
    if (!find_source_line(monitor, first, &line, error))
        return false;
    if (comma == NULL)
        return list_from(monitor, line, -LINES_LISTED / 2, error);
    int64_t last;
    const char *end = comma + 1 + strspn(comma + 1, " \t");
    const bool is_count = *end == '+';
    return parse_number(end, is_count ? 0 : line.line, INT32_MAX / 2, &last, error) &&
           list_lines(monitor, line, (int32_t)last + (is_count ? line.line : 0), error);
}
