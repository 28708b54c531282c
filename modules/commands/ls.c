/* ls: the user's own files and the public ones. ls system: the system's programs. */
#include "talk.h"

enum {
    NAME_WIDTH = 2 * FILE_WORD_BYTES
};

static void say_name(const Listing *listing)
{
    const int name[] = {listing->name[0], listing->name[1], 0};
    say_packed(name);
}

static void say_details(const Listing *listing, Shelf shelf)
{
    int length = 0;
    for (int i = 0; i < 2; i++) {
        for (unsigned rest = listing->name[i]; rest != 0; rest <<= 8)
            length++;
    }
    say_number(listing->words, NAME_WIDTH - length + 8);
    say_packed(listing->words == 1 ? __packed(" word   ") : __packed(" words  "));
    say_packed(listing->is_program ? __packed("program") : __packed("text"));
    if (shelf == PUBLIC_FILES)
        SAY(", public");
    if (listing->has_password)
        SAY(", password");
}

/* Gives the number of files. */
static int list(Shelf shelf)
{
    Listing listing;
    int count = 0;
    for (int cursor = 0; (cursor = file_list(cursor, &listing, shelf)) >= 0; count++) {
        say_name(&listing);
        if (shelf != SYSTEM_PROGRAMS)
            say_details(&listing, shelf);
        say_character('\n');
    }
    speak();
    return count;
}

/* In either case, and perhaps cut short. */
static int says_system(const char *word)
{
    for (const char *whole = "system"; *word != 0; word++, whole++) {
        if ((*word | ('a' - 'A')) != *whole)
            return 0;
    }
    return 1;
}

int main(void)
{
    const char *word = first_word();
    if (*word != 0 && says_system(word)) {
        list(SYSTEM_PROGRAMS);
    } else if (*word != 0) {
        USAGE("ls, or ls system");
    } else {
        const int own = list(OWN_FILES);
        if (own + list(PUBLIC_FILES) == 0)
            SAY("You have no files.\n");
        speak();
    }
    return 0;
}
