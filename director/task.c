/* The life of a task: started, woken, and ended. task.h has the rules for the table. */
#include "director/interface.h"

Task tasks[TASKS];
Task *tasks_end = &tasks[SERVICES];
Task *chain;
Task *current;
int crowded;
int unreported;

void rouse_wanted(void)
{
    SERVICE(WANTED)->notices = NOTICE_WAKE;
    if (SERVICE(WANTED)->wait == RESTING)
        make_ready(SERVICE(WANTED));
}

Task *find_task(int owner)
{
    for (Task *task = tasks; task < tasks_end; task++) {
        if (task->owner == owner && task->wait > ENDED)
            return task;
    }
    return 0;
}

int start_task(const Start *start)
{
    rouse_wanted();
    for (Task *task = &tasks[SERVICES]; task < &tasks[TASKS]; task++) {
        if (IS_FREE(task)) {
            if (task == tasks_end)
                tasks_end++;
            clear_words(task, sizeof *task);
            task->wait = READY;
            task->owner = start->owner;
            task->sector = start->sector;
            task->detail = start->key;
            task->size = start->words;
            task->space = SERVICE_SPACE - 1; /* so that its label is soon read */
            return 0;
        }
    }
    crowded = 1;
    return TOO_BUSY;
}

/* Such a service would only obey its OUT again, so it is spared the interrupt. */
static int waits_to_receive(const Task *task)
{
    return IS_SERVICE(task) && task->place == LATCHED && CALL_OF(task)->number == OUT_RECEIVE;
}

void wake(Task *task)
{
    if (task->wait >= RESTING && task->wait < READY) {
        if (!IS_SERVICE(task))
            task->priority = task->urgency * HEAD_START;
        if (waits_to_receive(task))
            receive_request(task);
        else
            make_ready(task);
    }
    if (task->place != LATCHED)
        rouse_wanted();
}

/* A task that is not idle finds the notice when it next tries to sleep, and stays awake. */
void notify(Task *task, int notices)
{
    task->notices |= notices;
    wake(task);
}

void end_task(Task *task, Ending ending, int value)
{
    task->wait = ENDED;
    task->detail = ending + (int)((unsigned)value << 4);
    if (task->place < REQUESTED)
        task->place = ON_DISC;
    NOTE(ENDED, task);
    if (IS_SERVICE(task)) {
        system.finished = FINISHED_BY_FAULT;
        return;
    }
    unreported++;
    wake(SERVICE(COMMAND));
    rouse_wanted();
}

/* An interrupt leaves the link at the OUT, so a module that is not given a result asks again. */
void finish_out(Task *task, int result)
{
    Registers *registers = &task->header->registers;
    registers->call.number = result;
    registers->link += registers->link < 3 * SYLLABLE ? 3 * SYLLABLE : 1 - 3 * SYLLABLE;
    make_ready(task);
}
