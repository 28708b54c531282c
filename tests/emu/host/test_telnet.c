/* Telnet lines of the real program, over sockets on the loopback address. */
#include "tests/support/dialogue.h"
#include "tests/support/images.h"

#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/socket.h>

#define DO "\377\375"

static int port;

static Dialogue *serve_with(int at, const char *options)
{
    g_autofree char *session = test_scratch_path("empty.ini");
    ck_assert(g_file_set_contents(session, "[users]\ncount = 0\n", -1, NULL));
    Dialogue *server = dialogue_on_pipes("boot %s --listen %d %s", session, at, options);
    dialogue_expect(server, "telnet 127.0.0.1 ");
    port = (int)strtol(dialogue_expect(server, "\n"), NULL, 10);
    return server;
}

static Dialogue *serve(int at)
{
    return serve_with(at, "--speed 2000x");
}

static void stop(Dialogue *server)
{
    kill(server->process, SIGTERM);
    ck_assert_msg(dialogue_finish(server) == 0, "%.2000s", server->heard->str);
}

static Dialogue *call(void)
{
    Dialogue *line = dialogue_on_socket(port);
    dialogue_expect(line, "login NAME\r\n> ");
    return line;
}

/* Gives the answer, up to the next prompt. */
static const char *ask(Dialogue *line, const char *keys)
{
    dialogue_send(line, keys);
    return dialogue_expect(line, "> ");
}

static Dialogue *log_in(const char *name)
{
    Dialogue *line = call();
    g_autofree char *keys = g_strdup_printf("login %s\nsecret\nsecret\n", name);
    assert_contains(ask(line, keys), "Welcome");
    return line;
}

/* Asks again and again, until the answer has some text, or until it lacks it. */
static void ask_until(Dialogue *line, const char *keys, const char *text, bool present)
{
    for (int tries = 0; (strstr(ask(line, keys), text) != NULL) != present; tries++) {
        ck_assert_msg(tries < 3000, "'%s' never %s", text, present ? "came" : "went");
        g_usleep(10000);
    }
}

TEST(each_kind_of_line_end_counts_once_even_when_split)
{
    g_autoptr(Dialogue) server = serve(0);
    g_autoptr(Dialogue) line = log_in("ann");
    static const char whole[] = "echo a\r\necho b\r\0echo c\recho d\n";
    dialogue_send_bytes(line, whole, sizeof whole - 1);
    ck_assert_str_eq(dialogue_expect(line, "d\r\n> "), "a\r\n> b\r\n> c\r\n> ");

    ck_assert_str_eq(ask(line, "echo e\r"), "e\r\n");
    ck_assert_str_eq(ask(line, "\necho f\r"), "f\r\n");
    dialogue_send_bytes(line, "", 1);
    ck_assert_str_eq(ask(line, "ECHO g\n"), "g\r\n");
    ck_assert_str_eq(ask(line, "\n"), "");
    stop(server);
}

TEST(a_client_that_agrees_is_echoed_but_never_its_password)
{
    g_autoptr(Dialogue) server = serve(0);
    g_autoptr(Dialogue) line = call();
    const char *heard = ask(line, DO "\001login annx\177\r\nhush\r\nhush\r\n");
    assert_contains(heard, "login annx\b \b\r\n");
    assert_contains(heard, "Welcome, ANN.");
    ck_assert_ptr_null(strstr(heard, "hush"));
    stop(server);
}

TEST(a_paste_of_64_kb_arrives_whole)
{
    g_autoptr(Dialogue) server = serve(0);
    g_autoptr(Dialogue) line = log_in("ann");
    g_autoptr(GString) text = g_string_new(NULL);
    for (int i = 0; text->len < 65536; i++)
        g_string_append_printf(text, "%d: pack my box with five dozen liquor jugs\r\n", i);
    g_autofree char *paste = g_strconcat("edit big\na\n", text->str, ".\nwq\n", NULL);
    ask(line, paste);
    ck_assert(strcmp(ask(line, "type big\n"), text->str) == 0);
    stop(server);
}

TEST(the_break_key_stops_a_job_in_each_of_its_forms)
{
    g_autoptr(Dialogue) server = serve(0);
    g_autoptr(Dialogue) line = log_in("ann");
    static const char *const keys[] = {"\003", "\377\364", "\377\363"};
    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++) {
        dialogue_send(line, "edit notes\n");
        dialogue_expect(line, "* ");
        assert_contains(ask(line, keys[i]), "EDIT was killed");
    }
    stop(server);
}

/* The job reads nothing, so the keys fill every buffer of ours and the break is stuck behind. */
TEST(a_synch_gets_a_break_past_keys_that_are_not_being_read)
{
    g_autofree char *path = scratch_image("spinning");
    g_autoptr(Dialogue) maker =
        dialogue_on_pipes("disc put %s tests/modules/filer/guest/spin.c", path);
    ck_assert_int_eq(dialogue_finish(maker), 0);
    g_autofree char *options = g_strconcat("--speed 20x --disc ", path, NULL);
    g_autoptr(Dialogue) server = serve_with(0, options);
    g_autoptr(Dialogue) line = log_in("ann");
    g_autoptr(GString) keys = g_string_new("run spin\n");
    while (keys->len < 140000)
        g_string_append(keys, "echo stale\n");
    dialogue_send(line, g_string_append(keys, "\377\364echo stale\n\377")->str);
    poll(&(struct pollfd){line->input, POLLOUT, 0}, 1, -1);
    ck_assert_int_eq(send(line->input, "\362", 1, MSG_OOB), 1);
    dialogue_expect(line, "> ");
    dialogue_send(line, "echo fresh\n");
    ck_assert_ptr_null(strstr(dialogue_expect(line, "fresh\r\n"), "stale"));
    stop(server);
}

TEST(abort_output_is_answered_with_urgent_data)
{
    g_autoptr(Dialogue) server = serve(0);
    g_autoptr(Dialogue) line = call();
    dialogue_send(line, "\377\365");
    poll(&(struct pollfd){line->input, POLLPRI, 0}, 1, 60000);
    uint8_t mark = 0;
    ck_assert_int_eq(recv(line->input, &mark, 1, MSG_OOB), 1);
    ck_assert_int_eq(mark, 0362);
    stop(server);
}

TEST(a_client_that_drops_at_any_point_frees_its_line_and_its_job)
{
    g_autoptr(Dialogue) server = serve(0);
    g_autoptr(Dialogue) watcher = log_in("ann");
    dialogue_free(log_in("bob"));
    static const char *const points[][2] = {
        {"logi", ""},
        {"\377", ""},
        {"\377\372\030half", ""},
        {"login bob\nsec", "Password: "},
        {"login bob\nsecret\n", ""},
        {"login bob\nsecret\nrun align\n", "Welcome"},
        {"login bob\nsecret\nrun merge &\nrun sieve &\n", "SIEVE started"},
        {"login bob\nsecret\nedit notes\na\nhalf a li", "* "},
    };
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(points); i++) {
        Dialogue *line = call();
        dialogue_send(line, points[i / 2][0]);
        dialogue_expect(line, points[i / 2][1]);
        const struct linger reset = {.l_onoff = i % 2 == 1};
        setsockopt(line->output, SOL_SOCKET, SO_LINGER, &reset, sizeof reset);
        dialogue_free(line);
    }
    ask_until(watcher, "who\n", "BOB", false);
    ask_until(watcher, "core\n", " b EDIT", false);
    ck_assert_str_eq(strchr(ask(watcher, "ps\n"), '\n'), "\n");
    g_autoptr(Dialogue) next = call();
    assert_contains(next->heard->str, "line 2.");
    stop(server);
}

TEST(a_client_that_stops_reading_stalls_nobody_and_loses_nothing)
{
    g_autoptr(Dialogue) server = serve(0);
    g_autoptr(Dialogue) watcher = log_in("ann");
    g_autoptr(Dialogue) sleeper = log_in("bob");
    enum {
        HELPS = 1500 /* whose answers are more than all the buffers on the way can hold */
    };
    g_autofree char *help = g_strdup(ask(sleeper, "help\n"));
    g_autoptr(GString) keys = g_string_new(NULL);
    for (int i = 0; i < HELPS; i++)
        g_string_append(keys, "help\n");
    dialogue_send(sleeper, g_string_append(keys, "logout\n")->str);

    for (int i = 0; i < 20; i++)
        assert_contains(ask(watcher, "run queens\n"), "QUEENS");
    assert_contains(ask(watcher, "who\n"), "BOB");
    for (int i = 0; i < HELPS; i++)
        ck_assert_str_eq(dialogue_expect(sleeper, "> "), help);
    dialogue_expect(sleeper, "Goodbye.");
    dialogue_finish(sleeper);
    stop(server);
}

TEST(a_client_that_half_closes_has_all_its_answers)
{
    g_autoptr(Dialogue) server = serve(0);
    g_autoptr(Dialogue) line = dialogue_on_socket(port);
    dialogue_send(line, "login ann\nsecret\nsecret\nrun queens\necho last\n");
    dialogue_end_input(line);
    dialogue_finish(line);
    assert_contains(line->heard->str, "QUEENS");
    assert_contains(line->heard->str, "last\r\n");
    stop(server);
}

TEST(there_are_64_lines_and_the_next_caller_is_told_so)
{
    g_autoptr(Dialogue) server = serve(0);
    g_autoptr(GPtrArray) lines = g_ptr_array_new_with_free_func((GDestroyNotify)dialogue_free);
    while (lines->len < 64) {
        g_autofree char *name = g_strdup_printf("user%u", lines->len + 1);
        g_ptr_array_add(lines, log_in(name));
    }
    assert_contains(ask(lines->pdata[0], "who\n"), "  64 USER64\r\n");
    g_autoptr(Dialogue) extra = dialogue_on_socket(port);
    dialogue_expect(extra, "All lines are engaged");
    dialogue_finish(extra);
    stop(server);
}

TEST(a_line_cannot_stop_the_machine)
{
    g_autoptr(Dialogue) server = serve(0);
    g_autoptr(Dialogue) line = log_in("ann");
    assert_contains(ask(line, "\005\032\034quit\n"), "no such command");
    ck_assert_str_eq(ask(line, "echo \302\233still\n"), "\357\277\275still\r\n");
    stop(server);
}

TEST(a_port_is_refused_while_it_is_taken_and_free_at_once_after)
{
    g_autoptr(Dialogue) first = serve(0);
    g_autoptr(Dialogue) line = log_in("ann");
    g_autoptr(Dialogue) rival = dialogue_on_pipes("boot --listen %d", port);
    ck_assert_int_eq(dialogue_finish(rival), 2);
    assert_contains(rival->heard->str, "in use");

    stop(first);
    dialogue_finish(line);
    g_autoptr(Dialogue) second = serve(port);
    dialogue_free(call());
    stop(second);
}
