#include "tests/support/dialogue.h"

#include "emu/base/file.h"

#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <glib-unix.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

enum {
    PATIENCE_SECONDS = 90, /* only a hang should meet this, however busy the host */
    POLL_MILLISECONDS = 10,
    SHOWN_BYTES = 1500
};

static Dialogue *dialogue_new(int input, int output, int terminal, pid_t process)
{
    signal(SIGPIPE, SIG_IGN);
    g_unix_set_fd_nonblocking(input, TRUE, NULL);
    g_unix_set_fd_nonblocking(output, TRUE, NULL);
    Dialogue *dialogue = g_new(Dialogue, 1);
    *dialogue = (Dialogue){input, output, terminal, process, g_string_new(NULL), 0};
    return dialogue;
}

static void die_with_parent(void)
{
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL); /* a failed test must leave nothing running */
#endif
}

/* Waits for a line, and lets a job in the background have the first chance at it. As in bash, a job
 * that is running is sent no SIGCONT. */
static void obey_shell_line(pid_t job, bool *stopped)
{
    char line[80] = "";
    const bool typed = poll(&(struct pollfd){STDIN_FILENO, POLLIN, 0}, 1, POLL_MILLISECONDS) > 0;
    g_usleep(50000);
    if (!typed || read(STDIN_FILENO, line, sizeof line - 1) <= 0)
        return;
    if (g_str_has_prefix(line, "kill"))
        kill(job, SIGTERM);
    else if (!g_str_has_prefix(line, "bg"))
        tcsetpgrp(STDIN_FILENO, job);
    if (*stopped)
        kill(job, SIGCONT);
    *stopped = false;
}

/* Returns only in a new process, which is this one's foreground job. */
static void be_a_shell(void)
{
    struct termios settings;
    tcgetattr(STDIN_FILENO, &settings);
    signal(SIGTTOU, SIG_IGN);
    const pid_t job = fork();
    if (job == 0) {
        die_with_parent();
        setpgid(0, 0);
        tcsetpgrp(STDIN_FILENO, getpid());
        signal(SIGTTOU, SIG_DFL);
        return;
    }
    setpgid(job, job);
    tcsetpgrp(STDIN_FILENO, job);
    for (bool stopped = false;;) {
        int status;
        const bool in_foreground = tcgetpgrp(STDIN_FILENO) == job;
        if (waitpid(job, &status, WUNTRACED | (in_foreground ? 0 : WNOHANG)) != job) {
            obey_shell_line(job, &stopped);
            continue;
        }
        if (!WIFSTOPPED(status))
            _exit(WIFEXITED(status) ? WEXITSTATUS(status) : 127);
        stopped = true;
        tcsetpgrp(STDIN_FILENO, getpid());
        if (WSTOPSIG(status) == SIGSTOP) /* the job had no chance to put them back */
            tcsetattr(STDIN_FILENO, TCSANOW, &settings);
        file_write_fully(STDOUT_FILENO, DIALOGUE_SUSPENDED, strlen(DIALOGUE_SUSPENDED));
    }
}

static pid_t start(const char *arguments, int input, int output, bool as_job)
{
    g_autofree char *line = g_strconcat("kdf9 ", arguments, NULL);
    g_auto(GStrv) argv = NULL;
    ck_assert(g_shell_parse_argv(line, NULL, &argv, NULL));
    const pid_t process = fork();
    ck_assert_int_ge(process, 0);
    if (process > 0)
        return process;

    die_with_parent();
    if (isatty(input)) {
        setsid();
        ioctl(input, TIOCSCTTY, 0);
    }
    dup2(input, STDIN_FILENO);
    dup2(output, STDOUT_FILENO);
    dup2(output, STDERR_FILENO);
    static const int inherited[] = {SIGPIPE, SIGINT, SIGHUP, SIGTERM, SIGTSTP};
    for (size_t i = 0; i < G_N_ELEMENTS(inherited); i++)
        signal(inherited[i], SIG_DFL);
    g_unsetenv("DISPLAY");
    g_unsetenv("WAYLAND_DISPLAY");
    g_setenv("TERM", "xterm", TRUE);
    g_setenv("HOME", g_getenv("SCRATCH"), TRUE);
    if (as_job)
        be_a_shell();
    execv(test_program(), argv);
    _exit(127);
}

static int close_on_exec(int descriptor)
{
    ck_assert_int_ge(descriptor, 0);
    fcntl(descriptor, F_SETFD, FD_CLOEXEC);
    return descriptor;
}

static Dialogue *on_terminal(const char *arguments, bool as_job)
{
    const int near = close_on_exec(posix_openpt(O_RDWR | O_NOCTTY));
    ck_assert(grantpt(near) == 0 && unlockpt(near) == 0);
    const int far = close_on_exec(open(ptsname(near), O_RDWR | O_NOCTTY));
    ioctl(near, TIOCSWINSZ, &(struct winsize){.ws_row = 40, .ws_col = 100});
    return dialogue_new(close_on_exec(dup(near)), near, far, start(arguments, far, far, as_job));
}

Dialogue *dialogue_on_terminal(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    g_autofree char *arguments = g_strdup_vprintf(format, values);
    va_end(values);

    return on_terminal(arguments, false);
}

Dialogue *dialogue_in_shell(const char *arguments)
{
    return on_terminal(arguments, true);
}

Dialogue *dialogue_on_pipes(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    g_autofree char *arguments = g_strdup_vprintf(format, values);
    va_end(values);

    int down[2], up[2];
    ck_assert(g_unix_open_pipe(down, FD_CLOEXEC, NULL));
    ck_assert(g_unix_open_pipe(up, FD_CLOEXEC, NULL));
    const pid_t process = start(arguments, down[0], up[1], false);
    close(down[0]);
    close(up[1]);
    return dialogue_new(down[1], up[0], -1, process);
}

Dialogue *dialogue_on_socket(int port)
{
    const struct sockaddr_in address = {.sin_family = AF_INET,
                                        .sin_port = htons((uint16_t)port),
                                        .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    const int client = close_on_exec(socket(AF_INET, SOCK_STREAM, 0));
    ck_assert_msg(connect(client, (const struct sockaddr *)&address, sizeof address) == 0,
                  "port %d: %s", port, g_strerror(errno));
    setsockopt(client, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    return dialogue_new(close_on_exec(dup(client)), client, -1, 0);
}

void dialogue_free(Dialogue *dialogue)
{
    if (dialogue->process != 0) {
        kill(dialogue->process, SIGKILL);
        waitpid(dialogue->process, NULL, 0);
    }
    if (dialogue->input >= 0)
        close(dialogue->input);
    if (dialogue->terminal >= 0)
        close(dialogue->terminal);
    close(dialogue->output);
    g_string_free(dialogue->heard, TRUE);
    g_free(dialogue);
}

static bool has_exited(const Dialogue *dialogue)
{
    siginfo_t child = {0};
    return dialogue->process != 0 &&
           waitid(P_PID, (id_t)dialogue->process, &child, WEXITED | WNOHANG | WNOWAIT) == 0 &&
           child.si_pid != 0;
}

/* Listens for a moment. False once nothing more can come. A NUL is padding, and is not kept. */
static bool listen_briefly(Dialogue *dialogue)
{
    const bool exited = has_exited(dialogue);
    poll(&(struct pollfd){dialogue->output, POLLIN, 0}, 1, POLL_MILLISECONDS);
    char bytes[16384];
    const ssize_t count = read(dialogue->output, bytes, sizeof bytes);
    for (ssize_t i = 0; i < count; i++) {
        if (bytes[i] != '\0')
            g_string_append_c(dialogue->heard, bytes[i]);
    }
    return count > 0 || (count < 0 && errno == EAGAIN && !exited);
}

static gint64 deadline(void)
{
    return g_get_monotonic_time() + PATIENCE_SECONDS * G_TIME_SPAN_SECOND;
}

static void require(const Dialogue *dialogue, bool hope, gint64 until, const char *awaited)
{
    const GString *heard = dialogue->heard;
    if (!hope || g_get_monotonic_time() > until) {
        ck_abort_msg("waited in vain for \"%.200s\", having heard:\n%s", awaited,
                     heard->str + heard->len - MIN(heard->len, SHOWN_BYTES));
    }
}

void dialogue_send_bytes(Dialogue *dialogue, const void *bytes, size_t size)
{
    const char *next = bytes;
    for (const gint64 until = deadline(); size > 0;) {
        const ssize_t count = write(dialogue->input, next, size);
        if (count < 0) {
            require(dialogue, errno == EAGAIN && listen_briefly(dialogue), until, "room to send");
            continue;
        }
        next += count;
        size -= (size_t)count;
    }
}

void dialogue_send(Dialogue *dialogue, const char *text)
{
    dialogue_send_bytes(dialogue, text, strlen(text));
}

void dialogue_end_input(Dialogue *dialogue)
{
    shutdown(dialogue->input, SHUT_WR);
    close(dialogue->input);
    dialogue->input = -1;
}

const char *dialogue_expect(Dialogue *dialogue, const char *text)
{
    static char *between;
    for (const gint64 until = deadline();;) {
        const char *unmatched = dialogue->heard->str + dialogue->matched;
        const char *match = strstr(unmatched, text);
        if (match != NULL) {
            g_free(between);
            between = g_strndup(unmatched, (gsize)(match - unmatched));
            dialogue->matched += strlen(between) + strlen(text);
            return between;
        }
        require(dialogue, listen_briefly(dialogue), until, text);
    }
}

int dialogue_finish(Dialogue *dialogue)
{
    for (const gint64 until = deadline(); listen_briefly(dialogue);)
        require(dialogue, true, until, "the end");
    int status = 0;
    if (dialogue->process != 0)
        waitpid(dialogue->process, &status, 0);
    dialogue->process = 0;
    return WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
}

void dialogue_expect_flags(Dialogue *dialogue, tcflag_t mask, tcflag_t wanted)
{
    struct termios settings;
    for (const gint64 until = deadline();;) {
        ck_assert_int_eq(tcgetattr(dialogue->terminal, &settings), 0);
        if ((settings.c_lflag & mask) == wanted)
            return;
        require(dialogue, listen_briefly(dialogue), until, "the terminal's settings");
    }
}
