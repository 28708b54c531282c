/* Text tables. See table.h. */
#include "emu/base/table.h"

#include "emu/base/text.h"

enum {
    COLUMN_GAP = 2
};

struct Table {
    char *alignment;
    GPtrArray *rows; /* of GPtrArray, of strings */
    GArray *widths;  /* of int, in columns of a terminal */
};

Table *table_new(const char *alignment)
{
    Table *table = g_new(Table, 1);
    table->alignment = g_strdup(alignment);
    table->rows = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    table->widths = g_array_new(FALSE, TRUE, sizeof(int));
    return table;
}

void table_free(Table *table)
{
    g_free(table->alignment);
    g_ptr_array_unref(table->rows);
    g_array_unref(table->widths);
    g_free(table);
}

static int width_of(const char *text)
{
    int width = 0;
    for (; *text != '\0'; text = g_utf8_next_char(text)) {
        const gunichar character = g_utf8_get_char(text);
        width += g_unichar_iszerowidth(character) ? 0 : g_unichar_iswide(character) ? 2 : 1;
    }
    return width;
}

static void add_cell(Table *table, char *text)
{
    GPtrArray *row = g_ptr_array_index(table->rows, table->rows->len - 1);
    g_ptr_array_add(row, text);
    if (table->widths->len < row->len)
        g_array_set_size(table->widths, row->len);
    int *width = &g_array_index(table->widths, int, row->len - 1);
    *width = MAX(*width, width_of(text));
}

G_GNUC_PRINTF(2, 0) static void add_cells(Table *table, const char *format, va_list arguments)
{
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    for (const char *cell = text;; cell++) {
        const size_t length = strcspn(cell, "\t");
        g_autofree char *bytes = g_strndup(cell, length);
        add_cell(table, text_for_terminal(bytes));
        cell += length;
        if (*cell == '\0')
            return;
    }
}

void table_row(Table *table, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_ptr_array_add(table->rows, g_ptr_array_new_with_free_func(g_free));
    add_cells(table, format, arguments);
    va_end(arguments);
}

void table_cell(Table *table, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_cells(table, format, arguments);
    va_end(arguments);
}

static void write_row(const Table *table, const GPtrArray *row, GString *out)
{
    const size_t last_letter = strlen(table->alignment) - 1;
    const size_t start = out->len;
    for (guint column = 0; column < row->len; column++) {
        const char *cell = g_ptr_array_index(row, column);
        const int spare = g_array_index(table->widths, int, column) - width_of(cell);
        const int before = table->alignment[MIN(column, last_letter)] == 'r' ? spare : 0;
        g_string_append_printf(out, "%*s%s%*s", before, "", cell, spare - before + COLUMN_GAP, "");
    }
    while (out->len > start && out->str[out->len - 1] == ' ')
        g_string_truncate(out, out->len - 1);
    g_string_append_c(out, '\n');
}

static void write_rule(const Table *table, GString *out)
{
    for (guint column = 0; column < table->widths->len; column++) {
        g_autofree char *rule = g_strnfill((gsize)g_array_index(table->widths, int, column), '-');
        g_string_append_printf(out, "%*s%s", column == 0 ? 0 : COLUMN_GAP, "", rule);
    }
    g_string_append_c(out, '\n');
}

void table_write(const Table *table, GString *out)
{
    for (guint row = 0; row < table->rows->len; row++) {
        write_row(table, g_ptr_array_index(table->rows, row), out);
        if (row == 0)
            write_rule(table, out);
    }
}
