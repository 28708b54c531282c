/* Words and values as text. */
#include "emu/monitor/value.h"

#include "emu/core/floating.h"
#include "emu/devices/code.h"

#include <inttypes.h>
#include <math.h>

enum {
    MOST_WORDS_SHOWN = 400, /* of one value */
    MOST_DEPTH = 12,
    LEAST_REPEATS = 10,
};

typedef struct {
    GString *text;
    Target *target;
    Format format;
    int words_left;
    int depth;
} Writer;

bool format_named(const char *name, Format *format)
{
    static const char *const names[][3] = {
        [FORMAT_OCTAL] = {"o", "octal"},
        [FORMAT_DECIMAL] = {"d", "decimal"},
        [FORMAT_UNSIGNED] = {"u", "unsigned"},
        [FORMAT_HEXADECIMAL] = {"x", "hex"},
        [FORMAT_BINARY] = {"t", "binary"},
        [FORMAT_REAL] = {"f", "real", "r"},
        [FORMAT_CHARACTERS] = {"c", "characters", "chars"},
        [FORMAT_STRING] = {"s", "string"},
        [FORMAT_Q_STORE] = {"q", "qstore"},
        [FORMAT_ORDERS] = {"i", "orders", "m"},
    };
    for (Format each = FORMAT_OCTAL; each < G_N_ELEMENTS(names); each++) {
        for (size_t i = 0; i < G_N_ELEMENTS(names[0]) && names[each][i] != NULL; i++) {
            if (g_ascii_strcasecmp(name, names[each][i]) == 0) {
                *format = each;
                return true;
            }
        }
    }
    return false;
}

bool word_from_real(double real, Word *word)
{
    int exponent = 0;
    bool overflow = !isfinite(real);
    const double fraction = overflow ? 0 : frexp(real, &exponent);
    *word = float_round((int64_t)ldexp(fraction, 63), exponent + CHARACTERISTIC_BIAS, &overflow);
    return !overflow;
}

double word_to_real(Word word)
{
    const int exponent = float_characteristic(word) - CHARACTERISTIC_BIAS - MANTISSA_BITS;
    return ldexp((double)float_mantissa(word), exponent);
}

/* A code that prints nothing, such as Case Shift, is shown by its number. */
static void append_characters(GString *text, Word word)
{
    g_string_append_c(text, '"');
    for (unsigned i = 0; i < CHARACTERS_PER_WORD; i++) {
        const unsigned code = word_character(word, i);
        const uint8_t glyph = code_glyph(ALPHABET_NORMAL, code);
        if (glyph == '\n')
            g_string_append(text, "\\n");
        else if (g_unichar_isprint(glyph) && code != CODE_CASE_SHIFT && code != CODE_CASE_NORMAL)
            g_string_append_unichar(text, glyph);
        else
            g_string_append_printf(text, "\\%02o", code);
    }
    g_string_append_c(text, '"');
}

static void append_c_character(GString *text, Word word, char quote)
{
    if (word == '\n' || word == '\t')
        g_string_append(text, word == '\n' ? "\\n" : "\\t");
    else if (word == '\\' || word == (Word)quote)
        g_string_append_printf(text, "\\%c", (char)word);
    else if (word < 0x80 && g_ascii_isprint((char)word))
        g_string_append_c(text, (char)word);
    else
        g_string_append_printf(text, "\\%03" PRIo64, word);
}

void word_append(GString *text, Word word, Format format)
{
    const QStore q = q_from_word(word);
    switch (format) {
    case FORMAT_OCTAL:
        g_string_append_printf(text, "#%016" PRIo64, word);
        break;
    case FORMAT_UNSIGNED:
        g_string_append_printf(text, "%" PRIu64, word);
        break;
    case FORMAT_HEXADECIMAL:
        g_string_append_printf(text, "0x%" PRIx64, word);
        break;
    case FORMAT_BINARY:
        for (unsigned digit = 0; digit < WORD_BITS; digit++)
            g_string_append_c(text, (word & WORD_DIGIT(digit)) != 0 ? '1' : '0');
        break;
    case FORMAT_REAL:
        /* The 39 bits of the fraction are worth a little under 12 digits. */
        g_string_append_printf(text, "%.11g", word_to_real(word));
        break;
    case FORMAT_CHARACTERS:
        append_characters(text, word);
        break;
    case FORMAT_Q_STORE:
        g_string_append_printf(text, "Q %d/%d/%d", (int16_t)q.c, (int16_t)q.i, (int16_t)q.m);
        break;
    default:
        g_string_append_printf(text, "%" PRId64, word_to_signed(word));
    }
}

static void append_string(const Writer *writer, const Module *module, int64_t address, int most)
{
    const Word *word;
    int count = 0;
    g_string_append_c(writer->text, '"');
    while (count < MIN(most, MOST_WORDS_SHOWN) &&
           (word = target_word(writer->target, module, address + count, NULL)) != NULL &&
           *word != 0) {
        append_c_character(writer->text, *word, '"');
        count++;
    }
    g_string_append(writer->text, count == MOST_WORDS_SHOWN ? "\"..." : "\"");
}

void append_name_of_word(GString *text, const DebugInfo *debug, Word address)
{
    for (guint i = 0; i < debug->variables->len; i++) {
        const DebugVariable *variable = debug_variable(debug, i);
        const Type type = type_at(debug, variable->type);
        const int64_t offset = (int64_t)address - variable->place.number;
        if (variable->function != DEBUG_NONE || variable->place.kind != DEBUG_IN_CORE ||
            offset < 0 || offset >= type_words(type))
            continue;
        if (is_run_of_stores(debug, variable)) {
            const int letters = (int)strcspn(variable->name, "0");
            const char *routine = variable->name + letters + 1;
            g_string_append_printf(text, " <%.*s%d%s>", letters, variable->name, (int)offset,
                                   strcmp(routine, "P0") != 0 ? routine : "");
            return;
        }
        g_string_append_printf(text, " <%s", variable->name);
        int rest = (int)offset;
        if (type_kind(type) == DEBUG_ARRAY) {
            const int stride = type_words(type_target(debug, type));
            g_string_append_printf(text, "[%d]", rest / stride);
            rest %= stride;
        }
        g_string_append_printf(text, rest > 0 ? "+%d>" : ">", rest);
        return;
    }
}

static void append_pointer(const Writer *writer, const Value *value, Word word)
{
    const DebugInfo *debug = value->module.debug;
    const DebugTypeKind kind = type_kind(type_target(debug, value->type));
    word_append(writer->text, word, FORMAT_DECIMAL);
    if (word == 0 || word >= CORE_WORDS)
        return;
    if (kind == DEBUG_CHARACTER) {
        g_string_append_c(writer->text, ' ');
        append_string(writer, &value->module, (int64_t)word, INT_MAX);
    } else if (kind == DEBUG_FUNCTION || type_kind(value->type) == DEBUG_FUNCTION) {
        const DebugFunction *function =
            debug_function_at(debug, (int32_t)word * SYLLABLES_PER_WORD);
        if (function != NULL)
            g_string_append_printf(writer->text, " <%s>", function->name);
    } else {
        append_name_of_word(writer->text, debug, word);
    }
}

static void append_enumerator(GString *text, const Value *value, Word word)
{
    const DebugType *type = value->type.base;
    for (int32_t i = 0; i < type->member_count; i++) {
        const DebugMember *member = debug_member(value->module.debug, type->first_member + i);
        if (member->value == word_to_signed(word)) {
            g_string_append(text, member->name);
            return;
        }
    }
    word_append(text, word, FORMAT_DECIMAL);
}

static void append_scalar(const Writer *writer, const Value *value, Word word)
{
    GString *text = writer->text;
    const DebugTypeKind kind = type_kind(value->type);
    const bool is_letter = writer->format == FORMAT_CHARACTERS
                               ? !value->is_machine_word
                               : writer->format == FORMAT_NATURAL && kind == DEBUG_CHARACTER;
    if (is_letter && word <= UINT8_MAX) {
        g_string_append_printf(text, "%d '", (int)word);
        append_c_character(text, word, '\'');
        g_string_append_c(text, '\'');
    } else if (writer->format == FORMAT_STRING) {
        append_string(writer, &value->module, word_to_signed(word), INT_MAX);
    } else if (writer->format != FORMAT_NATURAL) {
        word_append(text, word, writer->format);
    } else if (value->is_real) {
        word_append(text, word, FORMAT_REAL);
    } else if (kind == DEBUG_POINTER || kind == DEBUG_FUNCTION) {
        append_pointer(writer, value, word);
    } else if (kind == DEBUG_ENUM) {
        append_enumerator(text, value, word);
    } else if (kind == DEBUG_BOOLEAN && word <= 1) {
        g_string_append(text, word != 0 ? "true" : "false");
    } else {
        word_append(text, word, kind == DEBUG_UNSIGNED ? FORMAT_UNSIGNED : FORMAT_DECIMAL);
        if (value->is_machine_word && writer->depth == 0)
            g_string_append_printf(text, " (#%016" PRIo64 ")", word);
        if (value->is_machine_word && value->kept == KEPT_IN_Q)
            word_append(g_string_append_c(text, ' '), word, FORMAT_Q_STORE);
    }
}

static bool append_value(Writer *writer, const Value *value, GError **error);

/* How many elements from this one on are the same as it, up to `most`. */
static int count_repeats(const Writer *writer, const Value *element, int most)
{
    const int64_t words = type_words(element->type);
    const Word *first = target_word(writer->target, &element->module, element->where, NULL);
    int count = 1;
    while (first != NULL && count < most &&
           target_word(writer->target, &element->module, element->where + (count + 1) * words - 1,
                       NULL) != NULL &&
           memcmp(first, first + count * words, (size_t)words * sizeof(Word)) == 0)
        count++;
    return count;
}

static bool append_elements(Writer *writer, const Value *array, GError **error)
{
    const Type type = type_target(array->module.debug, array->type);
    const int length = array->type.base->length;
    for (int i = 0; i < length; i++) {
        g_string_append(writer->text, i > 0 ? ", " : "");
        if (writer->words_left <= 0) {
            g_string_append(writer->text, "...");
            break;
        }
        const Value element =
            value_in_core(&array->module, type, array->where + (int64_t)i * type_words(type));
        if (!append_value(writer, &element, error))
            return false;
        const int repeats = count_repeats(writer, &element, length - i);
        if (repeats >= LEAST_REPEATS) {
            g_string_append_printf(writer->text, " <repeats %d times>", repeats);
            i += repeats - 1;
        }
    }
    return true;
}

static bool append_fields(Writer *writer, const Value *whole, GError **error)
{
    const DebugInfo *debug = whole->module.debug;
    const DebugType *type = whole->type.base;
    for (int32_t i = 0; i < type->member_count; i++) {
        const DebugMember *member = debug_member(debug, type->first_member + i);
        g_string_append_printf(writer->text, "%s%s%s", i > 0 ? ", " : "", member->name,
                               member->name[0] != '\0' ? " = " : "");
        const Value field = value_in_core(&whole->module, type_at(debug, member->type),
                                          whole->where + (int32_t)member->value);
        if (!append_value(writer, &field, error))
            return false;
    }
    return true;
}

static bool append_aggregate(Writer *writer, const Value *value, GError **error)
{
    const bool is_array = type_kind(value->type) == DEBUG_ARRAY;
    if (target_word(writer->target, &value->module, value->where, error) == NULL)
        return false;
    if (is_array &&
        (writer->format == FORMAT_STRING ||
         (writer->format == FORMAT_NATURAL &&
          type_kind(type_target(value->module.debug, value->type)) == DEBUG_CHARACTER))) {
        append_string(writer, &value->module, value->where, value->type.base->length);
        return true;
    }
    if (writer->depth == MOST_DEPTH || writer->words_left < -MOST_WORDS_SHOWN) {
        g_string_append(writer->text, "{...}");
        return true;
    }
    g_string_append_c(writer->text, '{');
    writer->depth++;
    const bool shown = (is_array ? append_elements : append_fields)(writer, value, error);
    writer->depth--;
    g_string_append_c(writer->text, '}');
    return shown;
}

static bool append_value(Writer *writer, const Value *value, GError **error)
{
    Word word;
    writer->words_left--;
    if (type_is_aggregate(value->type))
        return append_aggregate(writer, value, error);
    if (!value_read(writer->target, value, &word, error))
        return false;
    append_scalar(writer, value, word);
    return true;
}

bool value_append(GString *text, Target *target, const Value *value, Format format, GError **error)
{
    return append_value(&(Writer){text, target, format, MOST_WORDS_SHOWN, 0}, value, error);
}
