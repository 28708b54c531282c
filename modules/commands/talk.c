#include "talk.h"

enum {
    SPEECH_WORDS = 100,
    TOP_BYTE = 40,
    MOST_DIGITS = 15,
};

static char speech[SPEECH_WORDS];
static int length;

void speak(void)
{
    if (length > 0)
        out(OUT_PRINT, (int)speech, length, 0);
    length = 0;
}

void say_character(int character)
{
    if (length == SPEECH_WORDS)
        speak();
    speech[length++] = (char)character;
}

void say_packed(const int *text)
{
    for (;; text++) {
        for (int shift = TOP_BYTE; shift >= 0; shift -= 8) {
            const unsigned character = (unsigned)*text >> shift & 0xFF;
            if (character == 0)
                return;
            say_character((int)character);
        }
    }
}

void say_number(int number, int width)
{
    char digits[MOST_DIGITS];
    char *next = digits;
    unsigned rest = (unsigned)number;
    do {
        *next++ = (char)('0' + rest % 10);
        width--;
    } while ((rest /= 10) != 0);
    for (; width > 0; width--)
        say_character(' ');
    while (next > digits)
        say_character(*--next);
}

void say_title(const char *title)
{
    for (; *title > ' ' && *title != '/'; title++)
        say_character(*title);
    SAY(": ");
}

int refused(int result, const char *title)
{
    if (result >= 0)
        return 0;
    say_title(title);
    for (const char *text = refusal_text(result); *text != 0; text++)
        say_character(*text);
    say_character('\n');
    speak();
    return 1;
}

const char *first_word(void)
{
    static char arguments[ARGUMENT_CHARACTERS + 1];
    out(OUT_ARGUMENTS, (int)arguments, sizeof arguments, 0);
    return arguments;
}

const char *next_word(const char *word)
{
    while (*word > ' ')
        word++;
    while (*word != 0 && *word <= ' ')
        word++;
    return word;
}

int usage(const int *form)
{
    SAY("Usage: ");
    say_packed(form);
    say_character('\n');
    speak();
    return 0;
}
