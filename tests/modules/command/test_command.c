/* The commands, for users and for the operator. */
#include "tests/support/rig.h"

#define OUTS "#include <democrat/outs.h>\n"

static const RigProgram programs[] = {
    {"IDLER", .c = "int main(void) { for (;;); }"},
    {"SEVEN", .c = "int main(void) { return 7; }"},
    {"FAULTY", .usercode = "K4;"},
    {"PARROT", .c = OUTS "char text[60];\n"
                         "int say(void) { int n = 0; while (text[n]) n++;\n"
                         "                return out(OUT_PRINT, (int)text, n, 0); }\n"
                         "int main(void) { out(OUT_ARGUMENTS, (int)text, 60, 0); say();\n"
                         "                 int got = out(OUT_READ_LINE, (int)text, 60, 0);\n"
                         "                 return got ? got : say(); }"},
    {"CALLER", .c = OUTS "char text[60];\n"
                         "int main(void) { int n = 0; out(OUT_ARGUMENTS, (int)text, 60, 0);\n"
                         "                 while (text[n]) n++;\n"
                         "                 return 100 + out(OUT_CALL, (int)text, n, 0); }"},
    {"JUMPER", .c = OUTS "int main(void) { out(OUT_JUMP, (int)\"none\", 4, 0);\n"
                         "                 out(OUT_JUMP, (int)\"seven\", 5, 0); return 1; }"},
    {"ABYSS", .c = OUTS "int main(void) { return out(OUT_CALL, (int)\"abyss\", 5, 0); }"},
    {0},
};

TEST(logging_in)
{
    g_autoptr(Rig) rig = rig_new((RigSetup){0});
    Caller *ann = rig_dial(rig);
    assert_answer(ann, "who", "Log in first");
    assert_answer(ann, "login a/b", "login NAME");
    assert_answer(ann, "LOGIN Ann", "New password: ");
    assert_answer(ann, "one", "again");
    assert_answer(ann, "two", "differ");

    rig_log_in(rig, "ann");
    assert_answer(ann, "login ANN", "Password: ");
    assert_answer(ann, "Secret", "Wrong password");
    assert_answer(ann, "login ann", "Password: ");
    assert_answer(ann, "secret", "Welcome, ANN");
    assert_answer(ann, "logout", "Goodbye");
    ck_assert_int_eq(port_status(ann->port), PORT_HUNG_UP);
}

TEST(light_commands)
{
    g_autoptr(Rig) rig = rig_new((RigSetup){.programs = programs});
    Caller *ann = rig_log_in(rig, "ann");
    ck_assert_str_eq(caller_ask(ann, "  EcHo Two  words"), "Two  words\n> ");
    ck_assert_str_eq(caller_ask(ann, "%s", ""), "> ");
    ck_assert_str_eq(caller_ask(ann, "who"), "LINE USER\n   1 ANN\n> ");
    assert_answer(ann, "help", "kill JOB");
    assert_answer(ann, "bogus", "no such command");
    assert_answer(ann, "priority 1 99", "no such command");
    assert_answer(ann, "run idler &", "[3] IDLER started");
    rig_run(rig, SECONDS(2));
    assert_answer(ann, "ps", "3 IDLER        ANN");
    assert_answer(ann, "core", " d IDLER\n");

    const char *answer = caller_ask(ann, "echo %02000d", 1);
    ck_assert_str_eq(answer, "That line is too long: the limit is 254 characters.\n> ");
}

TEST(a_job_has_arguments_and_a_terminal)
{
    g_autoptr(Rig) rig = rig_new((RigSetup){.programs = programs});
    Caller *ann = rig_log_in(rig, "ann");
    ck_assert_str_eq(caller_ask(ann, "run parrot Pretty Polly"), "Pretty Polly");
    ck_assert_str_eq(caller_ask(ann, "who"), "who\n> ");
    caller_ask(ann, "run parrot &");
    rig_run(rig, SECONDS(3));
    assert_contains(ann->heard->str, "PARROT finished with result -6");
}

TEST(modules_call_and_jump_to_others)
{
    g_autoptr(Rig) rig = rig_new((RigSetup){.programs = programs});
    Caller *ann = rig_log_in(rig, "ann");
    assert_answer(ann, "caller seven", "result 107");
    assert_answer(ann, "caller caller seven", "result 207");
    assert_answer(ann, "caller nobody", "result 98");
    assert_answer(ann, "caller faulty", "result 93");
    assert_answer(ann, "jumper", "SEVEN finished with result 7");
    assert_answer(ann, "caller jumper", "result 107");
    assert_answer(ann, "abyss", "result -4");
}

static int count_active_jobs(Rig *rig)
{
    rig_run(rig, SECONDS(5));
    const View *view = rig_view(rig);
    int count = 0;
    for (int i = 0; i < view->module_count; i++)
        count += view->modules[i].kind == KIND_JOB && view->modules[i].status != 'a';
    return count;
}

TEST(the_break_key_ends_the_foreground_job_and_its_sub_modules)
{
    g_autoptr(Rig) rig = rig_new((RigSetup){.programs = programs});
    Caller *ann = rig_log_in(rig, "ann");
    caller_ask(ann, "idler &");
    caller_press(ann, "caller caller idler\r");
    ck_assert_int_eq(count_active_jobs(rig), 4);
    caller_press(ann, "\003");
    ck_assert_str_eq(caller_listen(ann), "[2] CALLER was killed\n> ");
    ck_assert_int_eq(count_active_jobs(rig), 1);

    port_close(g_steal_pointer(&ann->port));
    ck_assert_int_eq(count_active_jobs(rig), 0);
}

TEST(a_user_can_kill_only_their_own_jobs)
{
    g_autoptr(Rig) rig = rig_new((RigSetup){.programs = programs});
    Caller *ann = rig_log_in(rig, "ann");
    Caller *bob = rig_log_in(rig, "bob");
    caller_ask(ann, "idler &");
    assert_answer(bob, "kill 1", "not yours");
    assert_answer(bob, "kill idler", "not yours");
    assert_answer(bob, "kill", "no such job");
    ck_assert_int_eq(count_active_jobs(rig), 1);
    caller_ask(ann, "kill 1");
    ck_assert_int_eq(count_active_jobs(rig), 0);
}

TEST(brief_commands_pass_the_limits_on_jobs)
{
    g_autoptr(Rig) rig = rig_new((RigSetup){.programs = programs});
    Caller *ann = rig_log_in(rig, "ann");
    for (int job = 0; job < 8; job++)
        caller_ask(ann, "idler &");
    assert_answer(ann, "seven", "Too many jobs");
    assert_answer(ann, "ls &", "Too many jobs");
    assert_answer(ann, "run type nothing", "no such file");

    /* Sub-modules now take the last tasks, so that ls has to wait for one. */
    Caller *other = NULL;
    for (int job = 8; job < 29; job++) {
        other = job % 8 == 0 ? rig_log_in(rig, "ann") : other;
        caller_ask(other, "idler &");
    }
    caller_ask(rig_log_in(rig, "ann"), "caller caller caller caller parrot");
    caller_type(ann, "ls");
    ck_assert_int_eq(count_active_jobs(rig), 34);
    caller_press(ann, "\003");
    assert_contains(caller_listen(ann), "LS was killed");

    caller_type(ann, "ls");
    caller_ask(other, "kill 1");
    assert_contains(caller_listen(ann), "PARROT");
}

#define assert_console(rig, command, part)                                                         \
    do {                                                                                           \
        const char *typed = rig_operate(rig, command);                                             \
        assert_contains(typed, part);                                                              \
    } while (0)

TEST(the_operator_runs_the_system)
{
    g_autoptr(Rig) rig = rig_new((RigSetup){.programs = programs});
    Caller *ann = rig_log_in(rig, "ann");
    caller_ask(ann, "idler &");
    assert_console(rig, "HELP", "PRIORITY JOB N");
    assert_console(rig, "WHO", "1 ANN");
    assert_console(rig, "core.", "D IDLER");
    assert_console(rig, "PRIORITY 1 55", "DONE");
    assert_console(rig, "PS", "55 READY");
    rig_operate(rig, "TELL TEA AT 4");
    assert_contains(ann->heard->str, "From the operator: TEA AT 4\n");
    assert_console(rig, "KILL 1", "DONE");
    assert_contains(ann->heard->str, "IDLER was killed");

    assert_console(rig, "CLOSE", "CLOSED DOWN");
    assert_contains(ann->heard->str, "closing down");
    ck_assert_ptr_nonnull(computer_ending(rig->installation->computer));
}
