/* A module's label on the disc: checking it, and flagging it when there is a dumped copy. */
#include "modules/wanted/wanted.h"

enum {
    LEAST_WORDS = HEADER_WORDS + 1
};

Label label;

static int ids;
static int labelled; /* the id of the module that `label` belongs to, or 0 */

static void refuse(const Task *task, Ending ending)
{
    out(OUT_NOTIFY, task->owner, NOTICE_KILL, ending);
}

static int is_within(int value, int least, int most)
{
    return value >= least && value <= most;
}

/* Gives 0 if the label is not valid, which ends the task, or if the task has ended meanwhile. */
int read_label(Task *task)
{
    labelled = 0;
    READ_DISC(task->sector, &label, sizeof label);
    if (label.magic != MODULE_MAGIC || !is_within(label.words, LEAST_WORDS, MODULE_WORDS_LIMIT) ||
        !is_within(label.sectors, 2, DUMP_SECTORS) ||
        !is_within(label.priority, 1, PRIORITY_LIMIT) || !is_within(label.space, 1, PRIORITY_LIMIT))
        refuse(task, ENDING_INVALID);
    return task->wait > ENDED;
}

/* Whether the task goes on, and its label is still in hand from when it was examined. */
int has_label(const Task *task)
{
    return task->id == labelled && task->wait > ENDED;
}

/* Checks a module that is asked for, and gives its task an id, a size and priorities. */
int examine(Task *task)
{
    if (!read_label(task))
        return 1;
    if (label.password && label.password != task->detail) {
        refuse(task, ENDING_PASSWORD);
        return 1;
    }
    if (!(label.traits & TRAIT_STRETCHES) || task->size < label.words)
        task->size = label.words;
    task->size = (task->size + GROUP_WORDS - 1) & -GROUP_WORDS;
    task->id = labelled = ++ids;
    if (!IS_SERVICE(task)) {
        task->urgency = label.priority;
        task->priority = label.priority * HEAD_START;
        task->space = label.space;
    }
    NOTE(EXAMINED, task);
    return 1;
}

/* Writing only the label clears the rest of its sector, which is part of an empty register dump. */
void flag_dumped_copy(const Task *task, int sector)
{
    labelled = 0;
    READ_DISC(task->sector, &label, sizeof label);
    label.dumped = sector;
    WRITE_DISC(task->sector, &label, sizeof label);
}
