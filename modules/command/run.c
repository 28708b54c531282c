/* run NAME ARGUMENTS [&]: a user asks for a program. */
#include "modules/command/command.h"

/* Takes a closing & off the line, and gives 1 if there was one. */
static int take_ampersand(void)
{
    char *end = cursor;
    while (*end)
        end++;
    while (end > cursor && end[-1] == ' ')
        end--;
    const int found = end > cursor && end[-1] == '&';
    for (end -= found; end > cursor && end[-1] == ' ';)
        end--;
    *end = 0;
    return found;
}

/* Whether some word of the line ends in "/?". */
static int lacks_password(void)
{
    for (const char *next = cursor; *next; next++) {
        if (next[0] == '/' && next[1] == '?' && next[2] <= ' ')
            return 1;
    }
    return 0;
}

/* The commands that wait for no typing, and so are soon over. */
static int is_brief(const char *path)
{
    static const int brief[] = {'LS' << 32, 'TYPE' << 16, 'COPY' << 16, 'RM' << 32, 0};
    Name name;
    pack_name(path, &name);
    const int *first_word = brief;
    while (*first_word && *first_word != name.packed[0])
        first_word++;
    return *first_word != 0;
}

static void say_refusal(Refusal refusal)
{
    if (refusal == TOO_BUSY)
        SAY("Too many jobs are running. Try again later.\n");
    else if (refusal == NOT_ALLOWED)
        SAY("That program is not yours, and needs its password: run OWNER:NAME/?\n");
    else if (refusal == BAD_ARGUMENT)
        SAY("A program needs a name, and takes up to 59 characters after it.\n");
    else
        SAY("There is no such command or program. Try help, or ls.\n");
}

/* UNLOCK is given the whole line. It asks for the passwords, and jumps to the program. */
int run(int row)
{
    const int in_background = take_ampersand();
    const char *path = lacks_password() ? "UNLOCK" : take_word();
    Job *job = new_job(!in_background && is_brief(path) ? SPARE_FOR_BRIEF : SPARE_FOR_CALLS);
    const int refusal = job ? launch(job, line->user, path) : TOO_BUSY;
    if (refusal) {
        say_refusal(refusal);
    } else if (in_background) {
        say_job(job);
        SAY("started\n");
    } else {
        job->in_foreground = 1;
        line->state = RUNNING;
    }
    return 0;
}
