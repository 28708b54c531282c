/* The stored form of debug information.
 *
 * It is a list of tables. Each has a count of records, a count of fields to a record, and then the
 * fields. A field is a zigzag LEB128 number; a string is its length (-1 for none), then its bytes.
 * A later release may add tables, and numbers at the end of a record: a reader skips what it does
 * not know, and takes what is missing as zero. */
#include "emu/program/debug_info.h"

#include <stddef.h>

/* What a field holds, and so what reading must check. */
enum {
    NAME = 's',
    TEXT = 't', /* or NULL */
    WIDE = 'w',
    NUMBER = 'n',
    FILE_INDEX = 'F',
    KNOWN_FILE = 'K', /* unlike the other indexes, never DEBUG_NONE */
    FUNCTION_INDEX = 'U',
    TYPE_INDEX = 'T',
    TYPE_KIND = 'k',
    PLACE_KIND = 'p',
    MEMBER_COUNT = 'M', /* these two follow the index of the first */
    RANGE_COUNT = 'R',
};

enum {
    MOST_NUMBER = 1 << 28, /* so that sums of a few cannot overflow */
};

typedef struct {
    size_t offset;      /* of the array in a DebugInfo */
    const char *fields; /* in the order of the record's declaration */
} Table;

static const Table tables[] = {
    {offsetof(DebugInfo, files), "st"},
    {offsetof(DebugInfo, lines), "nKn"},
    {offsetof(DebugInfo, functions), "snnnFnT"},
    {offsetof(DebugInfo, labels), "sn"},
    {offsetof(DebugInfo, types), "ssknTnnM"},
    {offsetof(DebugInfo, members), "sTw"},
    {offsetof(DebugInfo, variables), "sTUnnnpnnR"},
    {offsetof(DebugInfo, ranges), "nn"},
    {offsetof(DebugInfo, rules), "nnpnn"},
};

static GArray *array_of(const DebugInfo *info, const Table *table)
{
    return *(GArray *const *)(const void *)((const char *)info + table->offset);
}

/* Steps *offset over the next field of a record, and gives the field's address. */
static void *next_field(GArray *array, guint record, char kind, size_t *offset)
{
    const bool is_string = kind == NAME || kind == TEXT;
    const size_t size = is_string ? sizeof(char *) : kind == WIDE ? 8 : 4;
    const size_t alignment = kind == WIDE ? _Alignof(int64_t) : size;
    const size_t start = (*offset + alignment - 1) / alignment * alignment;
    *offset = start + size;
    return array->data + (size_t)record * g_array_get_element_size(array) + start;
}

static void put_number(GString *out, int64_t number)
{
    uint64_t bits = number < 0 ? ~((uint64_t)number << 1) : (uint64_t)number << 1;
    for (; bits >= 0x80; bits >>= 7)
        g_string_append_c(out, (char)(bits | 0x80));
    g_string_append_c(out, (char)bits);
}

static void put_field(GString *out, char kind, const void *field)
{
    if (kind == NAME || kind == TEXT) {
        const char *text = *(const char *const *)field;
        put_number(out, text != NULL ? (int64_t)strlen(text) : -1);
        g_string_append(out, text != NULL ? text : "");
    } else {
        put_number(out, kind == WIDE ? *(const int64_t *)field : *(const int32_t *)field);
    }
}

GBytes *debug_info_to_bytes(const DebugInfo *info)
{
    GString *out = g_string_new(NULL);
    for (const Table *table = tables; table < tables + G_N_ELEMENTS(tables); table++) {
        GArray *array = array_of(info, table);
        put_number(out, array->len);
        put_number(out, (int64_t)strlen(table->fields));
        for (guint i = 0; i < array->len; i++) {
            size_t offset = 0;
            for (const char *kind = table->fields; *kind != '\0'; kind++)
                put_field(out, *kind, next_field(array, i, *kind, &offset));
        }
    }
    return g_string_free_to_bytes(out);
}

typedef struct {
    const uint8_t *next, *end;
    bool damaged;
} Reader;

static int64_t get_number(Reader *in, int64_t least, int64_t most)
{
    uint64_t bits = 0;
    for (unsigned shift = 0; shift < 64 && in->next < in->end; shift += 7) {
        const uint8_t byte = *in->next++;
        bits |= (uint64_t)(byte & 0x7F) << shift;
        if (byte >= 0x80)
            continue;
        const int64_t number = (int64_t)((bits & 1) != 0 ? ~(bits >> 1) : bits >> 1);
        if (number < least || number > most)
            break;
        return number;
    }
    in->damaged = true;
    return 0;
}

static void get_field(Reader *in, DebugInfo *info, char kind, void *field)
{
    if (kind == WIDE) {
        *(int64_t *)field = get_number(in, -(INT64_C(1) << 48), INT64_C(1) << 48);
    } else if (kind != NAME && kind != TEXT) {
        *(int32_t *)field = (int32_t)get_number(in, -MOST_NUMBER, MOST_NUMBER);
    } else {
        const int64_t length = get_number(in, kind == TEXT ? -1 : 0, INT32_MAX);
        in->damaged |= length > in->end - in->next;
        if (length < 0 || in->damaged)
            return;
        *(char **)field = g_string_chunk_insert_len(info->strings, (const char *)in->next, length);
        in->next += length;
    }
}

static void get_table(Reader *in, DebugInfo *info, const Table *table)
{
    GArray *array = array_of(info, table);
    const int64_t known = (int64_t)strlen(table->fields);
    const int64_t strings = (int64_t)strspn(table->fields, "st");
    const int64_t count = get_number(in, 0, in->end - in->next);
    const int64_t width = get_number(in, MAX(strings, 1), 100);
    for (guint i = 0; i < count && !in->damaged; i++) {
        g_array_set_size(array, i + 1);
        size_t offset = 0;
        for (int64_t f = 0; f < width; f++) {
            if (f < known)
                get_field(in, info, table->fields[f],
                          next_field(array, i, table->fields[f], &offset));
            else
                get_number(in, INT64_MIN, INT64_MAX);
        }
    }
}

static bool is_index(int32_t index, const GArray *array)
{
    return index >= DEBUG_NONE && index < (int64_t)array->len;
}

static bool is_run(const int32_t *count, const GArray *array)
{
    return *count >= 0 && count[-1] >= 0 && count[-1] + *count <= (int64_t)array->len;
}

static bool is_sound(const DebugInfo *info, char kind, const int32_t *field)
{
    switch (kind) {
    case FILE_INDEX:
        return is_index(*field, info->files);
    case KNOWN_FILE:
        return *field != DEBUG_NONE && is_index(*field, info->files);
    case FUNCTION_INDEX:
        return is_index(*field, info->functions);
    case TYPE_INDEX:
        return is_index(*field, info->types);
    case TYPE_KIND:
        return *field >= 0 && *field < DEBUG_TYPE_KINDS;
    case PLACE_KIND:
        return *field >= 0 && *field < DEBUG_PLACE_KINDS;
    case MEMBER_COUNT:
        return is_run(field, info->members);
    case RANGE_COUNT:
        return is_run(field, info->ranges);
    default:
        return true;
    }
}

static bool table_is_sound(const DebugInfo *info, const Table *table)
{
    GArray *array = array_of(info, table);
    for (guint i = 0; i < array->len; i++) {
        size_t offset = 0;
        for (const char *kind = table->fields; *kind != '\0'; kind++)
            if (!is_sound(info, *kind, next_field(array, i, *kind, &offset)))
                return false;
    }
    return true;
}

DebugInfo *debug_info_from_bytes(const char *name, const void *data, size_t size, GError **error)
{
    g_autoptr(DebugInfo) info = debug_info_new();
    Reader in = {data, (const uint8_t *)data + size, false};
    for (size_t t = 0; t < G_N_ELEMENTS(tables) && !in.damaged; t++)
        get_table(&in, info, &tables[t]);
    for (size_t t = 0; t < G_N_ELEMENTS(tables) && !in.damaged; t++)
        in.damaged = !table_is_sound(info, &tables[t]);
    if (!in.damaged)
        return g_steal_pointer(&info);
    g_set_error(error, KDF9_ERROR, ERROR_INPUT, "%s: the debug information is damaged", name);
    return NULL;
}
