/* TSD's requests: finding the order that the client has come to, and answering. */
#include "tsd.h"

enum {
    JOBS = 16,
    CLOCK_COUNT_US = 32,
    REGISTERS_AT = IN_CLIENT + sizeof(Label),
    ENDING_LINK = 16, /* an Ending for OUT_NOTIFY has this much for each word of the link */

    /* The digits of an order's first two syllables that say what it is. */
    OUT_MASK = 0xF0F0,
    OUT_ORDER = 0x8090,
    TRANSFER_MASK = 0xF000,
    TRANSFER_ORDER = 0x5000,
};

Job *job;
Registers registers;
int store_words;
int microseconds_used;

static Job jobs[JOBS];
static Request request;
static Label label;
static const int *complaint;

Outcome fail(const int *message)
{
    complaint = message;
    return FAILED;
}

void pass_order(int syllables)
{
    registers.link += syllables * SYLLABLE;
    if (registers.link >= 6 * SYLLABLE)
        registers.link += 1 - 6 * SYLLABLE;
}

/* Nobody tells TSD when a task ends, so this is where it finds out. Null if the table is full. */
static Job *find_job(void)
{
    static const Job blank;
    for (Job *entry = jobs; entry < jobs + JOBS; entry++) {
        if (entry->owner == request.owner)
            return entry;
    }
    for (Job *entry = jobs; entry < jobs + JOBS; entry++) {
        if (entry->owner == 0 || out(OUT_NOTIFY, entry->owner, 0, 0) != 0) {
            *entry = blank;
            entry->owner = request.owner;
            entry->started = out(OUT_CLOCK, 0, 0, 0) - microseconds_used;
            return entry;
        }
    }
    return 0;
}

/* The two syllables at the link. */
static int order_at_link(void)
{
    int words[2] = {0, 0};
    const int address = registers.link & (SYLLABLE - 1);
    const int before = 8 * (int)((unsigned)registers.link / SYLLABLE);
    if (fetch(words, address, 2) != 0)
        fetch(words, address, 1);
    return (int)(((unsigned)words[0] << before) >> 32 |
                 (before == 40 ? (unsigned)words[1] >> 40 : 0));
}

/* Without the trait, OUT 0 is INTERFACE's. Only a lone word beneath the 0 is taken as a result. */
static void let_end(int is_out_0)
{
    if (!is_out_0 || registers.nest_depth != 2)
        registers.call.a = 0;
    registers.call.number = 0;
    registers.nest_depth = 2;
    label.traits &= ~TRAIT_TSD;
    out(OUT_COPY, IN_CLIENT, (int)&label, sizeof label);
}

static void end_client(Ending ending, int link)
{
    reply(AGAIN);
    out(OUT_NOTIFY, request.owner, NOTICE_KILL, (int)ending + ENDING_LINK * link);
}

static void read_header(void)
{
    out(OUT_COPY, (int)&label, IN_CLIENT, sizeof label);
    out(OUT_COPY, (int)&registers, REGISTERS_AT, sizeof registers);
    out(OUT_COPY, (int)&microseconds_used, REGISTERS_AT + sizeof registers, 1);
    microseconds_used *= CLOCK_COUNT_US;
    store_words = label.words - HEADER_WORDS;
}

static void serve(void)
{
    const int link = registers.link;
    const int order = order_at_link();
    const int is_out = (order & OUT_MASK) == OUT_ORDER;
    if (!is_out && (order & TRANSFER_MASK) != TRANSFER_ORDER) {
        end_client(ENDING_LIV, link);
        return;
    }

    Outcome outcome = is_out ? perform_out() : perform_transfer(order >> 8, order & 0xFF);
    if ((outcome == FAILED && say(complaint) == WAITING) ||
        (outcome == OVER && end_line() == WAITING))
        outcome = WAITING;
    if (outcome == WAITING) {
        reply(AGAIN);
    } else if (outcome == FAILED) {
        end_client(is_out ? ENDING_BAD_OUT : ENDING_LIV, link);
    } else if (outcome == OVER && !is_out) {
        end_client(ENDING_KILLED, 0);
    } else {
        if (outcome == OVER)
            let_end(registers.call.number == 0);
        job->sent = job->asking = 0;
        out(OUT_COPY, REGISTERS_AT, (int)&registers, sizeof registers);
        reply(RESUME);
    }
}

static void turn_away(void)
{
    static Job stranger;
    job = &stranger;
    if (say(__packed("TSD: 16 old programs are running already")) == WAITING)
        reply(AGAIN);
    else
        end_client(ENDING_KILLED, 0);
}

int main(void)
{
    make_codes();
    for (;;) {
        /* At a transfer order the number is whatever N1 holds, so only the owner marks a client. */
        request.owner = 0;
        receive(&request);
        if (request.owner == 0)
            continue;
        read_header();
        job = find_job();
        if (job)
            serve();
        else
            turn_away();
    }
}
