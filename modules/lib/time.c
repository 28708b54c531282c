/* The time in seconds. */
#include <time.h>

time_t time(time_t *copy)
{
    const time_t seconds = clock() / CLOCKS_PER_SEC;
    if (copy != NULL)
        *copy = seconds;
    return seconds;
}
