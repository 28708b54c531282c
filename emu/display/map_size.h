/* How large a core map is. */
#pragma once

/* In points. */
enum {
    MAP_LEAST_WIDTH = 1024,
    MAP_LEAST_HEIGHT = 640,
    MAP_USUAL_WIDTH = 1280,
    MAP_USUAL_HEIGHT = 800,
};

typedef struct {
    int width, height; /* in points; 0 for the usual size */
    double scale;      /* pixels to a point */
} MapSize;

static inline int map_pixel_width(MapSize size)
{
    return (int)((size.width > 0 ? size.width : MAP_USUAL_WIDTH) * size.scale);
}

static inline int map_pixel_height(MapSize size)
{
    return (int)((size.height > 0 ? size.height : MAP_USUAL_HEIGHT) * size.scale);
}
