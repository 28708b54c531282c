/* The OUTs that COMMAND performs for jobs. INTERFACE checks every address against the client's
 * bounds, and text goes straight between the client and the multiplexor. */
#include "modules/command/command.h"

static int print(const Job *job, const Call *call)
{
    if (call->b < 0 || call->b > PRINT_LIMIT)
        return BAD_ARGUMENT;
    if (job->line <= CONSOLE)
        return 0;
    if (line->is_full)
        return AGAIN;
    return out(OUT_WRITE_LINES, job->line, in_client(call->a), call->b);
}

static int read_line(const Job *job, const Call *call)
{
    if (call->b < 2 || fetch(typed, call->a, 1) || fetch(typed, call->a + call->b - 1, 1))
        return BAD_ARGUMENT;
    if (job->line <= CONSOLE || !job->in_foreground)
        return END_OF_INPUT;
    if (line->state != TYPED) {
        send(call->number == OUT_READ_SECRET ? LINE_ASK_HIDDEN : LINE_ASK);
        return AGAIN;
    }
    line->state = RUNNING;
    return out(OUT_READ_LINES, job->line, in_client(call->a), call->b);
}

static int give_arguments(const Job *job, const Call *call)
{
    if (call->b < 1)
        return BAD_ARGUMENT;
    unpack(job->arguments, typed,
           call->b <= ARGUMENT_CHARACTERS ? call->b - 1 : ARGUMENT_CHARACTERS);
    int words = 1;
    while (typed[words - 1])
        words++;
    return store(call->a, typed, words);
}

/* Gives 0, or the Refusal that the caller is to have. */
static int call_module(Job *job)
{
    Job *child = new_job(0);
    if (!child)
        return TOO_BUSY;
    child->number = job->number;
    child->in_foreground = job->in_foreground;
    child->parent = job;
    job->state = JOB_CALLING;
    return launch(child, USER_OF(job->start.owner), take_word());
}

/* The caller sleeps, and may be dumped, while the other module is found and run. When it is woken
 * it obeys its OUT again, and this time there is a result. */
static int change_module(Job *job, const Call *call)
{
    if (job->state == JOB_RETURNED) {
        job->state = JOB_RUNNING;
        return job->result;
    }
    if (call->b < 0 || call->b > TYPED_CHARACTERS || fetch(typed, call->a, call->b))
        return BAD_ARGUMENT;
    if (job->state == JOB_CALLING || job->line == NO_LINE)
        return AGAIN;

    reply(AGAIN); /* before FILER is asked */
    typed[call->b] = 0;
    cursor = typed;
    const int refusal = call->number == OUT_CALL
                            ? call_module(job)
                            : launch(job, USER_OF(job->start.owner), take_word());
    if (refusal) {
        job->result = refusal;
        job->state = JOB_RETURNED;
        wake_job(job);
    }
    return AGAIN;
}

int serve_client(const Request *request)
{
    const Call *call = &request->call;
    Job *job = find_job(request->owner);
    if (!job)
        return NOT_ALLOWED;
    select_line(job->line == NO_LINE ? CONSOLE : job->line);
    switch (call->number) {
    case OUT_PRINT:
        return print(job, call);
    case OUT_READ_LINE:
    case OUT_READ_SECRET:
        return read_line(job, call);
    case OUT_ARGUMENTS:
        return give_arguments(job, call);
    case OUT_CALL:
    case OUT_JUMP:
        return change_module(job, call);
    default:
        return NOT_ALLOWED;
    }
}
