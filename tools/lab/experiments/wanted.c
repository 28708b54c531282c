/* The three WANTEDs as guest code, each booted on the same sessions. */
#include "emu/base/quantity.h"
#include "emu/probe/installation.h"
#include "tools/disc/release.h"
#include "tools/lab/report.h"
#include "tools/lab/watch.h"

enum {
    WATCH_STEP_US = 250 * 1000
};

typedef struct {
    Session session;
    Microseconds duration;
} Trial;

typedef struct {
    double resident_words, words_moved, words_dumped, delays, abandoned, wanted_percent;
    double response_median_s, response_p95_s, jobs_finished, jobs_wrong, elapsed_s;
} Figures;

typedef struct {
    Installation *installation;
    Microseconds duration;
    View view;
} Run;

static const Column columns[] = {
    COLUMN(Figures, resident_words, "Resident", 0, true),
    COLUMN(Figures, words_moved, "Words moved", 0, true),
    COLUMN(Figures, words_dumped, "Words dumped", 0, true),
    COLUMN(Figures, delays, "Delays", 0, true),
    COLUMN(Figures, abandoned, "Abandoned", 1, false),
    COLUMN(Figures, wanted_percent, "WANTED %", 1, false),
    COLUMN(Figures, response_median_s, "Response s", 2, true),
    COLUMN(Figures, response_p95_s, "p95 s", 2, false),
    COLUMN(Figures, jobs_finished, "Jobs finished", 1, true),
    COLUMN(Figures, jobs_wrong, "Wrong", 1, false),
    COLUMN(Figures, elapsed_s, "Ran s", 0, false),
    {0},
};

static bool configure(Design *design, GError **error)
{
    Trial *trial = design->detail;
    if (!design_list_parts(design, "wanted", design_text(design, "wanted"), error))
        return false;
    for (int part = 0; part < design_parts(design); part++)
        if (!g_strv_contains(release_wanteds, design_part(design, part)))
            return fail_input(error, "--wanted: '%s' is not " WANTED_CHOICES,
                              design_part(design, part));
    if (!parse_duration(design_text(design, "for"), &trial->duration, error))
        return design_blame("for", error);
    return session_load(&trial->session, design_text(design, "session"), error) &&
           (design_text(design, "users") == NULL ||
            design_number(design, "users", 0, SESSION_MOST_USERS, &trial->session.users, error));
}

static Run *boot(const Design *design, int part, uint64_t seed, GError **error)
{
    const Trial *trial = design->detail;
    const Setup setup = {
        .session = &trial->session, .seed = seed, .wanted = design_part(design, part)};
    Installation *installation = installation_new(&setup, error);
    if (installation == NULL)
        return NULL;
    Run *run = g_new0(Run, 1);
    run->installation = installation;
    run->duration = trial->duration;
    return run;
}

static void run_free(void *run)
{
    installation_free(((Run *)run)->installation);
    g_free(run);
}

static void run_until(Run *run, Microseconds time)
{
    computer_run(run->installation->computer, (Budget){time, UNLIMITED_ORDERS});
    probe_view(run->installation->probe, &run->view);
}

static Figures figures_of(const Run *run)
{
    const ViewCounts *counts = &run->view.counts;
    const Histogram *responses = exchange_responses(run->installation->exchange);
    return (Figures){
        .resident_words = run->view.resident_words,
        .words_moved = (double)counts->words_moved,
        .words_dumped = (double)counts->words_dumped,
        .delays = (double)counts->delays,
        .abandoned = (double)counts->abandoned,
        .wanted_percent = 100 * (double)counts->cpu_us[TIME_WANTED] / (double)MAX(run->view.now, 1),
        .response_median_s = (double)histogram_percentile(responses, 50) / MICROSECONDS_PER_SECOND,
        .response_p95_s = (double)histogram_percentile(responses, 95) / MICROSECONDS_PER_SECOND,
        .jobs_finished = (double)counts->jobs_finished,
        .jobs_wrong = (double)counts->jobs_wrong,
        .elapsed_s = (double)run->view.now / MICROSECONDS_PER_SECOND,
    };
}

static bool trial(const Design *design, int part, uint64_t seed, void *figures, GError **error)
{
    Run *run = boot(design, part, seed, error);
    if (run == NULL)
        return false;
    run_until(run, run->duration);
    *(Figures *)figures = figures_of(run);

    const Computer *computer = run->installation->computer;
    const bool sound = !computer_has_failed(computer) ||
                       fail_check(error, "with --wanted %s --seed %d the supervisor failed: %s",
                                  design_part(design, part), (int)seed, computer_ending(computer));
    run_free(run);
    return sound;
}

static bool step(Watch *watch)
{
    Run *run = watch->run;
    const View *view = &run->view;
    const Microseconds time = (watch->steps + 1) * WATCH_STEP_US;
    if (time > run->duration || computer_ending(run->installation->computer) != NULL)
        return false;
    run_until(run, time);
    watch->view = view;
    for (int i = 0; i < view->in_core.count; i++) {
        const ViewModule *module = &view->modules[view->in_core.modules[i]];
        extent_add(watch->extents, (Extent){module->base, module->size, module->size, module->id,
                                            EXTENT_PROGRAM, module->status});
    }
    g_string_printf(watch->event, "%s: %s", show_duration(time).text, view->sentence);
    g_string_printf(watch->totals, "%s words moved, %s dumped, %s jobs finished",
                    show_count(view->counts.words_moved).text,
                    show_count(view->counts.words_dumped).text,
                    show_count(view->counts.jobs_finished).text);
    return true;
}

static Watch *watch(const Design *design, int part, uint64_t seed)
{
    Run *run = boot(design, part, seed, NULL);
    return run != NULL ? watch_of(run, CORE_WORDS, step, run_free) : NULL;
}

static void report_sessions(const Sweep *sweep, Report *report)
{
    const Design *design = sweep->design;
    const Trial *trial = design->detail;
    g_autofree char *seeds = report_seeds(sweep);
    g_autofree char *title =
        g_strdup_printf("The session '%s' with %d users for %s", design_text(design, "session"),
                        trial->session.users, design_text(design, "for"));
    report_paragraph(report, "%s: means over %s.", title, seeds);
    report_parts(sweep, report, title, "wanted", "wanted", columns);
    report_paragraph(report,
                     "Resident is in words. WANTED is its share of the time. Response and p95 are "
                     "the median and 95th percentile for light commands, or 0 if nobody typed any. "
                     "A batch ends early if it can. --json gives the ranges over the seeds.");
}

static const Setting settings[] = {
    {"session", NULL, "default", NULL},
    {"wanted", "LIST", "knight,thrifty,split", "The WANTEDs to boot"},
    {"users", "N", NULL, "Simulated users, if not as many as the session has"},
    {"for", "DURATION", "30m", "Simulated time for each run"},
    {0},
};

const Experiment wanted_experiment = {
    .name = "wanted",
    .settings = settings,
    .seeds = 4,
    .detail_size = sizeof(Trial),
    .figures_size = sizeof(Figures),
    .configure = configure,
    .trial = trial,
    .report = report_sessions,
    .watch = watch,
    .watch_rate = 16,
};
