/* The one reader and writer of CSV.
 *
 * The reader takes text from text.h as spreadsheets and people save it: cells parted by commas,
 * semicolons, tabs or bars, quoted or not; a header in any letter case and order, with a title
 * above it; blank rows. The caller says which columns it wants, and others are ignored. What could
 * be read in two ways is refused, with the line and the cause.
 *
 * The writer marks a cell that a spreadsheet would take for a formula with an apostrophe, which the
 * reader takes off again. It shows a control character as U+FFFD. */
#pragma once

#include "emu/base/error.h"

#include <stdint.h>

enum {
    CSV_LIMIT_ROWS = 1000000,
    CSV_LIMIT_COLUMNS = 256,
    CSV_LIMIT_TITLE_LINES = 50,
    CSV_HEADINGS = 4,
};

typedef struct {
    /* The column's name, then its other names: lower case, with _ for a space. */
    const char *headings[CSV_HEADINGS];
    bool required;
} CsvColumn;

typedef struct CsvTable CsvTable;

/* `name` is for messages. From here on a column is an index into `columns`, which must outlive the
 * table, and rows count from 0 below the header. */
CsvTable *csv_parse(const char *name, const char *text, const CsvColumn columns[], size_t count,
                    GError **error);
void csv_free(CsvTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CsvTable, csv_free)

size_t csv_rows(const CsvTable *table);
size_t csv_line(const CsvTable *table, size_t row);

/* Which of the column's headings the file uses, or NULL if it lacks the column. */
const char *csv_heading(const CsvTable *table, size_t column);

/* Whether the file has columns besides those that were asked for. */
bool csv_has_other_columns(const CsvTable *table);

/* Without spaces round it. Empty if the file lacks the column. */
const char *csv_cell(const CsvTable *table, size_t row, size_t column);

/* A whole number, also as a spreadsheet shows one: "1024.0", "1,048,576". */
bool csv_integer(const CsvTable *table, size_t row, size_t column, int64_t least, int64_t most,
                 int64_t *number, GError **error);

/* Likewise, but an empty cell leaves the number as it was. */
bool csv_optional_integer(const CsvTable *table, size_t row, size_t column, int64_t least,
                          int64_t most, int64_t *number, GError **error);

/* Each cell is written with a comma after it, and the end of the row replaces the last comma. */
void csv_put_text(GString *out, const char *text);
void csv_put_integer(GString *out, int64_t number);
void csv_put_real(GString *out, double number, int decimals);
void csv_end_row(GString *out);
