#include "emu/base/table.h"
#include "tests/support/test.h"

TEST(columns_line_up_by_characters)
{
    g_autoptr(Table) table = table_new("lr");
    table_row(table, "Name\tWords\tGaps");
    table_row(table, "Zürich\t%d", 7);
    table_cell(table, "%d", 12345);
    table_row(table, "x\t\t");

    g_autoptr(GString) text = g_string_new(NULL);
    table_write(table, text);
    ck_assert_str_eq(text->str, "Name    Words   Gaps\n"
                                "------  -----  -----\n"
                                "Zürich      7  12345\n"
                                "x\n");
}

TEST(wide_characters_take_two_columns_and_controls_are_harmless)
{
    g_autoptr(Table) table = table_new("l");
    table_row(table, "表\ta");
    table_row(table, "\033\tb");

    g_autoptr(GString) text = g_string_new(NULL);
    table_write(table, text);
    ck_assert_str_eq(text->str, "表  a\n--  -\n\uFFFD   b\n");
}
