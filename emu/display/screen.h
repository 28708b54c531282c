/* A window on the host's display, through SDL: it takes pixels, and gives events. There is one at a
 * time, and only the main thread may use it.
 *
 * A display can die at any moment. From then on these functions do nothing, except that screen_poll
 * gives one SDL_QUIT, as it would if the window had been closed. */
#pragma once

#include "emu/display/canvas.h"
#include "emu/display/map_size.h"
#include "emu/display/sdl.h"

typedef struct Screen Screen;

typedef struct {
    int width, height; /* in pixels */
    double density;    /* pixels to one of the units in which events give places */
} ScreenSize;

/* Whether the environment names a display. It may still prove to be out of reach. */
bool screen_is_named(void);

Screen *screen_open(MapSize size, GError **error);
void screen_close(Screen *screen);

bool screen_poll(Screen *screen, SDL_Event *event);

/* False while there is nothing to draw on, as when the window is minimised. */
bool screen_measure(Screen *screen, ScreenSize *size);

/* The canvas has the size last measured. */
void screen_show(Screen *screen, const Canvas *canvas);

void screen_set_title(Screen *screen, const char *title);

/* False, with SDL's error set, if the display refuses. */
bool screen_toggle_full(Screen *screen);
