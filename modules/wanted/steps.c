/* Carrying out a plan: erasing, moving, dumping, and reading down.
 *
 * A plan is made on statuses that may since have changed. So each module is unlatched, which stops
 * INTERFACE from running it, and then reassessed before anything is done to it. */
#include "modules/wanted/wanted.h"

enum {
    /* The space priority that a module gains by being loaded. It loses one at each tick, so for
     * this long it is safe from its equals, and the disc is not kept thrashing. */
    TENURE = 30
};

int reassessed;      /* the status of the module in hand */
Header *destination; /* of the move in hand */

static int may_dump(const Task *task)
{
    return reassessed <= STATUS_B ||
           (reassessed == STATUS_D && task->space < plan.priority && plan.queue_room-- > 0);
}

static void erase(Task *task)
{
    NOTE(ERASE, task);
    task->id = 0;
    task->header = 0;
    task->place = ON_DISC;
}

static void move(Task *task, Header *to)
{
    destination = to;
    NOTE(MOVING, task);
    copy_words(to, task->header, task->size);
    task->header = to;
    system.moves++;
    NOTE(MOVED, task);
    latch(task);
}

static void dump(Task *task)
{
    Label *own = &task->header->label;
    NOTE(DUMPING, task);
    if (IS_SERVICE(task)) {
        const int sector = task->sector + (SERVICE_DUMP_SECTOR - SERVICE_SECTOR);
        if (!own->dumped)
            flag_dumped_copy(task, own->dumped = sector);
        WRITE_DISC(sector, task->header, task->size);
    } else {
        task->sector = DUMP_SECTOR + (int)(task - &tasks[SERVICES]) * DUMP_SECTORS;
        WRITE_DISC(task->sector, task->header, task->size);
        task->space = own->space;
    }
    if (task->wait == CALLING)
        task->wait = READY;
    task->place = reassessed == STATUS_D && task->wait == READY ? QUEUED : ON_DISC;
    system.dumps++;
    NOTE(DUMPED, task);
}

/* One step. Gives 0, with the module latched again unaltered, if its status now forbids it. */
int carry_out(Task *task, int to)
{
    unlatch(task);
    reassessed = statuses[task->wait];
    if (to >= 0 && reassessed != STATUS_E) {
        move(task, (Header *)(to * GROUP_WORDS));
    } else if (to < 0 && reassessed == STATUS_A) {
        erase(task);
    } else if (to == STEP_DUMP && may_dump(task)) {
        dump(task);
    } else {
        latch(task);
        return 0;
    }
    return 1;
}

/* Gives 0 if the plan has to be abandoned. */
int carry_out_plan(void)
{
    for (const PlaceStep *step = plan.step; step < &plan.step[plan.steps]; step++) {
        if (!carry_out((Task *)plan.module[step->module].tag, step->to))
            return 0;
    }
    return 1;
}

/* Reads a module down to free core and latches it, unless its task turns out to be over. */
void load(Task *task, Header *header)
{
    const int is_new = !task->header;
    int sector = task->sector;
    int words = task->size;
    if (is_new || IS_SERVICE(task)) {
        if (!has_label(task) && !read_label(task))
            return;
        if (!is_new)
            sector = label.dumped;
        else if (label.sectors * WORDS_PER_SECTOR < words)
            words = label.sectors * WORDS_PER_SECTOR;
    }

    task->header = header;
    task->place = UNLATCHED;
    NOTE(LOADING, task);
    READ_DISC(sector, header, words);
    if (is_new) {
        /* Nothing may be left of the last module, and a flag from an earlier boot is stale. */
        clear_words(&header->label.dumped, HEADER_WORDS - (sizeof(Label) - 1));
        clear_words((int *)header + words, task->size - words);
    }
    if (!IS_SERVICE(task))
        task->space += TENURE;
    latch(task);
    NOTE(LATCHED, task);
}
