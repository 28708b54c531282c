/* Requests from a module to a service.
 *
 * A request is just the caller's OUT, left in its register dump, so there is no queue to fill.
 * Until the service receives it the caller may be dumped, and will then ask again. */
#include "director/interface.h"

enum {
    LINGER_TICKS = 6
};

void call_service(Task *service)
{
    current->wait = CALLING;
    current->detail = (int)service;
    wake(service);
}

static Task *find_caller(const Task *service)
{
    Task *best = 0;
    for (Task *task = chain; task; task = task->next) {
        if (task->wait == CALLING && task->detail == (int)service &&
            (!best || task->priority > best->priority))
            best = task;
    }
    return best;
}

static void report_ending(Request *request)
{
    Task *task = tasks;
    while (task->wait != ENDED)
        task++;
    task->wait = FINISHED;
    unreported--;
    request->call.number = REQUEST_ENDED;
    request->call.a = task->detail & 15;
    request->call.b = task->detail >> 4;
    request->owner = task->owner;
}

static void accept(Task *service, Task *caller, Request *request)
{
    caller->wait = SERVED;
    service->header->client = (int)caller;
    request->call = *CALL_OF(caller);
    request->owner = caller->header->client ? CLIENT_OF(caller)->owner : caller->owner;
}

void receive_request(Task *service)
{
    Task *caller = 0;
    if (!service->notices && !(unreported && service == SERVICE(COMMAND))) {
        caller = find_caller(service);
        if (!caller) {
            service->wait = service->header->label.traits & TRAIT_PURE ? RESTING : LINGERING;
            service->detail = LINGER_TICKS;
            return;
        }
    }

    Request *request = locate(service, CALL_OF(service)->a, sizeof *request);
    if (caller) {
        accept(service, caller, request);
    } else if (service->notices) {
        request->call.number = REQUEST_NOTICES;
        request->call.a = service->notices;
        service->notices = 0;
    } else {
        report_ending(request);
    }
    finish_out(service, 0);
}

void send_reply(int result)
{
    Task *client = CLIENT_OF(current);
    current->header->client = 0;
    make_ready(client);
    if (IS_SERVICE(client)) {
        finish_out(client, result);
        return;
    }
    if (client->notices & NOTICE_KILL)
        end_task(client, ENDING_KILLED, 0);
    else if (result != AGAIN && result != RESUME)
        finish_out(client, result);
    else if (result == AGAIN && !client->notices)
        client->wait = ASLEEP;
    client->notices = 0;
}
