/* Pixels in memory, and the few shapes that the map is made of. The window and a screenshot show
 * the same canvas, so they cannot differ. Boxes are snapped to pixels; curves are smoothed. */
#pragma once

#include "emu/base/error.h"
#include "emu/display/box.h"

#include <stdint.h>

typedef uint32_t Colour; /* 0xRRGGBB */

typedef struct {
    int left, top, right, bottom; /* right and bottom are just outside */
} PixelBox;

typedef struct {
    Colour *pixels;
    int width, height;
    double scale; /* pixels to a point */
} Canvas;

/* A canvas starts as zeros. Resizing loses the picture. */
void canvas_resize(Canvas *canvas, int width, int height, double scale);
void canvas_clear(Canvas *canvas);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Canvas, canvas_clear)

Box canvas_bounds(const Canvas *canvas);

/* `share` of the way from one colour to the other. */
Colour colour_mix(Colour from, Colour to, double share);

void canvas_fill(Canvas *canvas, Box box, Colour colour);
void canvas_tint(Canvas *canvas, Box box, Colour colour, double opacity);
void canvas_hatch(Canvas *canvas, Box box, Colour colour, double opacity);
void canvas_frame(Canvas *canvas, Box box, double thickness, Colour colour);
void canvas_rounded(Canvas *canvas, Box box, double radius, Colour colour);
void canvas_ellipse(Canvas *canvas, Box box, Colour colour);
void canvas_line(Canvas *canvas, Point from, Point to, double thickness, Colour colour);
void canvas_triangle(Canvas *canvas, Point a, Point b, Point c, Colour colour);

/* Lays a colour over one pixel, to a depth of 0 to 255. */
static inline void canvas_blend(Canvas *canvas, int x, int y, Colour colour, unsigned depth)
{
    if (depth == 0 || x < 0 || x >= canvas->width || y < 0 || y >= canvas->height)
        return;
    Colour *pixel = &canvas->pixels[y * canvas->width + x];
    const unsigned over = depth + (depth >> 7), under = 256 - over;
    *pixel = (((colour & 0xFF00FF) * over + (*pixel & 0xFF00FF) * under) >> 8 & 0xFF00FF) |
             (((colour & 0x00FF00) * over + (*pixel & 0x00FF00) * under) >> 8 & 0x00FF00);
}

/* SDL must be open, as it is while there is a Painter. */
bool canvas_save_png(const Canvas *canvas, const char *path, GError **error);
