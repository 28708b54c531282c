/* The readers that all the others share: of text, of CSV, and of single values. */
#include "emu/base/csv.h"
#include "emu/base/quantity.h"
#include "emu/base/text.h"
#include "emu/host/pace.h"
#include "emu/host/session.h"
#include "tests/fuzz/target.h"
#include "tools/disc/files.h"
#include "tools/lab/sizes.h"

static void sow_encodings(Seeds *seeds)
{
    static const char utf16[] = "\xFF\xFEP\0\xD7\0\r\0\n\0\x3D\xD8\x00\xDE";
    sow_text(seeds, "\xEF\xBB\xBF“a” − b\r\n× ≠\rc\x1A");
    sow_text(seeds, "caf\xE9 \x93\xD7\xB1\x94\n");
    sow_bytes(seeds, g_bytes_new_static(utf16, sizeof utf16 - 1));
}

static void assert_reads_alike(const char *text, const char *line_end, const char *encoding)
{
    g_autoptr(GString) marked = g_string_append(g_string_new("\uFEFF"), text);
    g_string_replace(marked, "\n", line_end, 0);
    gsize size;
    g_autofree char *bytes = g_convert(marked->str, -1, encoding, "UTF-8", NULL, &size, NULL);
    g_autofree char *again = text_decode("again", bytes, size, NULL);
    g_assert_cmpstr(again, ==, text);
}

static bool decode(Input input, GError **error)
{
    g_autofree char *text = input_text(input, error);
    if (text == NULL)
        return false;
    g_assert(g_utf8_validate(text, -1, NULL) && strchr(text, '\r') == NULL);
    g_assert(*text == '\0' || g_str_has_suffix(text, "\n"));
    assert_reads_alike(text, "\r\n", "UTF-16LE");
    assert_reads_alike(text, "\r", input.size % 2 ? "UTF-16BE" : "UTF-8");
    g_free(text_plain_punctuation(text));

    g_autofree char *raw = g_strndup((const char *)input.bytes, input.size);
    g_autofree char *shown = text_for_terminal(raw);
    g_assert(g_utf8_validate(shown, -1, NULL) && strpbrk(shown, "\033\a\b\r") == NULL &&
             strstr(shown, "\xC2\x9B") == NULL);
    return true;
}

static void sow_values(Seeds *seeds)
{
    static const char *const values[] = {
        "-12", "#777",          "2m30.5s",       "1 µs",          "0.001x",    "real",
        "8,9", "uniform:1-999", "normal:11.5,4", "exponential:9", "ADA:NOTES",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(values); i++)
        sow_text(seeds, values[i]);
    sow_words(seeds, "us ms min h d max e nan inf 0x");
}

static bool is_number(const char *text)
{
    int64_t number;
    return parse_number(text, INT64_MIN, INT64_MAX, &number, NULL) && *show_count(number).text;
}

/* What is shown is rounded, by a second at most, and can be read again. */
static bool is_duration(const char *text)
{
    int64_t duration, again;
    if (!parse_duration(text, &duration, NULL))
        return false;
    const bool legible = parse_duration(show_duration(duration).text, &again, NULL);
    g_assert(duration >= 0 && legible && ABS(duration - again) <= MICROSECONDS_PER_SECOND);
    return true;
}

static bool is_speed(const char *text)
{
    double speed;
    if (!parse_speed(text, &speed, NULL))
        return false;
    g_assert(speed == SPEED_MAX || (speed >= SPEED_SLOWEST && speed <= SPEED_FASTEST));
    g_assert(parse_speed(show_speed(speed).text, &speed, NULL));
    return true;
}

static bool is_distribution(const char *text)
{
    enum {
        MOST = 1000
    };
    Sizes sizes;
    if (!sizes_parse(text, MOST, &sizes, NULL))
        return false;
    Random random = random_seeded(1, 0);
    const int size = sizes_draw(&sizes, &random, MOST);
    g_assert(size >= 1 && size <= MOST);
    return true;
}

/* These come from the command line, and so may be any bytes. */
static bool read_value(Input input, GError **error)
{
    g_autofree char *text = g_strndup((const char *)input.bytes, input.size);
    const int readings = is_number(text) + is_duration(text) + is_speed(text) +
                         is_distribution(text) + title_parse(text, NULL, &(Title){0}, NULL);
    return readings > 0 || fail_input(error, "it is no kind of value");
}

static void sow_csv(Seeds *seeds)
{
    sow_text(seeds, "name,count\na,1\n\"b, \"\"c\"\"\nd\",\"1,048,576\"\n'=e,2.0\n");
    sow_text(seeds, "sep=;\nA title\n\nCOUNT;Other;Full Name\r\n1e3;;x\r\n;;\r\n");
    sow_text(seeds, "name\tcount\n-a\t1 000\n");
}

static const CsvColumn columns[] = {{{"name", "full_name"}, true}, {{"count"}, false}};

/* What we write, we read as it was, but for control characters. */
static void copy_table(const CsvTable *table)
{
    g_autoptr(GString) out = g_string_new("name,count\n");
    for (size_t row = 0; row < csv_rows(table); row++) {
        int64_t count = 0;
        csv_integer(table, row, 1, INT64_MIN, INT64_MAX, &count, NULL);
        csv_put_text(out, csv_cell(table, row, 0));
        csv_put_integer(out, count);
        csv_end_row(out);
    }
    g_autoptr(GError) error = NULL;
    g_autoptr(CsvTable) copy = csv_parse("copy", out->str, columns, G_N_ELEMENTS(columns), &error);
    g_assert_no_error(error);
    g_assert_cmpuint(csv_rows(copy), ==, csv_rows(table));
    for (size_t row = 0; row < csv_rows(table); row++) {
        g_autofree char *harmless = text_for_terminal(csv_cell(table, row, 0));
        g_assert_cmpstr(csv_cell(copy, row, 0), ==, harmless);
    }
}

static bool read_csv(Input input, GError **error)
{
    g_autofree char *text = input_text(input, error);
    g_autoptr(CsvTable) table =
        text != NULL ? csv_parse("input", text, columns, G_N_ELEMENTS(columns), error) : NULL;
    if (table != NULL)
        copy_table(table);
    return table != NULL;
}

static void sow_sessions(Seeds *seeds)
{
    sow_resources(seeds, "disc-images/sessions/*");
}

static void draw_from(const Menu *menu, Random *random)
{
    char command[COMMAND_SIZE];
    g_assert(menu_is_sound(menu));
    for (int i = 0; i < menu->count; i++)
        menu_choose(menu, random, command);
}

static bool read_session(Input input, GError **error)
{
    g_autofree char *text = input_text(input, error);
    Session session;
    if (text == NULL || !session_parse(&session, "input", text, error))
        return false;
    Random random = random_seeded(input.size, 0);
    draw_from(&session.commands, &random);
    draw_from(&session.job_menu, &random);
    return true;
}

const FuzzTarget text_targets[] = {
    {"text", sow_encodings, decode, .longest = 100, .short_run = 200},
    {"value", sow_values, read_value, .longest = 100, .short_run = 300},
    {"csv", sow_csv, read_csv, .longest = 600, .short_run = 300},
    {"session", sow_sessions, read_session, .longest = 1500, .short_run = 100, "docs/sessions.md"},
    {0},
};
