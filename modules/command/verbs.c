/* The commands that COMMAND obeys itself. Any other word is taken as the name of a module.
 *
 * A command answers a row at a time, because the operator's answers go through OPERATOR, to a
 * typewriter that is too slow to wait for. */
#include "modules/command/command.h"

/* Who may give a command. */
enum {
    STRANGER = 1,
    USER = 2,
    OPERATOR = 4
};

typedef struct {
    Name name;
    int who;
    int (*obey)(int row);
    const int *help;
} Verb;

int is_closing;

static int help(int row);

static int speaker(void)
{
    if (line_number == CONSOLE)
        return OPERATOR;
    return line->user ? USER : STRANGER;
}

static int login(int row)
{
    begin_login();
    return 0;
}

static int logout(int row)
{
    log_out();
    SAY("Goodbye.\n");
    line->state = HANGING_UP;
    send(LINE_HANG_UP);
    return 0;
}

static int echo(int row)
{
    say_rest();
    return 0;
}

/* Does something to each job that a word names, by its number or its name, as far as the speaker
 * may. A priority of 0 kills. */
static void change_jobs(const char *word, int priority)
{
    Name name;
    pack_name(word, &name);
    int found = 0;
    int allowed = 0;
    FOR_EACH_JOB (job) {
        if (job->state == JOB_FREE ||
            !(same_name(&job->name, &name) || job->number == number_in(word)))
            continue;
        found = 1;
        if (line_number != CONSOLE && USER_OF(job->start.owner) != line->user)
            continue;
        allowed = 1;
        if (priority)
            out(OUT_SET_PRIORITY, job->start.owner, priority, 0);
        else
            kill_job(job);
    }
    if (!found)
        SAY("There is no such job.\n");
    else if (!allowed)
        SAY("That job is not yours.\n");
    else if (line_number == CONSOLE)
        SAY("Done.\n");
}

static int kill(int row)
{
    change_jobs(take_word(), 0);
    return 0;
}

static int set_priority(int row)
{
    const char *word = take_word();
    const int priority = number_in(cursor);
    if (priority < 1 || priority > PRIORITY_LIMIT)
        SAY("A priority is from 1 to 99.\n");
    else
        change_jobs(word, priority);
    return 0;
}

/* The multiplexor ignores what is sent to a line with nobody on it. */
static int tell(int row)
{
    System now;
    read_system(&now);
    for (int number = 1; number <= LINE_COUNT && now.lines; number++) {
        select_line(number);
        if (is_closing) {
            SAY("\nDEMOCRAT is closing down.\n");
        } else {
            SAY("\nFrom the operator: ");
            say_rest();
        }
        send(is_closing ? LINE_HANG_UP : LINE_PRINT);
    }
    select_line(CONSOLE);
    return 0;
}

static int close_down(int row)
{
    is_closing = 1;
    FOR_EACH_JOB (job) {
        if (job->state != JOB_FREE) {
            job->line = NO_LINE;
            kill_job(job);
        }
    }
    return tell(row);
}

static const Verb verbs[] = {
    {{{'HELP' << 16}}, STRANGER | USER | OPERATOR, help, __packed("help              this list")},
    {{{'LOGIN' << 8}},
     STRANGER | USER,
     login,
     __packed("login NAME        a new name makes a new user")},
    {{{'LOGOUT'}},
     STRANGER | USER,
     logout,
     __packed("logout            end your jobs and hang up")},
    {{{'ECHO' << 16}}, USER, echo, __packed("echo TEXT")},
    {{{'WHO' << 24}}, USER | OPERATOR, list_users, __packed("who               the users")},
    {{{'PS' << 32}}, USER | OPERATOR, list_jobs, __packed("ps                the jobs")},
    {{{'CORE' << 16}},
     USER | OPERATOR,
     list_core,
     __packed("core              the modules in core")},
    {{{'RUN' << 24}},
     USER,
     run,
     __packed("run NAME [&]      & is for the background; Ctrl-C breaks in")},
    {{{'KILL' << 16}}, USER | OPERATOR, kill, __packed("kill JOB          by number or name")},
    {{{'PRIORI', 'TY' << 32}}, OPERATOR, set_priority, __packed("priority JOB N    from 1 to 99")},
    {{{'TELL' << 16}}, OPERATOR, tell, __packed("tell TEXT         to every line")},
    {{{'CLOSE' << 8}}, OPERATOR, close_down, __packed("close             end all jobs and stop")},
};

#define VERBS ((int)(sizeof verbs / sizeof verbs[0]))

static int help(int row)
{
    if (row < VERBS && (verbs[row].who & speaker())) {
        say(verbs[row].help);
        say_character('\n');
    } else if (row == VERBS && speaker() == USER) {
        SAY("ls                your files; ls system for the programs\n"
            "type NAME         OWNER:NAME/? is another's, and asks for its password\n"
            "copy FROM TO\nrm NAME\nedit NAME\n");
    }
    return row < VERBS;
}

/* Takes the first word if it is a verb that the speaker may use. */
static const Verb *take_verb(void)
{
    const char *word = take_word();
    Name name;
    pack_name(word, &name);
    for (const Verb *verb = verbs; verb < &verbs[VERBS]; verb++) {
        if (same_name(&verb->name, &name) && (verb->who & speaker()))
            return verb;
    }
    put_back(word);
    return 0;
}

int obey(int row)
{
    static const Verb *in_hand[2]; /* a user's listing may come between the operator's rows */
    const Verb **verb = &in_hand[line_number == CONSOLE];
    if (row == 0)
        *verb = take_verb();
    if (*verb)
        return (*verb)->obey(row);

    if (!*cursor)
        return 0;
    if (speaker() == USER)
        return run(row);
    if (speaker() == STRANGER)
        SAY("Log in first. Type: login NAME\n");
    else
        SAY("There is no such command. Try help.\n");
    return 0;
}
