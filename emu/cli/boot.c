/* `kdf9 boot`: sets up an installation and all who watch it, runs it, and accounts for the run. */
#include "emu/cli/boot.h"

#include "emu/base/file.h"
#include "emu/host/keyboard.h"
#include "emu/host/telnet.h"
#include "emu/host/tty.h"
#include "emu/monitor/monitor.h"
#include "emu/probe/event_log.h"
#include "emu/probe/live_map.h"
#include "emu/probe/report.h"

#include <stdio.h>
#include <unistd.h>

/* Where words meant for people go. */
static FILE *console(const Boot *boot)
{
    return boot_flags_take_stdout(&boot->flags) ? stderr : stdout;
}

static void type_on_console(void *context, const char *text)
{
    const Boot *boot = context;
    if (boot->terminal == NULL)
        fputs(text, console(boot));
    else if (isatty(STDOUT_FILENO))
        terminal_say_aside(boot->terminal, text);
    else /* whoever reads the line must not find the Flexowriter's words amid a file's */
        fputs(text, stderr);
}

static bool install(Boot *boot, const char *session_name, GError **error)
{
    const BootFlags *flags = &boot->flags;
    const int64_t seed = cli_number("--seed", flags->seed, 0, INT64_MAX, 1);
    Session session;
    if (!session_load(&session, session_name, error))
        return false;
    session.users =
        (int32_t)cli_number("--users", flags->users, 0, SESSION_MOST_USERS, session.users);
    const Setup setup = {
        .session = &session,
        .seed = (uint64_t)seed,
        .wanted = flags->wanted != NULL ? flags->wanted : "knight",
        .image = flags->disc,
        .expects_callers = flags->terminal || flags->listen != NULL,
    };
    boot->installation = installation_new(&setup, error);
    if (boot->installation == NULL)
        return false;
    boot->installation->typist = (Typist){type_on_console, boot};
    return flags->restore == NULL ||
           installation_restore(boot->installation, flags->restore, error);
}

static bool can_be_watched(const Boot *boot)
{
    return tty_has_screen() && !boot_flags_take_stdout(&boot->flags);
}

static bool has_a_person(const Boot *boot)
{
    const BootFlags *flags = &boot->flags;
    return boot->has_window || flags->listen != NULL || can_be_watched(boot) ||
           ((flags->terminal || flags->monitor) && tty_has_keyboard());
}

static bool wants_text_map(const Boot *boot)
{
    const BootFlags *flags = &boot->flags;
    return can_be_watched(boot) && !boot->has_window && !flags->terminal && !flags->monitor &&
           flags->commands == NULL;
}

static void serve_ports(void *ports)
{
    ports_serve(ports);
}

/* Gives this terminal its part in the run: a line, a map, or just a key to stop the machine. */
static MonitorEnd drive_from_terminal(Boot *boot)
{
    const BootFlags *flags = &boot->flags;
    const bool quits_at_end = flags->duration == NULL && flags->listen == NULL && !flags->monitor;
    g_autoptr(Terminal) terminal =
        flags->terminal ? terminal_new(boot->loop, boot->installation->ports, quits_at_end) : NULL;
    g_autoptr(Keyboard) keyboard = terminal == NULL ? keyboard_new(boot->loop, NULL) : NULL;
    G_GNUC_UNUSED g_autoptr(LiveMap) map =
        wants_text_map(boot) ? live_map_new(boot->loop, boot->installation) : NULL;
    const MonitorOptions options = {.stopped = flags->monitor,
                                    .script = flags->commands,
                                    .output = console(boot),
                                    .keyboard = keyboard};
    boot->terminal = terminal;
    const MonitorEnd end = monitor_boot(boot->loop, boot->installation, &options);
    boot->terminal = NULL;
    return end;
}

/* Reports a failure that does not stop the winding up. The first one decides the status. */
static void note_failure(int *status, GError **error)
{
    const int its_status = cli_report(*error);
    g_clear_error(error);
    if (*status == 0)
        *status = its_status;
}

static int conclude(Boot *boot, EventLog *events, int status)
{
    const Installation *installation = boot->installation;
    g_autoptr(GError) error = NULL;
    if (!system_disc_flush(installation->disc, &error) ||
        (computer_has_failed(installation->computer) &&
         !fail_check(&error, "kdf9 boot: %s", computer_ending(installation->computer))))
        note_failure(&status, &error);
    if (events != NULL && !event_log_close(events, &error))
        note_failure(&status, &error);
    g_autofree char *json = report_json(installation);
    if (boot->flags.report != NULL && !file_write_text(boot->flags.report, json, &error))
        note_failure(&status, &error);
    if (!boot_close_window(boot, &error))
        note_failure(&status, &error);

    g_autofree char *summary = report_summary(installation);
    if (!boot->flags.monitor)
        fprintf(console(boot), "\n%s", summary);
    return status;
}

static void flush_events(void *events)
{
    event_log_flush(events);
}

static int run_installation(Boot *boot)
{
    const BootFlags *flags = &boot->flags;
    g_autoptr(GError) error = NULL;
    g_autoptr(TelnetServer) server = NULL;
    if (flags->listen != NULL) {
        server = telnet_server_new(boot->loop, boot->installation->ports, flags->listen, &error);
        g_prefix_error(&error, "kdf9 boot: --listen: ");
        if (server == NULL)
            return cli_report(error);
        fprintf(stderr, "Listening: telnet %s\n", telnet_server_address(server));
    }
    if (!boot_open_window(boot, &error))
        return cli_report(error);
    if (flags->speed == NULL && has_a_person(boot))
        loop_set_speed(boot->loop, SPEED_REAL);

    EventLog *events = NULL;
    if (flags->events != NULL) {
        events = event_log_open(boot->installation, flags->events, &error);
        if (events == NULL)
            return conclude(boot, NULL, cli_report(error));
        loop_add_chore(boot->loop, flush_events, events);
    }
    loop_add_chore(boot->loop, serve_ports, boot->installation->ports);
    const MonitorEnd end = drive_from_terminal(boot);
    loop_remove_chore(boot->loop, flush_events, events);
    return monitor_exit_status(end, conclude(boot, events, 0));
}

static int boot_system(const Command *command, int argc, char **argv)
{
    Boot boot = {0};
    boot_flags_parse(&boot.flags, command, &argc, argv);
    const double speed = cli_speed(boot.flags.speed);
    const Budget limit = {cli_duration("--for", boot.flags.duration, NEVER), UNLIMITED_ORDERS};

    const bool on_terminal = isatty(STDOUT_FILENO);
    g_autoptr(GError) error = NULL;
    int status;
    if (install(&boot, argc > 1 ? argv[1] : "default", &error)) {
        g_autoptr(Loop) loop = loop_new(boot.installation->computer, speed, limit);
        boot.loop = loop;
        status = run_installation(&boot);
    } else {
        status = cli_report(error);
    }
    g_clear_pointer(&boot.installation, installation_free);

    /* A terminal that has hung up cannot take the summary, and the run is none the worse. */
    if (on_terminal) {
        fflush(stdout);
        clearerr(stdout);
    }
    return status;
}

const Command boot_command = {
    .name = "boot",
    .operands = "[SESSION]",
    .summary = "Boot DEMOCRAT, and run a time-sharing session.",
    .examples = "  kdf9 boot\n"
                "  kdf9 boot --users 16 --for 1h --speed max --report report.json\n"
                "  kdf9 boot --terminal --disc mine.disc\n"
                "  kdf9 boot batch --monitor\n"
                "SESSION is a file, or one of default, batch and knight.\n",
    .run = boot_system,
};
