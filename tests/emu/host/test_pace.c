#include "emu/host/pace.h"
#include "tests/support/test.h"

TEST(speeds_are_read)
{
    static const struct {
        const char *text;
        double speed;
    } cases[] = {{"real", 1}, {"MAX", SPEED_MAX}, {"20x", 20}, {"0.001x", 0.001}, {".5", 0.5}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        double speed = -1;
        ck_assert(parse_speed(cases[i].text, &speed, NULL));
        ck_assert_double_eq(speed, cases[i].speed);
    }
}

TEST(a_speed_is_shown_as_it_can_be_typed)
{
    ck_assert_str_eq(show_speed(SPEED_SLOWEST).text, "0.000001x");
    ck_assert_str_eq(show_speed(2.5).text, "2.5x");
    ck_assert_str_eq(show_speed(1e6).text, "1000000x");
}

TEST(what_is_not_a_speed_is_refused)
{
    static const char *const texts[] = {"",     "x",    "0x",  "-2x", "fast",
                                        "1e3x", "nanx", "2xx", "1,5x"};
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_autoptr(GError) error = NULL;
        double speed;
        ck_assert_msg(!parse_speed(texts[i], &speed, &error), "'%s' was taken", texts[i]);
        assert_contains(error->message, texts[i]);
    }
}

/* The machine overshoots its allowance by part of an order, and the host wakes at uneven times. */
TEST(the_pace_holds_at_every_speed)
{
    static const double speeds[] = {0.001, 0.03, 1, 20, 5000};
    for (size_t i = 0; i < G_N_ELEMENTS(speeds); i++) {
        int64_t host = 77, simulated = 0;
        Pace pace = pace_start(speeds[i], host, simulated);
        for (int turn = 0; turn < 500; turn++) {
            host += 8000 + turn % 7 * 3000;
            const int64_t allowed = pace_allowance(&pace, host, simulated);
            if (simulated < allowed)
                simulated = allowed + turn % 30;
        }
        ck_assert_double_eq_tol((double)simulated / (double)host / speeds[i], 1, 0.01);
    }
}

TEST(no_burst_follows_a_suspension)
{
    Pace pace = pace_start(10, 0, 0);
    ck_assert_int_eq(pace_allowance(&pace, 1000, 0), 10000);
    ck_assert_int_eq(pace_allowance(&pace, 60000000, 10000), 10000);
    ck_assert_int_eq(pace_allowance(&pace, 60001000, 10000), 20000);
    ck_assert_int_eq(pace_wait(&pace, 60001000, 50000), 3000);
}
