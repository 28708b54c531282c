/* The controls. One table gives the keys, and the buttons that list them on the screen. */
#pragma once

#include "emu/display/painter.h"
#include "emu/display/sdl.h"

/* A press of a key gives an SDL_KEYDOWN and perhaps an SDL_TEXTINPUT. At most one of the two has an
 * action other than ACTION_NONE. */
Action control_for_key(const Scene *scene, const SDL_KeyboardEvent *key);
Action control_for_text(const Scene *scene, const char *text);

/* Cuts the buttons' rows off the foot of `rest`. */
void draw_controls(Painter *painter, Box *rest);

/* Obeys an action that changes only the viewing, and ignores any other. */
void viewing_obey(Viewing *viewing, const Scene *scene, Action action);

/* Keeps one place still: `pivot` is its share of the way along the strip. */
void viewing_zoom(Viewing *viewing, double factor, double pivot);

/* By a share of the strip's length. */
void viewing_pan(Viewing *viewing, double distance);
