#include "emu/base/encoding.h"
#include "emu/base/text.h"
#include "tests/support/test.h"

#define assert_decodes(bytes, wanted) check_decoding(bytes, sizeof(bytes) - 1, wanted)
#define assert_refused(bytes, cause)  check_refusal(bytes, sizeof(bytes) - 1, cause)

static void check_decoding(const char *bytes, size_t size, const char *wanted)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = text_decode("f", bytes, size, &error);
    assert_no_error(error);
    ck_assert_str_eq(text, wanted);
}

static void check_refusal(const char *bytes, size_t size, const char *cause)
{
    g_autoptr(GError) error = NULL;
    ck_assert_ptr_null(text_decode("f", bytes, size, &error));
    assert_contains(error->message, cause);
}

TEST(every_encoding_gives_utf8)
{
    assert_decodes("a×b\n", "a×b\n");
    assert_decodes("\357\273\277a×b\n", "a×b\n");
    assert_decodes("a\327b\n", "a×b\n");
    assert_decodes("\223q\224\n", "“q”\n");
    assert_decodes("\377\376a\0\327\0b\0\n\0", "a×b\n");
    assert_decodes("\376\377\0a\0\327\0b\0\n", "a×b\n");
    assert_decodes("a\0\327\0b\0\n\0", "a×b\n");
    assert_decodes("\0a\0\327\0b\0\n", "a×b\n");
    assert_decodes("\377\376\0\0\327\0\0\0", "×\n");
}

TEST(windows_1252_is_not_taken_for_utf8_by_chance)
{
    assert_decodes("\204gro\337\223", "„groß“\n");
    assert_decodes("\253\240caf\351\240\273", "«\u00A0café\u00A0»\n");
    assert_decodes("\327\261 \367", "×± ÷\n");
}

static char doubt[200];

static void keep_doubt(const char *message)
{
    g_strlcpy(doubt, message, sizeof doubt);
}

static const char *doubt_of(const char *text, const char *code_page)
{
    g_autofree char *bytes = g_convert(text, -1, code_page, "UTF-8", NULL, NULL, NULL);
    ck_assert_msg(bytes != NULL, "the host cannot write %s", code_page);
    doubt[0] = '\0';
    encoding_on_doubt(keep_doubt);
    g_free(text_decode("f", bytes, strlen(bytes), NULL));
    return doubt;
}

TEST(another_code_page_brings_a_warning)
{
    assert_contains(doubt_of("id\nтаблица 1\n", "CP1251"), "f:2: warning: this is read as");
    assert_contains(doubt_of("πίνακας", "CP1253"), "looks like another code page");
    assert_contains(doubt_of("内存表", "GBK"), "looks like another code page");
    const char *const western[] = {"hääyöaie", "þýðing á íslensku", "ØØØØØ", "×÷±º£",
                                   "informações"};
    for (size_t i = 0; i < G_N_ELEMENTS(western); i++)
        ck_assert_str_eq(doubt_of(western[i], "CP1252"), "");
}

TEST(what_no_editor_shows_is_dropped)
{
    assert_decodes("a\n\uFEFFb\u200Bc\u2060\n", "a\nbc\n");
}

#define assert_streams(bytes, wanted) check_stream(bytes, sizeof(bytes) - 1, wanted)

static void check_stream(const char *bytes, size_t size, const char *wanted)
{
    EncodedStream stream = {0};
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; i < size; i++)
        encoded_stream_take(&stream, bytes[i], text);
    ck_assert_str_eq(text->str, wanted);
}

TEST(a_stream_is_decoded_without_waiting_for_its_end)
{
    assert_streams("\n", "\n");
    assert_streams("é\327\n", "é\327\n");
    assert_streams("\357\273\277a≠", "a≠");
    assert_streams("\357a", "\357a");
    assert_streams("a\0\x60\x22\n\0", "a≠\n");
    assert_streams("\377\376a\0\x3D\xD8\x00\xDE", "a\U0001F600");
    assert_streams("\376\377\0a\x22\x60", "a≠");
    assert_streams("\0a\xDE\x00\0b", "a\uFFFDb");
}

TEST(every_line_ends_with_a_line_feed)
{
    assert_decodes("a\r\nb\rc\n\nd", "a\nb\nc\n\nd\n");
    assert_decodes("a\r\n\032", "a\n");
    assert_decodes("", "");
}

TEST(what_is_not_plain_text_is_refused)
{
    assert_refused("one line\ntwo\0 lines\n", "f:2: this is not text");
    assert_refused("é\n\351\n", "f:2: the file mixes UTF-8");
    assert_refused("\377\376a\0b", "not text in UTF-8 or UTF-16LE");
    assert_refused("a\nb\201\n", "f:2: this is not UTF-8, Latin-1 or Windows-1252");
    assert_refused("PK\3\4\24\0", "f: this is a spreadsheet, a document or a zip archive, not");
    assert_refused("{\\rtf1 a}", "f: this is a document in Rich Text Format, not plain text");
}

TEST(typographic_punctuation_becomes_ascii)
{
    g_autofree char *plain = text_plain_punctuation("−1\u00A0“a” ‘b’ é");
    ck_assert_str_eq(plain, "-1 \"a\" 'b' é");
}
