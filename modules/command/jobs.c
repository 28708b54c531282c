/* Jobs: finding the module, having it started, and saying how it ended. */
#include "modules/command/command.h"

enum {
    JOBS_PER_LINE = 8,
    REMEMBERED = 32,
};

/* A system program that FILER has found once, so that it need not be asked, or loaded, again. */
typedef struct {
    Name name;
    int sector;
} Remembered;

Job jobs[JOBS];

static Remembered remembered[REMEMBERED];
static int serial;

Job *find_job(int owner)
{
    FOR_EACH_JOB (job) {
        if (job->start.owner == owner && job->state != JOB_FREE)
            return job;
    }
    return 0;
}

/* An entry for a job on the selected line, if that leaves room for `spare` others. It stays free
 * until it is launched. */
Job *new_job(int spare)
{
    static int numbers;
    Job *found = 0;
    int in_all = spare, on_line = spare - SPARE_FOR_CALLS;
    FOR_EACH_JOB (job) {
        if (job->state == JOB_FREE) {
            if (!found)
                found = job;
        } else if (!job->is_brief) {
            in_all++;
            on_line += job->line == line_number;
        }
    }
    if (!found || in_all >= LASTING_JOBS || (on_line >= JOBS_PER_LINE && line_number != CONSOLE))
        return 0;
    found->number = ++numbers;
    found->line = line_number;
    found->in_foreground = 0;
    found->is_brief = spare == SPARE_FOR_BRIEF;
    found->is_doomed = 0;
    found->parent = 0;
    return found;
}

static int find_module(Find *find)
{
    const int is_plain = pack_name(find->path, &find->name);
    Remembered *entry = remembered;
    for (; entry < &remembered[REMEMBERED] && entry->sector; entry++) {
        if (same_name(&entry->name, &find->name)) {
            find->sector = entry->sector;
            find->key = 0;
            return 0;
        }
    }
    const int refusal = out(OUT_FIND, (int)find, 0, 0);
    if (!refusal && find->lasting && !find->key && is_plain && entry < &remembered[REMEMBERED]) {
        entry->name = find->name;
        entry->sector = find->sector;
    }
    return refusal;
}

static int is_longer(const char *text, int limit)
{
    for (; *text; text++)
        limit--;
    return limit < 0;
}

static void start(Job *job)
{
    job->state = out(OUT_START, (int)&job->start, 0, 0) ? JOB_STARTING : JOB_RUNNING;
    if (job->is_doomed)
        kill_job(job);
}

/* Starts a module, with the rest of the line as its arguments. Gives 0, or a Refusal with the job
 * as it was. */
int launch(Job *job, int user, const char *path)
{
    Find find = {.user = user, .path = path};
    if (!*find.path || is_longer(find.path, PATH_CHARACTERS) ||
        is_longer(cursor, ARGUMENT_CHARACTERS))
        return BAD_ARGUMENT;
    const int refusal = find_module(&find);
    if (refusal)
        return refusal;

    if (job->state != JOB_FREE)
        out(OUT_NOTIFY, job->start.owner, NOTICE_KILL, ENDING_JUMPED);
    job->name = find.name;
    for (unsigned i = 0; i < sizeof job->arguments; i++)
        job->arguments[i] = 0;
    pack(cursor, job->arguments);

    const int words = number_in(cursor);
    job->start.words = words < MODULE_WORDS_LIMIT ? words : MODULE_WORDS_LIMIT;
    job->start.owner = user + USER_LIMIT * ++serial;
    job->start.sector = find.sector;
    job->start.key = find.key;
    start(job);
    return 0;
}

void start_waiting_jobs(void)
{
    FOR_EACH_JOB (job) {
        if (job->state == JOB_STARTING)
            start(job);
    }
}

void wake_job(const Job *job)
{
    out(OUT_NOTIFY, job->start.owner, NOTICE_WAKE, 0);
}

void say_job(const Job *job)
{
    say_character('[');
    say_number(job->number, 0);
    SAY("] ");
    say_name(&job->name, 0);
    say_character(' ');
}

void say_ending(Ending ending, int value)
{
    static const int *const endings[] = {
        [ENDING_NORMAL] = __packed("finished"),
        [ENDING_KILLED] = __packed("was killed"),
        [ENDING_LIV] = __packed("failed: LIV (beyond its bounds, or a forbidden order)"),
        [ENDING_NOUV] = __packed("failed: NOUV (nest or SJNS overfull or empty)"),
        [ENDING_RESET] = __packed("failed: RESET (a jump to no syllable)"),
        [ENDING_BAD_OUT] = __packed("failed: no such OUT"),
        [ENDING_INVALID] = __packed("is not a valid module"),
        [ENDING_PASSWORD] = __packed("was refused: wrong password"),
    };
    say(endings[ending]);
    if (ending == ENDING_NORMAL && value) {
        SAY(" with result ");
        say_number(value, 0);
    } else if (ending >= ENDING_LIV && ending <= ENDING_BAD_OUT) {
        SAY(" near word ");
        say_number(value & (SYLLABLE - 1), 0);
    }
    say_character('\n');
}

static void tell_user(const Job *job, Ending ending, int value)
{
    select_line(job->line);
    const int is_expected =
        ending == ENDING_NORMAL && (job->parent || (job->in_foreground && !value));
    if (!is_expected && !(job->parent && ending == ENDING_KILLED)) {
        say_job(job);
        say_ending(ending, value);
    }
    if (job->in_foreground && !job->parent)
        prompt();
    else
        send(LINE_PRINT);
}

static void retire(Job *job, Ending ending, int value)
{
    job->state = JOB_FREE;
    if (job->parent) {
        job->parent->result = ending == ENDING_NORMAL ? value : CALL_FAILED;
        job->parent->state = JOB_RETURNED;
        wake_job(job->parent);
    }
    if (job->line > CONSOLE) {
        tell_user(job, ending, value);
    } else if (job->line == CONSOLE && !job->parent) {
        const int is_right = ending == ENDING_NORMAL && value == 0;
        stream_job_ended(is_right);
        if (!is_right) {
            job->state = JOB_FAULTY;
            job->result = value;
            job->ending = ending;
            call_operator();
        }
    }
}

/* A job that INTERFACE has no entry for yet is killed as soon as it has. */
void kill_job(Job *job)
{
    job->is_doomed = 1;
    out(OUT_NOTIFY, job->start.owner, NOTICE_KILL, ENDING_KILLED);
}

/* A job's sub-module goes with it, unheard. */
static void kill_child(const Job *parent)
{
    FOR_EACH_JOB (job) {
        if (job->state != JOB_FREE && job->parent == parent) {
            job->parent = 0;
            job->line = NO_LINE;
            kill_job(job);
        }
    }
}

void job_ended(int owner, Ending ending, int value)
{
    Job *job = find_job(owner);
    if (job) {
        kill_child(job);
        retire(job, ending, value);
    }
    start_waiting_jobs();
}
