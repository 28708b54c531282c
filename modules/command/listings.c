/* who, ps and core. The last two copy the supervisor's own tables from the bottom of core. */
#include "modules/command/command.h"

enum {
    NAME_WIDTH = NAME_CHARACTERS + 1,
    TASKS_AT_ONCE = TASKS / 2,
};

_Static_assert(TASKS % TASKS_AT_ONCE == 0, "the table is copied in equal parts");

/* A module in core, in one word, so that extents compare by base. */
#define EXTENT(base, size, wait) ((base) << 32 | (size) << 16 | (wait))
#define BASE_OF(extent)          ((extent) >> 32)
#define END_OF(extent)           (BASE_OF(extent) + ((extent) >> 16 & 0xFFFF))
#define WAIT_OF(extent)          ((extent)&0xFFFF)

static int extents[TASKS]; /* ended by 0 */
static System at_boot;     /* for the parts that never change */

int list_users(int row)
{
    const Line *other = &lines[row];
    if (row == 0) {
        SAY("LINE USER\n");
    } else if (other->user) {
        say_number(row, 4);
        say_character(' ');
        say_name(&other->name, 0);
        say_character('\n');
    }
    return row < LINE_COUNT;
}

/* A copy of a task, which is fresh if the tasks are asked for in order. */
static const Task *task_at(int index)
{
    static Task copies[TASKS_AT_ONCE];
    static int first;
    if (index == 0 || index < first || index >= first + TASKS_AT_ONCE) {
        if (!at_boot.tasks)
            read_system(&at_boot);
        first = index - index % TASKS_AT_ONCE;
        peek(copies, at_boot.tasks + first, sizeof copies);
    }
    return &copies[index - first];
}

static void say_state(const Task *task)
{
    if (task->wait == ASLEEP)
        SAY("asleep");
    else if (task->place == QUEUED || task->place == RECALLED)
        SAY("dumped");
    else if (task->place != LATCHED)
        SAY("wanted");
    else if (task->wait == READY)
        SAY("ready");
    else
        SAY("served");
}

int list_jobs(int row)
{
    const Task *task = task_at(row);
    const Job *job = task->wait > ENDED ? find_job(task->owner) : 0;
    if (row == 0) {
        SAY("  JOB NAME         USER         WORDS PRIORITY STATE\n");
    } else if (job && job->line != NO_LINE) {
        static const Name background = {{'BATCH' << 8}};
        say_number(job->number, 5);
        say_character(' ');
        say_name(&job->name, NAME_WIDTH);
        say_name(job->line == CONSOLE ? &background : &lines[job->line].name, NAME_WIDTH);
        say_number(task->id ? task->size : 0, 5);
        say_number(task->urgency, 9);
        say_character(' ');
        say_state(task);
        say_character('\n');
    }
    return row < TASKS - 1;
}

static void say_extent(int base, int end)
{
    say_number(base, 5);
    say_number(end - base, 6);
}

/* The latched module that starts lowest at or above `address`, as the table was when listed. */
static int next_extent(int address)
{
    int lowest = 0;
    for (const int *extent = extents; *extent; extent++) {
        if (BASE_OF(*extent) >= address && (!lowest || *extent < lowest))
            lowest = *extent;
    }
    return lowest;
}

/* Gives the top of the resident area. */
static int begin_core(void)
{
    int *extent = extents;
    for (int index = 0; index < TASKS; index++) {
        const Task *task = task_at(index);
        if (task->place == LATCHED && index != SERVICE_WANTED)
            *extent++ = EXTENT((int)task->header, task->size, task->wait);
    }
    *extent = 0;

    SAY(" BASE WORDS STATUS\n");
    say_extent(0, at_boot.floor);
    SAY("   resident\n");
    return at_boot.floor;
}

/* The name is read from the module's header. If the module has left, what is there now may be
 * another user's data, so it is shown only when it is still a label. */
static void say_module(int extent)
{
    Label label;
    peek(&label, (const void *)BASE_OF(extent), sizeof label);
    say_extent(BASE_OF(extent), END_OF(extent));
    say_character(' ');
    say_character('a' + statuses[WAIT_OF(extent)]);
    say_character(' ');
    if (label.magic == MODULE_MAGIC)
        say_name(&label.name, 0);
    say_character('\n');
}

int list_core(int row)
{
    static int reached[2]; /* a user's listing may come between the operator's rows */
    int *address = &reached[line_number == CONSOLE];
    if (row == 0) {
        *address = begin_core();
        return 1;
    }
    const int extent = next_extent(*address);
    const int base = extent ? BASE_OF(extent) : CORE_WORDS;
    if (base > *address) {
        say_extent(*address, base);
        SAY("   gap\n");
    }
    if (!extent)
        return 0;
    say_module(extent);
    *address = END_OF(extent);
    return 1;
}
