#include "emu/host/nvt.h"
#include "tests/support/test.h"

#define IAC  "\377"
#define DM   IAC "\362"
#define IP   IAC "\364"
#define AO   IAC "\365"
#define AYT  IAC "\366"
#define EC   IAC "\367"
#define WILL IAC "\373"
#define WONT IAC "\374"
#define DO   IAC "\375"
#define DONT IAC "\376"

#define TIMING_MARK "\006"
#define UNKNOWN     "\143"

static char keys[100];

static void take_keys(G_GNUC_UNUSED void *context, const char *more, size_t size)
{
    strncat(keys, more, size);
}

/* All that it would send, with '!' before an urgent byte and '0' for a NUL. */
static const char *drain(Nvt *nvt)
{
    static char sent[100];
    size_t size = 0;
    for (NvtOutput output; (output = nvt_output(nvt)).size > 0; nvt_sent(nvt, 1)) {
        if (output.urgent)
            sent[size++] = '!';
        sent[size++] = output.bytes[0];
        if (output.bytes[0] == '\0')
            sent[size - 1] = '0';
    }
    sent[size] = '\0';
    return sent;
}

static Nvt *called(void)
{
    keys[0] = '\0';
    Nvt *nvt = nvt_new(take_keys, NULL);
    ck_assert_str_eq(drain(nvt), WILL "\001" WILL "\003");
    return nvt;
}

static const char *answer(Nvt *nvt, const char *bytes, size_t size)
{
    ck_assert(nvt_receive(nvt, bytes, size));
    return drain(nvt);
}

#define ANSWER(nvt, bytes) answer(nvt, bytes, sizeof(bytes) - 1)

TEST(an_unknown_option_is_refused_once_but_a_timing_mark_every_time)
{
    Nvt *nvt = called();
    ck_assert_str_eq(ANSWER(nvt, DO UNKNOWN WILL UNKNOWN), WONT UNKNOWN DONT UNKNOWN);
    ck_assert_str_eq(ANSWER(nvt, DO UNKNOWN WILL UNKNOWN DONT UNKNOWN WONT UNKNOWN), "");
    ck_assert_str_eq(ANSWER(nvt, DO TIMING_MARK DO TIMING_MARK), WONT TIMING_MARK WONT TIMING_MARK);
    nvt_free(nvt);
}

TEST(binary_is_accepted_and_can_be_given_up_any_number_of_times)
{
    Nvt *nvt = called();
    for (int i = 0; i < 2; i++) {
        ck_assert_str_eq(ANSWER(nvt, DO "\0" WILL "\0" DO "\0"), WILL "0" DO "0");
        ck_assert_str_eq(ANSWER(nvt, DONT "\0" WONT "\0" DONT "\0"), WONT "0" DONT "0");
    }
    nvt_free(nvt);
}

TEST(a_synch_throws_away_keys_but_not_commands_as_far_as_its_mark)
{
    Nvt *nvt = called();
    ANSWER(nvt, "a" DM "b");
    nvt_begin_synch(nvt);
    ck_assert_str_eq(ANSWER(nvt, "lost" EC IP "lost\003lost" AYT DM "c" EC), "\r\n[yes]\r\n");
    ck_assert_str_eq(keys, "ab\003\003c\177");
    nvt_free(nvt);
}

TEST(abort_output_is_answered_with_a_synch_in_its_place_in_the_text)
{
    Nvt *nvt = called();
    nvt_print(nvt, "a\377\n", 3);
    ck_assert(nvt_receive(nvt, AO, 2));
    nvt_print(nvt, "\nb", 2);
    ck_assert_str_eq(drain(nvt), "a" IAC IAC "\r\n" IAC "!\362\r\nb");
    nvt_free(nvt);
}
