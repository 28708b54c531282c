#include "emu/base/quantity.h"
#include "tests/support/test.h"

static int64_t number(const char *text)
{
    int64_t value = 0;
    return parse_number(text, 0, 1000, &value, NULL) ? value : -1;
}

static int64_t duration(const char *text)
{
    int64_t value = 0;
    return parse_duration(text, &value, NULL) ? value : -1;
}

TEST(numbers_are_decimal_or_octal)
{
    ck_assert_int_eq(number("017"), 17);
    ck_assert_int_eq(number("#17"), 15);
    ck_assert_int_eq(number("#18"), -1);
    ck_assert_int_eq(number("1001"), -1);
    ck_assert_int_eq(number(""), -1);
}

TEST(durations_need_a_unit)
{
    ck_assert_int_eq(duration("90s"), 90000000);
    ck_assert_int_eq(duration("1.5ms"), 1500);
    ck_assert_int_eq(duration("1h30m"), 5400000000);
    ck_assert_int_eq(duration("1 hour 2 mins 3sec"), 3723000000);
    ck_assert_int_eq(duration("1mss"), -1);
    ck_assert_int_eq(duration("0"), 0);
    ck_assert_int_eq(duration("90"), -1);
    ck_assert_int_eq(duration("-1s"), -1);
    ck_assert_int_eq(duration("1e3s"), -1);
    ck_assert_int_eq(duration("99999999999d"), -1);
}

TEST(quantities_are_shown_for_reading)
{
    const Shown count = show_count(-123456);
    const Shown time = show_duration(3725000000);
    ck_assert_str_eq(count.text, "-123,456");
    ck_assert_str_eq(time.text, "1h 02m 05s");
}

TEST(a_duration_that_rounds_up_takes_the_next_unit)
{
    const Shown shown[] = {show_duration(999949), show_duration(999950), show_duration(59994999),
                           show_duration(59995000)};
    ck_assert_str_eq(shown[0].text, "999.9 ms");
    ck_assert_str_eq(shown[1].text, "1.00 s");
    ck_assert_str_eq(shown[2].text, "59.99 s");
    ck_assert_str_eq(shown[3].text, "1m 00s");
}
