/* The machine has no calendar. Both of these count simulated time from when it was started. */
#pragma once

#include <stddef.h>

typedef long time_t, clock_t;

#define CLOCKS_PER_SEC 1000000

clock_t clock(void);
time_t time(time_t *copy);
