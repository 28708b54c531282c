/* kdf9 overlay: static allocation, of a cycle or of a table of buffers. */
#include "emu/base/file.h"
#include "emu/base/json_text.h"
#include "emu/base/resource.h"
#include "emu/base/text.h"
#include "emu/cli/overlay_minimalloc.h"
#include "emu/cli/overlay_run.h"
#include "tools/overlay/buffers.h"
#include "tools/overlay/check.h"
#include "tools/overlay/listing.h"
#include "tools/overlay/picture.h"

#include <stdio.h>
#include <stdlib.h>

#define DEFAULT_TIMEOUT (10 * MICROSECONDS_PER_SECOND)
#define LONGEST_TIMEOUT (INT64_MAX / 4)

typedef struct {
    const char *input, *output, *capacity, *timeout, *method, *svg, *symbols, *report;
    gboolean least, validate;
    CycleFlags cycle;
} Options;

static Method method_named(const char *name)
{
    static const char *const names[] = {
        [METHOD_EXACT] = "exact",
        [METHOD_EARNEST] = "earnest",
        [METHOD_EARNEST_NO_COVER] = "earnest-no-cover",
        [METHOD_EARNEST_ALL_ORDERS] = "earnest-all-orders",
    };
    for (Method method = 0; method < G_N_ELEMENTS(names); method++)
        if (name == NULL || strcmp(name, names[method]) == 0)
            return method;
    cli_usage_error("--method: '%s' is not exact, earnest, earnest-no-cover or earnest-all-orders",
                    name);
}

/* The options override what the file says. With no capacity from either, the least is sought. */
static FitRequest request_for(const Options *options, int64_t capacity, bool least, int64_t timeout)
{
    capacity =
        cli_number("--capacity", options->capacity, 0, INT64_MAX, capacity > 0 ? capacity : -1);
    if (g_strcmp0(options->timeout, "inf") == 0)
        timeout = LONGEST_TIMEOUT;
    else
        timeout =
            cli_duration("--timeout", options->timeout, timeout > 0 ? timeout : DEFAULT_TIMEOUT);
    return (FitRequest){
        .method = method_named(options->method),
        .capacity = capacity < 0 ? CHART_LIMIT_HEIGHT : capacity,
        .least = least || options->least || capacity < 0,
        .effort = {EFFORT_UNLIMITED, g_get_monotonic_time() + MIN(timeout, LONGEST_TIMEOUT)},
    };
}

/* Whether an option has claimed standard output, so that nothing else may go there. */
static bool is_stdout_taken(const Options *options)
{
    const char *const paths[] = {options->output, options->svg, options->symbols, options->report,
                                 options->cycle.screenshot};
    for (size_t i = 0; i < G_N_ELEMENTS(paths); i++)
        if (file_is_standard_stream(paths[i]))
            return true;
    return false;
}

/* Where words meant for people go. */
static FILE *console(const Options *options)
{
    return is_stdout_taken(options) ? stderr : stdout;
}

/* Each of these does nothing if there is no path. */

static bool write_text(const char *path, const GString *text, GError **error)
{
    return path == NULL || file_write_text(path, text->str, error);
}

static bool write_plan(const char *path, const Plan *plan, void (*show)(const Plan *, GString *),
                       GError **error)
{
    g_autoptr(GString) text = g_string_new(NULL);
    if (path != NULL)
        show(plan, text);
    return write_text(path, text, error);
}

static bool write_report(const char *path, json_t *report, GError **error)
{
    g_autoptr(GString) text = g_string_new(NULL);
    json_append_line(text, report, JSON_INDENT(2));
    json_decref(report);
    return write_text(path, text, error);
}

/* ---- Buffers ---- */

static json_t *report_of_fit(const Fit *fit)
{
    static const char *const verdicts[] = {
        [FITS] = "fits", [IMPOSSIBLE] = "impossible", [NOT_FOUND] = "not found"};
    return json_pack("{s:s, s:o, s:I}", "verdict", verdicts[fit->verdict], "height",
                     fit->addresses != NULL ? json_integer(fit->height) : json_null(),
                     "lower_bound", (json_int_t)fit->bound);
}

static void summarise_fit(const char *name, const Chart *chart, FitRequest request, const Fit *fit)
{
    fprintf(stderr, "%s: %s buffer%s in %s", name, show_count(chart->count).text,
            chart->count == 1 ? " fits" : "s fit", show_count(fit->height).text);
    if (fit->height == fit->bound)
        fputs(", the least possible", stderr);
    else if (request.least)
        fprintf(stderr, ", the best found%s; none needs less than %s",
                fit->timed_out ? " in time" : "", show_count(fit->bound).text);
    fputc('\n', stderr);
}

static bool allocate_buffers(const Options *options, const char *name, const char *text,
                             GError **error)
{
    if (options->symbols != NULL || cycle_flags_want_run(&options->cycle))
        return fail_input(error, "%s: %s needs a cycle, and this is a table of buffers", name,
                          options->symbols != NULL ? "--symbols" : "a run");
    g_autoptr(Buffers) buffers = buffers_parse(name, text, error);
    if (buffers == NULL)
        return false;
    if (buffers_have_other_columns(buffers) && file_would_replace(options->output, name))
        return fail_input(error,
                          "%s: writing there would lose the columns that are not MiniMalloc's; "
                          "give --output another file",
                          name);
    const Chart *chart = buffers_chart(buffers);
    const FitRequest request = request_for(options, 0, false, 0);
    g_auto(Fit) fit = fit_chart(chart, request);
    if (fit.verdict == FITS && !check_allocation(chart, fit.addresses, request.capacity, error)) {
        g_prefix_error(error, "%s: the checker rejects the allocation: ", name);
        return false;
    }
    if (!write_report(options->report, report_of_fit(&fit), error))
        return false;
    if (fit.verdict != FITS)
        return fit_explain(name, chart, request, &fit, error);

    g_autoptr(GString) csv = g_string_new(NULL);
    g_autoptr(GString) svg = g_string_new(NULL);
    buffers_write(buffers, fit.addresses, csv);
    if (options->svg != NULL)
        picture_chart_as_svg(name, chart, fit.addresses, svg);
    const char *output =
        options->output != NULL || is_stdout_taken(options) ? options->output : "-";
    if (!write_text(output, csv, error) || !write_text(options->svg, svg, error))
        return false;
    summarise_fit(name, chart, request, &fit);
    return true;
}

/* ---- Cycles ---- */

static void show_listing(const Plan *plan, GString *out)
{
    listing_summary(plan, out);
    listing_tables(plan, out);
}

static bool write_plans(const Options *options, const Plan *plan, GError **error)
{
    const bool is_brief = options->output != NULL || is_stdout_taken(options) ||
                          cycle_flags_want_run(&options->cycle);
    g_autoptr(GString) text = g_string_new(NULL);
    (is_brief ? listing_summary : show_listing)(plan, text);
    fputs(text->str, console(options));
    fflush(console(options));
    return write_plan(options->output, plan, show_listing, error) &&
           write_plan(options->svg, plan, picture_plan_as_svg, error) &&
           write_plan(options->symbols, plan, listing_symbols, error);
}

/* `path` is where the cycle's file lies, beside its programs. Gives the exit status. */
static int allocate_cycle(const Options *options, const char *name, const char *path,
                          const char *text)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(Cycle) cycle = cycle_parse(name, text, &error);
    if (cycle == NULL)
        return cli_report(error);
    g_autoptr(Plan) plan = plan_cycle(
        cycle, request_for(options, cycle->capacity, cycle->least, cycle->time_limit), &error);
    if (plan == NULL || !write_plans(options, plan, &error))
        return cli_report(error);

    g_autofree char *folder = g_path_get_dirname(path);
    json_t *report = listing_json(plan);
    const int status = cycle_flags_want_run(&options->cycle)
                           ? overlay_run(&options->cycle, plan, folder, console(options), report)
                           : EXIT_SUCCESS;
    return write_report(options->report, report, &error) ? status : cli_report(error);
}

/* ---- The command ---- */

static bool is_cycle(const char *name, const char *text)
{
    if (file_has_suffix(name, ".csv") || file_has_suffix(name, ".tsv"))
        return false;
    return file_has_suffix(name, ".cycle") ||
           g_regex_match_simple("^[ \t]*program[ \t]+\\w+[ \t]+#?\\d", text,
                                G_REGEX_CASELESS | G_REGEX_MULTILINE, 0);
}

/* --output alone may be the source, to add the offsets to a table of buffers in place. */
static void spare_source(const Options *options, const char *source)
{
    cli_spare_source(source, options->svg);
    cli_spare_source(source, options->symbols);
    cli_spare_source(source, options->report);
    cli_spare_source(source, options->cycle.screenshot);
}

static void check_files(const Options *options)
{
    const NamedFile files[] = {
        {"--output", options->output},
        {"--svg", options->svg},
        {"--symbols", options->symbols},
        {"--report", options->report},
        {"--screenshot", options->cycle.screenshot},
        {"--do", options->cycle.commands},
    };
    cli_check_files(files, G_N_ELEMENTS(files), G_N_ELEMENTS(files) - 1);
}

static int allocate(const Options *options, const char *name)
{
    g_autofree char *built_in = g_strdup_printf("tools/overlay/guest/%s/%s.cycle", name, name);
    const Resource *example =
        g_file_test(name, G_FILE_TEST_IS_REGULAR) ? NULL : resource_find(built_in);
    if (example != NULL)
        return allocate_cycle(options, name, built_in, example->data);
    g_autoptr(GError) error = NULL;
    g_autofree char *text = text_read(name, &error);
    spare_source(options, name);
    if (text != NULL && is_cycle(name, text)) {
        cli_spare_source(name, options->output);
        return allocate_cycle(options, name, name, text);
    }
    return text != NULL && allocate_buffers(options, name, text, &error) ? EXIT_SUCCESS
                                                                         : cli_report(error);
}

static int run(const Command *command, int argc, char **argv)
{
    Options options = {0};
    const GOptionEntry entries[] = {
        cli_text("capacity", "N", &options.capacity,
                 "The words to fit into (default: the least that will do)"),
        cli_switch("minimise", &options.least, "Use as little of the capacity as possible"),
        cli_text("method", "M", &options.method,
                 "exact (default), earnest, earnest-no-cover or earnest-all-orders"),
        cli_text("timeout", "TIME", &options.timeout,
                 "Search for this much host time, or inf (default 10s)"),
        cli_letter('o', cli_text("output", "FILE", &options.output,
                                 "Write the CSV, or the cycle's listing, here")),
        cli_text("svg", "FILE", &options.svg, "Draw the core picture"),
        cli_text("symbols", "FILE", &options.symbols,
                 "Write the cycle's symbol table as a C header"),
        cli_text("report", "FILE", &options.report, "Write a summary in JSON"),
        cli_text("input", "FILE", &options.input, "MiniMalloc's way to name FILE"),
        cli_switch("minimize_capacity", &options.least, "MiniMalloc's name for --minimise"),
        {"minimize", 0, G_OPTION_FLAG_HIDDEN, G_OPTION_ARG_NONE, &options.least, NULL, NULL},
        cli_switch("validate", &options.validate,
                   "Accepted for MiniMalloc's sake; every answer is checked"),
    };
    g_autoptr(GArray) all = g_array_new(TRUE, TRUE, sizeof(GOptionEntry));
    g_array_append_vals(all, entries, G_N_ELEMENTS(entries));
    cycle_flags_add_options(&options.cycle, all);
    minimalloc_translate(&argc, argv);
    cli_parse(command, (const GOptionEntry *)(void *)all->data, 0, 1, &argc, argv);
    if ((argc > 1) == (options.input != NULL))
        cli_usage_error("name one file, either by itself or with --input");
    cycle_flags_check(&options.cycle);
    check_files(&options);
    return allocate(&options, argc > 1 ? argv[1] : options.input);
}

const Command overlay_command = {
    .name = "overlay",
    .operands = "FILE",
    .summary = "Plan core for a cycle of overlays, or for a CSV table of buffers.",
    .examples = "  kdf9 overlay radar --svg radar.svg\n"
                "  kdf9 overlay radar --run\n"
                "  kdf9 overlay radar --map\n"
                "  kdf9 overlay buffers.csv --capacity 1048576 --output placed.csv\n"
                "  kdf9 overlay buffers.csv --minimise --timeout 30s\n"
                "\n"
                "FILE is a cycle, a table in MiniMalloc's CSV, or 'radar', the built-in cycle.\n",
    .run = run,
};
