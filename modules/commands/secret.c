/* Asking for files' passwords, so that they need not be typed in a command, where they show. */
#include "talk.h"

enum {
    TEXT_CHARACTERS = 123 /* a title, a space and the arguments */
};

static char whole[TEXT_CHARACTERS + 2]; /* the last but one is used only if the text is too long */
static char *end;

static void add(char character)
{
    if (end <= &whole[TEXT_CHARACTERS])
        *end++ = character;
}

/* The whole line is read however long it is, or the rest would be taken for a command. Gives 0 if
 * it is no password. */
static int add_password(void)
{
    int length = 0, has_space = 0;
    for (;;) {
        char piece[TEXT_CHARACTERS + 1];
        if (out(OUT_READ_SECRET, (int)piece, sizeof piece, 0) < 0)
            return 0;
        for (const char *next = piece; *next != 0; next++, length++) {
            if (*next == '\n')
                return length > 0 && !has_space;
            has_space |= *next <= ' ';
            add(*next);
        }
    }
}

static const char *give_up(const int *reason)
{
    say_packed(reason);
    speak();
    return 0;
}

const char *with_passwords(const char *text)
{
    end = whole;
    for (const char *next = text, *word = text; *next != 0; next++) {
        if (*next <= ' ')
            word = next + 1;
        if (next == word || next[-1] != '/' || next[0] != '?' || next[1] > ' ') {
            add(*next);
            continue;
        }
        SAY("Password for ");
        say_title(word);
        speak();
        if (!add_password())
            return give_up(__packed("A password is one word, typed in the foreground.\n"));
    }
    *end = 0;
    return end > &whole[TEXT_CHARACTERS] ? give_up(__packed("That is too long.\n")) : whole;
}
