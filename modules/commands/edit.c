/* edit NAME: a line editor in the manner of ed.
 *
 * The text stays on the disc, so a file of any length takes the same core. Each change copies the
 * text from one scratch file to the next, and a change that cannot be finished changes nothing. */
#include "talk.h"

enum {
    TYPED_WORDS = 128
};

/* What a pass through the text does with a line. */
typedef enum {
    SKIP,
    KEEP,
    SHOW,
    SUBSTITUTE
} Treatment;

static const char *title;
static int text;       /* a handle; negative while a new file is still empty */
static int lines;      /* in the text */
static int is_scratch; /* the text has not been kept under any title */
static int is_unsaved;

static Stream in, next;
static int lines_out;

static char typed[TYPED_WORDS];
static char *cursor;
static int first, last; /* the lines that the command names */

static const char *pattern, *replacement;
static int substitutions;

/* Passes through the text */

static void put(int byte)
{
    stream_put(&next, byte);
    if (byte == '\n')
        lines_out++;
}

static void put_text(const char *bytes)
{
    while (*bytes != 0)
        put(*bytes++);
}

static int starts_pattern(const char *bytes, int count)
{
    for (int i = 0; i < count; i++) {
        if (bytes[i] != pattern[i])
            return 0;
    }
    return 1;
}

/* Holds bytes back for as long as they might be the pattern, which never has a line's end in it. */
static void put_substituting(int byte)
{
    static char held[TYPED_WORDS];
    static int count;
    held[count++] = (char)byte;
    while (!starts_pattern(held, count)) {
        put(held[0]);
        count--;
        for (int i = 0; i < count; i++)
            held[i] = held[i + 1];
    }
    if (pattern[count] == 0) {
        put_text(replacement);
        substitutions++;
        count = 0;
    }
}

static void pass_line(Treatment treatment)
{
    int byte;
    do {
        byte = stream_get(&in);
        if (byte < 0)
            byte = '\n';
        if (treatment == KEEP)
            put(byte);
        else if (treatment == SHOW)
            say_character(byte);
        else if (treatment == SUBSTITUTE)
            put_substituting(byte);
    } while (byte != '\n');
}

static void pass_lines(int count, Treatment treatment)
{
    for (; count > 0; count--)
        pass_line(treatment);
}

static int read_typed(void)
{
    speak();
    return out(OUT_READ_LINE, (int)typed, sizeof typed, 0) >= 0;
}

/* A long line comes in pieces, of which only the first can be the closing full stop. */
static void take_new_lines(void)
{
    int before = lines_out - 1;
    while (read_typed() && !(lines_out > before && typed[0] == '.' && typed[1] == '\n')) {
        before = lines_out;
        put_text(typed);
    }
}

static int new_scratch(void)
{
    const unsigned words = text < 0 ? 0 : file_length(text);
    return file_scratch((int)(words / FILE_SECTOR_WORDS) + 1);
}

/* Gives the lines from `first` to `last` a treatment, and may have new lines typed after them. */
static int change(Treatment treatment, int with_new_lines)
{
    /* Lines that are typed ahead must be taken as text, even if there is nowhere to put them. */
    const int handle = stream_start(&next, new_scratch());
    stream_start(&in, text);
    lines_out = 0;
    pass_lines(first - 1, KEEP);
    pass_lines(last - first + 1, treatment);
    if (with_new_lines)
        take_new_lines();
    pass_lines(lines - last, KEEP);

    if (refused(handle < 0 ? handle : stream_finish(&next), title)) {
        SAY("The text is as it was.\n");
        file_close(handle);
        return 0;
    }
    file_close(text);
    text = handle;
    lines = lines_out;
    is_scratch = 1;
    return 1;
}

/* The commands */

static void say_size(const char *name)
{
    say_title(name);
    say_number(lines, 0);
    say_packed(lines == 1 ? __packed(" line\n") : __packed(" lines\n"));
}

static void show(void)
{
    stream_start(&in, text);
    pass_lines(first - 1, SKIP);
    for (int line = first; line <= last; line++) {
        say_number(line, 4);
        SAY("  ");
        pass_line(SHOW);
    }
}

/* Ends the field at the cursor, and gives where it starts. */
static const char *take_field(char delimiter)
{
    const char *field = cursor;
    while (*cursor != 0 && *cursor != delimiter)
        cursor++;
    if (*cursor != 0)
        *cursor++ = 0;
    return field;
}

static void substitute(void)
{
    const char delimiter = *cursor;
    cursor += delimiter != 0;
    pattern = take_field(delimiter);
    replacement = take_field(delimiter);
    substitutions = 0;
    if (*pattern == 0) {
        USAGE("s/OLD/NEW/");
    } else if (change(SUBSTITUTE, 0)) {
        is_unsaved |= substitutions > 0;
        say_number(substitutions, 0);
        SAY(" changed\n");
    }
}

static int save(const char *name)
{
    first = 1;
    last = 0;
    if (!name || (!is_scratch && !change(KEEP, 0)) || refused(file_keep(text, name), name))
        return 0;
    is_scratch = is_unsaved = 0;
    say_size(name);
    return 1;
}

/* Gives `otherwise` if there is no number at the cursor. */
static int take_number(int otherwise)
{
    if (*cursor == '$') {
        cursor++;
        return lines;
    }
    const char *start = cursor;
    int number = 0;
    for (; *cursor >= '0' && *cursor <= '9'; cursor++)
        number = number > lines ? number : number * 10 + (*cursor - '0');
    return cursor > start ? number : otherwise;
}

/* command: [line ["," line]] letter rest. With no line it is about the whole text. */
static int take_command(int *has_lines)
{
    const char *start = cursor;
    first = take_number(1);
    last = cursor > start ? first : lines;
    if (*cursor == ',') {
        cursor++;
        last = take_number(lines);
    }
    *has_lines = cursor > start;
    while (*cursor == ' ')
        cursor++;
    if (*cursor == 0)
        return *has_lines ? 'p' : 0;
    return *cursor++ | ('a' - 'A');
}

static void help(void)
{
    SAY("p            print, with line numbers\n"
        "a  i         append after, insert before; end the new lines with one full stop\n"
        "c  d         change, delete\n"
        "s/OLD/NEW/   substitute\n"
        "w [NAME]     write\n"
        "q  wq        quit; write and quit\n"
        "Lines go first, as in 3d, 2,5p or $c. With none, p and s take the whole text.\n");
}

static void obey_on_lines(int letter, int has_lines)
{
    const int adds = letter == 'a' || letter == 'i';
    if (letter == 'a')
        first = last + 1;
    if (letter == 'i')
        last = first - 1;

    if (first < 1 || last > lines || (first > last + adds && has_lines))
        SAY("There is no such line.\n");
    else if (letter == 'p')
        show();
    else if (letter == 's')
        substitute();
    else if (adds || has_lines)
        is_unsaved |= change(SKIP, letter != 'd');
    else
        SAY("Say which lines, as in 3d or 2,5c.\n");
}

/* Gives 0 when it is time to stop. */
static int obey(void)
{
    static int warned;
    const int was_warned = warned;
    warned = 0;
    int has_lines;
    const int letter = take_command(&has_lines);
    const int is_alone = *cursor == 0;

    if (letter == 'q' && is_alone) {
        warned = is_unsaved && !was_warned;
        if (warned)
            SAY("There are changes. Type w to write them, or q again to lose them.\n");
        return warned;
    }
    if (letter == 'w' && (*cursor | ('a' - 'A')) == 'q' && cursor[1] == 0)
        return !save(title);
    if (letter == 'w' && *cursor <= ' ')
        save(*next_word(cursor) != 0 ? with_passwords(next_word(cursor)) : title);
    else if (letter == 's' || (is_alone && (letter == 'p' || letter == 'a' || letter == 'i' ||
                                            letter == 'c' || letter == 'd')))
        obey_on_lines(letter, has_lines);
    else if (letter != 0)
        help();
    return 1;
}

/* Gives 0 at the end of the input. */
static int read_command(void)
{
    for (int is_whole = 1;; is_whole = 0) {
        if (is_whole)
            SAY("* ");
        if (!read_typed())
            return 0;
        for (cursor = typed; *cursor != 0 && *cursor != '\n';)
            cursor++;
        if (*cursor == '\n') {
            *(is_whole ? cursor : typed) = 0;
            if (!is_whole)
                SAY("That command is too long.\n");
            cursor = typed;
            return 1;
        }
    }
}

static int open_text(void)
{
    text = stream_start(&in, file_open(title));
    if (text == NOT_FOUND)
        return 0;
    int previous = '\n';
    int byte;
    for (; (byte = stream_get(&in)) > 0; previous = byte)
        lines += previous == '\n';
    return text < 0 ? text : byte == END_OF_INPUT ? 0 : byte;
}

int main(void)
{
    title = first_word();
    if (*title == 0 || *next_word(title) != 0)
        return USAGE("edit NAME");
    if (refused(open_text(), title))
        return 0;
    say_size(title);
    SAY("Type h for help.\n");
    while (read_command() && obey())
        ;
    speak();
    return 0;
}
