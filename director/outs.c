/* The OUTs: a few are performed here, and the rest are passed to a service. */
#include "director/interface.h"

enum {
    CLOCK_COUNT_US = 32
};

/* Where a service's `words` at `address` are in core, or null if they are not all within the
 * bounds of whoever the address belongs to. */
void *locate(const Task *service, int address, int words)
{
    int base = (int)service->header + HEADER_WORDS;
    int size = service->size - HEADER_WORDS;
    if (address >= IN_CORE) {
        address -= IN_CORE;
        base = 0;
        size = CORE_WORDS;
    } else if (address >= IN_CLIENT) {
        const Task *client = CLIENT_OF(service);
        if (!client)
            return 0;
        address -= IN_CLIENT;
        base = (int)client->header;
        size = client->size;
    }
    if (address < 0 || words < 0 || words > size - address)
        return 0;
    return (void *)(base + address);
}

static int copy(const Call *call)
{
    void *to = locate(current, call->a, call->c);
    const void *from = locate(current, call->b, call->c);
    if (!to || !from)
        return BAD_ARGUMENT;
    copy_words(to, from, call->c);
    return 0;
}

static int act_on_task(const Call *call)
{
    Task *task = find_task(call->a);
    if (!task)
        return NOT_FOUND;
    if (call->number == OUT_SET_PRIORITY)
        task->urgency = call->b;
    else if (call->b == NOTICE_KILL && task->wait < SERVED)
        end_task(task, call->c, 0);
    else if (call->b)
        notify(task, call->b);
    return 0;
}

/* Gives the result of an OUT that is over at once. */
static int answer(const Call *call)
{
    switch (call->number) {
    case OUT_SIZE:
        return current->size - HEADER_WORDS;
    case OUT_CLOCK:
        return clock_counts * CLOCK_COUNT_US;
    case OUT_COPY:
        return copy(call);
    case OUT_START:
        return start_task(locate(current, call->a, sizeof(Start)));
    case OUT_REPLY:
        send_reply(call->a);
        return 0;
    case OUT_SET_ALARM:
        alarm = call->a;
        return 0;
    case OUT_CLOSE_DOWN:
        system.finished = FINISHED_IN_ORDER;
        return 0;
    default:
        return act_on_task(call);
    }
}

/* The OUTs that any module may use. */
static void perform_open_out(const Header *header)
{
    const Call *call = &header->registers.call;
    const int number = header->registers.nest_depth != 0 ? call->number : OUT_END;

    if (number < OUT_END || number > OUT_CLOCK)
        /* NOLINTNEXTLINE(bugprone-branch-clone): the last branch is for gaps in the range */
        end_task(current, ENDING_BAD_OUT, header->registers.link);
    else if (number >= OUT_SIZE)
        finish_out(current, answer(call));
    else if (number >= FIRST_FILER_OUT)
        call_service(SERVICE(FILER));
    else if (number >= OUT_PRINT)
        call_service(SERVICE(COMMAND));
    else if (header->label.traits & TRAIT_TSD)
        call_service(SERVICE(TSD));
    else if (number == OUT_END)
        end_task(current, ENDING_NORMAL, call->a);
    else
        end_task(current, ENDING_BAD_OUT, header->registers.link);
}

void perform_out(void)
{
    const Header *header = current->header;
    const Call *call = &header->registers.call;
    const int number = call->number;

    if (!IS_SERVICE(current) || number < OUT_RECEIVE) {
        perform_open_out(header);
    } else if (number == OUT_RECEIVE) {
        if (header->client)
            send_reply(call->b);
        receive_request(current);
    } else if (number < OUT_READ_DISC) {
        finish_out(current, answer(call));
    } else if (number < OUT_PLAN) {
        queue_transfer();
    } else {
        call_service(SERVICE(PLANNER));
    }
}
