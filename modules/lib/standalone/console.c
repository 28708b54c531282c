/* A stand-alone program's way to the world: the Flexowriter. */
#include "modules/lib/console.h"

#include <democrat/outs.h>
#include <stdlib.h>
#include <time.h>

enum {
    END_OF_TEXT = 4,   /* Ctrl-D */
    OUT_RUN_TIME = 3,  /* gives seconds to 23 integral places */
    SIXTY_FOURTH = 18, /* the place in that of 1/64 s, which is a whole number of microseconds */
};

/* In flexowriter.k3. */
void __type(const char *first, const char *last);
void __await_key(char *key);

/* Text is UTF-8, and the Flexowriter has only Latin-1. Anything else is typed as a question mark.
 */
void __send(const char *text, int length)
{
    static int lead;
    for (const char *end = text + length; text < end; text++) {
        const char *first = text;
        while (text < end && *text < 0x80)
            text++;
        if (text > first)
            __type(first, text - 1);
        if (text == end)
            break;
        const char glyph = lead <= 0xC3 ? (lead << 6 | (*text & 0x3F)) & 0xFF : '?';
        if (*text < 0xC0 && lead != 0)
            __type(&glyph, &glyph);
        lead = *text >= 0xC0 ? *text : 0;
    }
}

/* A key of Latin-1 may be two bytes of UTF-8, of which the second waits for room. */
void __receive(char *text, int size)
{
    static char trail;
    for (char key = ' '; size > 1 && key != '\n' && key != '\0'; size--) {
        if (trail != 0) {
            key = trail;
            trail = 0;
        } else {
            __await_key(&key);
            if (key == END_OF_TEXT) {
                key = '\0';
            } else if (key >= 0x80) {
                trail = 0x80 | (key & 0x3F);
                key = 0xC0 | key >> 6;
            }
        }
        *text++ = key;
    }
    *text = '\0';
}

clock_t clock(void)
{
    const int run_time = out(OUT_RUN_TIME, 0, 0, 0);
    const int fraction = run_time & ((1 << SIXTY_FOURTH) - 1);
    return (run_time >> SIXTY_FOURTH) * (CLOCKS_PER_SEC / 64) +
           (fraction * (CLOCKS_PER_SEC / 64) >> SIXTY_FOURTH);
}

FILE *fopen(const char *title, const char *mode)
{
    return NULL;
}

int fclose(FILE *stream)
{
    return fflush(stream);
}

int remove(const char *title)
{
    return -1;
}

int system(const char *command)
{
    return -1;
}

void get_arguments(char *text, int size)
{
    *text = '\0';
}
