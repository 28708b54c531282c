/* The real program on a pseudo-terminal and on pipes: a user's line, the text map, and signals. */
#include "tests/support/dialogue.h"

#include <fcntl.h>
#include <jansson.h>
#include <signal.h>
#include <unistd.h>

#define COOKED (ICANON | ECHO)

TEST(a_person_logs_in_beside_the_simulated_users)
{
    g_autoptr(Dialogue) person = dialogue_on_terminal("boot --terminal --users 2 --speed 300x");
    dialogue_expect(person, "> ");
    dialogue_expect_flags(person, COOKED, 0);
    dialogue_send(person, "login ann\rhush\rhush\r");
    dialogue_expect(person, "Welcome, ANN");
    dialogue_send(person, "rubbish\025edit notes\r");
    dialogue_expect(person, "* ");
    dialogue_send(person, "\003");
    dialogue_expect(person, "EDIT was killed");
    /* The simulated users take their own time to log in. */
    const char *answer = "";
    for (int tries = 0; strstr(answer, "SIM2") == NULL; tries++) {
        ck_assert_int_lt(tries, 1000);
        dialogue_send(person, "\033[Awho\recho listed\r");
        answer = dialogue_expect(person, "\nlisted");
    }
    dialogue_send(person, "logout\r");
    dialogue_expect(person, "Goodbye.");

    dialogue_expect(person, "login NAME");
    dialogue_send(person, "login ann\rhash\r");
    dialogue_expect(person, "Wrong password");
    ck_assert_ptr_null(strstr(person->heard->str, "hush"));
    kill(person->process, SIGTERM);
    ck_assert_int_eq(dialogue_finish(person), 0);
    dialogue_expect_flags(person, COOKED, COOKED);
}

static void check_line_is_live(Dialogue *person)
{
    dialogue_expect_flags(person, COOKED, 0);
    dialogue_send(person, "who\r");
    ck_assert_ptr_null(strstr(dialogue_expect(person, "> "), DIALOGUE_SUSPENDED));
}

TEST(in_the_background_it_leaves_the_keys_to_the_shell_and_afterwards_has_them_again)
{
    g_autoptr(Dialogue) person = dialogue_in_shell("boot --terminal --users 0 --speed 100x");
    dialogue_expect(person, "> ");
    dialogue_send(person, "\032");
    dialogue_expect(person, DIALOGUE_SUSPENDED);
    dialogue_send(person, "bg\nfg\n");
    check_line_is_live(person);

    kill(-tcgetpgrp(person->input), SIGSTOP);
    dialogue_expect(person, DIALOGUE_SUSPENDED);
    dialogue_send(person, "fg\n");
    check_line_is_live(person);
}

TEST(piped_input_is_answered_to_its_end)
{
    g_autoptr(Dialogue) pipe = dialogue_on_pipes("boot --terminal --users 0");
    dialogue_expect(pipe, "DEMOCRAT READY\n");
    dialogue_send(pipe, "login ann\r\nhush\r\nhush\r\nrun queens\r\necho unended");
    dialogue_end_input(pipe);
    ck_assert_int_eq(dialogue_finish(pipe), 0);
    dialogue_expect(pipe, "QUEENS");
    dialogue_expect(pipe, "\nunended\n");
}

static void check_orderly_end(int signal_number)
{
    g_autofree char *disc = test_scratch_path(g_strsignal(signal_number));
    g_autofree char *report = g_strconcat(disc, ".json", NULL);
    g_autoptr(Dialogue) maker = dialogue_on_pipes("disc new '%s'", disc);
    ck_assert_int_eq(dialogue_finish(maker), 0);

    g_autoptr(Dialogue) today = dialogue_on_pipes(
        "boot --terminal --users 0 --speed 300x --disc '%s' --report '%s'", disc, report);
    dialogue_send(today, "login ann\nhush\nhush\nedit notes\na\nbuy milk\n.\nwq\necho saved\n");
    dialogue_expect(today, "\nsaved\n");
    kill(today->process, signal_number);
    ck_assert_int_eq(dialogue_finish(today), 0);
    dialogue_expect(today, "DEMOCRAT ran for");
    json_t *json = json_load_file(report, 0, NULL);
    ck_assert_int_gt(json_integer_value(json_object_get(json, "orders")), 0);
    json_decref(json);

    g_autoptr(Dialogue) tomorrow = dialogue_on_pipes("boot --terminal --users 0 --disc '%s'", disc);
    dialogue_send(tomorrow, "login ann\nhush\ntype notes\n");
    dialogue_end_input(tomorrow);
    dialogue_expect(tomorrow, "buy milk\n");
    ck_assert_int_eq(dialogue_finish(tomorrow), 0);
}

TEST(sigterm_keeps_the_files_and_writes_the_report)
{
    check_orderly_end(SIGTERM);
}

TEST(so_does_sighup)
{
    check_orderly_end(SIGHUP);
}

TEST(and_the_end_of_its_processor_time)
{
    check_orderly_end(SIGXCPU);
}

TEST(closing_the_terminal_is_an_orderly_end)
{
    g_autoptr(Dialogue) person = dialogue_on_terminal("boot --terminal --users 0 --speed 100x");
    dialogue_expect(person, "> ");
    const int nothing = open("/dev/null", O_RDWR);
    dup2(nothing, person->input);
    dup2(nothing, person->output);
    ck_assert_int_eq(dialogue_finish(person), 0);
}

TEST(the_text_map_is_live_and_gives_way_to_the_summary)
{
    g_autoptr(Dialogue) screen = dialogue_on_terminal("boot --no-map --speed 100x");
    dialogue_expect(screen, "[RESIDENT");
    dialogue_expect(screen, "[COMMAND");
    dialogue_expect(screen, "Jobs: ");
    dialogue_expect(screen, "\r\033[");
    kill(screen->process, SIGTERM);
    ck_assert_int_eq(dialogue_finish(screen), 0);
    dialogue_expect(screen, "DEMOCRAT ran for");
    ck_assert_ptr_null(strstr(screen->heard->str + screen->matched, "\033["));
    dialogue_expect_flags(screen, COOKED, COOKED);
}

/* A busy host can only make a run longer, so this bound holds on any. */
TEST(a_paced_run_is_never_early)
{
    static const char *const options[] = {"--speed 0.01x --for 3ms", "--speed 20x --for 6s"};
    for (size_t i = 0; i < G_N_ELEMENTS(options); i++) {
        const gint64 began = g_get_monotonic_time();
        g_autoptr(Dialogue) run = dialogue_on_pipes("boot %s", options[i]);
        ck_assert_int_eq(dialogue_finish(run), 0);
        ck_assert_int_ge(g_get_monotonic_time() - began, 285000);
    }
}
