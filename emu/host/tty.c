#include "emu/host/tty.h"

#include "emu/base/signals.h"

#include <errno.h>
#include <glib.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

/* Signal handlers need these, and a process has only one terminal. */
static struct termios found, wanted;
static bool guarded;
static TtyMode current_mode;
static volatile sig_atomic_t resumptions;

/* A terminal that is not the controlling one has no job control, and is always ours. */
bool tty_is_anothers(int descriptor)
{
    const pid_t group = tcgetpgrp(descriptor);
    return group > 0 && group != getpgrp();
}

bool tty_has_keyboard(void)
{
    return isatty(STDIN_FILENO) && !tty_is_anothers(STDIN_FILENO);
}

bool tty_has_screen(void)
{
    return isatty(STDOUT_FILENO) && g_strcmp0(g_getenv("TERM"), "dumb") != 0;
}

bool tty_has_colour(void)
{
    const char *refusal = g_getenv("NO_COLOR");
    return tty_has_screen() && (refusal == NULL || *refusal == '\0');
}

TtySize tty_size(void)
{
    struct winsize size;
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) != 0 || size.ws_col == 0 || size.ws_row == 0)
        return (TtySize){80, 24};
    return (TtySize){size.ws_col, size.ws_row};
}

static void apply(const struct termios *settings)
{
    while (!tty_is_anothers(STDIN_FILENO) && tcsetattr(STDIN_FILENO, TCSANOW, settings) != 0 &&
           errno == EINTR)
        continue;
}

static void put_back(void)
{
    apply(&found);
}

static void handle(int signal_number, SignalHandler *handler)
{
    signal_set(signal_number, handler, SA_RESTART | SA_NODEFER);
}

static void die(int signal_number)
{
    put_back();
    handle(signal_number, SIG_DFL);
    raise(signal_number);
}

/* However the process was stopped, the shell has had the terminal since. */
static void resume(G_GNUC_UNUSED int signal_number)
{
    const int cause = errno;
    apply(&wanted);
    resumptions++;
    errno = cause;
}

/* In an orphaned process group the signal stops nothing, and so no SIGCONT follows. */
static void suspend(int signal_number)
{
    const int cause = errno;
    if (!tty_is_anothers(STDIN_FILENO))
        tcgetattr(STDIN_FILENO, &wanted); /* a library may have changed them */
    put_back();
    handle(signal_number, SIG_DFL);
    raise(signal_number);
    handle(signal_number, suspend);
    apply(&wanted);
    errno = cause;
}

static void handle_if_default(int signal_number, SignalHandler *handler)
{
    if (signal_is(signal_number, SIG_DFL))
        handle(signal_number, handler);
}

static bool guard(void)
{
    static const int fatal[] = {SIGHUP, SIGINT,  SIGQUIT, SIGTERM, SIGABRT, SIGSEGV, SIGBUS, SIGFPE,
                                SIGILL, SIGTRAP, SIGPIPE, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU};
    if (tcgetattr(STDIN_FILENO, &found) != 0)
        return false;
    wanted = found;
    atexit(put_back);
    for (size_t i = 0; i < G_N_ELEMENTS(fatal); i++)
        handle_if_default(fatal[i], die);
    handle_if_default(SIGTSTP, suspend);
    handle_if_default(SIGCONT, resume);
    return guarded = true;
}

void tty_set_mode(TtyMode mode)
{
    if (!guarded && !(tty_has_keyboard() && guard()))
        return;
    struct termios settings = found;
    if (mode == TTY_LINES)
        settings.c_cc[VEOL] = KEY_STOP;
    if (mode == TTY_KEYS || mode == TTY_GUEST) {
        settings.c_lflag &= ~(tcflag_t)(ICANON | ECHO | IEXTEN);
        settings.c_cc[VMIN] = 1;
        settings.c_cc[VTIME] = 0;
    }
    if (mode == TTY_GUEST) {
        settings.c_iflag &= ~(tcflag_t)ICRNL;
        settings.c_cc[VINTR] = _POSIX_VDISABLE;
    }
    wanted = settings;
    apply(&wanted);
    current_mode = mode;
}

TtyMode tty_mode(void)
{
    return current_mode;
}

int tty_resumptions(void)
{
    return resumptions;
}
