/* Bar charts: panels side by side that share their rows. Every scale starts at zero. */
#pragma once

#include "emu/base/quantity.h"
#include "tools/lab/report.h"

#define NO_MARK (-1.0)

typedef struct Plot Plot;

/* `rows` holds their names. */
Plot *plot_new(GPtrArray *rows);
void plot_free(Plot *plot);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Plot, plot_free)

/* Starts a panel, which must then be given a bar for each row. `heading` is not copied. */
void plot_panel(Plot *plot, const char *heading, int decimals);

/* `mark` is a figure to compare with, or NO_MARK. It is black within the range, and red outside. */
void plot_bar(Plot *plot, Spread spread, double mark);

void plot_write(const Plot *plot, const char *title, const char *legend, GString *svg);

/* Starts any picture with its title, and a line beneath that says how to read it. */
void plot_begin(GString *svg, double width, double height, const char *title, const char *legend);

/* "1,686.0" */
Shown plot_number(double number, int decimals);
