/* The monitor on a pseudo-terminal: stopping the machine, and giving the terminal back. */
#include "tests/emu/monitor/at_prompt.h"

#include <signal.h>

/* `kdf9 run` leaves the terminal in lines while the machine runs, with Ctrl-E to end one. */
static void await_running(const Dialogue *dialogue)
{
    struct termios settings;
    while (tcgetattr(dialogue->terminal, &settings) == 0 &&
           (settings.c_cc[VEOL] != CTRL_E[0] || (settings.c_lflag & ICANON) == 0))
        g_usleep(1000);
}

TEST(an_empty_line_repeats_and_keys_typed_ahead_are_kept)
{
    g_autoptr(Dialogue) dialogue = at_prompt(run_program("endless.c", endless, "--monitor"));
    dialogue_send(dialogue, "stepi 1000000\r\rprint $orders\rquit 3\r");
    dialogue_expect(dialogue, "$orders = 2000000");
    ck_assert_int_eq(dialogue_finish(dialogue), 3);
    assert_terminal_is_as_found(dialogue);
}

TEST(ctrl_c_and_ctrl_e_stop_a_program_at_any_speed)
{
    static const char *const commands[] = {"speed max\r", "speed 0.000001x\r", "speed max\r",
                                           "break count_up if tally.count < 0\r", "echo done\r"};
    g_autoptr(Dialogue) dialogue = run_program("endless.c", endless, "");
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(commands); i++) {
        await_running(dialogue);
        assert_answer(dialogue, i % 2 == 0 ? CTRL_C : CTRL_E, "Stopped at");
        ask(dialogue, commands[i / 2]);
        dialogue_send(dialogue, "continue\r");
    }
}

TEST(ctrl_c_at_the_prompt_drops_the_line)
{
    g_autoptr(Dialogue) dialogue = at_prompt(run_program("endless.c", endless, "--monitor"));
    dialogue_send(dialogue, "quit 5");
    dialogue_expect(dialogue, "quit 5");
    ask(dialogue, CTRL_C);
    assert_answer(dialogue, "assert 0\r", "assertion failed");
    assert_answer(dialogue, "print 1 + 1\r", "= 2");
}

TEST(an_interrupted_look_into_the_past_leaves_the_machine_where_it_was)
{
    g_autoptr(Dialogue) dialogue = at_prompt(run_program("endless.c", endless, "--monitor"));
    ask(dialogue, "stepi 20000000\r");
    ask(dialogue, "break count_up if tally.count < 0\r");
    dialogue_send(dialogue, "reverse-continue\r");
    await_running(dialogue);
    dialogue_send(dialogue, CTRL_E);
    dialogue_expect(dialogue, "the machine is back where it was");
    assert_answer(at_prompt(dialogue), "print $orders\r", "= 20000000");
}

TEST(ctrl_c_stops_a_session_and_it_goes_on_to_the_same_end)
{
    g_autofree char *path = test_scratch_path("stopped.json");
    g_autofree char *plain_path = test_scratch_path("plain.json");
    g_autoptr(Dialogue) dialogue = dialogue_on_terminal("boot --for 2m --report %s", path);
    dialogue_expect_flags(dialogue, ICANON, 0);
    dialogue_send(dialogue, CTRL_C);
    dialogue_expect(dialogue, PROMPT);
    dialogue_send(dialogue, "speed max\rcontinue\r");
    ck_assert_int_eq(dialogue_finish(dialogue), 0);
    assert_terminal_is_as_found(dialogue);

    g_autoptr(Dialogue) plain = dialogue_on_pipes("boot --for 2m --report %s", plain_path);
    ck_assert_int_eq(dialogue_finish(plain), 0);
    g_autofree char *report = NULL;
    g_autofree char *plain_report = NULL;
    ck_assert(g_file_get_contents(path, &report, NULL, NULL));
    ck_assert(g_file_get_contents(plain_path, &plain_report, NULL, NULL));
    ck_assert_str_eq(report, plain_report);
}

TEST(a_guest_with_the_keyboard_gets_ctrl_c_but_not_ctrl_e)
{
    g_autoptr(Dialogue) dialogue =
        dialogue_on_terminal("boot knight --users 0 --terminal --speed 50x");
    dialogue_expect(dialogue, "> ");
    dialogue_send(dialogue, CTRL_C);
    dialogue_expect(dialogue, "^C");
    ck_assert_ptr_null(strstr(dialogue_expect(dialogue, "> "), PROMPT));
    dialogue_send(dialogue, CTRL_E);
    dialogue_expect(dialogue, PROMPT);
    dialogue_send(dialogue, "continue\r");
    dialogue_expect(dialogue, "continue");
    dialogue_send(dialogue, "login ann\r");
    dialogue_expect(dialogue, "password");
}

TEST(the_flexowriter_takes_its_reply_from_the_terminal)
{
    static const char asks[] = "V2; PROGRAM; V0 = Q0/AV1/AV2; V1 = PNAME[Q];"
                               "V0; =Q1; TWEQ1; V1; ZERO; OUT; FINISH;";
    g_autoptr(Dialogue) dialogue = run_program("ask.k3", asks, "");
    dialogue_expect(dialogue, "NAME");
    assert_answer(dialogue, CTRL_E, "Stopped at");
    dialogue_send(dialogue, "continue\r");
    await_running(dialogue);
    dialogue_send(dialogue, "ANN\r");
    ck_assert_int_eq(dialogue_finish(dialogue), 0);
}

TEST(a_line_typed_at_a_director_presses_its_interrupt_key)
{
    static const char director[] =
        "V4; RESTART; J2; J2; PROGRAM;"
        "V0 = Q0/AV1/AV2; V1 = PTINT[Q]; V3 = Q0/AV4/AV4; V4 = PHEARD[C];"
        "K4; SHL+23; J2GEZ; V0; =Q1; POBQ1; V3; =Q1; POAQ1;"
        "2; SETAR3; =LINK; EXITD; *3; J3; FINISH;";
    g_autoptr(Dialogue) dialogue = run_program("director.k3", director, "--boot --speed 20x");
    await_running(dialogue);
    dialogue_send(dialogue, "GO.\r");
    dialogue_expect(dialogue, "TINT;");
    dialogue_expect(dialogue, "HEARD");
    ask(dialogue, CTRL_E);
    assert_answer(dialogue, "operator AGAIN.\r", "HEARD");
}

TEST(sigterm_restores_the_terminal)
{
    for (int running = 0; running <= 1; running++) {
        g_autoptr(Dialogue) dialogue =
            at_prompt(dialogue_on_terminal("boot --monitor --speed 20x"));
        if (running) {
            dialogue_send(dialogue, "continue\r");
            dialogue_expect(dialogue, "DEMOCRAT");
        }
        kill(dialogue->process, SIGTERM);
        ck_assert_int_eq(dialogue_finish(dialogue), 0);
        assert_terminal_is_as_found(dialogue);
    }
}

TEST(a_failed_script_restores_the_terminal)
{
    g_autofree char *script = test_scratch_path("bad.do");
    ck_assert(g_file_set_contents(script, "advance 1ms\nnonsense\n", -1, NULL));
    g_autoptr(Dialogue) dialogue = dialogue_on_terminal("boot --do %s", script);
    ck_assert_int_eq(dialogue_finish(dialogue), 2);
    assert_terminal_is_as_found(dialogue);
}

TEST(ctrl_z_gives_the_terminal_back_and_fg_takes_it_again)
{
    g_autoptr(Dialogue) dialogue = dialogue_in_shell("boot --monitor --speed 20x");
    at_prompt(dialogue);
    dialogue_send(dialogue, "print 6 *");
    dialogue_expect(dialogue, "6 *");
    for (int running = 0; running <= 1; running++) {
        dialogue_send(dialogue, CTRL_Z);
        dialogue_expect(dialogue, DIALOGUE_SUSPENDED);
        assert_terminal_is_as_found(dialogue);
        dialogue_send(dialogue, "\r");
        dialogue_expect_flags(dialogue, ICANON, 0);
        if (!running) {
            dialogue_expect(dialogue, PROMPT "print 6 *");
            assert_answer(dialogue, " 7\r", "= 42");
            dialogue_send(dialogue, "continue\r");
            dialogue_expect(dialogue, "DEMOCRAT");
        }
    }
    assert_answer(dialogue, CTRL_E, "Stopped at");
    dialogue_send(dialogue, "quit\r");
    ck_assert_int_eq(dialogue_finish(dialogue), 0);
}
