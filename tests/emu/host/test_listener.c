#include "emu/host/listener.h"
#include "tests/support/dialogue.h"

#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

static void count_call(void *calls, int socket)
{
    ++*(int *)calls;
    close(socket);
}

TEST(a_call_with_no_descriptor_to_spare_waits_without_keeping_the_host_busy)
{
    int calls = 0;
    Listener *listener = listener_new("0", count_call, &calls, NULL);
    const int port = (int)strtol(strchr(listener_address(listener), ' '), NULL, 10);
    Dialogue *caller = dialogue_on_socket(port);

    struct rlimit limit;
    getrlimit(RLIMIT_NOFILE, &limit);
    setrlimit(RLIMIT_NOFILE, &(struct rlimit){3, limit.rlim_max});
    int wakings = 0;
    for (int i = 0; i < 100; i++)
        wakings += g_main_context_iteration(NULL, FALSE);
    setrlimit(RLIMIT_NOFILE, &limit);
    ck_assert_int_eq(calls, 0);
    ck_assert_int_lt(wakings, 100);

    while (calls == 0)
        g_main_context_iteration(NULL, TRUE);
    dialogue_free(caller);
    listener_free(listener);
}
