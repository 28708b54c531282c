#include "emu/cli/overlay_run.h"

#include "emu/display/core_map.h"
#include "emu/display/cycle_subject.h"
#include "emu/monitor/monitor.h"
#include "emu/probe/text_map.h"
#include "tools/overlay/trial.h"

#define WATCHING_SPEED 0.05 /* a drum transfer then lasts about half a second */

enum {
    USUAL_CYCLES = 8,
    MOST_CYCLES = 1000000,
};

void cycle_flags_add_options(CycleFlags *flags, GArray *entries)
{
    const GOptionEntry options[] = {
        cli_switch("run", &flags->run,
                   "Run the cycle on the KDF9, and compare it with unlimited core"),
        cli_text("cycles", "N", &flags->cycles, "Run it so many times (default 8)"),
        cli_text("for", "DURATION", &flags->duration, "Stop it after this much simulated time"),
        cli_text("speed", "SPEED", &flags->speed,
                 "real, a factor, or max (default: 0.05x with --map, else max)"),
        cli_switch("map", &flags->map, "Watch it run in the core map"),
        cli_text("screenshot", "FILE.png", &flags->screenshot,
                 "Save the core map's picture at the end"),
        map_size_option(&flags->map_flags),
        map_scale_option(&flags->map_flags),
        cli_switch("text-map", &flags->text_map,
                   "Print a map of core as each program of the first cycle starts"),
        cli_switch("monitor", &flags->monitor,
                   "Stop before CTL's first order, and read monitor commands"),
        cli_text("do", "FILE", &flags->commands, "Obey these monitor commands first"),
    };
    g_array_append_vals(entries, options, G_N_ELEMENTS(options));
}

bool cycle_flags_want_run(const CycleFlags *flags)
{
    return flags->run || flags->map || flags->text_map || flags->monitor || flags->cycles != NULL ||
           flags->duration != NULL || flags->speed != NULL || flags->screenshot != NULL ||
           flags->commands != NULL;
}

static int cycles_of(const CycleFlags *flags)
{
    return (int)cli_number("--cycles", flags->cycles, 1, MOST_CYCLES, USUAL_CYCLES);
}

void cycle_flags_check(const CycleFlags *flags)
{
    cycles_of(flags);
    cli_duration("--for", flags->duration, 0);
    cli_speed(flags->speed);
    map_flags_size(&flags->map_flags);
}

/* A cycle on its KDF9, and how it is being watched. */
typedef struct {
    const CycleFlags *flags;
    Operation *operation;
    FILE *console;
    MonitorEnd end;
} Outing;

static void print_text_map(void *context, bool program_started)
{
    const Outing *outing = context;
    const Operation *operation = outing->operation;
    if (!program_started || operation_progress(operation).cycle > 0 ||
        computer_is_replaying(run_computer(operation_run(operation))))
        return;
    g_autofree View *view = g_new(View, 1);
    g_autoptr(GString) text = g_string_new(NULL);
    operation_view(operation, view);
    text_map_grid(view, (TextMapStyle){.columns = 80, .rows = 8}, text);
    fprintf(outing->console, "\n%s\n%s", view->sentence, text->str);
}

static void drive(Outing *outing, Loop *loop)
{
    const CycleFlags *flags = outing->flags;
    if (flags->text_map) {
        fputc('\n', outing->console);
        for (int i = 0; i < STATUS_COUNT; i++)
            fprintf(outing->console, "(%c) %s\n", 'a' + i, operation_meanings[i]);
        operation_listen(outing->operation, print_text_map, outing);
    }
    const MonitorOptions options = {
        .stopped = flags->monitor, .script = flags->commands, .output = outing->console};
    outing->end = monitor_run(loop, operation_run(outing->operation), &options);
}

static bool drive_with_map(Outing *outing, Loop *loop, GError **error)
{
    const CycleFlags *flags = outing->flags;
    CycleSubject *subject = cycle_subject_new(loop, outing->operation);
    CoreMap *map = core_map_new(cycle_subject(subject), map_flags_size(&flags->map_flags), error);
    bool sound = map != NULL && (!flags->map || core_map_open(map, error));
    if (sound && flags->map)
        conductor_take_charge(cycle_subject_conductor(subject));
    if (sound)
        drive(outing, loop);
    sound = sound && (flags->screenshot == NULL || core_map_save(map, flags->screenshot, error));
    g_clear_pointer(&map, core_map_free);
    cycle_subject_free(subject);
    return sound;
}

static Computer *computer_of(const Outing *outing)
{
    return run_computer(operation_run(outing->operation));
}

static bool watch(Outing *outing, GError **error)
{
    const CycleFlags *flags = outing->flags;
    Budget limit = operation_limit(outing->operation);
    limit.until = cli_duration("--for", flags->duration, limit.until);
    const double speed =
        flags->map && flags->speed == NULL ? WATCHING_SPEED : cli_speed(flags->speed);
    g_autoptr(Loop) loop = loop_new(computer_of(outing), speed, limit);
    if (flags->map || flags->screenshot != NULL)
        return drive_with_map(outing, loop, error);
    drive(outing, loop);
    return true;
}

/* By its watcher, as against a program that never ends. */
static bool was_cut_short(const Outing *outing)
{
    const LoopStop stop = outing->end.stop;
    return computer_ending(computer_of(outing)) == NULL &&
           (stop == LOOP_LIMIT ? outing->flags->duration != NULL : stop != LOOP_STALLED);
}

static int judge(const Outing *outing, json_t *report)
{
    g_autoptr(GError) error = NULL;
    g_auto(Trial) trial = {0};
    if (!trial_complete(&trial, outing->operation, outing->end.stop, &error))
        return cli_report(error);
    g_autoptr(GString) text = g_string_new("\n");
    trial_write(&trial, text);
    fputs(text->str, outing->console);
    json_object_set_new(report, "run", trial_json(&trial));
    return 0;
}

int overlay_run(const CycleFlags *flags, const Plan *plan, const char *folder, FILE *console,
                json_t *report)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(Build) build = build_new(plan, folder, cycles_of(flags), &error);
    g_autoptr(Operation) operation = build != NULL ? operation_new(build, &error) : NULL;
    Outing outing = {flags, operation, .console = console};
    if (operation == NULL || !watch(&outing, &error))
        return cli_report(error);
    if (outing.end.status != MONITOR_NO_STATUS)
        return outing.end.status;
    if (!was_cut_short(&outing))
        return judge(&outing, report);
    fprintf(console, "\nThe run was stopped after %s, in cycle %s of %s, so nothing is compared.\n",
            show_duration(computer_moment(computer_of(&outing)).now).text,
            show_count(MIN(operation_progress(operation).cycle + 1, build->cycles)).text,
            show_count(build->cycles).text);
    return outing.end.stop == LOOP_INTERRUPTED ? ERROR_FAILED : 0;
}
