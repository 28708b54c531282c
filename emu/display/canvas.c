#include "emu/display/canvas.h"

#include "emu/base/file.h"
#include "emu/display/sdl.h"

enum {
    HATCH_POINTS = 7,
    PNG_OVERHEAD_BYTES = 4096,
};

void canvas_resize(Canvas *canvas, int width, int height, double scale)
{
    if (width != canvas->width || height != canvas->height) {
        g_free(canvas->pixels);
        canvas->pixels = g_new0(Colour, (size_t)width * (size_t)height);
    }
    *canvas = (Canvas){canvas->pixels, width, height, scale};
}

void canvas_clear(Canvas *canvas)
{
    g_free(canvas->pixels);
    *canvas = (Canvas){0};
}

Box canvas_bounds(const Canvas *canvas)
{
    return (Box){0, 0, canvas->width / canvas->scale, canvas->height / canvas->scale};
}

static int snap(const Canvas *canvas, double points, int most)
{
    /* A little over a half, so that edges which meet at a half pixel fall on the same side. */
    const double pixels = points * canvas->scale + 0.5001;
    return (int)CLAMP(pixels, 0, most);
}

static PixelBox pixels_of(const Canvas *canvas, Box box)
{
    return (PixelBox){snap(canvas, box.x, canvas->width), snap(canvas, box.y, canvas->height),
                      snap(canvas, box_right(box), canvas->width),
                      snap(canvas, box_bottom(box), canvas->height)};
}

static unsigned depth_of(double opacity)
{
    return (unsigned)(CLAMP(opacity, 0, 1) * 255 + 0.5);
}

Colour colour_mix(Colour from, Colour to, double share)
{
    Canvas one_pixel = {&from, 1, 1, 1};
    canvas_blend(&one_pixel, 0, 0, to, depth_of(share));
    return from;
}

static void fill_pixels(Canvas *canvas, PixelBox area, Colour colour)
{
    enum {
        SHORT_ROW = 16
    };
    const int width = area.right - area.left;
    const Colour *above = NULL;
    for (int y = area.top; y < area.bottom && width > 0; y++) {
        Colour *row = &canvas->pixels[y * canvas->width + area.left];
        if (above != NULL && width > SHORT_ROW) {
            memcpy(row, above, (size_t)width * sizeof *row);
        } else {
            for (int x = 0; x < width; x++)
                row[x] = colour;
        }
        above = row;
    }
}

void canvas_fill(Canvas *canvas, Box box, Colour colour)
{
    fill_pixels(canvas, pixels_of(canvas, box), colour);
}

void canvas_tint(Canvas *canvas, Box box, Colour colour, double opacity)
{
    const PixelBox area = pixels_of(canvas, box);
    const unsigned depth = depth_of(opacity);
    for (int y = area.top; y < area.bottom; y++) {
        for (int x = area.left; x < area.right; x++)
            canvas_blend(canvas, x, y, colour, depth);
    }
}

void canvas_hatch(Canvas *canvas, Box box, Colour colour, double opacity)
{
    const PixelBox area = pixels_of(canvas, box);
    const int period = (int)(HATCH_POINTS * canvas->scale), thickness = (period + 2) / 4;
    const unsigned depth = depth_of(opacity);
    for (int y = area.top; y < area.bottom; y++) {
        for (int start = area.left - (area.left + y) % period; start < area.right;
             start += period) {
            for (int x = MAX(start, area.left); x < MIN(start + thickness, area.right); x++)
                canvas_blend(canvas, x, y, colour, depth);
        }
    }
}

void canvas_frame(Canvas *canvas, Box box, double thickness, Colour colour)
{
    thickness = round(thickness * canvas->scale) / canvas->scale;
    canvas_fill(canvas, cut_top(&box, thickness), colour);
    canvas_fill(canvas, cut_bottom(&box, thickness), colour);
    canvas_fill(canvas, cut_left(&box, thickness), colour);
    canvas_fill(canvas, cut_right(&box, thickness), colour);
}

void canvas_rounded(Canvas *canvas, Box box, double radius, Colour colour)
{
    const PixelBox area = pixels_of(canvas, box);
    const int shorter = MIN(area.right - area.left, area.bottom - area.top);
    if (shorter <= 0)
        return;
    const int r = MIN((int)(radius * canvas->scale), shorter / 2);
    fill_pixels(canvas, (PixelBox){area.left, area.top + r, area.right, area.bottom - r}, colour);
    fill_pixels(canvas, (PixelBox){area.left + r, area.top, area.right - r, area.top + r}, colour);
    fill_pixels(canvas, (PixelBox){area.left + r, area.bottom - r, area.right - r, area.bottom},
                colour);
    for (int y = 0; y < r; y++) {
        for (int x = 0; x < r; x++) {
            const double dx = r - x - 0.5, dy = r - y - 0.5;
            const unsigned depth = depth_of(r + 0.5 - sqrt(dx * dx + dy * dy));
            canvas_blend(canvas, area.left + x, area.top + y, colour, depth);
            canvas_blend(canvas, area.right - 1 - x, area.top + y, colour, depth);
            canvas_blend(canvas, area.left + x, area.bottom - 1 - y, colour, depth);
            canvas_blend(canvas, area.right - 1 - x, area.bottom - 1 - y, colour, depth);
        }
    }
}

/* How many points a place lies inside a shape's edge. It is negative outside. */
typedef double Inside(const Point shape[], Point place);

static inline void shade(Canvas *canvas, Box bounds, Inside *inside, const Point shape[],
                         double swell, Colour colour)
{
    const double scale = canvas->scale, pixel = 1 / scale;
    const PixelBox area = pixels_of(canvas, box_inset(bounds, -swell - 1, -swell - 1));
    for (int y = area.top; y < area.bottom; y++) {
        for (int x = area.left; x < area.right; x++) {
            const double within = inside(shape, (Point){(x + 0.5) * pixel, (y + 0.5) * pixel});
            canvas_blend(canvas, x, y, colour, depth_of((within + swell) * scale + 0.5));
        }
    }
}

static double length_of(double x, double y)
{
    return sqrt(x * x + y * y);
}

static Box bounds_of(const Point corners[], int count)
{
    Point low = corners[0], high = corners[0];
    for (int i = 1; i < count; i++) {
        low = (Point){MIN(low.x, corners[i].x), MIN(low.y, corners[i].y)};
        high = (Point){MAX(high.x, corners[i].x), MAX(high.y, corners[i].y)};
    }
    return (Box){low.x, low.y, high.x - low.x, high.y - low.y};
}

/* The shape is a centre and a pair of radii. */
static double inside_ellipse(const Point shape[], Point place)
{
    const double x = (place.x - shape[0].x) / shape[1].x, y = (place.y - shape[0].y) / shape[1].y;
    const double reach = length_of(x, y);
    return reach < 0.01 ? 1 : (1 - reach) * reach / length_of(x / shape[1].x, y / shape[1].y);
}

void canvas_ellipse(Canvas *canvas, Box box, Colour colour)
{
    shade(canvas, box, inside_ellipse, (Point[]){box_centre(box), {box.w / 2, box.h / 2}}, 0,
          colour);
}

static double inside_line(const Point ends[], Point place)
{
    const double dx = ends[1].x - ends[0].x, dy = ends[1].y - ends[0].y;
    const double x = place.x - ends[0].x, y = place.y - ends[0].y;
    const double along = (x * dx + y * dy) / (dx * dx + dy * dy + 1e-9);
    const double nearest = CLAMP(along, 0, 1);
    return -length_of(x - nearest * dx, y - nearest * dy);
}

void canvas_line(Canvas *canvas, Point from, Point to, double thickness, Colour colour)
{
    const Point ends[] = {from, to};
    shade(canvas, bounds_of(ends, 2), inside_line, ends, thickness / 2, colour);
}

static double side_of(Point from, Point to, Point place)
{
    const double dx = to.x - from.x, dy = to.y - from.y;
    return (dx * (place.y - from.y) - dy * (place.x - from.x)) / (length_of(dx, dy) + 1e-9);
}

static double inside_triangle(const Point corners[], Point place)
{
    return fmin(
        fmin(side_of(corners[0], corners[1], place), side_of(corners[1], corners[2], place)),
        side_of(corners[2], corners[0], place));
}

void canvas_triangle(Canvas *canvas, Point a, Point b, Point c, Colour colour)
{
    const bool clockwise = side_of(a, b, c) > 0;
    const Point corners[] = {a, clockwise ? b : c, clockwise ? c : b};
    shade(canvas, bounds_of(corners, 3), inside_triangle, corners, 0, colour);
}

bool canvas_save_png(const Canvas *canvas, const char *path, GError **error)
{
    if (!sdl_add_image(error))
        return false;
    const int pitch = canvas->width * (int)sizeof(Colour);
    const int room = (pitch + pitch / 8) * canvas->height + PNG_OVERHEAD_BYTES;
    g_autofree uint8_t *png = g_malloc((size_t)room);
    SDL_RWops *stream = sdl.SDL_RWFromMem(png, room);
    SDL_Surface *surface = sdl.SDL_CreateRGBSurfaceWithFormatFrom(
        canvas->pixels, canvas->width, canvas->height, 32, pitch, SDL_PIXELFORMAT_RGB888);
    const bool made =
        stream != NULL && surface != NULL && sdl.IMG_SavePNG_RW(surface, stream, false) == 0;
    const Sint64 size = made ? sdl.SDL_RWtell(stream) : -1;
    if (size < 0)
        (void)fail_check(error, "%s: the picture cannot be made: %s", path, sdl.SDL_GetError());
    sdl.SDL_FreeSurface(surface);
    if (stream != NULL)
        sdl.SDL_RWclose(stream);
    return size >= 0 && file_write(path, png, (size_t)size, error);
}
