/* CSV after RFC 4180, read leniently. csv.h has the rules. */
#include "emu/base/csv.h"

#include "emu/base/quantity.h"
#include "emu/base/text.h"

#include <inttypes.h>

#define DIGITS "0123456789"

enum {
    QUOTED_BYTES = 200,          /* of a header, in a message */
    SPREADSHEET_COLUMNS = 16384, /* all are saved, though empty, if a whole row was coloured */
};

struct CsvTable {
    char *name;
    const CsvColumn *columns;
    size_t count;
    char separator;
    size_t width;          /* the header's cells, up to the last that is not blank */
    size_t *places;        /* for each column, its cell in the header */
    const char **headings; /* for each column, the name that it goes by */
    GPtrArray *cells;      /* `count` for each row */
    GArray *lines;
    GStringChunk *strings;
};

typedef struct {
    const char *name;
    const char *next;
    size_t line;
    char separator;
} Scanner;

/* ---- Cells and rows ---- */

static bool looks_like_formula(const char *text)
{
    text += strspn(text, "' \t\n");
    if (*text == '-' && text[1] != '\0' && text[1 + strspn(text + 1, DIGITS ".")] == '\0')
        return false;
    /* Spreadsheets in East Asia obey the full-width signs too. */
    return *text != '\0' && g_utf8_strchr("=+-@＝＋－＠", -1, g_utf8_get_char(text)) != NULL;
}

static char *trimmed_cell(const char *start, const char *end)
{
    while (start < end && g_unichar_isspace(g_utf8_get_char(start)))
        start = g_utf8_next_char(start);
    while (start < end && g_unichar_isspace(g_utf8_get_char(g_utf8_prev_char(end))))
        end = g_utf8_prev_char(end);
    return g_strndup(start, (size_t)(end - start));
}

static bool scan_quoted(Scanner *scanner, GString *cell, GError **error)
{
    const size_t first_line = scanner->line;
    const char *next = scanner->next + 1;
    for (; *next != '"' || next[1] == '"'; next++) {
        if (*next == '\0')
            return fail_input(error, "%s:%zu: a quote is opened and never closed", scanner->name,
                              first_line);
        next += *next == '"';
        scanner->line += *next == '\n';
        g_string_append_c(cell, *next);
    }
    next += 1 + strspn(next + 1, " ");
    if (*next != scanner->separator && *next != '\n' && *next != '\0')
        return fail_input(error,
                          "%s:%zu: text follows a closing quote; write a quote in a cell twice",
                          scanner->name, scanner->line);
    scanner->next = next;
    return true;
}

static char *scan_cell(Scanner *scanner, GError **error)
{
    scanner->next += strspn(scanner->next, " ");
    if (*scanner->next == '"') {
        g_autoptr(GString) cell = g_string_new(NULL);
        return scan_quoted(scanner, cell, error) ? trimmed_cell(cell->str, cell->str + cell->len)
                                                 : NULL;
    }
    const char ends[] = {scanner->separator, '\n', '\0'};
    const char *start = scanner->next;
    scanner->next += strcspn(start, ends);
    return trimmed_cell(start, scanner->next);
}

static bool scan_row(Scanner *scanner, GPtrArray *row, GError **error)
{
    g_ptr_array_set_size(row, 0);
    for (size_t count = 1;; count++, scanner->next++) {
        g_autofree char *cell = scan_cell(scanner, error);
        if (cell == NULL)
            return false;
        if (row->len < CSV_LIMIT_COLUMNS)
            g_ptr_array_add(row, g_steal_pointer(&cell));
        else if (*cell != '\0' || count > SPREADSHEET_COLUMNS)
            return fail_input(error, "%s:%zu: a row may have at most %d cells", scanner->name,
                              scanner->line, CSV_LIMIT_COLUMNS);
        if (*scanner->next != scanner->separator)
            break;
    }
    scanner->next += *scanner->next == '\n';
    scanner->line++;
    return true;
}

static size_t filled_width(const GPtrArray *row)
{
    size_t width = row->len;
    while (width > 0 && *(const char *)row->pdata[width - 1] == '\0')
        width--;
    return width;
}

/* ---- The header ---- */

static const char *matching_heading(const CsvColumn *column, const char *cell)
{
    g_autofree char *plain = g_strdelimit(g_ascii_strdown(cell, -1), " -", '_');
    for (size_t i = 0; i < CSV_HEADINGS && column->headings[i] != NULL; i++)
        if (strcmp(plain, column->headings[i]) == 0)
            return column->headings[i];
    return NULL;
}

static void fail_no_column(const CsvTable *table, const GPtrArray *row, size_t line,
                           const char *heading, GError **error)
{
    g_autoptr(GString) cells = g_string_new(NULL);
    for (size_t place = 0; place < filled_width(row) && cells->len < QUOTED_BYTES; place++)
        g_string_append_printf(cells, "%s'%.*s'", place > 0 ? ", " : "", QUOTED_BYTES,
                               (const char *)row->pdata[place]);
    fail_input(error, "%s:%zu: the header has no column '%s' among %s", table->name, line, heading,
               cells->str);
}

/* Takes the row for the header, and gives the number of wanted columns that it names. */
static size_t match_header(CsvTable *table, const GPtrArray *row, size_t line, GError **error)
{
    size_t matches = 0;
    g_autoptr(GError) fault = NULL;
    for (size_t column = 0; column < table->count; column++) {
        table->headings[column] = NULL;
        for (size_t place = 0; place < row->len; place++) {
            const char *heading = matching_heading(&table->columns[column], row->pdata[place]);
            if (heading == NULL)
                continue;
            if (table->headings[column] != NULL && fault == NULL)
                fail_input(&fault, "%s:%zu: the columns '%s' and '%s' mean the same; keep one",
                           table->name, line, table->headings[column], heading);
            table->headings[column] = heading;
            table->places[column] = place;
        }
        matches += table->headings[column] != NULL;
        if (table->headings[column] == NULL && table->columns[column].required && fault == NULL)
            fail_no_column(table, row, line, table->columns[column].headings[0], &fault);
    }
    table->width = filled_width(row);
    if (fault != NULL)
        g_propagate_error(error, g_steal_pointer(&fault));
    return matches;
}

static bool fail_no_header(const CsvTable *table, bool has_more, GError **error)
{
    g_autoptr(GString) names = g_string_new(NULL);
    for (size_t column = 0; column < table->count; column++)
        if (table->columns[column].required)
            g_string_append_printf(names, "%s%s", names->len > 0 ? "," : "",
                                   table->columns[column].headings[0]);
    if (has_more)
        return fail_input(error,
                          "%s:1: there is no header row within %d lines of the top; it should name "
                          "the columns %s",
                          table->name, CSV_LIMIT_TITLE_LINES, names->str);
    return fail_input(error, "%s:1: there is no header row; it should name the columns %s",
                      table->name, names->str);
}

/* The header is the first line that names every required column, whichever separator that takes.
 * If there is none, the fault of the nearest miss is reported. */
static bool find_header(CsvTable *table, Scanner *scanner, GError **error)
{
    g_autoptr(GPtrArray) row = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GError) nearest = NULL;
    size_t most_matches = 0;
    for (; *scanner->next != '\0' && scanner->line <= CSV_LIMIT_TITLE_LINES + 1; scanner->line++) {
        for (const char *separator = ",;\t|"; *separator != '\0'; separator++) {
            Scanner trial = *scanner;
            trial.separator = *separator;
            g_autoptr(GError) fault = NULL;
            const bool is_whole = scan_row(&trial, row, &fault);
            const size_t matches =
                match_header(table, row, scanner->line, is_whole ? &fault : NULL);
            if (matches > 0 && fault == NULL) {
                *scanner = trial;
                return true;
            }
            if (matches > most_matches) {
                most_matches = matches;
                g_clear_error(&nearest);
                nearest = g_steal_pointer(&fault);
            }
        }
        scanner->next += strcspn(scanner->next, "\n");
        scanner->next += *scanner->next == '\n';
    }
    if (nearest == NULL)
        return fail_no_header(table, *scanner->next != '\0', error);
    g_propagate_error(error, g_steal_pointer(&nearest));
    return false;
}

/* ---- The table ---- */

/* Files that were joined end to end have the header again in the middle. */
static bool repeats_header(const CsvTable *table, const GPtrArray *row)
{
    for (size_t column = 0; column < table->count; column++)
        if (table->headings[column] != NULL &&
            g_ascii_strcasecmp(row->pdata[table->places[column]], table->headings[column]) != 0)
            return false;
    return true;
}

/* A whole row is data, whatever it starts with. */
static bool is_comment(const CsvTable *table, const GPtrArray *row)
{
    const size_t width = filled_width(row);
    return width < table->width && g_str_has_prefix(row->pdata[0], "#") &&
           (width == 1 || (row->len < table->width && g_str_has_prefix(row->pdata[0], "# ")));
}

static bool add_row(CsvTable *table, const GPtrArray *row, size_t line, GError **error)
{
    const size_t width = filled_width(row);
    if (width == 0 || is_comment(table, row))
        return true;
    if (width > table->width || row->len < table->width)
        return fail_input(error, "%s:%zu: the header has %zu cells, but this row has %u",
                          table->name, line, table->width, row->len);
    if (repeats_header(table, row))
        return true;
    if (table->lines->len == CSV_LIMIT_ROWS)
        return fail_input(error, "%s:%zu: a table may have at most %d rows", table->name, line,
                          CSV_LIMIT_ROWS);

    g_array_append_val(table->lines, line);
    for (size_t column = 0; column < table->count; column++) {
        const char *cell = table->headings[column] != NULL ? row->pdata[table->places[column]] : "";
        cell += *cell == '\'' && looks_like_formula(cell);
        g_ptr_array_add(table->cells, g_string_chunk_insert(table->strings, cell));
    }
    return true;
}

static bool read_rows(CsvTable *table, const char *text, GError **error)
{
    Scanner scanner = {.name = table->name, .next = text, .line = 1};
    if (!find_header(table, &scanner, error))
        return false;
    table->separator = scanner.separator;

    g_autoptr(GPtrArray) row = g_ptr_array_new_with_free_func(g_free);
    while (*scanner.next != '\0') {
        const size_t line = scanner.line;
        if (!scan_row(&scanner, row, error) || !add_row(table, row, line, error))
            return false;
    }
    return true;
}

CsvTable *csv_parse(const char *name, const char *text, const CsvColumn columns[], size_t count,
                    GError **error)
{
    CsvTable *table = g_new(CsvTable, 1);
    *table = (CsvTable){
        .name = g_strdup(name),
        .columns = columns,
        .count = count,
        .places = g_new0(size_t, count),
        .headings = g_new0(const char *, count),
        .cells = g_ptr_array_new(),
        .lines = g_array_new(FALSE, FALSE, sizeof(size_t)),
        .strings = g_string_chunk_new(4096),
    };
    if (read_rows(table, text, error))
        return table;
    csv_free(table);
    return NULL;
}

void csv_free(CsvTable *table)
{
    g_free(table->name);
    g_free(table->places);
    g_free(table->headings);
    g_ptr_array_unref(table->cells);
    g_array_unref(table->lines);
    g_string_chunk_free(table->strings);
    g_free(table);
}

size_t csv_rows(const CsvTable *table)
{
    return table->lines->len;
}

size_t csv_line(const CsvTable *table, size_t row)
{
    return g_array_index(table->lines, size_t, row);
}

const char *csv_heading(const CsvTable *table, size_t column)
{
    return table->headings[column];
}

bool csv_has_other_columns(const CsvTable *table)
{
    size_t known = 0;
    for (size_t column = 0; column < table->count; column++)
        known += table->headings[column] != NULL;
    return table->width > known;
}

const char *csv_cell(const CsvTable *table, size_t row, size_t column)
{
    return table->cells->pdata[row * table->count + column];
}

/* ---- Numbers ---- */

/* Takes the marks out of "1,048,576". One point or comma before three digits might be a decimal
 * sign instead, and is left, except for a comma where commas part the cells. */
static void drop_thousands_marks(char *digits, char separator)
{
    const size_t leading = strspn(digits, DIGITS);
    const char mark = digits[leading];
    if (leading < 1 || leading > 3 || *digits == '0' || mark == '\0' || !strchr(",. '", mark))
        return;
    size_t groups = 0;
    const char *rest = digits + leading;
    for (; *rest == mark && strspn(rest + 1, DIGITS) == 3; rest += 4)
        groups++;
    if (groups == 1 && *rest == '\0' && (mark == '.' || (mark == ',' && separator != ',')))
        return;
    for (char *next = digits + leading; groups > 0; groups--, next += 3)
        memmove(next, next + 1, strlen(next));
}

static bool parse_integer(char *text, char separator, int64_t least, int64_t most, int64_t *number,
                          GError **error)
{
    if (*text == '\0')
        return fail_input(error, "the cell is empty");
    text += *text == '+';
    char *digits = text + (*text == '-');
    drop_thousands_marks(digits, separator);

    if (strpbrk(digits, "eE") != NULL &&
        g_regex_match_simple("^\\d+([.,]\\d+)?[eE][+-]?\\d+$", digits, G_REGEX_RAW, 0))
        return fail_input(
            error, "'%s' may have been rounded by a spreadsheet; write all its digits", text);
    char *point = digits + strspn(digits, DIGITS);
    if (point > digits && (*point == '.' || *point == ',')) {
        const size_t decimals = strlen(point + 1);
        if (decimals == 3 && point - digits <= 3 && strspn(point + 1, DIGITS) == 3)
            return fail_input(error, "'%s' may be thousands or a fraction; write only its digits",
                              text);
        if (strspn(point + 1, "0") == decimals)
            *point = '\0';
    }
    return parse_number(text, least, most, number, error);
}

bool csv_integer(const CsvTable *table, size_t row, size_t column, int64_t least, int64_t most,
                 int64_t *number, GError **error)
{
    g_autofree char *text = text_plain_punctuation(csv_cell(table, row, column));
    if (parse_integer(text, table->separator, least, most, number, error))
        return true;
    const char *heading = table->headings[column];
    g_prefix_error(error, "%s:%zu: %s: ", table->name, csv_line(table, row),
                   heading != NULL ? heading : table->columns[column].headings[0]);
    return false;
}

bool csv_optional_integer(const CsvTable *table, size_t row, size_t column, int64_t least,
                          int64_t most, int64_t *number, GError **error)
{
    return *csv_cell(table, row, column) == '\0' ||
           csv_integer(table, row, column, least, most, number, error);
}

/* ---- Writing ---- */

void csv_put_text(GString *out, const char *any_text)
{
    g_autofree char *harmless = text_for_terminal(any_text);
    const char *text = harmless;
    const bool quoted = strpbrk(text, ",;\t\n\"") != NULL;
    if (quoted)
        g_string_append_c(out, '"');
    if (looks_like_formula(text))
        g_string_append_c(out, '\'');
    for (; *text != '\0'; text++) {
        if (*text == '"')
            g_string_append_c(out, '"');
        g_string_append_c(out, *text);
    }
    g_string_append(out, quoted ? "\"," : ",");
}

void csv_put_integer(GString *out, int64_t number)
{
    g_string_append_printf(out, "%" PRId64 ",", number);
}

void csv_put_real(GString *out, double number, int decimals)
{
    g_string_append_printf(out, "%.*f,", decimals, number);
}

void csv_end_row(GString *out)
{
    if (out->len > 0 && out->str[out->len - 1] == ',')
        g_string_truncate(out, out->len - 1);
    g_string_append_c(out, '\n');
}
