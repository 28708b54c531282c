#include "emu/base/draft.h"
#include "emu/base/file.h"
#include "tests/support/test.h"

#include <errno.h>
#include <sys/resource.h>
#include <unistd.h>

static void assert_holds(const char *path, const char *text)
{
    g_autofree char *found = NULL;
    ck_assert(g_file_get_contents(path, &found, NULL, NULL));
    ck_assert_str_eq(found, text);
}

TEST(a_failed_write_through_a_link_leaves_the_old_contents)
{
    g_autofree char *path = test_scratch_path("kept"), *link = test_scratch_path("link");
    ck_assert_int_eq(symlink("kept", link), 0);
    ck_assert(file_write_text(link, "old", NULL));

    static const char zeros[1 << 21];
    struct rlimit limit;
    getrlimit(RLIMIT_FSIZE, &limit);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){sizeof zeros / 2, limit.rlim_max});
    const bool written = file_write(link, zeros, sizeof zeros, NULL);
    setrlimit(RLIMIT_FSIZE, &limit);
    ck_assert(!written);
    assert_holds(path, "old");

    ck_assert(file_write_text(link, "new", NULL));
    assert_holds(path, "new");
}

TEST(two_spellings_of_a_file_that_is_yet_to_be_made_are_one_file)
{
    g_autofree char *path = test_scratch_path("report"), *same = test_scratch_path("./report");
    g_autofree char *other = test_scratch_path("events");
    ck_assert(file_would_replace(path, same));
    ck_assert(!file_would_replace(path, other));
}

TEST(an_exclusive_draft_spares_a_file_that_has_appeared_meanwhile)
{
    g_autofree char *path = test_scratch_path("raced");
    g_auto(Draft) draft;
    ck_assert(draft_begin(&draft, path));
    ck_assert(file_write_text(path, "first", NULL));
    const bool published = draft_publish(&draft, true);
    const int cause = errno;
    ck_assert(!published && cause == EEXIST);
    assert_holds(path, "first");
}
