/* Saved sweeps, by which a range of seeds is shared among machines and merged again. */
#include "emu/base/json_text.h"
#include "tools/lab/report.h"

#include <math.h>

#define FORMAT "kdf9 lab seeds"

enum {
    /* Rows hold an experiment's figures in the order of its struct, so a change to any of those
     * structs needs a new version, and a reader for this one. */
    VERSION = 1
};

/* Beyond any figure, yet too small for a sum to overflow. */
static const double FIGURE_LIMIT = 1e18;

bool sweep_save(const Sweep *sweep, GString *out, GError **error)
{
    const Design *design = sweep->design;
    if (design->ignores_seed)
        return fail_input(error, "--save: a workload from a file has no seeds to share out");

    json_auto_t *heading =
        json_pack("{ss si ss so}", "format", FORMAT, "version", VERSION, "experiment",
                  design->experiment->name, "settings", settings_json(design));
    json_append_line(out, heading, JSON_COMPACT);
    for (size_t start = 0; start < sweep->rows->len; start += sweep->width) {
        json_auto_t *row = json_array();
        for (size_t i = start; i < start + sweep->width; i++) {
            const double figure = g_array_index(sweep->rows, double, i);
            json_array_append_new(row, figure == floor(figure) ? json_integer((json_int_t)figure)
                                                               : json_real(figure));
        }
        json_append_line(out, row, JSON_COMPACT);
    }
    return true;
}

static bool start_sweep(Sweep **sweep, const Experiment *experiment, json_t *settings,
                        GError **error)
{
    g_autoptr(GHashTable) given = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    const char *name = NULL;
    json_t *text = NULL;
    json_object_foreach (settings, name, text)
        g_hash_table_insert(given, g_strdup(name), g_strdup(json_string_value(text)));
    if (g_hash_table_contains(given, "file"))
        return fail_input(error, "a workload from a file has no seeds to merge");

    Design *design = design_new(experiment, given, error);
    if (design != NULL)
        *sweep = sweep_new(design);
    return design != NULL;
}

static bool read_heading(Sweep **sweep, json_t *heading, GError **error)
{
    const char *format = "";
    const char *name = "";
    int version = 0;
    json_t *settings = NULL;
    if (json_unpack(heading, "{ss si ss so}", "format", &format, "version", &version, "experiment",
                    &name, "settings", &settings) != 0 ||
        strcmp(format, FORMAT) != 0)
        return fail_input(error, "this was not written by 'kdf9 lab ... --save'");
    const Experiment *experiment = experiment_find(name);
    if (version != VERSION || experiment == NULL)
        return fail_input(error, "this needs a later kdf9 (version %d of '%s')", version, name);
    if (*sweep == NULL)
        return start_sweep(sweep, experiment, settings, error);

    json_auto_t *earlier = settings_json((*sweep)->design);
    if (experiment != (*sweep)->design->experiment || !json_equal(earlier, settings))
        return fail_input(error, "its experiment or settings differ from the first file's");
    return true;
}

static bool read_row(Sweep *sweep, const json_t *row, GHashTable *seeds, GError **error)
{
    const json_t *first = json_array_get(row, 0);
    const gint64 seed = json_integer_value(first);
    if (json_array_size(row) != sweep->width || !json_is_integer(first) || seed < 0 ||
        seed > SEED_MAX)
        return fail_input(error, "a row is a seed and %zu figures", sweep->width - 1);
    if (!g_hash_table_add(seeds, g_memdup2(&seed, sizeof seed)))
        return fail_input(error, "seed %d has been merged already", (int)seed);
    if (sweep_seeds(sweep) == SWEEP_LIMIT_SEEDS)
        return fail_input(error, "there are more than %d seeds", SWEEP_LIMIT_SEEDS);
    for (size_t i = 0; i < sweep->width; i++) {
        const double figure = json_number_value(json_array_get(row, i));
        if (!json_is_number(json_array_get(row, i)) || fabs(figure) > FIGURE_LIMIT)
            return fail_input(error, "item %zu is not a figure", i + 1);
        g_array_append_val(sweep->rows, figure);
    }
    return true;
}

bool sweep_load(Sweep **sweep, const char *name, const char *text, GError **error)
{
    g_autoptr(GHashTable) seeds = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL);
    for (int row = 0; *sweep != NULL && row < sweep_seeds(*sweep); row++)
        g_hash_table_add(seeds, g_memdup2(&(gint64){sweep_seed(*sweep, row)}, sizeof(gint64)));

    JsonLines lines = {name, text, 0};
    int values = 0;
    for (; json_lines_more(&lines); values++) {
        json_auto_t *value = json_lines_next(&lines, error);
        if (value == NULL)
            return false;
        /* Files that have been joined end to end have a heading each. */
        const bool is_heading = values == 0 || json_is_object(value);
        if (is_heading ? !read_heading(sweep, value, error)
                       : !read_row(*sweep, value, seeds, error)) {
            g_prefix_error(error, "%s:%d: ", name, lines.line);
            return false;
        }
    }
    return (values > 1 && sweep_seeds(*sweep) > 0) ||
           fail_input(error, "%s: it holds no seeds", name);
}
