#include "emu/host/pace.h"

#include <math.h>

enum {
    LONGEST_DELAY_MADE_UP_US = 200000
};

bool parse_speed(const char *text, double *speed, GError **error)
{
    if (g_ascii_strcasecmp(text, "max") == 0) {
        *speed = SPEED_MAX;
        return true;
    }
    if (g_ascii_strcasecmp(text, "real") == 0) {
        *speed = SPEED_REAL;
        return true;
    }
    if (!g_regex_match_simple("^([0-9]+\\.?[0-9]*|\\.[0-9]+)([xX]|×)?$", text, G_REGEX_RAW, 0))
        return fail_input(error, "'%s' is not a speed: give real, max or a factor like 20x", text);
    const double factor = g_ascii_strtod(text, NULL);
    if (factor < SPEED_SLOWEST || factor > SPEED_FASTEST) {
        return fail_input(error, "the speed '%s' is not between %.6fx and %.0fx", text,
                          SPEED_SLOWEST, SPEED_FASTEST);
    }
    *speed = factor;
    return true;
}

/* With no exponent, so that it can be typed in again. */
Shown show_speed(double speed)
{
    if (speed == SPEED_MAX || speed == SPEED_REAL)
        return speed == SPEED_MAX ? (Shown){"max"} : (Shown){"real"};
    Shown shown;
    char *end = shown.text + g_snprintf(shown.text, sizeof shown.text, "%.6f", speed);
    while (end[-1] == '0')
        end--;
    g_strlcpy(end[-1] == '.' ? end - 1 : end, "x", sizeof "x");
    return shown;
}

Pace pace_start(double speed, int64_t host_now, int64_t simulated_now)
{
    return (Pace){speed, host_now, simulated_now};
}

/* How far the host's clock is past the moment at which a simulated time was due. */
static double lateness(const Pace *pace, int64_t host_now, int64_t simulated)
{
    return (double)(host_now - pace->host_origin) -
           (double)(simulated - pace->simulated_origin) / pace->speed;
}

static int64_t saturated(double value)
{
    return value < 0x1p62 ? (int64_t)value : INT64_MAX;
}

int64_t pace_allowance(Pace *pace, int64_t host_now, int64_t simulated_now)
{
    if (pace->speed == SPEED_MAX)
        return INT64_MAX;
    if (lateness(pace, host_now, simulated_now) > LONGEST_DELAY_MADE_UP_US)
        *pace = pace_start(pace->speed, host_now, simulated_now);
    return saturated((double)pace->simulated_origin +
                     (double)(host_now - pace->host_origin) * pace->speed);
}

int64_t pace_wait(const Pace *pace, int64_t host_now, int64_t simulated)
{
    if (pace->speed == SPEED_MAX)
        return 0;
    return saturated(ceil(fmax(0, -lateness(pace, host_now, simulated))));
}
