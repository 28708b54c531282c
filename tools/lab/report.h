/* What an experiment has to say, in each of the forms that a user can ask for. */
#pragma once

#include "emu/base/table.h"
#include "tools/lab/sweep.h"

struct Report {
    GString *text;
    json_t *json; /* an object that starts with the experiment, its settings and its seeds */
    json_t *rows; /* flat objects with the same keys, for CSV */
    GString *svg;
};

Report *report_new(const Sweep *sweep);
void report_free(Report *report);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Report, report_free)

void report_csv(const Report *report, GString *out);
json_t *settings_json(const Design *design);

/* The rest is for an experiment's `report`. */

/* Each adds to the text, after a blank line. A paragraph is wrapped. */
void report_paragraph(Report *report, const char *format, ...) G_GNUC_PRINTF(2, 3);
void report_table(Report *report, const Table *table);

/* "seed 7", "seeds 1 to 500", "40 seeds from 1 to 500". The caller frees it. */
char *report_seeds(const Sweep *sweep);

/* One of the doubles in an experiment's figures. */
typedef struct {
    const char *key; /* in JSON and CSV */
    const char *heading;
    size_t offset;
    int decimals;
    bool plotted;
} Column;

#define COLUMN(Figures, field, heading, decimals, plotted)                                         \
    {                                                                                              \
        G_STRINGIFY(field), heading, offsetof(Figures, field), decimals, plotted                   \
    }

typedef struct {
    double mean, low, high;
} Spread;

Spread report_spread(const Sweep *sweep, int part, size_t offset);

/* Sets KEY, KEY_low and KEY_high. */
void json_set_spread(json_t *object, const char *key, Spread spread);

/* The usual report: a table of means with a row for each part, the same with their ranges as the
 * CSV and as the JSON array `plural`, and a panel of bars for each column that is plotted.
 * `columns` ends with one that has no key. */
void report_parts(const Sweep *sweep, Report *report, const char *title, const char *singular,
                  const char *plural, const Column columns[]);
