/* The background stream: jobs from the paper tape that follows the boot loader, a few at a time. */
#include "modules/command/command.h"

enum {
    /* The stream leaves this many entries in the table of jobs to the people at terminals. */
    SPARE_FOR_USERS = 4,
    RECORD_CHARACTERS = (STREAM_RECORD_WORDS - 1) * 6,
};

typedef enum {
    STREAM_UNOPENED,
    STREAM_NEEDS_RECORD,
    STREAM_PAUSING,
    STREAM_HAS_RECORD,
    STREAM_DRAINING, /* the tape has ended */
    STREAM_DONE,     /* and the operator is yet to be told */
    STREAM_CLOSED,
} StreamState;

static struct {
    int seconds;
    int command[STREAM_RECORD_WORDS - 1];
} record;

static StreamState state;
static int places; /* for jobs to run at once */
static int running;
static int ended;
static int wrong;

static void read_record(void)
{
    out(OUT_READ_TAPE, 0, (int)&record, sizeof record);
    if (!record.command[0]) {
        state = STREAM_DRAINING;
    } else if (record.seconds > 0) {
        out(OUT_SET_ALARM, record.seconds, 0, 0);
        state = STREAM_PAUSING;
    } else {
        state = STREAM_HAS_RECORD;
    }
}

/* Gives 0 if the table of jobs is too full. A job that cannot be found counts as wrong. */
static int start_record(void)
{
    select_line(CONSOLE);
    Job *job = new_job(SPARE_FOR_USERS);
    if (!job)
        return 0;
    unpack(record.command, cursor = typed, RECORD_CHARACTERS);
    running++;
    if (launch(job, 0, take_word()))
        stream_job_ended(0);
    state = STREAM_NEEDS_RECORD;
    return 1;
}

void tend_stream(int notices)
{
    if (state == STREAM_UNOPENED) {
        System now;
        read_system(&now);
        places = now.streams;
        state = places ? STREAM_NEEDS_RECORD : STREAM_CLOSED;
    }
    if (state == STREAM_PAUSING && (notices & NOTICE_ALARM))
        state = STREAM_HAS_RECORD;

    while (running < places && !is_closing) {
        if (state == STREAM_NEEDS_RECORD)
            read_record();
        if (state != STREAM_HAS_RECORD || !start_record())
            break;
    }
    if (state == STREAM_DRAINING && running == 0) {
        state = STREAM_DONE;
        call_operator();
    }
}

void stream_job_ended(int is_right)
{
    running--;
    ended++;
    wrong += !is_right;
}

/* Says so, once, when the stream is over. Gives a Console. */
int say_stream_done(void)
{
    if (state != STREAM_DONE)
        return CONSOLE_DONE;
    state = STREAM_CLOSED;

    System now;
    read_system(&now);
    SAY("BATCH DONE JOBS ");
    say_number(ended, 0);
    SAY(" WRONG ");
    say_number(wrong, 0);
    SAY(" MOVES ");
    say_number(now.moves, 0);
    SAY(" DUMPS ");
    say_number(now.dumps, 0);
    say_character('\n');
    return now.lines ? CONSOLE_DONE : CONSOLE_CLOSE_DOWN;
}
