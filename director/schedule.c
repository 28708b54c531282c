/* Time, priorities, and the choice of the module to run.
 *
 * A job's software priority rises by its urgency at every tick, and falls to nothing when it has
 * had a quantum of the processor. So heavy jobs take turns, light work keeps its head start, and
 * whatever waits long enough comes first. Space priority runs the other way: it wears off in core
 * and grows on the disc. */
#include "director/interface.h"

enum {
    TICK_COUNTS = 1 << 15,
    QUANTUM_COUNTS = TICK_COUNTS / 2, /* a power of two */
    SPACE_GAIN_TICKS = 8,             /* a power of two */

    /* In the word for =K1, BA is at the bottom. Both it and NOL count groups. */
    GROUP_SHIFT = 5,
    NOL_SHIFT = 14,
    ALL_OF_CORE = (CORE_WORDS / GROUP_WORDS - 1) << NOL_SHIFT,
};

int clock_counts;
int alarm;

/* Where entry.k3 is to find and to dump the registers; null for the idle loop. */
Registers *registers;

static int next_tick;

/* While the choice stands, no ready module on the chain outranks the one that is chosen. */
static Task *chosen;
static int choice_stands;

static void age(Task *task)
{
    task->priority += task->urgency;
    if (task->place != LATCHED) {
        if (task->place < REQUESTED)
            rouse_wanted();
        if (system.ticks % SPACE_GAIN_TICKS == 0 && task->urgency)
            task->space++;
    } else if (task->space > 0 && task->urgency) {
        task->space--;
    }
}

static void tick(void)
{
    system.ticks++;
    choice_stands = 0;
    while (IS_FREE(tasks_end - 1))
        tasks_end--;
    for (Task *task = tasks; task < tasks_end; task++) {
        if (task->wait >= READY)
            age(task);
        else if (task->wait == LINGERING && --task->detail == 0)
            task->wait = ASLEEP;
    }
    if (alarm && --alarm == 0)
        notify(SERVICE(COMMAND), NOTICE_ALARM);
}

/* A service's time is charged to its client. */
static void charge(Task *task, int counts)
{
    if (IS_SERVICE(task)) {
        task = CLIENT_OF(task);
        if (!task || IS_SERVICE(task))
            return;
    }
    Header *header = task->header;
    const int before = header->used;
    if (((header->used = before + counts) ^ before) >= QUANTUM_COUNTS) {
        task->priority = 0;
        choice_stands = 0;
    }
}

void pass_time(int counts)
{
    clock_counts += counts;
    if (clock_counts >= next_tick) {
        next_tick += TICK_COUNTS;
        tick();
    }
    if (current)
        charge(current, counts);
}

void make_ready(Task *task)
{
    task->wait = READY;
    if (task->place == LATCHED && (!chosen || task->priority > chosen->priority))
        chosen = task;
}

/* The active, uninhibited module of highest priority on the chain. */
static Task *choose(void)
{
    Task *best = 0;
    int highest = -1;
    for (Task *task = chain; task; task = task->next) {
        if (task->wait == READY && task->priority > highest) {
            best = task;
            highest = task->priority;
        }
    }
    return best;
}

/* The word for =K1 that confines a module to its own core. */
static int bounds_of(const Task *task)
{
    const unsigned base = (unsigned)(task->header + 1) >> GROUP_SHIFT;
    const unsigned last_group = (unsigned)(task->size - HEADER_WORDS - 1) >> GROUP_SHIFT;
    return (int)(last_group << NOL_SHIFT | base);
}

/* Makes a module current, and gives its bounds. */
int dispatch(void)
{
    static int bounds;
    Task *task = chosen;
    if (!choice_stands || (task && task->wait != READY)) {
        task = chosen = choose();
        choice_stands = 1;
    }
    if (system.finished)
        task = 0;
    if (task != current) {
        registers = task ? &task->header->registers : 0;
        bounds = task && task != SERVICE(WANTED) ? bounds_of(task) : ALL_OF_CORE;
    }
    current = task;
    return bounds;
}
