/* COMMAND: the service behind the terminals. It logs users in, obeys their commands, starts their
 * jobs and the background stream's, and performs the OUTs numbered in the 100s.
 *
 * It serves everybody, so it never waits for a person or for room in core. It does wait for FILER,
 * but never with a client in hand: two clients and their services might not fit in core together.
 */
#pragma once

#include "director/system.h"

#include <democrat/lines.h>

enum {
    /* A brief job, such as ls, counts against no limit but the table's. If INTERFACE has no task
     * for it, it waits for one. */
    LASTING_JOBS = TASKS - SERVICES,
    JOBS = LASTING_JOBS + 6,
    SPARE_FOR_CALLS = 2, /* entries that only sub-modules may have, in all and on each line */
    SPARE_FOR_BRIEF = -JOBS,

    TYPED_CHARACTERS = 255,
    CONSOLE = 0,  /* the line number of the operator, and of the background stream */
    NO_LINE = -1, /* of a job that is being killed, and that nobody is to hear from */
};

typedef enum {
    PROMPTING, /* for a command */
    SKIPPING,  /* the rest of a command that is too long */
    ASKING_PASSWORD,
    ASKING_NEW_PASSWORD,
    ASKING_AGAIN,
    HANGING_UP,
    RUNNING, /* a job in the foreground */
    TYPED,   /* and a line waits for it */
} LineState;

typedef struct {
    LineState state;
    int user; /* 0 until somebody logs in */
    Name name;
    int digest; /* of a new password, until it is typed again */
    int is_full;
} Line;

typedef enum {
    JOB_FREE,
    JOB_STARTING, /* INTERFACE has yet to find it an entry */
    JOB_RUNNING,
    JOB_CALLING,  /* it waits for a sub-module */
    JOB_RETURNED, /* and `result` is ready for it */
    JOB_FAULTY,   /* of the background stream: over, but the operator is yet to be told */
} JobState;

/* A sub-module is a job of its own, with a parent. */
typedef struct Job Job;
struct Job {
    JobState state;
    int number; /* as users know it; a sub-module has its parent's */
    int line;
    int in_foreground;
    int is_brief;
    int is_doomed;
    Job *parent;
    Ending ending;
    int result;
    Name name;
    Start start;
    int arguments[ARGUMENT_CHARACTERS / 6 + 1];
};

extern Line lines[LINE_COUNT + 1];
extern Job jobs[JOBS];

/* NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is a name to declare */
#define FOR_EACH_JOB(job) for (Job *job = jobs; job < &jobs[JOBS]; job++)

/* text.c: the line being read, and the text being put together for one terminal. */
extern char typed[TYPED_CHARACTERS + 1];
extern char *cursor; /* the next character of `typed` */
extern int line_number;
extern Line *line;
#define SAY(text) say(__packed(text))
void select_line(int number);
void say(const int *packed);
void say_character(int character);
void say_number(int number, int width);
void say_name(const Name *name, int width);
void say_rest(void);
int has_said(void);
void send(LineAction action);
void send_to_client(int address);
char *take_word(void);
void put_back(const char *word);
int number_in(const char *word);
int pack_name(const char *word, Name *name);
int same_name(const Name *one, const Name *other);
void pack(const char *text, int *packed);
void unpack(const int *packed, char *text, int limit);

/* terminal.c */
void attend_to_lines(void);
void prompt(void);
void log_out(void);

/* login.c */
void begin_login(void);
void take_password(void);

/* verbs.c: obeys a row of the command in `typed`, and gives 1 if there are more. */
int obey(int row);
extern int is_closing;

/* run.c: the verb, which is also obeyed when the first word is no verb. */
int run(int row);

/* listings.c: each says one row, and gives 1 if there are more. */
int list_users(int row);
int list_jobs(int row);
int list_core(int row);

/* jobs.c */
Job *find_job(int owner);
Job *new_job(int spare);
int launch(Job *job, int user, const char *path);
void start_waiting_jobs(void);
void job_ended(int owner, Ending ending, int value);
void kill_job(Job *job);
void wake_job(const Job *job);
void say_job(const Job *job);
void say_ending(Ending ending, int value);

/* requests.c: gives the reply, unless it has had to make that already. */
int serve_client(const Request *request);

/* stream.c: the background stream. */
void tend_stream(int notices);
void stream_job_ended(int is_right);
int say_stream_done(void);

/* console.c */
void call_operator(void);
int serve_console(const Call *call);
