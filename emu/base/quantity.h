/* Numbers and durations, as users write them and as we show them. */
#pragma once

#include "emu/base/error.h"

#include <stdint.h>

#define MICROSECONDS_PER_SECOND INT64_C(1000000)

/* A whole number from `least` to `most`: decimal, or octal after #. */
bool parse_number(const char *text, int64_t least, int64_t most, int64_t *number, GError **error);

/* "90s", "1.5h", "2m30s", with the units us, ms, s, m, h and d; also "2 hours". */
bool parse_duration(const char *text, int64_t *microseconds, GError **error);

/* A short string that is returned by value: printf("%s", show_count(n).text). */
typedef struct {
    char text[32];
} Shown;

/* "12,345" */
Shown show_count(int64_t count);

/* "s", unless the count is 1. */
const char *plural_s(int64_t count);

/* "250 us", "12.5 ms", "3.20 s", "4m 05s", "8h 00m 00s" */
Shown show_duration(int64_t microseconds);
