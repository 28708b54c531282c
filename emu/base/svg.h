/* Pictures in SVG. Coordinates are pixels from the top left, and colours are as in CSS. Any text
 * may be given: it is escaped, and what XML cannot hold is replaced. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef enum {
    SVG_START,
    SVG_MIDDLE,
    SVG_END
} SvgAnchor;

typedef struct {
    double size;
    SvgAnchor anchor;
    const char *colour; /* NULL is nearly black */
    bool bold;
} SvgFont;

/* Starts a picture on white in `svg`; svg_end finishes it. */
void svg_begin(GString *svg, double width, double height, const char *title);
void svg_end(GString *svg);

/* `tip`, unless it is NULL, shows when the pointer rests on the rectangle. */
void svg_rectangle(GString *svg, double x, double y, double width, double height,
                   const char *colour, const char *tip);
void svg_line(GString *svg, double x1, double y1, double x2, double y2, double width,
              const char *colour);
void svg_circle(GString *svg, double x, double y, double radius, const char *colour);

/* `y` is the baseline. */
void svg_text(GString *svg, double x, double y, SvgFont font, const char *text);

/* Colours that stay distinct for the colour-blind (Okabe and Ito's). They repeat after eight. */
const char *svg_palette(size_t index);
