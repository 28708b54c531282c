#include "emu/base/quantity.h"

#include <inttypes.h>
#include <math.h>

/* A century, which leaves simulated time far from overflow. */
#define LONGEST_DURATION_US 3.2e15

bool parse_number(const char *text, int64_t least, int64_t most, int64_t *number, GError **error)
{
    const bool octal = text[0] == '#';
    g_autoptr(GError) cause = NULL;
    gint64 value = 0;
    if (g_ascii_string_to_signed(text + octal, octal ? 8 : 10, least, most, &value, &cause)) {
        *number = value;
        return true;
    }
    if (cause->code == G_NUMBER_PARSER_ERROR_OUT_OF_BOUNDS)
        return fail_input(error, "%s is outside the range %" PRId64 " to %" PRId64, text, least,
                          most);
    return fail_input(error, "'%s' is not a whole number (decimal, or octal after #)", text);
}

/* Takes a unit off the front of *text. Gives its microseconds, or 0 if there is none. */
static double take_unit(const char **text)
{
    static const struct {
        const char *name;
        double microseconds;
    } units[] = {
        {"us", 1},      {"µs", 1},        {"ms", 1e3},      {"second", 1e6}, {"sec", 1e6},
        {"s", 1e6},     {"minute", 60e6}, {"min", 60e6},    {"m", 60e6},     {"hour", 3600e6},
        {"hr", 3600e6}, {"h", 3600e6},    {"day", 86400e6}, {"d", 86400e6},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(units); i++) {
        const size_t length = strlen(units[i].name);
        if (g_ascii_strncasecmp(*text, units[i].name, length) == 0) {
            const bool has_plural = length > 1 && units[i].name[length - 1] != 's';
            *text += length;
            *text += has_plural && g_ascii_tolower(**text) == 's';
            return units[i].microseconds;
        }
    }
    return 0;
}

bool parse_duration(const char *text, int64_t *microseconds, GError **error)
{
    double total = 0;
    const char *next = strcmp(text, "0") == 0 ? "0s" : text;
    do {
        const size_t digits = strspn(next, "0123456789.");
        char *end = NULL;
        const double amount = g_ascii_strtod(next, &end);
        const bool is_amount = digits > 0 && end == next + digits;
        next = end + strspn(end, " ");
        const double unit = take_unit(&next);
        if (!is_amount || unit == 0)
            return fail_input(error, "'%s' is not a duration such as 90s, 30m or 8h", text);
        total += amount * unit;
        next += strspn(next, " ");
    } while (*next != '\0');

    if (total > LONGEST_DURATION_US)
        return fail_input(error, "%s is longer than the limit of 100 years", text);
    *microseconds = llround(total);
    return true;
}

Shown show_count(int64_t count)
{
    char digits[24];
    const int length = g_snprintf(digits, sizeof digits, "%" PRId64, count);
    Shown shown = {{0}};
    size_t used = 0;
    for (int i = 0; i < length; i++) {
        if (i > 0 && digits[i - 1] != '-' && (length - i) % 3 == 0)
            shown.text[used++] = ',';
        shown.text[used++] = digits[i];
    }
    return shown;
}

const char *plural_s(int64_t count)
{
    return count == 1 ? "" : "s";
}

Shown show_duration(int64_t microseconds)
{
    /* What would be rounded up to 1000.0 ms or 60.00 s takes the next form instead. */
    const int64_t minute = 60 * MICROSECONDS_PER_SECOND;
    if (microseconds >= MICROSECONDS_PER_SECOND - 50)
        microseconds = MAX(microseconds, MICROSECONDS_PER_SECOND);
    if (microseconds >= minute - 5000)
        microseconds = MAX(microseconds, minute);

    const int64_t seconds = microseconds / MICROSECONDS_PER_SECOND;
    Shown shown;
    char *text = shown.text;
    const size_t size = sizeof shown.text;
    if (microseconds < 1000)
        g_snprintf(text, size, "%" PRId64 " us", microseconds);
    else if (seconds < 1)
        g_snprintf(text, size, "%.1f ms", (double)microseconds / 1e3);
    else if (seconds < 60)
        g_snprintf(text, size, "%.2f s", (double)microseconds / 1e6);
    else if (seconds < 3600)
        g_snprintf(text, size, "%dm %02ds", (int)(seconds / 60), (int)(seconds % 60));
    else
        g_snprintf(text, size, "%" PRId64 "h %02dm %02ds", seconds / 3600, (int)(seconds / 60 % 60),
                   (int)(seconds % 60));
    return shown;
}
