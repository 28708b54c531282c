/* Ending, numbers and sorting. */
#include "console.h"

#include <assert.h>
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

static unsigned chance = 1;

void (*__close_files)(void);

void exit(int result)
{
    if (__close_files != NULL)
        __close_files();
    fflush(stdout);
    __stop(result);
}

/* It keeps no half-written file. */
void abort(void)
{
    __close_files = NULL;
    exit(EXIT_FAILURE);
}

void __assertion_failed(const char *file, int line)
{
    printf("%s:%d: assertion failed\n", file, line);
    abort();
}

int abs(int n)
{
    return n < 0 ? -n : n;
}

long labs(long n)
{
    return abs((int)n);
}

int atoi(const char *text)
{
    while (isspace(*text))
        text++;
    const int sign = *text == '-' ? -1 : 1;
    if (*text == '-' || *text == '+')
        text++;
    int number = 0;
    while (isdigit(*text))
        number = 10 * number + sign * (*text++ - '0');
    return number;
}

long atol(const char *text)
{
    return atoi(text);
}

/* The top half of a 48-bit linear congruential generator, with the constants of POSIX's drand48. */
int rand(void)
{
    chance = chance * 0x5DEECE66DU + 11;
    return (int)(chance >> 24);
}

void srand(unsigned seed)
{
    chance = seed;
}

static void exchange(char *one, char *other, size_t size)
{
    for (; size != 0; size--) {
        const char held = *one;
        *one++ = *other;
        *other++ = held;
    }
}

/* Shell's method, which needs no stack. */
void qsort(void *array, size_t count, size_t size, int (*compare)(const void *, const void *))
{
    char *const first = array;
    const char *const end = first + count * size;
    size_t gap = 1;
    while (gap < count / 3)
        gap = 3 * gap + 1;
    for (; gap != 0; gap /= 3) {
        const ptrdiff_t step = (ptrdiff_t)gap * (ptrdiff_t)size;
        for (char *item = first + step; item < end; item += size)
            for (char *at = item; at - first >= step && compare(at - step, at) > 0; at -= step)
                exchange(at - step, at, size);
    }
}

void *bsearch(const void *key, const void *array, size_t count, size_t size,
              int (*compare)(const void *, const void *))
{
    for (size_t low = 0; low < count;) {
        const size_t middle = (low + count) / 2;
        char *item = (char *)array + middle * size;
        const int order = compare(key, item);
        if (order == 0)
            return item;
        if (order < 0)
            count = middle;
        else
            low = middle + 1;
    }
    return NULL;
}
