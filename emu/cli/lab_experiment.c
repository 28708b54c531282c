/* The command line of every lab experiment: its settings, the seeds, and the forms of output. */
#include "emu/base/file.h"
#include "emu/base/json_text.h"
#include "emu/base/text.h"
#include "emu/cli/lab.h"
#include "emu/cli/lab_map.h"
#include "tools/lab/report.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    SETTING_LIMIT = 16,
    BAR_WIDTH = 40,
    QUIET_CALLS = 4, /* a run that is over this soon shows no progress bar */
    JSON_DIGITS = 10
};

typedef struct {
    const char *setting[SETTING_LIMIT];
    const char *seeds, *part, *threads, *save, *svg;
    gboolean json, csv;
    LabMapFlags map;
    GArray *entries; /* of GOptionEntry */
    GPtrArray *helps;
} Options;

static void options_clear(Options *options)
{
    g_array_unref(options->entries);
    g_ptr_array_unref(options->helps);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Options, options_clear)

static Options options_empty(void)
{
    return (Options){.entries = g_array_new(TRUE, TRUE, sizeof(GOptionEntry)),
                     .helps = g_ptr_array_new_with_free_func(g_free)};
}

static void add_entry(Options *options, GOptionEntry entry)
{
    g_array_append_val(options->entries, entry);
}

static void add_option(Options *options, Setting setting, const char **value)
{
    char *help = setting.otherwise != NULL
                     ? g_strdup_printf("%s (default: %s)", setting.help, setting.otherwise)
                     : g_strdup(setting.help);
    g_ptr_array_add(options->helps, help);
    add_entry(options, cli_text(setting.name, setting.placeholder, value, help));
}

static void check_outputs(const Options *options)
{
    const NamedFile files[] = {{"--svg", options->svg},
                               {"--save", options->save},
                               {"--screenshot", options->map.screenshot}};
    cli_check_files(files, G_N_ELEMENTS(files), G_N_ELEMENTS(files));
    if (options->json && options->csv)
        cli_usage_error("give only one of --json and --csv");
    const int claims = (options->json || options->csv) + file_is_standard_stream(options->svg) +
                       file_is_standard_stream(options->save);
    if (claims > 1)
        cli_usage_error("only one of --json, --csv, --svg and --save can have standard output");
}

static void parse_options(const Command *command, Options *options, int least, int most, int *argc,
                          char **argv)
{
    add_entry(options, cli_switch("json", &options->json, "Write JSON"));
    add_entry(options, cli_switch("csv", &options->csv, "Write CSV"));
    add_option(options, (Setting){"svg", "FILE", NULL, "Draw a plot as well"}, &options->svg);
    add_option(options,
               (Setting){"save", "FILE", NULL,
                         "Keep each seed's figures for 'kdf9 lab merge', in place of the tables"},
               &options->save);
    cli_parse(command, &g_array_index(options->entries, GOptionEntry, 0), least, most, argc, argv);
    check_outputs(options);
    for (int i = 1; i < *argc; i++) {
        cli_spare_source(argv[i], options->svg);
        cli_spare_source(argv[i], options->map.screenshot);
    }
}

/* The tables are printed first, so that a disk that fills does not lose the run. */
static bool write_results(const Sweep *sweep, const Options *options, GError **error)
{
    g_autoptr(Report) report = report_new(sweep);
    g_autoptr(GString) out = g_string_new(NULL);
    if (options->json)
        json_append_line(out, report->json, JSON_INDENT(2) | JSON_REAL_PRECISION(JSON_DIGITS));
    else if (options->csv)
        report_csv(report, out);
    else if (options->save == NULL && !file_is_standard_stream(options->svg))
        g_string_append(out, report->text->str);
    fputs(out->str, stdout);
    fflush(stdout);

    g_string_truncate(out, 0);
    if (options->save != NULL &&
        !(sweep_save(sweep, out, error) && file_write_text(options->save, out->str, error)))
        return false;
    return options->svg == NULL || file_write_text(options->svg, report->svg->str, error);
}

static void show_progress(int done, int total)
{
    static int calls;
    if (++calls <= QUIET_CALLS)
        return;
    g_autofree char *bar = g_strnfill((gsize)((int64_t)done * BAR_WIDTH / total), '#');
    fprintf(stderr, "\r[%-*s] %d of %d runs", BAR_WIDTH, bar, done, total);
}

typedef struct {
    int first;
    int count;
} Seeds;

/* "500" is seeds 1 to 500. */
static Seeds parse_seeds(const char *text)
{
    g_auto(GStrv) ends = g_strsplit(text, "-", 2);
    if (g_strv_length(ends) < 2 || *ends[0] == '\0')
        return (Seeds){1, (int)cli_number("--seeds", text, 1, SWEEP_LIMIT_SEEDS, 0)};
    const int64_t first = cli_number("--seeds", ends[0], 0, SEED_MAX, 0);
    const int64_t last =
        cli_number("--seeds", ends[1], first, MIN(first + SWEEP_LIMIT_SEEDS - 1, SEED_MAX), 0);
    return (Seeds){(int)first, (int)(last - first + 1)};
}

static Seeds take_part(Seeds all, const char *text)
{
    g_auto(GStrv) numbers = g_strsplit(text, "/", 2);
    if (g_strv_length(numbers) != 2)
        cli_usage_error("--part: '%s' is not like 3/8", text);
    const int64_t parts = cli_number("--part", numbers[1], 1, all.count, 0);
    const int64_t part = cli_number("--part", numbers[0], 1, parts, 0);
    const int start = (int)((part - 1) * all.count / parts);
    return (Seeds){all.first + start, (int)(part * all.count / parts) - start};
}

static Seeds chosen_seeds(const Design *design, const Options *options)
{
    const Seeds all = options->seeds != NULL ? parse_seeds(options->seeds)
                                             : (Seeds){1, design->experiment->seeds};
    const Seeds share = options->part != NULL ? take_part(all, options->part) : all;
    return design->ignores_seed ? (Seeds){1, 1} : share;
}

static bool run_seeds(Sweep *sweep, const Options *options, GError **error)
{
    const Seeds seeds = chosen_seeds(sweep->design, options);
    const int threads = (int)cli_number("--threads", options->threads, 1, SWEEP_LIMIT_THREADS,
                                        g_get_num_processors());
    const bool watched = isatty(STDERR_FILENO);
    const bool done =
        sweep_run(sweep, seeds.first, seeds.count, threads, watched ? show_progress : NULL, error);
    if (watched)
        fputs("\r\033[K", stderr);
    return done;
}

static int watch_first_seed(const Design *design, const Options *options)
{
    if (options->json || options->csv || options->svg != NULL || options->save != NULL)
        cli_usage_error("the core map takes the place of --json, --csv, --svg and --save");
    return lab_map_run(&options->map, design, (uint64_t)chosen_seeds(design, options).first);
}

int lab_run_experiment(const Command *command, int argc, char **argv)
{
    const Experiment *experiment = experiment_find(command->name);
    const Setting *settings = experiment->settings;
    g_auto(Options) options = options_empty();
    g_autofree char *seeds = g_strdup_printf("%d", experiment->seeds);
    for (int i = 0; settings[i].name != NULL; i++)
        if (settings[i].help != NULL)
            add_option(&options, settings[i], &options.setting[i]);
    add_option(&options, (Setting){"seeds", "N|A-B", seeds, "Seeds 1 to N, or A to B"},
               &options.seeds);
    add_option(&options,
               (Setting){"part", "K/N", NULL, "Run only the Kth of N shares of the seeds"},
               &options.part);
    add_option(&options, (Setting){"threads", "N", "every core", "They do not change the results"},
               &options.threads);
    lab_map_add_options(&options.map, options.entries);
    parse_options(command, &options, 0, command->operands != NULL, &argc, argv);
    cli_spare_source(argc > 1 ? argv[1] : NULL, options.save);

    g_autoptr(GHashTable) given = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (int i = 0; settings[i].name != NULL; i++) {
        const char *operand = argc > 1 ? argv[1] : NULL;
        g_hash_table_insert(given, g_strdup(settings[i].name),
                            (char *)(settings[i].help != NULL ? options.setting[i] : operand));
    }

    g_autoptr(GError) error = NULL;
    Design *design = design_new(experiment, given, &error);
    if (design == NULL && g_str_has_prefix(error->message, "--"))
        cli_usage_error("%s", error->message);
    if (design == NULL)
        return cli_report(error);
    g_autoptr(Sweep) sweep = sweep_new(design);
    if (lab_map_is_wanted(&options.map))
        return watch_first_seed(design, &options);
    if (!run_seeds(sweep, &options, &error) || !write_results(sweep, &options, &error))
        return cli_report(error);
    return EXIT_SUCCESS;
}

int lab_run_merge(const Command *command, int argc, char **argv)
{
    g_auto(Options) options = options_empty();
    parse_options(command, &options, 1, INT_MAX, &argc, argv);

    g_autoptr(GError) error = NULL;
    g_autoptr(Sweep) sweep = NULL;
    for (int i = 1; i < argc; i++) {
        g_autofree char *text = text_read(argv[i], &error);
        if (text == NULL || !sweep_load(&sweep, argv[i], text, &error))
            return cli_report(error);
    }
    sweep_sum_up(sweep);
    return write_results(sweep, &options, &error) ? EXIT_SUCCESS : cli_report(error);
}
