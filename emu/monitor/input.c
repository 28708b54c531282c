#include "emu/monitor/input.h"

#include <errno.h>
#include <glib-unix.h>
#include <poll.h>
#include <termios.h>

bool input_is_ready(void)
{
    return poll(&(struct pollfd){.fd = STDIN_FILENO, .events = POLLIN}, 1, 0) > 0;
}

static gboolean wake(G_GNUC_UNUSED int descriptor, G_GNUC_UNUSED GIOCondition condition,
                     G_GNUC_UNUSED void *context)
{
    return G_SOURCE_CONTINUE;
}

void input_await(InputSource input)
{
    const guint source = g_unix_fd_add(STDIN_FILENO, G_IO_IN | G_IO_HUP, wake, NULL);
    loop_attend(input.loop);
    g_source_remove(source);
}

/* In the background tcdrain raises SIGTTOU, as changing the settings would; but it changes nothing,
 * and readline would try again for ever after a SIGTERM. */
void input_await_foreground(InputSource input)
{
    while (!loop_has_quit(input.loop) && tcgetpgrp(STDIN_FILENO) != getpgrp() &&
           tcdrain(STDIN_FILENO) != 0 && errno == EINTR)
        continue;
}

GString *input_typed_ahead(InputSource input)
{
    GString *keys = input.keyboard != NULL ? keyboard_unclaimed(input.keyboard) : NULL;
    return keys != NULL && keys->len > 0 ? keys : NULL;
}
