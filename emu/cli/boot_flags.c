/* The options of `kdf9 boot`, and those that cannot go together. */
#include "emu/base/file.h"
#include "emu/cli/boot.h"
#include "tools/disc/release.h"

static void check_files(const BootFlags *flags, const char *session)
{
    enum {
        OUTPUTS = 3
    };
    const NamedFile files[] = {
        {"--report", flags->report},
        {"--events", flags->events},
        {"--screenshot", flags->screenshot},
        {"--disc", flags->disc},
        {"--restore", flags->restore},
        {"--do", flags->commands},
        {"the session",
         session != NULL && g_file_test(session, G_FILE_TEST_EXISTS) ? session : NULL},
    };
    cli_check_files(files, G_N_ELEMENTS(files), OUTPUTS);
}

void boot_flags_parse(BootFlags *flags, const Command *command, int *argc, char **argv)
{
    const GOptionEntry entries[] = {
        cli_text("users", "N", &flags->users, "Simulated users at terminals"),
        cli_text("for", "DURATION", &flags->duration,
                 "Stop after this much simulated time: 90s, 30m, 8h"),
        cli_text("seed", "N", &flags->seed, "Seed the workload (default 1)"),
        cli_text("speed", "SPEED", &flags->speed,
                 "real, 20x, max...; real if a person can watch or type"),
        cli_text("wanted", "POLICY", &flags->wanted, WANTED_CHOICES " (default: knight)"),
        cli_text("disc", "FILE", &flags->disc,
                 "Use and keep this image, not a copy of the built-in one"),
        cli_switch("map", &flags->map, "Open the window, as it does anyway if there is a display"),
        cli_switch("no-map", &flags->no_map, "Open no window"),
        cli_text("screenshot", "FILE.png", &flags->screenshot,
                 "Save the window's picture at the end"),
        map_size_option(&flags->map_flags),
        map_scale_option(&flags->map_flags),
        cli_switch("monitor", &flags->monitor,
                   "Start stopped, reading monitor commands from standard input"),
        cli_text("do", "FILE", &flags->commands, "Obey these monitor commands first"),
        cli_text("restore", "FILE", &flags->restore, "Go on from a snapshot"),
        cli_switch("terminal", &flags->terminal, "Make this terminal a user's line"),
        cli_text("listen", "PORT", &flags->listen,
                 "Serve telnet lines on 127.0.0.1, or at ADDRESS:PORT"),
        cli_text("report", "FILE", &flags->report, "Write a summary in JSON, however the run ends"),
        cli_text("events", "FILE", &flags->events,
                 "Write a line of JSON for each change to the core map"),
        G_OPTION_ENTRY_NULL,
    };
    cli_parse(command, entries, 0, 1, argc, argv);
    if (flags->map && flags->no_map)
        cli_usage_error("--map and --no-map cannot go together");
    if (flags->terminal && boot_flags_take_stdout(flags))
        cli_usage_error("--terminal needs standard output, so give --report and --events files");
    check_files(flags, *argc > 1 ? argv[1] : NULL);
}

bool boot_flags_take_stdout(const BootFlags *flags)
{
    return file_is_standard_stream(flags->report) || file_is_standard_stream(flags->events) ||
           file_is_standard_stream(flags->screenshot);
}
