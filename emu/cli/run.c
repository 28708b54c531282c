#include "emu/run/run.h"

#include "emu/cli/cli.h"
#include "emu/monitor/monitor.h"
#include "emu/run/equipment.h"

#include <stdio.h>

typedef struct {
    const char *const *attachments;
    const char *answers, *library, *algol, *limit, *speed, *report, *commands, *restore;
    gboolean monitor, latin1, privileged, boot, rounds_as_ee9;
} Flags;

static void parse_flags(const Command *command, Flags *flags, int *argc, char **argv)
{
    const GOptionEntry entries[] = {
        cli_texts("attach", "DEVICE=FILE", &flags->attachments,
                  "Give a device (TR1, TP0, LP0, MT0, FD0...) a file; FILE:raw is KDF9 code, and "
                  "FILE:call "
                  "a program for a Director to load"),
        cli_switch("latin1", &flags->latin1, "Write text as ee9 does, not as UTF-8"),
        cli_text("answers", "FILE", &flags->answers,
                 "Replies to Flexowriter prompts, as lines of PROMPT;REPLY"),
        cli_text("library", "DIR", &flags->library,
                 "Where OUT 1 and the Algol systems find programs"),
        cli_text("algol", "SYSTEM", &flags->algol,
                 "whetstone, kidsgrove or optimised; by default the spelling decides"),
        cli_switch("privileged", &flags->privileged, "Allow Director orders, and any device"),
        cli_switch("boot", &flags->boot, "Bootstrap PROGRAM as a Director"),
        cli_switch("ee9-rounding", &flags->rounds_as_ee9,
                   "Round as ee9 does, not as the Manual says; this is slower"),
        cli_text("limit", "ORDERS", &flags->limit, "Stop after this many orders"),
        cli_text("speed", "SPEED", &flags->speed,
                 "real, a factor such as 20x, or max (the default)"),
        cli_switch("monitor", &flags->monitor,
                   "Start stopped, reading monitor commands from standard input"),
        cli_text("do", "FILE", &flags->commands, "Obey these monitor commands first"),
        cli_text("restore", "FILE", &flags->restore, "Go on from a snapshot of this program"),
        cli_text("report", "FILE", &flags->report, "Write a summary in JSON, however the run ends"),
        G_OPTION_ENTRY_NULL,
    };
    cli_parse(command, entries, 1, 1, argc, argv);
}

static AlgolSystem choose_algol(const char *name)
{
    static const char *const names[] = {[ALGOL_WHETSTONE] = "whetstone",
                                        [ALGOL_KIDSGROVE] = "kidsgrove",
                                        [ALGOL_OPTIMISED] = "optimised"};
    if (name == NULL)
        return ALGOL_BY_SPELLING;
    for (AlgolSystem system = ALGOL_WHETSTONE; system <= ALGOL_OPTIMISED; system++)
        if (g_ascii_strcasecmp(name, names[system]) == 0)
            return system;
    cli_usage_error("--algol %s: choose whetstone, kidsgrove or optimised", name);
}

static int conclude(Run *run, LoopStop stop, const char *report)
{
    g_autoptr(GError) error = NULL;
    int status = stop == LOOP_INTERRUPTED ? ERROR_FAILED : 0;
    run_end_line(run);
    g_autofree char *failure = run_failure(run, stop);
    if (failure != NULL) {
        fprintf(stderr, "kdf9: %s\n", failure);
        status = ERROR_FAILED;
    }
    if (report != NULL && !run_write_report(run, stop, report, &error))
        status = cli_report(error);
    g_clear_error(&error);
    return run_close(run, &error) ? status : cli_report(error);
}

static void spare_sources(const Flags *flags, const char *program)
{
    const char *const sources[] = {program, flags->answers, flags->commands, flags->restore};
    for (size_t i = 0; i < G_N_ELEMENTS(sources); i++)
        cli_spare_source(sources[i], flags->report);
    for (const char *const *each = flags->attachments; each != NULL && *each != NULL; each++) {
        g_autofree char *path = attachment_path(*each);
        cli_spare_source(path, flags->report);
        cli_spare_source(flags->commands, path);
        cli_spare_source(flags->restore, path);
    }
}

static int run_program(const Command *command, int argc, char **argv)
{
    Flags flags = {0};
    parse_flags(command, &flags, &argc, argv);
    spare_sources(&flags, argv[1]);
    cli_check_files(&(NamedFile){"--report", flags.report}, 1, 1);
    const double speed = cli_speed(flags.speed);
    const Budget limit = {NEVER,
                          (uint64_t)cli_number("--limit", flags.limit, 0, INT64_MAX, INT64_MAX)};
    const RunOptions options = {
        .program = argv[1],
        .attachments = flags.attachments,
        .answers = flags.answers,
        .library = flags.library,
        .algol = choose_algol(flags.algol),
        .latin1 = flags.latin1,
        .privileged = flags.privileged,
        .boot = flags.boot,
        .rounds_as_ee9 = flags.rounds_as_ee9,
    };

    g_autoptr(GError) error = NULL;
    Run *run = run_new(&options, &error);
    if (run == NULL)
        return cli_report(error);
    if (flags.restore != NULL && !run_restore(run, flags.restore, &error)) {
        run_close(run, NULL);
        return cli_report(error);
    }
    Loop *loop = loop_new(run_computer(run), speed, limit);
    run_join_loop(run, loop);
    const MonitorEnd end = monitor_run(
        loop, run, &(MonitorOptions){.stopped = flags.monitor, .script = flags.commands});
    loop_free(loop);
    return monitor_exit_status(end, conclude(run, end.stop, flags.report));
}

const Command run_command = {
    .name = "run",
    .operands = "PROGRAM",
    .summary = "Run one program in Usercode (.k3), C (.c) or Algol (.a60), or a binary.",
    .examples = "  kdf9 run hello.c\n"
                "  kdf9 run sort.k3 --attach TR1=data.txt --attach LP0=results.txt\n"
                "  kdf9 run primes.a60 --library ~/.kdf9\n"
                "  kdf9 run --boot KKT40E007UPU --answers FW0_for_Director\n",
    .run = run_program,
};
