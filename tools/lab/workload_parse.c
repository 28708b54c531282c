/* Workloads from files: a user's CSV, or the log of a real session. */
#include "tools/lab/workload.h"

#include "emu/base/csv.h"
#include "emu/base/json_text.h"
#include "emu/core/word.h"
#include "modules/wanted/place/place.h"

static const int64_t TIME_LIMIT = INT64_C(1) << 60;

/* Turns the file's names into numbers, and checks that its story makes sense. */
typedef struct {
    GArray *entries;
    GHashTable *live;   /* a request's name to its Request */
    GHashTable *owners; /* each of these two maps a name to an int */
    GHashTable *shares;
    int requests;
} Builder;

static GHashTable *new_names(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
}

static int number_of(GHashTable *names, const char *name)
{
    const int *known = g_hash_table_lookup(names, name);
    if (known != NULL)
        return *known;
    const int number = (int)g_hash_table_size(names) + 1;
    g_hash_table_insert(names, g_strdup(name), g_memdup2(&number, sizeof number));
    return number;
}

static bool add_entry(Builder *builder, Entry entry, GError **error)
{
    GArray *entries = builder->entries;
    if (entries->len == WORKLOAD_LIMIT_ENTRIES)
        return fail_input(error, "there are more than %d entries", WORKLOAD_LIMIT_ENTRIES);
    if (entries->len > 0 && entry.time < g_array_index(entries, Entry, entries->len - 1).time)
        return fail_input(error, "its time is earlier than the one before");
    g_array_append_val(entries, entry);
    return true;
}

static bool add_request(Builder *builder, Entry entry, const char *name, GError **error)
{
    if (g_hash_table_contains(builder->live, name))
        return fail_input(error, "'%s' is requested again before it is released", name);
    if (g_hash_table_size(builder->live) == WORKLOAD_LIMIT_LIVE)
        return fail_input(error, "more than %d requests are live at once", WORKLOAD_LIMIT_LIVE);
    entry.action = ACTION_REQUEST;
    entry.request.id = ++builder->requests;
    g_hash_table_insert(builder->live, g_strdup(name), g_memdup2(&entry.request, sizeof(Request)));
    return add_entry(builder, entry, error);
}

static bool add_release(Builder *builder, int64_t time, const char *name, GError **error)
{
    const Request *request = g_hash_table_lookup(builder->live, name);
    if (request == NULL)
        return fail_input(error, "'%s' is released, but it is not held", name);
    const Entry entry = {time, ACTION_RELEASE, *request};
    g_hash_table_remove(builder->live, name);
    return add_entry(builder, entry, error);
}

static bool add_end(Builder *builder, Entry entry, GError **error)
{
    if (entry.request.owner == 0)
        return fail_input(error, "the end of a process needs its owner");
    GHashTableIter live;
    void *request = NULL;
    g_hash_table_iter_init(&live, builder->live);
    while (g_hash_table_iter_next(&live, NULL, &request))
        if (((const Request *)request)->owner == entry.request.owner)
            g_hash_table_iter_remove(&live);
    entry.action = ACTION_END;
    return add_entry(builder, entry, error);
}

enum {
    CELL_ACTION,
    CELL_ID,
    CELL_SIZE,
    CELL_TIME,
    CELL_OWNER,
    CELL_SHARE,
    CELL_STATUS,
    CELL_PRIORITY
};

static const CsvColumn columns[] = {
    [CELL_ACTION] = {{"action", "event", "op", "operation"}, true},
    [CELL_ID] = {{"id", "name", "block"}, true},
    [CELL_SIZE] = {{"size", "words"}, true},
    [CELL_TIME] = {{"time", "us"}, false},
    [CELL_OWNER] = {{"owner", "process"}, false},
    [CELL_SHARE] = {{"share", "program"}, false},
    [CELL_STATUS] = {{"status"}, false},
    [CELL_PRIORITY] = {{"priority"}, false},
};

static bool read_numbers(const CsvTable *table, size_t row, Entry *entry, GError **error)
{
    int64_t size = 0;
    int64_t priority = 0;
    entry->time = (int64_t)row;
    if (csv_heading(table, CELL_TIME) != NULL &&
        !csv_integer(table, row, CELL_TIME, 0, TIME_LIMIT, &entry->time, error))
        return false;
    if (!csv_optional_integer(table, row, CELL_SIZE, 0, INT_MAX, &size, error) ||
        !csv_optional_integer(table, row, CELL_PRIORITY, 0, INT_MAX, &priority, error))
        return false;
    entry->request.size = (int)size;
    entry->request.priority = (int)priority;
    return true;
}

static bool read_request(Builder *builder, const CsvTable *table, size_t row, Entry entry,
                         GError **error)
{
    const char *status = csv_cell(table, row, CELL_STATUS);
    const char *share = csv_cell(table, row, CELL_SHARE);
    if (entry.request.size == 0 || *csv_cell(table, row, CELL_ID) == '\0')
        return fail_input(error, "a request needs an id, and a size of 1 or more");
    entry.request.status = *status == '\0' ? STATUS_C : g_ascii_tolower(*status) - 'a';
    if (strlen(status) > 1 || entry.request.status < STATUS_B || entry.request.status > STATUS_E)
        return fail_input(error, "the status '%s' is not b, c, d or e", status);
    if (*share != '\0') {
        /* Copies of different sizes cannot be the same program. */
        g_autofree char *key = g_strdup_printf("%d %s", entry.request.size, share);
        entry.request.share = number_of(builder->shares, key);
        if (entry.request.share > WORKLOAD_LIMIT_SHARES)
            return fail_input(error, "there are more than %d programs", WORKLOAD_LIMIT_SHARES);
    }
    return add_request(builder, entry, csv_cell(table, row, CELL_ID), error);
}

static bool read_action(Builder *builder, const CsvTable *table, size_t row, Entry entry,
                        GError **error)
{
    static const char *const requests[] = {"request", "alloc", "allocate", "malloc", NULL};
    static const char *const releases[] = {"release", "free", NULL};
    static const char *const ends[] = {"end", "exit", "kill", NULL};
    g_autofree char *action = g_ascii_strdown(csv_cell(table, row, CELL_ACTION), -1);
    const char *owner = csv_cell(table, row, CELL_OWNER);
    if (*owner != '\0')
        entry.request.owner = number_of(builder->owners, owner);

    if (g_strv_contains(requests, action))
        return read_request(builder, table, row, entry, error);
    if (g_strv_contains(releases, action))
        return add_release(builder, entry.time, csv_cell(table, row, CELL_ID), error);
    if (g_strv_contains(ends, action))
        return add_end(builder, entry, error);
    return fail_input(error, "the action '%s' is not request, release or end", action);
}

static bool read_csv(Builder *builder, const char *name, const char *text, GError **error)
{
    g_autoptr(CsvTable) table = csv_parse(name, text, columns, G_N_ELEMENTS(columns), error);
    for (size_t row = 0; table != NULL && row < csv_rows(table); row++) {
        Entry entry = {0};
        if (!read_numbers(table, row, &entry, error))
            return false;
        if (!read_action(builder, table, row, entry, error)) {
            g_prefix_error(error, "%s:%zu: ", name, csv_line(table, row));
            return false;
        }
    }
    return table != NULL;
}

/* A load is a request, and an erasure or a dump is a release: the work is to hold in core whatever
 * the real WANTED held. Its moves and delays were its own affair. */
static bool read_event(Builder *builder, json_t *event, int *lowest_base, GError **error)
{
    static const char *const kinds[] = {"load", "move", "dump", "erase", "delay", "abandon", NULL};
    const char *kind = json_string_value(json_object_get(event, "event"));
    if (kind == NULL || !g_strv_contains(kinds, kind))
        return fail_input(error, "its \"event\" is not load, move, dump, erase, delay or abandon");
    const bool is_load = strcmp(kind, "load") == 0;
    if (!is_load && strcmp(kind, "erase") != 0 && strcmp(kind, "dump") != 0)
        return true;

    json_int_t time = 0, id = 0, base = 0, size = 0;
    if (json_unpack(event, "{sI sI sI sI}", "us", &time, "id", &id, "base", &base, "size", &size) !=
        0)
        return fail_input(error, "a %s needs whole numbers for us, id, base and size", kind);
    if (time < 0 || time > TIME_LIMIT || base < 0 || size < 1 || size > CORE_WORDS - base)
        return fail_input(error, "its time is out of range, or it does not lie in core");
    *lowest_base = MIN(*lowest_base, (int)base);

    g_autofree char *name = g_strdup_printf("%" JSON_INTEGER_FORMAT, id);
    const Entry entry = {.time = time, .request = {.size = (int)size, .status = STATUS_C}};
    if (is_load)
        return add_request(builder, entry, name, error);
    /* The log of a restored session starts with modules already in core. */
    return !g_hash_table_contains(builder->live, name) || add_release(builder, time, name, error);
}

static bool read_events(Builder *builder, JsonLines *lines, int *store, GError **error)
{
    int lowest_base = CORE_WORDS;
    while (json_lines_more(lines)) {
        json_auto_t *event = json_lines_next(lines, error);
        if (event == NULL)
            return false;
        if (!read_event(builder, event, &lowest_base, error)) {
            g_prefix_error(error, "%s:%d: ", lines->name, lines->line);
            return false;
        }
    }
    *store = CORE_WORDS - lowest_base;
    return true;
}

GArray *workload_parse(const char *name, const char *text, int *store, GError **error)
{
    g_autoptr(GArray) entries = g_array_new(FALSE, FALSE, sizeof(Entry));
    g_autoptr(GHashTable) live = new_names();
    g_autoptr(GHashTable) owners = new_names();
    g_autoptr(GHashTable) shares = new_names();
    Builder builder = {entries, live, owners, shares, 0};
    JsonLines lines = {name, text, 0};

    *store = CORE_WORDS;
    const bool is_log = json_lines_more(&lines) && *lines.rest == '{';
    if (is_log ? !read_events(&builder, &lines, store, error)
               : !read_csv(&builder, name, text, error))
        return NULL;
    if (builder.requests > 0)
        return g_steal_pointer(&entries);
    g_set_error(error, KDF9_ERROR, ERROR_INPUT, "%s: there are no requests in it", name);
    return NULL;
}
