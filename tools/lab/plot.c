/* Bar charts. See plot.h. */
#include "tools/lab/plot.h"

#include "emu/base/svg.h"

#include <math.h>

/* Pixels. */
enum {
    MARGIN = 16,
    TOP = 84,
    ROW = 22,
    BAR = 14,
    PANEL = 170,
    NUMBERS = 62, /* the part of a panel, left of its bars, that holds the means */
    LETTER = 7,
    LEAST_WIDTH = 640
};

typedef struct {
    Spread spread;
    double mark;
} Bar;

typedef struct {
    const char *heading;
    int decimals;
    double largest;
} Panel;

struct Plot {
    GPtrArray *rows;
    GArray *panels;
    GArray *bars; /* panel by panel */
};

Plot *plot_new(GPtrArray *rows)
{
    Plot *plot = g_new(Plot, 1);
    plot->rows = g_ptr_array_ref(rows);
    plot->panels = g_array_new(FALSE, FALSE, sizeof(Panel));
    plot->bars = g_array_new(FALSE, FALSE, sizeof(Bar));
    return plot;
}

void plot_free(Plot *plot)
{
    g_ptr_array_unref(plot->rows);
    g_array_unref(plot->panels);
    g_array_unref(plot->bars);
    g_free(plot);
}

void plot_panel(Plot *plot, const char *heading, int decimals)
{
    const Panel panel = {heading, decimals, 0};
    g_array_append_val(plot->panels, panel);
}

void plot_bar(Plot *plot, Spread spread, double mark)
{
    const Bar bar = {spread, mark};
    Panel *panel = &g_array_index(plot->panels, Panel, plot->panels->len - 1);
    panel->largest = fmax(fmax(panel->largest, mark), fmax(spread.mean, spread.high));
    g_array_append_val(plot->bars, bar);
}

Shown plot_number(double number, int decimals)
{
    char plain[sizeof(Shown)], *fraction;
    g_snprintf(plain, sizeof plain, "%.*f", decimals, fabs(number));
    const Shown whole = show_count(g_ascii_strtoll(plain, &fraction, 10));
    Shown shown;
    g_snprintf(shown.text, sizeof shown.text, "%s%s%s", number < 0 ? "-" : "", whole.text,
               fraction);
    return shown;
}

void plot_begin(GString *svg, double width, double height, const char *title, const char *legend)
{
    svg_begin(svg, width, height, title);
    svg_text(svg, MARGIN, 26, (SvgFont){.size = 16, .bold = TRUE}, title);
    svg_text(svg, MARGIN, 46, (SvgFont){.size = 12, .colour = "#555555"}, legend);
}

static void draw_bar(GString *svg, const Bar *bar, double x, double y, double scale)
{
    const Spread spread = bar->spread;
    const double middle = y + ROW / 2.0;
    svg_rectangle(svg, x, middle - BAR / 2.0, fmax(spread.mean, 0) * scale, BAR, "#8ec4e8", NULL);
    if (spread.high > spread.low)
        svg_line(svg, x + fmax(spread.low, 0) * scale, middle, x + spread.high * scale, middle, 1.5,
                 svg_palette(0));
    if (bar->mark >= 0)
        svg_circle(svg, x + bar->mark * scale, middle, 3.5,
                   bar->mark >= spread.low && bar->mark <= spread.high ? "black" : "#d00000");
}

static void draw_panel(const Plot *plot, guint index, double left, GString *svg)
{
    const Panel *panel = &g_array_index(plot->panels, Panel, index);
    const double axis = left + NUMBERS;
    const double scale = panel->largest > 0 ? (PANEL - NUMBERS - 6) / panel->largest : 0;
    svg_text(svg, left + PANEL / 2.0, TOP - 8, (SvgFont){12, SVG_MIDDLE, NULL, TRUE},
             panel->heading);
    for (guint row = 0; row < plot->rows->len; row++) {
        const Bar *bar = &g_array_index(plot->bars, Bar, index * plot->rows->len + row);
        const double y = TOP + row * ROW;
        svg_text(svg, axis - 5, y + 15, (SvgFont){.size = 11, .anchor = SVG_END},
                 plot_number(bar->spread.mean, panel->decimals).text);
        draw_bar(svg, bar, axis, y, scale);
    }
    svg_line(svg, axis, TOP, axis, TOP + plot->rows->len * ROW, 1, "#888888");
}

void plot_write(const Plot *plot, const char *title, const char *legend, GString *svg)
{
    size_t letters = 0;
    for (guint row = 0; row < plot->rows->len; row++)
        letters = MAX(letters, strlen(g_ptr_array_index(plot->rows, row)));
    const double left = MARGIN + (double)letters * LETTER;

    plot_begin(svg, fmax(left + plot->panels->len * PANEL + MARGIN, LEAST_WIDTH),
               TOP + plot->rows->len * ROW + MARGIN, title, legend);
    for (guint row = 0; row < plot->rows->len; row++)
        svg_text(svg, MARGIN, TOP + row * ROW + 15, (SvgFont){.size = 12},
                 g_ptr_array_index(plot->rows, row));
    for (guint panel = 0; panel < plot->panels->len; panel++)
        draw_panel(plot, panel, left + panel * PANEL, svg);
    svg_end(svg);
}
