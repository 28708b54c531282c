/* What happens on the lines: connections, typed lines, the break key, and flow control. */
#include "modules/command/command.h"

enum {
    EVENTS_AT_ONCE = 8
};

Line lines[LINE_COUNT + 1];

void prompt(void)
{
    line->state = PROMPTING;
    SAY("> ");
    send(LINE_ASK);
}

/* The line's jobs are cut off from it first, so that the next caller hears nothing of them. */
void log_out(void)
{
    FOR_EACH_JOB (job) {
        if (job->state != JOB_FREE && job->line == line_number) {
            job->line = NO_LINE;
            kill_job(job);
        }
    }
    line->user = 0;
    line->state = PROMPTING;
}

static void wake_jobs(void)
{
    FOR_EACH_JOB (job) {
        if (job->state == JOB_RUNNING && job->line == line_number)
            wake_job(job);
    }
}

static void break_in(void)
{
    if (line->state < RUNNING) {
        say_character('\n');
        prompt();
        return;
    }
    FOR_EACH_JOB (job) {
        if (job->state == JOB_FREE || job->line != line_number || !job->in_foreground)
            continue;
        if (job->state == JOB_STARTING)
            job_ended(job->start.owner, ENDING_KILLED, 0); /* its wait for a task may be long */
        else
            kill_job(job);
    }
}

/* Gives 0 if there is no whole line. Otherwise it is in `typed`, less its '\n'. */
static int read_typed_line(void)
{
    out(OUT_READ_LINES, line_number, (int)typed, sizeof typed);
    char *end = cursor = typed;
    while (*end && *end != '\n')
        end++;
    if (*end) {
        *end = 0;
        return 1;
    }
    const int is_secret = line->state > PROMPTING;
    if (end > typed)
        line->state = SKIPPING;
    send(is_secret ? LINE_ASK_HIDDEN : LINE_ASK);
    return 0;
}

static void take_line(void)
{
    if (line->state >= RUNNING) {
        line->state = TYPED;
        wake_jobs();
    } else if (line->state == HANGING_UP || !read_typed_line()) {
        return;
    } else if (line->state == SKIPPING) {
        SAY("That line is too long: the limit is 254 characters.\n");
        prompt();
    } else if (line->state != PROMPTING) {
        take_password();
    } else {
        int row = 0;
        while (obey(row))
            row++;
        if (line->state == PROMPTING)
            prompt();
    }
}

static void attend_to(LineEvent event)
{
    switch (event) {
    case LINE_CONNECTED:
        line->is_full = 0;
        SAY("DEMOCRAT on the KDF9, line ");
        say_number(line_number, 0);
        SAY(". Type: login NAME\n");
        prompt();
        break;
    case LINE_DROPPED:
        log_out();
        break;
    case LINE_TYPED:
        take_line();
        break;
    case LINE_BREAK:
        break_in();
        break;
    case LINE_FULL:
        line->is_full = 1;
        break;
    case LINE_ROOM:
        line->is_full = 0;
        wake_jobs();
        break;
    }
}

/* If more events wait than are read, INTERFACE gives notice again. */
void attend_to_lines(void)
{
    int events[EVENTS_AT_ONCE + 1];
    out(OUT_READ_LINES, 0, (int)events, sizeof events);
    for (const int *event = events; *event; event++) {
        select_line(*event & LINE_MASK);
        attend_to(*event & ~LINE_MASK);
    }
}
