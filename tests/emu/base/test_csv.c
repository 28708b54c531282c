#include "emu/base/csv.h"
#include "tests/support/test.h"

enum {
    NAME,
    SIZE,
    NOTE,
    COLUMNS
};

static const CsvColumn columns[COLUMNS] = {
    [NAME] = {{"name", "module_name"}, true},
    [SIZE] = {{"size"}, true},
    [NOTE] = {{"note"}, false},
};

/* The table as "name=size name=size ", or the message that refuses it. */
static void assert_reads(const char *text, const char *wanted)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GString) read = g_string_new(NULL);
    g_autoptr(CsvTable) table = csv_parse("f", text, columns, COLUMNS, &error);
    int64_t size = 0;
    for (size_t row = 0; table != NULL && row < csv_rows(table) && error == NULL; row++)
        if (csv_integer(table, row, SIZE, -9, 9999999, &size, &error))
            g_string_append_printf(read, "%s=%d ", csv_cell(table, row, NAME), (int)size);
    if (error != NULL)
        assert_contains(error->message, wanted);
    else
        ck_assert_str_eq(read->str, wanted);
}

TEST(every_dialect_gives_the_same_table)
{
    const char *const dialects[] = {
        "name,size\na,1\nb,2\n",
        "Size;Module Name\n1;a\n2;b\n",
        "NAME\tother\tSIZE\na\t\t1\nb\tx,y\t2\n",
        "\"name\", \"size\"\n\"a\" , \"1\"\n b\u00A0, 2\n",
        "\"Sizes, by name\nsep=;\n\nname;size;;\na;1;;\n;;;\n\nb;2\n",
        "name,size\na,1\n# the rest\nname,size\nb,2",
        "sep=|\nname|size\na|1\nb|2\n",
        "name,size,note\na,1,\n# first, the rest\nb,2,\n",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(dialects); i++)
        assert_reads(dialects[i], "a=1 b=2 ");
}

TEST(numbers_are_read_as_spreadsheets_show_them)
{
    assert_reads("name,size\na,12.0\nb,\"1,024\"\nc,1 048 576\nd,−1\ne,+2\n",
                 "a=12 b=1024 c=1048576 d=-1 e=2 ");
    assert_reads("name;size\na;1.048.576\nb;7,00\nc;1.024,0\n", "a=1048576 b=7 c=1024 ");
}

TEST(what_is_ambiguous_or_broken_is_refused_with_its_line)
{
    assert_reads("name,size\na,1.000\n", "f:2: size: '1.000' may be thousands or a fraction");
    assert_reads("name;size\n\na;1,024\n", "f:3: size: '1,024' may be thousands or a fraction");
    assert_reads("name,size\n\"a\nb\",1\nc,1.5\n", "f:4: size: ");
    assert_reads("name,size\na,\n", "f:2: size: the cell is empty");
    assert_reads("name,size\na,1,024\n", "f:2: the header has 2 cells, but this row has 3");
    assert_reads("name,size\na\n", "f:2: the header has 2 cells, but this row has 1");
    assert_reads("name,size\n\"a,1\nb,2\n", "f:2: a quote is opened and never closed");
    assert_reads("name,size\n\"a\"b,1\n", "f:2: text follows a closing quote");
    assert_reads("title\nname,length\n",
                 "f:2: the header has no column 'size' among 'name', 'length'");
    assert_reads("name,size,module-name\n", "f:1: the columns 'name' and 'module_name' mean");
    assert_reads("name,size,note\n#1,2\n", "f:2: the header has 3 cells, but this row has 2");
    assert_reads("name,size,\"note\n", "f:1: a quote is opened and never closed");
    assert_reads("a,1\n", "f:1: there is no header row; it should name the columns name,size");
}

TEST(a_row_has_a_limit_of_width_which_empty_cells_may_pass)
{
    g_autofree char *commas = g_strnfill(CSV_LIMIT_COLUMNS, ',');
    g_autofree char *padded = g_strconcat("name,size", commas, "\na,1", commas, "\n", NULL);
    assert_reads(padded, "a=1 ");
    g_autofree char *wide_row = g_strconcat("name,size\n", commas, "x\n", NULL);
    assert_reads(wide_row, "f:2: a row may have at most 256 cells");
    g_autofree char *wide_header = g_strconcat("name,size", commas, "x\n", NULL);
    assert_reads(wide_header, "f:1: a row may have at most 256 cells");
}

TEST(a_title_has_a_limit_of_length)
{
    g_autofree char *title = g_strnfill(CSV_LIMIT_TITLE_LINES + 1, '\n');
    g_autofree char *text = g_strconcat(title, "name,size\na,1\n", NULL);
    assert_reads(text + 1, "a=1 ");
    assert_reads(text, "there is no header row within 50 lines of the top");
}

TEST(a_written_cell_commands_neither_a_terminal_nor_an_asian_spreadsheet)
{
    g_autoptr(GString) out = g_string_new(NULL);
    csv_put_text(out, "\033[2J");
    csv_put_text(out, "＝1");
    ck_assert_str_eq(out->str, "\uFFFD[2J,'＝1,");
}

TEST(written_cells_stay_text_and_read_back)
{
    const char *const names[] = {"=1+1", "'@a", "-4", "a,\"b\"", "-x"};
    g_autoptr(GString) out = g_string_new("name,size\n");
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        csv_put_text(out, names[i]);
        csv_put_integer(out, -1);
        csv_end_row(out);
    }
    ck_assert_str_eq(out->str, "name,size\n'=1+1,-1\n''@a,-1\n-4,-1\n\"a,\"\"b\"\"\",-1\n'-x,-1\n");
    assert_reads(out->str, "=1+1=-1 '@a=-1 -4=-1 a,\"b\"=-1 -x=-1 ");
}
