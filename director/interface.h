/* INTERFACE: the part of the supervisor that runs in Director state (Knight, section 2).
 *
 * Nothing can interrupt it, so nothing in it waits and no loop is longer than the table of tasks.
 */
#pragma once

#include "director/orders.h"
#include "director/system.h"

enum {
    /* Above any priority that a user's module can reach. */
    SERVICE_PRIORITY = 1 << 24,
};

#define CALL_OF(task)   (&(task)->header->registers.call)
#define CLIENT_OF(task) ((Task *)(task)->header->client)

/* task.c: the changes of state that a task goes through. */
extern int unreported; /* tasks that are ENDED */
void rouse_wanted(void);
Task *find_task(int owner);
int start_task(const Start *start);
void wake(Task *task);
void notify(Task *task, int notices);
void end_task(Task *task, Ending ending, int value);
void finish_out(Task *task, int result);

/* schedule.c: time, priorities, and the choice of what runs. */
extern int clock_counts; /* of 32 microseconds, since the boot */
extern int alarm;        /* ticks until COMMAND is to be notified, or 0 */
void pass_time(int counts);
void make_ready(Task *task);
int dispatch(void);

/* outs.c */
void perform_out(void);
void *locate(const Task *service, int address, int words);

/* request.c: requests from a module to a service. */
void call_service(Task *service);
void receive_request(Task *service);
void send_reply(int result);

/* transfer.c */
void queue_transfer(void);
void tend_devices(void);
