#include "emu/host/loop.h"

#include "emu/base/signals.h"

#include <errno.h>
#include <fcntl.h>
#include <glib-unix.h>
#include <stdio.h>

enum {
    SLICE_ORDERS = 200000,    /* a millisecond or two of the host's time */
    SLICE_US = 1000000,       /* an idle guest must not race far ahead of its input */
    PACED_INTERVAL_US = 16000 /* between slices, when the machine is ahead of the clock */
};

struct Loop {
    Computer *computer;
    Budget limit;
    Pace pace;
    bool inside, busy, paused, input_expected;
    GHookList chores;
    guint signal_source;
};

static const int signals[] = {SIGINT, SIGTERM, SIGHUP, SIGXCPU};

/* The handler sets a flag, and wakes the main context through the pipe. */
static volatile sig_atomic_t interrupted, quitting, signalled;
static int signal_pipe[2];

void loop_wake(void)
{
    const int cause = errno;
    G_GNUC_UNUSED const ssize_t written = write(signal_pipe[1], "", 1);
    errno = cause;
}

static void raise_flag(volatile sig_atomic_t *flag)
{
    *flag = true;
    loop_wake();
}

static void on_signal(int number)
{
    signalled = true;
    raise_flag(number == SIGINT ? &interrupted : &quitting);
}

static gboolean drain_signal_pipe(int descriptor, G_GNUC_UNUSED GIOCondition condition,
                                  G_GNUC_UNUSED void *context)
{
    char bytes[64];
    G_GNUC_UNUSED const ssize_t count = read(descriptor, bytes, sizeof bytes);
    return G_SOURCE_CONTINUE;
}

/* Without SA_RESTART, a signal also frees a write that is stuck on a full pipe. The handlers stay
 * when the loop has gone, so that a second signal cannot cut the report short. */
static void take_signals(void)
{
    if (signal_pipe[1] == 0 && !(g_unix_open_pipe(signal_pipe, FD_CLOEXEC, NULL) &&
                                 g_unix_set_fd_nonblocking(signal_pipe[1], TRUE, NULL)))
        g_error("there is no descriptor to spare for signals");
    interrupted = quitting = false;
    for (size_t i = 0; i < G_N_ELEMENTS(signals); i++) {
        const bool under_nohup = signals[i] == SIGHUP && signal_is(SIGHUP, SIG_IGN);
        if (!under_nohup)
            signal_set(signals[i], on_signal, 0);
    }
    signal_set(SIGPIPE, SIG_IGN, 0);
}

Loop *loop_new(Computer *computer, double speed, Budget limit)
{
    Loop *loop = g_new(Loop, 1);
    *loop = (Loop){.computer = computer, .limit = limit};
    loop_set_speed(loop, speed);
    g_hook_list_init(&loop->chores, sizeof(GHook));
    take_signals();
    loop->signal_source = g_unix_fd_add(signal_pipe[0], G_IO_IN, drain_signal_pipe, NULL);
    return loop;
}

void loop_free(Loop *loop)
{
    g_source_remove(loop->signal_source);
    g_hook_list_clear(&loop->chores);
    g_free(loop);
}

Computer *loop_computer(const Loop *loop)
{
    return loop->computer;
}

Budget loop_limit(const Loop *loop)
{
    return loop->limit;
}

static Microseconds simulated_now(const Loop *loop)
{
    return computer_moment(loop->computer).now;
}

static void do_chores(Loop *loop)
{
    g_hook_list_invoke(&loop->chores, FALSE);
    fflush(stdout);
    if (signalled) /* a write was only cut short; a lasting fault will show again */
        clearerr(stdout);
    signalled = false;
    if (ferror(stdout))
        quitting = true;
}

void loop_attend(Loop *loop)
{
    do_chores(loop);
    g_main_context_iteration(NULL, !quitting);
}

static gboolean wake(G_GNUC_UNUSED void *context)
{
    return G_SOURCE_CONTINUE;
}

/* Attends to the host, waiting no longer than this for something to do. */
static void attend_within(Loop *loop, int64_t microseconds)
{
    if (microseconds == 0) {
        do_chores(loop);
        g_main_context_iteration(NULL, FALSE);
        return;
    }
    const guint timer = g_timeout_add((guint)(microseconds + 999) / 1000, wake, NULL);
    loop_attend(loop);
    g_source_remove(timer);
}

bool loop_is_at_limit(const Loop *loop)
{
    return budget_is_spent(loop->limit, computer_moment(loop->computer));
}

/* Runs one slice, and gives the time that the host may then sleep. */
static int64_t run_slice(Loop *loop, Budget budget, ComputerStop *stop)
{
    const Moment start = computer_moment(loop->computer);
    const Microseconds end = MIN(budget.until, loop->limit.until);
    const Microseconds allowed = pace_allowance(&loop->pace, g_get_monotonic_time(), start.now);
    const Budget slice = {MIN(MIN(end, allowed), start.now + SLICE_US),
                          MIN(MIN(budget.orders, loop->limit.orders), start.orders + SLICE_ORDERS)};
    *stop = computer_run(loop->computer, slice);
    if (simulated_now(loop) < allowed)
        return 0;
    return MIN(PACED_INTERVAL_US, pace_wait(&loop->pace, g_get_monotonic_time(), end));
}

static LoopStop run_slices(Loop *loop, Budget budget)
{
    for (int64_t sleep = 0;;) {
        if (computer_ending(loop->computer) != NULL)
            return LOOP_FINISHED;
        if (loop_is_at_limit(loop))
            return LOOP_LIMIT;
        if (budget_is_spent(budget, computer_moment(loop->computer)))
            return LOOP_SPENT;

        const Microseconds before = simulated_now(loop);
        if (loop->paused)
            loop_attend(loop);
        else
            attend_within(loop, sleep);
        if (simulated_now(loop) != before)
            loop_set_speed(loop, loop->pace.speed); /* a source has moved the computer in time */
        if (quitting)
            return LOOP_QUIT;
        if (loop_take_interruption(loop))
            return LOOP_INTERRUPTED;
        if (loop->paused)
            continue;

        ComputerStop stop;
        sleep = run_slice(loop, budget, &stop);
        if (stop == COMPUTER_BROKEN && !loop->paused)
            return LOOP_BROKEN;
        if (stop == COMPUTER_STALLED && !loop->input_expected)
            return LOOP_STALLED;
        if (stop == COMPUTER_STALLED) {
            sleep = PACED_INTERVAL_US;
            loop_set_speed(loop, loop->pace.speed);
        }
    }
}

LoopStop loop_run(Loop *loop, Budget budget)
{
    loop_set_speed(loop, loop->pace.speed);
    loop->inside = true;
    const LoopStop stop = run_slices(loop, budget);
    loop->inside = false;
    do_chores(loop);
    return stop;
}

double loop_speed(const Loop *loop)
{
    return loop->pace.speed;
}

void loop_set_speed(Loop *loop, double speed)
{
    loop->pace = pace_start(speed, g_get_monotonic_time(), simulated_now(loop));
}

void loop_set_paused(Loop *loop, bool paused)
{
    loop->paused = paused;
    loop_set_speed(loop, loop->pace.speed);
}

bool loop_is_paused(const Loop *loop)
{
    return loop->paused;
}

bool loop_is_running(const Loop *loop)
{
    return loop->inside || loop->busy;
}

void loop_set_busy(Loop *loop, bool busy)
{
    loop->busy = busy;
    do_chores(loop);
}

bool loop_glance(Loop *loop)
{
    attend_within(loop, 0);
    return !loop_take_interruption(loop) && !quitting;
}

void loop_expect_input(Loop *loop, bool expected)
{
    loop->input_expected = expected;
}

void loop_interrupt(G_GNUC_UNUSED Loop *loop)
{
    raise_flag(&interrupted);
}

void loop_quit(G_GNUC_UNUSED Loop *loop)
{
    raise_flag(&quitting);
}

bool loop_has_quit(G_GNUC_UNUSED const Loop *loop)
{
    return quitting;
}

bool loop_take_interruption(G_GNUC_UNUSED Loop *loop)
{
    if (!interrupted)
        return false;
    interrupted = false;
    return true;
}

void loop_add_chore(Loop *loop, Chore *chore, void *context)
{
    GHook *hook = g_hook_alloc(&loop->chores);
    hook->func = (void *)chore;
    hook->data = context;
    g_hook_append(&loop->chores, hook);
}

void loop_remove_chore(Loop *loop, Chore *chore, void *context)
{
    GHook *hook = g_hook_find_func_data(&loop->chores, TRUE, (void *)chore, context);
    if (hook != NULL)
        g_hook_destroy_link(&loop->chores, hook);
}
