/* Readline at the monitor's prompt: completion, history, the user's settings and signals. */
#include "tests/emu/monitor/at_prompt.h"

#include <signal.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define PASTING_ON  "\033[?2004h"
#define PASTING_OFF "\033[?2004l"
#define PASTE_BEGIN "\033[200~"
#define PASTE_END   "\033[201~"

static Dialogue *stopped_program(void)
{
    return at_prompt(run_program("endless.c", endless, "--monitor"));
}

static void use_inputrc(const char *text)
{
    g_autofree char *path = test_scratch_path("inputrc");
    ck_assert(g_file_set_contents(path, text, -1, NULL));
    g_setenv("INPUTRC", path, TRUE);
}

/* Gives the path of the history file, which does not yet exist. */
static char *use_own_history(const char *name)
{
    g_autofree char *folder = test_scratch_path(name);
    g_setenv("XDG_STATE_HOME", folder, TRUE);
    return g_build_filename(folder, "kdf9", "history", NULL);
}

static char *contents_of(const char *path)
{
    char *text = NULL;
    ck_assert_msg(g_file_get_contents(path, &text, NULL, NULL), "%s cannot be read", path);
    return text;
}

static void type(Dialogue *dialogue, const char *keys)
{
    dialogue_send(dialogue, keys);
    dialogue_expect(dialogue, keys);
}

TEST(tab_completes_commands_symbols_fields_and_files)
{
    g_autoptr(Dialogue) dialogue = stopped_program();
    assert_answer(dialogue, "tbr\tcount_\t\r", "Breakpoint 1, once: count_up");
    assert_answer(dialogue, "conti\t\r", "Breakpoint 1, count_up");
    assert_answer(dialogue, "print tal\t\b.c\t\r", "tally.count = 0");
    assert_answer(dialogue, "print 0==(&tally)->c\t+$ord\t\r", "0==(&tally)->count +$orders = 0");
    assert_answer(dialogue, "list endl\t4\r", "tally.count++");

    g_autofree char *script = test_scratch_path("some long name.do");
    ck_assert(g_file_set_contents(script, "echo it was found\n", -1, NULL));
    assert_answer(dialogue, "do ~/som\t\r", "it was found");
    assert_answer(dialogue, "do \"~/some lo\t\r", "it was found");
    dialogue_send(dialogue, "reverse-\t\t");
    dialogue_expect(dialogue, "reverse-stepi");
}

TEST(tab_completes_modules_and_their_symbols)
{
    g_autoptr(Dialogue) dialogue = at_prompt(dialogue_on_terminal("boot --monitor"));
    assert_answer(dialogue, "module TOTI\t\r", "TOTIENT is on the disc");
    assert_answer(dialogue, "break SIE\tmai\t\r", "SIEVE: main at");
    assert_answer(dialogue, "break place_kn\t\r", "place_knight at");
    assert_answer(dialogue, "catch inter\tED\t\r", "interrupt EDT");
}

TEST(history_is_kept_for_the_next_run_but_not_what_is_sent)
{
    g_autoptr(Dialogue) first = stopped_program();
    ask(first, "print 6 * 7\r");
    ask(first, "send secret\r");
    ask(first, " SE\"secret\"\r");
    dialogue_send(first, CTRL_D);
    ck_assert_int_eq(dialogue_finish(first), 0);
    assert_terminal_is_as_found(first);

    g_autoptr(Dialogue) second = stopped_program();
    assert_answer(second, UP "\r", "= 42");
}

TEST(runs_at_the_same_time_share_a_history_of_bounded_length)
{
    g_autofree char *path = use_own_history("shared");
    g_autoptr(Dialogue) first = stopped_program();
    ask(first, "echo oldest\r");
    g_autoptr(GString) many = g_string_new("echo oldest\n");
    for (int i = 0; i < 1200; i++)
        g_string_append_printf(many, "print %d\n", i);
    ck_assert(g_file_set_contents(path, many->str, -1, NULL));

    g_autoptr(Dialogue) second = stopped_program();
    ask(second, "echo two\r");
    ask(first, "echo one\r");
    g_autofree char *kept = contents_of(path);
    ck_assert_msg(g_str_has_prefix(kept, "print 200\n"), "it begins %.20s", kept);
    assert_contains(kept, "print 1199\necho two\necho one\n");

    ck_assert_int_eq(unlink(path), 0);
    ask(first, "echo afresh\r");
    g_autofree char *afresh = contents_of(path);
    ck_assert_str_eq(afresh, "echo afresh\n");

    ck_assert(g_file_set_contents(path, many->str, -1, NULL));
    use_inputrc("set history-size 5000\n");
    g_autoptr(Dialogue) third = stopped_program();
    assert_answer(third, "\033<\r", "oldest");
}

TEST(a_history_that_cannot_be_saved_is_reported_once)
{
    g_setenv("XDG_STATE_HOME", "/dev/null", TRUE);
    g_autoptr(Dialogue) dialogue = stopped_program();
    assert_answer(dialogue, "echo one\r", "Not a directory, so history is not being saved");
    ck_assert_str_eq(ask(dialogue, "echo two\r"), "two\r\n");
}

TEST(the_inputrc_knows_the_program_by_name)
{
    use_inputrc("$if kdf9\n\"\\C-o\": \"print 6 * 7\\r\"\n$endif\n");
    g_autoptr(Dialogue) dialogue = stopped_program();
    assert_answer(dialogue, "\017", "= 42");
}

TEST(a_character_is_rubbed_out_whole_in_any_locale)
{
    static const char *const locales[] = {"C", "C.UTF-8", "xx_YY.UTF-8"};
    use_inputrc("");
    for (size_t i = 0; i < G_N_ELEMENTS(locales); i++) {
        g_setenv("LC_ALL", locales[i], TRUE);
        g_autoptr(Dialogue) dialogue = stopped_program();
        assert_answer(dialogue, "print 6 ÷\177× 7\r", "6 × 7 = 42");
    }
}

TEST(an_arrow_typed_ahead_is_not_taken_for_escape)
{
    use_inputrc("set editing-mode vi\n");
    g_autoptr(Dialogue) dialogue =
        at_prompt(dialogue_on_terminal("boot --monitor --speed 0.000001x"));
    dialogue_send(dialogue, "continue\r");
    dialogue_expect_flags(dialogue, ICANON | IEXTEN, 0);
    dialogue_send(dialogue, CTRL_E "print 67\033[D*\r");
    dialogue_expect(dialogue, "6*7 = 42");
}

TEST(the_lines_of_a_bracketed_paste_are_so_many_commands)
{
    g_autofree char *path = use_own_history("pasted");
    use_inputrc("set enable-bracketed-paste on\n");
    g_autoptr(Dialogue) dialogue = stopped_program();
    dialogue_send(dialogue, PASTE_BEGIN "stepi\r\rsend secret\rprint\t$orders\r" PASTE_END "\r");
    dialogue_expect(dialogue, "$orders = 1\r");
    g_autofree char *kept = contents_of(path);
    ck_assert_str_eq(kept, "stepi\nprint\t$orders\n");
}

TEST(a_paste_that_never_ends_does_not_hide_a_signal)
{
    use_inputrc("set enable-bracketed-paste on\n");
    g_autoptr(Dialogue) dialogue = stopped_program();
    dialogue_send(dialogue, "echo" PASTE_BEGIN " and so on");
    dialogue_expect(dialogue, "echo");
    for (int unread = 1; unread > 0; g_usleep(1000))
        ck_assert_int_eq(ioctl(dialogue->terminal, FIONREAD, &unread), 0);
    kill(dialogue->process, SIGTERM);
    ck_assert_int_eq(dialogue_finish(dialogue), 0);
    assert_contains(dialogue->heard->str, PASTING_OFF);
    assert_terminal_is_as_found(dialogue);
}

TEST(a_line_is_drawn_again_when_the_terminal_is_resized)
{
    g_autoptr(Dialogue) dialogue = stopped_program();
    type(dialogue, "print 6 *");
    ioctl(dialogue->terminal, TIOCSWINSZ, &(struct winsize){.ws_row = 10, .ws_col = 40});
    dialogue_expect(dialogue, PROMPT "print 6 *");
    assert_answer(dialogue, " 7\r", "= 42");
}

TEST(ctrl_c_leaves_a_long_line_whole_on_the_screen)
{
    g_autoptr(Dialogue) dialogue = stopped_program();
    g_autofree char *filling = g_strnfill(120, 'x');
    dialogue_send(dialogue, filling);
    type(dialogue, "end");
    dialogue_send(dialogue, "\001");
    dialogue_expect(dialogue, "\033[A");
    dialogue_send(dialogue, CTRL_C);
    const char *movement = dialogue_expect(dialogue, "^C");
    assert_contains(movement, "\n");
}

TEST(a_stopped_job_can_be_put_in_the_background_brought_back_and_killed)
{
    use_inputrc("set enable-bracketed-paste on\n");
    g_autoptr(Dialogue) dialogue = at_prompt(dialogue_in_shell("boot --monitor"));
    type(dialogue, "print 6 *");
    dialogue_send(dialogue, CTRL_Z);
    dialogue_expect(dialogue, PASTING_OFF);
    dialogue_expect(dialogue, DIALOGUE_SUSPENDED);
    dialogue_send(dialogue, "bg\r");
    dialogue_expect(dialogue, DIALOGUE_SUSPENDED);
    assert_terminal_is_as_found(dialogue);
    dialogue_send(dialogue, "fg\r");
    dialogue_expect(dialogue, PASTING_ON);
    dialogue_expect(dialogue, PROMPT "print 6 *");
    dialogue_expect_flags(dialogue, ICANON, 0);
    dialogue_send(dialogue, " 7\r");
    dialogue_expect(dialogue, "= 42");

    dialogue_send(at_prompt(dialogue), CTRL_Z);
    dialogue_expect(dialogue, DIALOGUE_SUSPENDED);
    dialogue_send(dialogue, "kill\r");
    ck_assert_int_eq(dialogue_finish(dialogue), 0);
    assert_terminal_is_as_found(dialogue);
}
