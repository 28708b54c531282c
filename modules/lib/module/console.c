/* A module's way to the world: DEMOCRAT's OUTs. */
#include "modules/lib/console.h"

#include <democrat/outs.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

void __send(const char *text, int length)
{
    out(OUT_PRINT, (int)text, length, 0);
}

void __receive(char *text, int size)
{
    if (out(OUT_READ_LINE, (int)text, size, 0) < 0)
        *text = '\0';
}

void __stop(int result)
{
    for (;;)
        out(OUT_END, result, 0, 0);
}

clock_t clock(void)
{
    return out(OUT_CLOCK, 0, 0, 0);
}

int system(const char *command)
{
    fflush(stdout);
    return out(OUT_CALL, (int)command, (int)strlen(command), 0);
}

void get_arguments(char *text, int size)
{
    if (out(OUT_ARGUMENTS, (int)text, size, 0) < 0)
        *text = '\0';
}
