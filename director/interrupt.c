/* What INTERFACE does first: at the boot, and at every interrupt. entry.k3 calls both. */
#include "director/interface.h"

/* The word that K4 gives (Findlay, The Hardware of the KDF9, 4.1). */
enum {
    RESET = 1 << 18,
    OUT = 1 << 20,
    EDT = 1 << 21,
    NOUV = 1 << 22,
    LIV = 1 << 23,
    FLEX = 1 << 24,
    CLOCK_SHIFT = 32,
};

extern int __end[];
void enter_wanted(void);

System system = {.tasks = tasks};
volatile int note;

/* WANTED's BA is 0, so its header cannot lie below it. */
static Header wanted_header;

void start_up(int lines, int streams)
{
    system.lines = lines;
    system.streams = streams;
    system.floor = ((int)__end + GROUP_WORDS - 1) & -GROUP_WORDS;

    int service = 0;
    for (Task *task = tasks; IS_SERVICE(task); task++) {
        task->wait = RESTING;
        task->sector = SERVICE_SECTOR + service * SLOT_SECTORS;
        task->owner = OWNER_OF(service);
        task->priority = SERVICE_PRIORITY + service;
        task->space = SERVICE_SPACE;
        service++;
    }
    /* PLANNER must be at rest again before WANTED goes on, so that its core can be taken. */
    SERVICE(PLANNER)->priority = SERVICE_PRIORITY + SERVICES;
    SERVICE(COMMAND)->wait = READY;

    wanted_header.label.traits = TRAIT_PURE;
    wanted_header.registers.link = (int)enter_wanted;
    chain = SERVICE(WANTED);
    chain->header = &wanted_header;
    chain->place = LATCHED;
    chain->wait = READY;
    chain->notices = NOTICE_WAKE;
}

static void end_current(Ending ending)
{
    end_task(current, ending, current->header->registers.link);
}

/* A program written for the Time Sharing Director gives its own transfer orders, and so meets a
 * LIV. That leaves the link after the order, which is two syllables. It is put back, so that the
 * order is obeyed again if the program is dumped while it waits. */
static void pass_transfer_order(void)
{
    Registers *registers = &current->header->registers;
    registers->link += registers->link < 2 * SYLLABLE ? 4 * SYLLABLE - 1 : -2 * SYLLABLE;
    call_service(SERVICE(TSD));
}

/* There is no case for LOV or PR: only the Director starts transfers, and a module does not run
 * while its core is locked out. */
static void serve_fault(int reasons)
{
    if (reasons & NOUV)
        end_current(ENDING_NOUV);
    else if (reasons & RESET)
        end_current(ENDING_RESET);
    else if (current->header->label.traits & TRAIT_TSD)
        pass_transfer_order();
    else
        end_current(ENDING_LIV);
}

static void serve_reasons(int reasons)
{
    pass_time((int)((unsigned)reasons >> CLOCK_SHIFT));
    if (current) {
        if ((reasons & (NOUV | RESET | OUT)) == OUT)
            perform_out();
        else if (reasons & (NOUV | RESET | LIV))
            serve_fault(reasons);
    }
    if (reasons & EDT)
        tend_devices();
    if (reasons & FLEX)
        notify(SERVICE(OPERATOR), NOTICE_FLEX);
}

/* Gives the word for =K1. A transfer with the multiplexor is over almost at once, and it is cheaper
 * to hear of that now than by another interrupt. */
int interrupt(int reasons)
{
    serve_reasons(reasons);
    if (current && current->wait == TRANSFERRING)
        serve_reasons(read_reasons());
    return dispatch();
}
