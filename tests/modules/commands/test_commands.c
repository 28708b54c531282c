#include "emu/base/random.h"
#include "tests/support/booted.h"
#include "tests/support/images.h"

TEST(files_are_listed_typed_copied_and_removed)
{
    g_autofree char *path = scratch_image("commands");
    scratch_put_text(path, "notice", NULL, "\357\273\277π is\r\nabout 3");
    scratch_put(path, &(Import){.path = "tests/modules/filer/guest/hello.c"});
    g_autoptr(Installation) installation = booted_idle(path);
    g_autoptr(Caller) ada = caller_log_in(installation, "ada", "a");

    assert_reply(ada, "TYPE Notice", "π is\nabout 3\n");
    assert_reply(ada, "copy notice twelve.chars/word\ncopy hello hi", "> ");
    assert_answer(ada, "ls", "TWELVE.CHARS       3 words  text, password\nHI   ");
    assert_answer(ada, "ls", "program\nNOTICE             3 words  text, public\n");
    assert_answer(ada, "ls system", "\nEDIT\n");
    assert_reply(ada, "ls sums", "Usage: ls, or ls system\n");
    assert_reply(ada, "hi", "hello\n");
    assert_reply(ada, "type hi", "hi: not text\n");
    assert_answer(ada, "run notice", "no such command or program");
    assert_reply(ada, "rm hi lost twelve.chars", "lost: no such file\n");
    ck_assert(g_str_has_prefix(caller_reply(ada, "ls"), "NOTICE "));
    assert_reply(ada, "copy notice", "Usage: copy FROM TO\n");
    assert_reply(ada, "type thirteenchars/secret", "thirteenchars: bad file name\n");
}

TEST(a_files_password_can_be_asked_for)
{
    g_autofree char *path = scratch_image("passwords");
    scratch_put(path, &(Import){.path = "tests/modules/filer/guest/hello.c"});
    g_autoptr(Installation) installation = booted_idle(path);
    g_autoptr(Caller) ada = caller_log_in(installation, "ada", "a");
    g_autoptr(Caller) bob = caller_log_in(installation, "bob", "b");
    assert_reply(ada, "copy hello hi/?", "Password for hi: ");
    caller_reply(ada, "open");
    assert_answer(ada, "edit poem\na\nTyger\n.\nw poem/?\nsesame", "poem: 1 line\n");

    assert_answer(bob, "run ada:hi/?\nopen", "hello\n");
    assert_answer(bob, "ada:hi/?\nshut", "ada:hi: not allowed\n");
    assert_answer(bob, "copy ada:poem/? mine/?\nsesame\n?", "Password for mine: ");
    assert_answer(bob, "type ada:poem/sesame", "Tyger\n");
    assert_answer(ada, "q\ntype bob:mine/?\n?", "Tyger\n");
    assert_answer(bob, "type ada:poem/?\ntwo words", "A password is one word");
    const char *answer = caller_ask(bob, "type ada:poem/?\n%0300d", 0);
    ck_assert(g_str_has_suffix(answer, "That is too long.\n> "));
}

TEST(a_user_may_have_many_files)
{
    g_autoptr(Installation) installation = booted_idle(NULL);
    g_autoptr(Caller) ada = caller_log_in(installation, "ada", "a");
    assert_reply(ada, "ls", "You have no files.\n");
    assert_answer(ada, "edit f0\nwq", "f0: 0 lines");
    for (int i = 1; i < 50; i++) {
        g_autofree char *command = g_strdup_printf("copy f%d f%d", i - 1, i);
        assert_reply(ada, command, "");
    }
    assert_reply(ada, "rm f3 f20\ntype f49", "> ");
    g_auto(GStrv) lines = g_strsplit(caller_reply(ada, "ls"), "\n", -1);
    ck_assert_uint_eq(g_strv_length(lines), 48 + 1);
}

TEST(the_editor_guards_against_slips)
{
    g_autoptr(Installation) installation = booted_idle(NULL);
    g_autoptr(Caller) ada = caller_log_in(installation, "ada", "a");
    assert_reply(ada, "edit poem", "poem: 0 lines\nType h for help.\n* ");
    assert_reply(ada, "a\nTyger Tyger, burning dim,\nIn the forests of the night\n.", "* ");
    assert_reply(ada, "1s/dim/bright/", "1 changed\n* ");
    assert_reply(ada, "P",
                 "   1  Tyger Tyger, burning bright,\n   2  In the forests of the night\n* ");
    const char *const beyond[] = {"3d", "0d", "2,1p", "1,99999999999999999999p", "3a", "4i"};
    for (size_t i = 0; i < G_N_ELEMENTS(beyond); i++)
        assert_reply(ada, beyond[i], "There is no such line.\n* ");
    assert_answer(ada, "d", "Say which lines");
    assert_answer(ada, "delete", "Lines go first");
    assert_answer(ada, "s//x/", "s/OLD/NEW/");
    g_autofree char *long_command = g_strnfill(300, 'q');
    assert_reply(ada, long_command, "That command is too long.\n* ");
    assert_answer(ada, "q", "There are changes");
    assert_reply(ada, "w :poem", ":poem: not allowed\n* ");
    assert_reply(ada, "w first\nw second", "first: 2 lines\n* second: 2 lines\n* ");
    assert_answer(ada, "1d\nq\nq\ntype poem", "poem: no such file");
    assert_answer(ada, "type second", "bright,\nIn");
}

TEST(a_long_paste_with_long_lines_arrives_whole)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t line = 0; text->len < 66000; line++) {
        g_autofree char *run = g_strnfill(120 + line % 12 + line % 50 / 49 * 3000, 'x');
        g_string_append_printf(text, "%s.\n", run);
    }
    g_autoptr(Installation) installation = booted_idle(NULL);
    g_autoptr(Caller) ada = caller_log_in(installation, "ada", "a");
    g_autofree char *paste = g_strconcat("edit big\na\n", text->str, ".\nwq\ncopy big two", NULL);
    caller_reply(ada, paste);
    ck_assert(strcmp(caller_reply(ada, "type two"), text->str) == 0);
}

static char *random_text(Random *random, int least, int most)
{
    char *text = g_strnfill((gsize)random_between(random, least, most), 'a');
    for (char *c = text; *c != '\0'; c++)
        *c = (char)random_between(random, 'a', 'b');
    return text;
}

static void substitute_in(GPtrArray *lines, int first, int last, GString *command, Random *random)
{
    g_autofree char *old = random_text(random, 1, 4);
    g_autofree char *new = random_text(random, 0, 4);
    g_string_append_printf(command, "/%s/%s/", old, new);
    for (int i = first - 1; i < last; i++) {
        GString *line = g_string_new(lines->pdata[i]);
        g_string_replace(line, old, new, 0);
        g_free(lines->pdata[i]);
        lines->pdata[i] = g_string_free(line, FALSE);
    }
}

/* Makes a random change to the model, and gives the command for it. */
static char *random_edit(GPtrArray *lines, Random *random)
{
    const int count = (int)lines->len;
    const char letter = "aaicds"[count == 0 ? 0 : random_between(random, 0, 5)];
    const int first = (int)random_between(random, count > 0, count);
    const int last = (int)random_between(random, first, MIN(first + 2, count));
    GString *command = g_string_new(NULL);
    g_string_printf(command, "%d,%d%c", first, last, letter);
    if (letter == 's')
        substitute_in(lines, first, last, command, random);
    if (letter == 'c' || letter == 'd')
        g_ptr_array_remove_range(lines, (guint)first - 1, (guint)(last - first + 1));
    if (letter != 's' && letter != 'd') {
        for (int64_t i = 0, added = random_between(random, 0, 3); i < added; i++) {
            char *line = random_text(random, 0, 150);
            g_ptr_array_insert(lines, (letter == 'a' ? last : first - 1) + (int)i, line);
            g_string_append_printf(command, "\n%s", line);
        }
        g_string_append(command, "\n.");
    }
    return g_string_free(command, FALSE);
}

TEST(random_edits_agree_with_a_model)
{
    g_autoptr(Installation) installation = booted_idle(NULL);
    g_autoptr(Caller) ada = caller_log_in(installation, "ada", "a");
    g_autoptr(GPtrArray) lines = g_ptr_array_new_with_free_func(g_free);
    Random random = random_seeded(5, 0);
    for (int sitting = 0; sitting < 4; sitting++) {
        caller_reply(ada, "edit text");
        for (int edit = 0; edit < 20; edit++) {
            g_autofree char *command = random_edit(lines, &random);
            caller_reply(ada, command);
        }
        caller_reply(ada, "wq");
        g_autoptr(GString) wanted = g_string_new(NULL);
        for (guint i = 0; i < lines->len; i++)
            g_string_append_printf(wanted, "%s\n", (const char *)lines->pdata[i]);
        ck_assert_msg(strcmp(caller_reply(ada, "type text"), wanted->str) == 0, "sitting %d",
                      sitting);
    }
}
