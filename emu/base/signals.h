/* sigaction(2), with the mask that POSIX wants initialised. Both may be called from a handler. */
#pragma once

#include <signal.h>
#include <stdbool.h>
#include <stddef.h>

typedef void SignalHandler(int number);

static inline void signal_set(int number, SignalHandler *handler, int flags)
{
    struct sigaction action = {.sa_handler = handler, .sa_flags = flags};
    sigemptyset(&action.sa_mask);
    sigaction(number, &action, NULL);
}

static inline bool signal_is(int number, SignalHandler *handler)
{
    struct sigaction action;
    return sigaction(number, NULL, &action) == 0 && action.sa_handler == handler;
}
