#include "emu/base/text.h"

#include "emu/base/encoding.h"
#include "emu/base/file.h"

enum {
    DOS_END_OF_FILE = 0x1A,
    REPLACEMENT_CHARACTER = 0xFFFD,
};

/* A zero-width space, a word joiner or a byte-order mark. They come of pasting from a web page or
 * joining files, and no editor shows them. */
static bool is_invisible(const char *sign)
{
    if ((uint8_t)*sign < 0xE0)
        return false;
    const gunichar character = g_utf8_get_char(sign);
    return character == 0x200B || character == 0x2060 || character == 0xFEFF;
}

char *text_decode(const char *name, const void *data, size_t size, GError **error)
{
    char *text = encoding_to_utf8(name, size > 0 ? data : "", size, error);
    if (text == NULL)
        return NULL;

    size_t length = 0;
    for (const char *next = text; *next != '\0';) {
        if (is_invisible(next)) {
            next = g_utf8_next_char(next);
        } else if (*next == '\r') {
            next += next[1] == '\n' ? 2 : 1;
            text[length++] = '\n';
        } else {
            text[length++] = *next++;
        }
    }
    if (length > 0 && text[length - 1] == DOS_END_OF_FILE)
        length--;
    text = g_realloc(text, length + sizeof "\n");
    if (length > 0 && text[length - 1] != '\n')
        text[length++] = '\n';
    text[length] = '\0';
    return text;
}

char *text_read(const char *path, GError **error)
{
    g_autoptr(GBytes) bytes = file_read(path, TEXT_LIMIT_BYTES, error);
    if (bytes == NULL)
        return NULL;
    return text_decode(file_is_standard_stream(path) ? "standard input" : path,
                       g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), error);
}

gunichar text_plain_sign(gunichar sign)
{
    if (sign == 0x2212 || (sign >= 0x2010 && sign <= 0x2014))
        return '-';
    if (sign == 0x2018 || sign == 0x2019)
        return '\'';
    if (sign == 0x201C || sign == 0x201D)
        return '"';
    return g_unichar_type(sign) == G_UNICODE_SPACE_SEPARATOR ? ' ' : sign;
}

char *text_plain_punctuation(const char *text)
{
    GString *plain = g_string_new(NULL);
    for (; *text != '\0'; text = g_utf8_next_char(text))
        g_string_append_unichar(plain, text_plain_sign(g_utf8_get_char(text)));
    return g_string_free(plain, FALSE);
}

const char *text_c_operator(gunichar sign)
{
    static const struct {
        gunichar sign;
        const char *spelling;
    } operators[] = {{U'×', "*"}, {U'÷', "/"}, {U'≠', "!="}, {U'≤', "<="}, {U'≥', ">="}};
    for (size_t i = 0; i < G_N_ELEMENTS(operators); i++)
        if (operators[i].sign == sign)
            return operators[i].spelling;
    return text_plain_sign(sign) == '-' ? "-" : NULL;
}

char *text_for_terminal(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GString *safe = g_string_new(NULL);
    for (const char *next = valid; *next != '\0'; next = g_utf8_next_char(next)) {
        const gunichar sign = g_utf8_get_char(next);
        const bool commands = g_unichar_iscntrl(sign) && sign != '\n' && sign != '\t';
        g_string_append_unichar(safe, commands ? REPLACEMENT_CHARACTER : sign);
    }
    return g_string_free(safe, FALSE);
}

const char *text_find_line(const char *text, int number)
{
    for (int line = 1; text != NULL && line < number; line++) {
        text = strchr(text, '\n');
        text = text != NULL ? text + 1 : NULL;
    }
    return text;
}

void text_append_latin1(GString *text, const uint8_t *latin1, size_t size)
{
    for (size_t i = 0; i < size; i++)
        g_string_append_unichar(text, latin1[i]);
}
