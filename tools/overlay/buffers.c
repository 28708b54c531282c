/* Reads a table of buffers into a chart, and writes it out again with offsets. */
#include "tools/overlay/buffers.h"

#include "emu/base/compare.h"
#include "emu/base/csv.h"
#include "emu/base/text.h"
#include "tools/overlay/scratch.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>

#define LIMIT_TIME (INT64_MAX / 2 - 1)

/* Times that span no more than this are taken for the columns of a chart like Earnest's, whose
 * method counts columns. Otherwise a column runs from one time that the file names to the next. */
#define LONGEST_IN_UNITS 100

enum {
    ID,
    LOWER,
    UPPER,
    SIZE,
    ALIGNMENT,
    HINT,
    GAPS,
    OFFSET,
    COLUMNS
};

static const CsvColumn columns[COLUMNS] = {
    [ID] = {{"id", "buffer", "buffer_id"}, true},
    [LOWER] = {{"lower", "start", "begin"}, true},
    [UPPER] = {{"upper", "end"}, true},
    [SIZE] = {{"size"}, true},
    [ALIGNMENT] = {{"alignment"}, false},
    [HINT] = {{"hint"}, false},
    [GAPS] = {{"gaps"}, false},
    [OFFSET] = {{"offset"}, false},
};

/* From `lower` to `upper` the buffer holds only its words from `low` to `high`: perhaps none. */
typedef struct {
    int64_t lower, upper;
    int64_t low, high;
} Gap;

typedef struct {
    const char *id;
    int64_t lower, upper, size, alignment, hint, offset;
    guint first_gap, end_gap;
} Buffer;

struct Buffers {
    CsvTable *table;
    Buffer *rows;
    int count;
    GArray *gaps;
    GStringChunk *names; /* the ids, made fit for a terminal */
    Chart *chart;
};

/* ---- Reading rows ---- */

/* 1 if the file has the heading "end", whose times are inclusive. */
static int64_t inclusive_end(const Buffers *buffers)
{
    return strcmp(csv_heading(buffers->table, UPPER), "end") == 0;
}

/* Takes a number from the front of *text, after the sign `before` unless that is NUL. */
static bool take_number(const char **text, char before, int64_t *number)
{
    if (before != '\0' && **text != before)
        return false;
    const char *start = *text + (before != '\0');
    char *end = NULL;
    errno = 0;
    *number = g_ascii_strtoll(start, &end, 10);
    *text = end;
    return end > start && errno == 0 && *number >= -LIMIT_TIME && *number <= LIMIT_TIME;
}

/* gap = lower "-" upper ["@" low ":" high] */
static const char *parse_gap(const char **text, const Buffer *buffer, int64_t inclusive, Gap *gap)
{
    *gap = (Gap){0};
    if (!take_number(text, '\0', &gap->lower) || !take_number(text, '-', &gap->upper) ||
        (**text == '@' &&
         (!take_number(text, '@', &gap->low) || !take_number(text, ':', &gap->high))) ||
        (**text != ' ' && **text != '\0'))
        return "write them like 7-8 or 9-10@1:17, with spaces between";
    gap->upper += inclusive;
    if (gap->lower > gap->upper || gap->lower < buffer->lower || gap->upper > buffer->upper)
        return "a gap must lie within the buffer's life";
    if (gap->low < 0 || gap->low > gap->high || gap->high > buffer->size)
        return "a window must lie within the buffer's size";
    return NULL;
}

static int compare_gaps(const void *left, const void *right)
{
    const Gap *a = left;
    const Gap *b = right;
    return a->lower != b->lower ? COMPARE(a->lower, b->lower) : COMPARE(a->upper, b->upper);
}

/* Gives the fault, or NULL. */
static const char *parse_gaps(Buffers *buffers, Buffer *buffer, const char *cell)
{
    g_autofree char *plain = text_plain_punctuation(cell);
    Gap gaps[BUFFERS_LIMIT_GAPS];
    guint count = 0;
    for (const char *text = plain; *text != '\0'; text += strspn(text, " ")) {
        if (count == BUFFERS_LIMIT_GAPS)
            return "a buffer may have at most 64";
        const char *fault = parse_gap(&text, buffer, inclusive_end(buffers), &gaps[count++]);
        if (fault != NULL)
            return fault;
    }
    qsort(gaps, count, sizeof *gaps, compare_gaps);
    for (guint i = 1; i < count; i++)
        if (gaps[i].lower < gaps[i - 1].upper)
            return "two of them overlap";
    buffer->first_gap = buffers->gaps->len;
    buffer->end_gap = g_array_append_vals(buffers->gaps, gaps, count)->len;
    return NULL;
}

static bool read_row(Buffers *buffers, const char *name, size_t row, GError **error)
{
    const CsvTable *table = buffers->table;
    Buffer *buffer = &buffers->rows[row];
    *buffer =
        (Buffer){.id = csv_cell(table, row, ID), .alignment = 1, .hint = -1, .offset = NO_ADDRESS};
    if (!csv_integer(table, row, LOWER, -LIMIT_TIME, LIMIT_TIME, &buffer->lower, error) ||
        !csv_integer(table, row, UPPER, -LIMIT_TIME, LIMIT_TIME, &buffer->upper, error) ||
        !csv_integer(table, row, SIZE, 0, CHART_LIMIT_WORDS, &buffer->size, error) ||
        !csv_optional_integer(table, row, ALIGNMENT, 1, CHART_LIMIT_WORDS, &buffer->alignment,
                              error) ||
        !csv_optional_integer(table, row, HINT, INT64_MIN, INT64_MAX, &buffer->hint, error) ||
        !csv_optional_integer(table, row, OFFSET, 0, CHART_LIMIT_WORDS, &buffer->offset, error))
        return false;
    buffer->upper += inclusive_end(buffers);
    if (buffer->upper < buffer->lower)
        return fail_input(error, "%s:%zu: the buffer's life ends before it begins", name,
                          csv_line(table, row));
    const char *fault = parse_gaps(buffers, buffer, csv_cell(table, row, GAPS));
    if (fault != NULL)
        return fail_input(error, "%s:%zu: gaps: %s", name, csv_line(table, row), fault);
    return true;
}

/* ---- The chart ---- */

static int compare_times(const void *left, const void *right)
{
    const int64_t a = *(const int64_t *)left;
    const int64_t b = *(const int64_t *)right;
    return COMPARE(a, b);
}

static Chart *chart_with_times(const Buffers *buffers)
{
    int64_t *times = g_new0(int64_t, 2 * ((size_t)buffers->count + buffers->gaps->len) + 1);
    size_t count = 0;
    for (int i = 0; i < buffers->count; i++) {
        times[count++] = buffers->rows[i].lower;
        times[count++] = buffers->rows[i].upper;
    }
    for (guint i = 0; i < buffers->gaps->len; i++) {
        times[count++] = g_array_index(buffers->gaps, Gap, i).lower;
        times[count++] = g_array_index(buffers->gaps, Gap, i).upper;
    }
    qsort(times, count, sizeof *times, compare_times);
    int last = 0;
    for (size_t i = 1; i < count; i++)
        if (times[i] != times[last])
            times[++last] = times[i];
    if (times[last] - times[0] <= LONGEST_IN_UNITS) {
        last = (int)(times[last] - times[0]);
        times = g_renew(int64_t, times, (size_t)last + 1);
        for (int i = 1; i <= last; i++)
            times[i] = times[0] + i;
    }
    Chart *chart = chart_new(last, buffers->count);
    chart->times = times;
    return chart;
}

static int column_at(const Chart *chart, int64_t time)
{
    const int64_t *found =
        bsearch(&time, chart->times, (size_t)chart->columns + 1, sizeof time, compare_times);
    return (int)(found - chart->times);
}

static const char *printable_name(Buffers *buffers, const char *id)
{
    g_autoptr(GString) name = g_string_new(NULL);
    for (; *id != '\0'; id = g_utf8_next_char(id)) {
        const gunichar character = g_utf8_get_char(id);
        g_string_append_unichar(name, g_unichar_isprint(character) ? character : '?');
    }
    return g_string_chunk_insert(buffers->names, name->str);
}

static void chart_buffer(Buffers *buffers, const Buffer *buffer)
{
    Chart *chart = buffers->chart;
    Entity *entity = chart_add(chart, printable_name(buffers, buffer->id), buffer->size);
    entity->alignment = buffer->alignment;
    entity->hand = buffer->offset;
    int column = column_at(chart, buffer->lower);
    for (guint i = buffer->first_gap; i < buffer->end_gap; i++) {
        const Gap *gap = &g_array_index(buffers->gaps, Gap, i);
        const Stay window = {column_at(chart, gap->lower), column_at(chart, gap->upper), gap->low,
                             gap->high};
        entity_add_stay(entity, (Stay){column, window.first, 0, buffer->size});
        entity_add_stay(entity, window);
        column = window.end;
    }
    entity_add_stay(entity, (Stay){column, column_at(chart, buffer->upper), 0, buffer->size});
}

/* The pairs of buffers whose lives overlap, which is what time and memory grow with. */
static int64_t overlapping_pairs(const Chart *chart)
{
    g_autofree int64_t *starts = scratch_new(int64_t, (size_t)chart->columns + 1);
    g_autofree int64_t *ends = scratch_new(int64_t, (size_t)chart->columns + 1);
    for (int i = 0; i < chart->count; i++) {
        starts[chart->entities[i].first] += chart->entities[i].stay_count > 0;
        ends[chart->entities[i].end] += chart->entities[i].stay_count > 0;
    }
    int64_t pairs = 0;
    int64_t live = 0;
    for (int column = 0; column < chart->columns; column++) {
        live -= ends[column];
        pairs += starts[column] * live + starts[column] * (starts[column] - 1) / 2;
        live += starts[column];
    }
    return pairs;
}

/* A spreadsheet's last row may be its totals, which would take as much room as all the rest. */
static bool ends_with_totals(const Buffers *buffers)
{
    int64_t others = 0;
    for (int i = 0; i < buffers->count - 1; i++)
        others += buffers->rows[i].size;
    return buffers->count > 2 && buffers->rows[buffers->count - 1].size == others &&
           g_regex_match_simple("^(grand )?(totals?|sum)$", buffers->rows[buffers->count - 1].id,
                                G_REGEX_CASELESS, 0);
}

static bool read_buffers(Buffers *buffers, const char *name, GError **error)
{
    const size_t count = csv_rows(buffers->table);
    if (count > CHART_LIMIT_ENTITIES)
        return fail_input(error, "%s:%zu: a table may have at most %d buffers", name,
                          csv_line(buffers->table, CHART_LIMIT_ENTITIES), CHART_LIMIT_ENTITIES);
    buffers->count = (int)count;
    buffers->rows = g_new0(Buffer, count + 1);
    for (size_t row = 0; row < count; row++)
        if (!read_row(buffers, name, row, error))
            return false;
    if (ends_with_totals(buffers))
        return fail_input(error, "%s:%zu: this is a row of totals; remove it, or rename the buffer",
                          name, csv_line(buffers->table, count - 1));

    buffers->chart = chart_with_times(buffers);
    for (size_t row = 0; row < count; row++)
        chart_buffer(buffers, &buffers->rows[row]);
    const int64_t pairs = overlapping_pairs(buffers->chart);
    if (pairs > CHART_LIMIT_PAIRS)
        return fail_input(error,
                          "%s: %" PRId64 " pairs of buffers overlap in time; the limit is %d", name,
                          pairs, CHART_LIMIT_PAIRS);
    return true;
}

Buffers *buffers_parse(const char *name, const char *text, GError **error)
{
    CsvTable *table = csv_parse(name, text, columns, COLUMNS, error);
    if (table == NULL)
        return NULL;
    Buffers *buffers = g_new0(Buffers, 1);
    buffers->table = table;
    buffers->gaps = g_array_new(FALSE, FALSE, sizeof(Gap));
    buffers->names = g_string_chunk_new(4096);
    if (read_buffers(buffers, name, error))
        return buffers;
    buffers_free(buffers);
    return NULL;
}

void buffers_free(Buffers *buffers)
{
    g_clear_pointer(&buffers->chart, chart_free);
    csv_free(buffers->table);
    g_array_unref(buffers->gaps);
    g_string_chunk_free(buffers->names);
    g_free(buffers->rows);
    g_free(buffers);
}

const Chart *buffers_chart(const Buffers *buffers)
{
    return buffers->chart;
}

/* ---- Writing ---- */

bool buffers_have_other_columns(const Buffers *buffers)
{
    return csv_has_other_columns(buffers->table);
}

static void write_gaps(const Buffers *buffers, const Buffer *buffer, GString *out)
{
    g_autoptr(GString) cell = g_string_new(NULL);
    for (guint i = buffer->first_gap; i < buffer->end_gap; i++) {
        const Gap *gap = &g_array_index(buffers->gaps, Gap, i);
        g_string_append_printf(cell, "%s%" PRId64 "-%" PRId64, cell->len > 0 ? " " : "", gap->lower,
                               gap->upper);
        if (gap->high > gap->low)
            g_string_append_printf(cell, "@%" PRId64 ":%" PRId64, gap->low, gap->high);
    }
    csv_put_text(out, cell->str);
}

void buffers_write(const Buffers *buffers, const int64_t addresses[], GString *out)
{
    bool used[COLUMNS] = {[GAPS] = buffers->gaps->len > 0};
    for (int i = 0; i < buffers->count; i++) {
        used[ALIGNMENT] |= buffers->rows[i].alignment != 1;
        used[HINT] |= buffers->rows[i].hint >= 0;
    }
    for (int column = 0; column < COLUMNS; column++)
        if (columns[column].required || used[column] || column == OFFSET)
            csv_put_text(out, columns[column].headings[0]);
    csv_end_row(out);

    for (int i = 0; i < buffers->count; i++) {
        const Buffer *buffer = &buffers->rows[i];
        csv_put_text(out, buffer->id);
        csv_put_integer(out, buffer->lower);
        csv_put_integer(out, buffer->upper);
        csv_put_integer(out, buffer->size);
        if (used[ALIGNMENT])
            csv_put_integer(out, buffer->alignment);
        if (used[HINT])
            csv_put_integer(out, buffer->hint);
        if (used[GAPS])
            write_gaps(buffers, buffer, out);
        csv_put_integer(out, addresses[i]);
        csv_end_row(out);
    }
}
