/* The monitor's commands, on one program and on the supervisor, and the debug information that they
 * rely on. */
#include "emu/base/text.h"
#include "emu/host/pace.h"
#include "emu/monitor/verbs.h"
#include "tests/fuzz/computers.h"
#include "tools/cc/cc.h"

enum {
    RUN_ORDERS = 3000,
    BOOT_ORDERS = 30000,
};

static const char c_program[] =
    "struct node { struct node *next; int cells[3]; union { unsigned u; char *s; } v; } head;\n"
    "enum colour { RED, BLUE } shade;\n"
    "int walk(struct node *n, int depth) {\n"
    "    int local[2] = {depth, n->cells[1]++};\n"
    "    return depth == 0 ? local[1] : walk(n, depth - 1) + 1;\n"
    "}\n"
    "int main(void) { shade = RED; head.next = &head; head.v.s = \"text\"; return walk(&head, 5); "
    "}\n";

static const Program *compiled_program(void)
{
    static Compilation *made;
    if (made == NULL)
        made = cc_compile(&(CcSource){"p.c", c_program}, 1, &(CcOptions){.debuggable = true}, NULL);
    return made->program;
}

static void sow_verbs(Seeds *seeds)
{
    for (const Verb *verb = verbs; verb->name != NULL; verb++) {
        if (verb->obey == NULL)
            continue;
        g_autofree char *example = g_strconcat("\n", verb->example, "\n", NULL);
        sow_word(seeds, example);
        sow_words(seeds, verb->name);
        sow_words(seeds, verb->aliases);
        sow_words(seeds, verb->keywords != NULL ? verb->keywords : "");
    }
    sow_words(seeds, "N1 Q1 C1 I1 M1 BA NOL V0 V0P1 Y5 E40 $pc $depth $overflow $test $id $orders "
                     "$us .. << >> <= == != && || ^ ~ ! 1.5 'a' Q1/2/3 /f /c /s /q /i /t /u");
}

/* The fuzzer may not name a file of the host's, or wait in real time. */
static void add_line(GString *script, const char *line)
{
    g_autofree char *name = g_strndup(line, MAX(strcspn(line, " \t/*"), 1));
    const Verb *verb = find_verb(name, NULL);
    if (verb != NULL && verb->operand == TAKES_FILE)
        g_string_append_printf(script, "%s \"%s/snapshot\"\n", verb->name, g_getenv("SCRATCH"));
    else if (verb == NULL || strcmp(verb->name, "speed") != 0)
        g_string_append_printf(script, "%s\n", line);
}

static char *write_script(Input input, GError **error)
{
    g_autofree char *text = input_text(input, error);
    if (text == NULL)
        return NULL;
    g_autofree char *plain = text_plain_punctuation(text);
    g_autoptr(GString) script = g_string_new("#\n");
    for (char *rest = plain; rest != NULL;)
        add_line(script, g_strstrip(strsep(&rest, "\n")));
    g_string_append(script, "quit 0\n");
    g_free(input_file(input_of_text(""), "snapshot"));
    return input_file(input_of_text(script->str), "script");
}

/* The monitor has printed its own complaint, if it had one. */
static bool conclude(Loop *loop, MonitorEnd end, GError **error)
{
    loop_finish(loop);
    return end.status == 0 || fail_input(error, "the script failed");
}

static bool command(const Program *program, Input commands, GError **error)
{
    g_autofree char *script = write_script(commands, error);
    if (script == NULL)
        return false;
    g_autoptr(GBytes) object = program_to_object(program);
    g_autofree char *path = input_file(input_of_bytes(object), "program");
    Run *run = run_new(&(RunOptions){.program = path, .privileged = true}, NULL);
    Loop *loop = loop_new(run_computer(run), SPEED_MAX, (Budget){NEVER, RUN_ORDERS});
    run_join_loop(run, loop);
    const bool obeyed =
        conclude(loop, monitor_run(loop, run, &(MonitorOptions){.script = script}), error);
    run_close(run, NULL);
    return obeyed;
}

static const char looking[] = "break walk if depth < 3\nc\nbt full\nup\nlocals\np/x *n\np head\n"
                              "p n->cells[1] * 2\np (struct node *)&head.next[0]\np head.v.s\n"
                              "p shade\nlist walk\nfinish\nrs\nrc\n";
static const char moving[] =
    "tb main\nc\nwatch head.cells[1]\nnext\nsi 3\nr\nx/4o &head\nset shade = BLUE\n"
    "dis /s main 4\ntrace 5\nassert sizeof head > 1 ? -1 % 7 : 0\ninfo break\n"
    "rsi 2\nignore 2 1\ndel\nprofile\nhelp p\n";

static void sow_c_commands(Seeds *seeds)
{
    sow_text(seeds, looking);
    sow_text(seeds, moving);
    sow_verbs(seeds);
}

static bool command_c(Input input, GError **error)
{
    return command(compiled_program(), input, error);
}

static void sow_usercode_commands(Seeds *seeds)
{
    sow_text(seeds,
             "break R1 if C8 == 2\nwatch Q2\nc\nx V0 4 qstore\nx/2i 30\ndeposit Q15 Q10/1/0\n"
             "dep V10 \"TEXT\"\ndep V9 1.5\ndevices\nni\nuntil *36/2\nadvance 1s\nrn\n");
    sow_verbs(seeds);
}

static bool command_usercode(Input input, GError **error)
{
    return command(exercise_program(), input, error);
}

static void sow_debug_info(Seeds *seeds)
{
    sow_bytes(seeds, debug_info_to_bytes(compiled_program()->debug));
}

/* A command that fails ends a script, so there are several, and each starts with the safest. */
static bool use_debug_info(Input input, GError **error)
{
    static const char *const scripts[] = {looking, moving,
                                          "si 90\nbt full\ndis /s\nlist\nprofile\nstep 3\nnext 3\n"
                                          "until\nrn\nfinish\nx head\np *head.next\np sizeof(int)"};
    g_autoptr(DebugInfo) debug = debug_info_from_bytes("input", input.bytes, input.size, error);
    if (debug == NULL)
        return false;
    Program program = *compiled_program();
    program.debug = debug;
    for (size_t i = 0; i < G_N_ELEMENTS(scripts); i++)
        command(&program, input_of_text(scripts[i]), NULL);
    return true;
}

static void sow_supervisor_commands(Seeds *seeds)
{
    sow_text(seeds, "catch dispatch\nc\nplan\nchain\nqueue\nmap\nmodule\nbt\ntick 2\ndevices\n"
                    "stats\nmodule wanted\nx 100 4\ndep 200 = #7\nrsi 9\nsend who\n");
    sow_text(seeds, "break COMMAND:main\nwatch system.moves\np tasks[1]\nmodule COMMAND\nlist\n"
                    "catch interrupt OUT\nstep\nprofile\nrc\n");
    sow_verbs(seeds);
}

static bool command_supervisor(Input input, GError **error)
{
    g_autofree char *script = write_script(input, error);
    if (script == NULL)
        return false;
    g_autoptr(Installation) installation = busy_installation_new();
    const Moment start = computer_moment(installation->computer);
    Loop *loop =
        loop_new(installation->computer, SPEED_MAX,
                 (Budget){start.now + 60 * MICROSECONDS_PER_SECOND, start.orders + BOOT_ORDERS});
    return conclude(loop, monitor_boot(loop, installation, &(MonitorOptions){.script = script}),
                    error);
}

const FuzzTarget monitor_targets[] = {
    {"c-monitor", sow_c_commands, command_c, .longest = 400, .short_run = 30, "docs/monitor.md"},
    {"usercode-monitor", sow_usercode_commands, command_usercode, .longest = 400, .short_run = 15},
    {"boot-monitor", sow_supervisor_commands, command_supervisor, .longest = 400, .short_run = 8,
     "docs/monitor*.md"},
    {"debug-info", sow_debug_info, use_debug_info, .longest = 4000, .short_run = 10},
    {0},
};
