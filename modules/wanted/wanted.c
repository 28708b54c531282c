/* WANTED's main loop: whom to serve next, and one attempt to load a module. */
#include "modules/wanted/wanted.h"

int queue_length;

/* Gives 0 if the module must wait for another attempt. */
static int attempt(Task *task)
{
    NOTE(REQUEST, task);
    const int planned = make_plan(task);
    NOTE(PLANNED, task);
    if (!planned || !carry_out_plan()) {
        NOTE(ABANDON, task);
        return 0;
    }
    if (plan.stage == STAGE_FAIL) {
        NOTE(DELAY, task);
        return 0;
    }
    load(task, (Header *)(plan.base * GROUP_WORDS));
    return 1;
}

static int serve(Task *task)
{
    const Place waited = task->place == RECALLED ? QUEUED : ON_DISC;
    task->place = REQUESTED;
    const int served = task->id ? attempt(task) : examine(task);
    if (task->place == REQUESTED)
        task->place = task->wait == READY ? waited : ON_DISC;
    return served;
}

/* The dumped module of highest priority is due back once it outranks everything on the chain.
 * INTERFACE has raised the priorities at the tick that brought this inspection on. */
static void inspect_queue(void)
{
    Task *best = 0;
    for (Task *task = &tasks[SERVICES]; task < tasks_end; task++) {
        if (task->wait == READY && task->place != ON_DISC &&
            (!best || task->priority > best->priority))
            best = task;
    }
    if (best && best->place == QUEUED)
        best->place = RECALLED;
}

/* The waiting task with the best claim on core, passing over new ones above `limit` words. */
static Task *most_pressing(int limit)
{
    Task *best = 0;
    queue_length = 0;
    for (Task *task = tasks; task < tasks_end; task++) {
        if (task->wait != READY || task->place == LATCHED)
            continue;
        if (task->place != ON_DISC)
            queue_length++;
        const int is_due =
            task->place == ON_DISC ? task->size <= limit || !task->id : task->place == RECALLED;
        if (is_due && (!best || task->space > best->space))
            best = task;
    }
    return best;
}

/* A finished module keeps its entry in the table for as long as it is in core. COMMAND is woken
 * only if there is then a free one, or the two would do nothing but wake each other. */
static void erase_finished(void)
{
    int has_room = crowded = 0;
    for (Task *task = &tasks[SERVICES]; task < &tasks[TASKS]; task++) {
        if (task->wait == FINISHED && task->place == LATCHED)
            carry_out(task, STEP_ERASE);
        has_room |= IS_FREE(task);
    }
    if (has_room)
        out(OUT_NOTIFY, OWNER_OF(SERVICE_COMMAND), NOTICE_WAKE, 0);
}

void wanted(void)
{
    static Request request;
    for (;;) {
        out(OUT_RECEIVE, IN_CORE + (int)&request, 0, 0);
        inspect_queue();

        /* Planning is dear, and a module that does not fit keeps its turn: after a failure only
         * much smaller ones are tried. */
        int limit = CORE_WORDS;
        for (;;) {
            if (crowded)
                erase_finished();
            Task *task = most_pressing(limit);
            if (!task)
                break;
            if (!serve(task) && task->size <= limit)
                limit = (int)((unsigned)task->size / 2);
        }
    }
}
