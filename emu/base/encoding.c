#include "emu/base/encoding.h"

enum {
    SAMPLE_BYTES = 4096,
    BYTE_ORDER_MARK = 0xFEFF,
    REPLACEMENT_CHARACTER = 0xFFFD,
    SHORTEST_FOREIGN_WORD = 4,
};

typedef struct {
    const char *start;
    size_t size;
    const char *meaning;
} Signature;

#define BYTES(literal) literal, sizeof(literal) - 1

static const char *signed_as(const Signature signatures[], const char *bytes, size_t size)
{
    for (const Signature *each = signatures; each->start != NULL; each++)
        if (size >= each->size && memcmp(bytes, each->start, each->size) == 0)
            return each->meaning;
    return NULL;
}

const char *encoding_other_kind(const char *bytes, size_t size)
{
    static const Signature kinds[] = {
        {BYTES("KDF9 disc image\n\0"), "a disc image"},
        {BYTES("KDF9SNAP"), "a snapshot"},
        {BYTES("KDF9OBJ"), "an object file"},
        {BYTES("PK\3\4"), "a spreadsheet, a document or a zip archive"},
        {BYTES("\xD0\xCF\x11\xE0"), "a spreadsheet or a document"},
        {BYTES("{\\rtf"), "a document in Rich Text Format"},
        {BYTES("%PDF-"), "a PDF document"},
        {BYTES("\x1F\x8B"), "a gzip archive"},
        {NULL, 0, NULL},
    };
    return signed_as(kinds, bytes, size);
}

/* ---- Whole files ---- */

/* The name of the UTF-16 or UTF-32 that the bytes are in, or NULL. With no mark to go by, the high
 * halves of ordinary characters show as NULs in every other place. */
static const char *wide_encoding(const char *bytes, size_t size)
{
    static const Signature marks[] = {
        {BYTES("\xFF\xFE\0\0"), "UTF-32LE"},
        {BYTES("\0\0\xFE\xFF"), "UTF-32BE"},
        {BYTES("\xFF\xFE"), "UTF-16LE"},
        {BYTES("\xFE\xFF"), "UTF-16BE"},
        {NULL, 0, NULL},
    };
    const char *marked = signed_as(marks, bytes, size);
    if (marked != NULL || size < 2)
        return marked;

    const size_t sample = MIN(size, SAMPLE_BYTES);
    size_t nuls[2] = {0, 0};
    for (size_t i = 0; i < sample; i++)
        nuls[i % 2] += bytes[i] == 0;
    if (nuls[1] > sample / 4 && nuls[0] < nuls[1] / 8 + 1)
        return "UTF-16LE";
    if (nuls[0] > sample / 4 && nuls[1] < nuls[0] / 8 + 1)
        return "UTF-16BE";
    return NULL;
}

static size_t line_of(const char *text, const char *place)
{
    size_t line = 1;
    for (; text < place; text++)
        line += *text == '\n' || (*text == '\r' && text[1] != '\n');
    return line;
}

/* The character beyond ASCII that starts here in UTF-8, or 0. */
static gunichar utf8_sequence_at(const char *at, const char *end)
{
    if (at >= end || (uint8_t)*at < 0x80)
        return 0;
    const gunichar character = g_utf8_get_char_validated(at, end - at);
    return g_unichar_validate(character) ? character : 0;
}

/* In Windows-1252 an accented letter and a closing quote (groß“) pass for one character of UTF-8.
 * So the evidence is a Latin letter or a sign, or two characters together. */
static bool has_utf8(const char *bytes, size_t size)
{
    const char *end = bytes + size;
    for (const char *at = bytes; at < end; at++) {
        const gunichar character = utf8_sequence_at(at, end);
        if (character == 0)
            continue;
        const bool is_latin = character < 0x180;
        const bool is_sign = (character >= 0x2000 && character < 0x3000) || character >= 0xFE00;
        if (is_latin || is_sign || utf8_sequence_at(g_utf8_next_char(at), end) != 0)
            return true;
    }
    return false;
}

static bool is_accented_letter(char byte)
{
    return (uint8_t)byte >= 0xC0 && (uint8_t)byte != U'×' && (uint8_t)byte != U'÷';
}

/* Western languages scatter their accented letters among plain ones. Cyrillic, Greek and the rest
 * make whole words of the same bytes. Gives the first such word, if most of those letters are in
 * one. A row of one letter is a rule or a filler. */
static const char *first_foreign_word(const char *bytes, size_t size)
{
    const char *first = NULL;
    size_t in_words = 0, scattered = 0;
    for (size_t start = 0, end = 0; start < size; start = ++end) {
        size_t letters = 0;
        bool varied = false;
        for (; end < size && (uint8_t)bytes[end] >= 0x80; end++) {
            letters += is_accented_letter(bytes[end]);
            varied |= bytes[end] != bytes[start];
        }
        const size_t length = end - start;
        if (length >= SHORTEST_FOREIGN_WORD && 2 * letters >= length && varied) {
            in_words += letters;
            first = first != NULL ? first : bytes + start;
        } else {
            scattered += letters;
        }
    }
    return in_words > scattered ? first : NULL;
}

static void (*tell_doubt)(const char *message);

void encoding_on_doubt(void (*tell)(const char *message))
{
    tell_doubt = tell;
}

/* Windows-1252 agrees with Latin-1 on every printing character, so one conversion serves both. */
static char *from_code_page(const char *name, const char *bytes, size_t size, GError **error)
{
    gsize good = 0;
    char *text = g_convert(bytes, (gssize)size, "UTF-8", "WINDOWS-1252", &good, NULL, NULL);
    if (text == NULL) {
        fail_input(error, "%s:%zu: this is not UTF-8, Latin-1 or Windows-1252; save it as UTF-8",
                   name, line_of(bytes, bytes + good));
        return NULL;
    }
    const char *foreign = first_foreign_word(bytes, size);
    if (foreign != NULL && tell_doubt != NULL) {
        g_autofree char *doubt =
            g_strdup_printf("%s:%zu: warning: this is read as Windows-1252, but looks like another "
                            "code page; save it as UTF-8",
                            name, line_of(bytes, foreign));
        tell_doubt(doubt);
    }
    return text;
}

static char *from_wide(const char *name, const char *bytes, size_t size, const char *encoding,
                       GError **error)
{
    gsize length = 0;
    char *text = g_convert(bytes, (gssize)size, "UTF-8", encoding, NULL, &length, NULL);
    if (text == NULL || strlen(text) != length) {
        fail_input(error, "%s: this is not text in UTF-8 or %s; save it as UTF-8", name, encoding);
        g_clear_pointer(&text, g_free);
    }
    return text;
}

char *encoding_to_utf8(const char *name, const char *bytes, size_t size, GError **error)
{
    const char *kind = encoding_other_kind(bytes, size);
    if (kind != NULL) {
        fail_input(error, "%s: this is %s, not plain text", name, kind);
        return NULL;
    }
    const char *wide = wide_encoding(bytes, size);
    if (wide != NULL)
        return from_wide(name, bytes, size, wide, error);

    const char *bad = memchr(bytes, 0, size);
    if (bad != NULL) {
        fail_input(error, "%s:%zu: this is not text: it holds a NUL byte", name,
                   line_of(bytes, bad));
        return NULL;
    }
    if (g_utf8_validate_len(bytes, size, &bad))
        return g_strndup(bytes, size);
    if (has_utf8(bytes, size)) {
        fail_input(error, "%s:%zu: the file mixes UTF-8 with another encoding; save it as UTF-8",
                   name, line_of(bytes, bad));
        return NULL;
    }
    return from_code_page(name, bytes, size, error);
}

/* ---- Streams ---- */

static void pass_held(EncodedStream *stream, GString *out)
{
    g_string_append_len(out, (const char *)stream->held, (gssize)stream->count);
    stream->count = 0;
}

static void take_utf16(EncodedStream *stream, GString *out)
{
    if (stream->count % 2 != 0)
        return;
    const size_t high = stream->form == STREAM_UTF16LE;
    gunichar2 units[2] = {0, 0};
    for (size_t i = 0; i < stream->count; i += 2)
        units[i / 2] = (gunichar2)(stream->held[i + high] << 8 | stream->held[i + 1 - high]);
    const bool is_half = stream->count == 2 && units[0] >= 0xD800 && units[0] < 0xDC00;
    if (is_half)
        return;
    g_autofree char *text = g_utf16_to_utf8(units, (glong)stream->count / 2, NULL, NULL, NULL);
    if (text == NULL)
        g_string_append_unichar(out, REPLACEMENT_CHARACTER);
    else if (units[0] != BYTE_ORDER_MARK)
        g_string_append(out, text);
    stream->count = 0;
}

/* A first byte of ASCII is itself in UTF-16LE too, so it need not wait for the second. */
static void take_start(EncodedStream *stream, GString *out)
{
    const uint8_t first = stream->held[0], last = stream->held[stream->count - 1];
    if (stream->count == 1 && first > 0 && first < 0x80) {
        stream->form = STREAM_AFTER_ASCII;
        pass_held(stream, out);
    } else if (stream->count == 2 && (first == 0 || (first == 0xFE && last == 0xFF))) {
        stream->form = STREAM_UTF16BE;
        take_utf16(stream, out);
    } else if (stream->count == 2 && (last == 0 || (first == 0xFF && last == 0xFE))) {
        stream->form = STREAM_UTF16LE;
        take_utf16(stream, out);
    } else if (stream->count > 1 && memcmp(stream->held, "\xEF\xBB\xBF", stream->count) != 0) {
        stream->form = STREAM_BYTES;
        pass_held(stream, out);
    } else if (stream->count == 3) {
        *stream = (EncodedStream){.form = STREAM_BYTES};
    }
}

void encoded_stream_take(EncodedStream *stream, char byte, GString *out)
{
    if (stream->form == STREAM_AFTER_ASCII) {
        stream->form = byte == 0 ? STREAM_UTF16LE : STREAM_BYTES;
        if (byte == 0)
            return;
    }
    stream->held[stream->count++] = (uint8_t)byte;
    if (stream->form == STREAM_NEW)
        take_start(stream, out);
    else if (stream->form == STREAM_BYTES)
        pass_held(stream, out);
    else
        take_utf16(stream, out);
}
