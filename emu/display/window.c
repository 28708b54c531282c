/* The window: its events, and when to draw a frame. */
#include "emu/display/controls.h"
#include "emu/display/core_map.h"
#include "emu/display/screen.h"

#include <inttypes.h>

enum {
    FRAME_US = 16667,
    QUIET_FRAME_US = 250000, /* when only the clock and the history are moving */
    LEAST_REST_US = 3000,    /* the machine gets this much, however slow the frames */
    NOTICE_US = 4000000,
    TITLE_SIZE = 5 * PHRASE_SIZE,
};

#define WHEEL_ZOOM 1.25
#define WHEEL_PAN  0.05

struct Window {
    Screen *screen;
    double density; /* of the latest frame */
    GSource *source;
    int64_t frame_due, drawn_at, notice_ends; /* by the host's clock */
    bool stale;                               /* because of something that the person has done */
    Scene drawn;
    char title[TITLE_SIZE];
};

/* Events. */

static void point_at(CoreMap *map, int x, int y)
{
    const double points = map->window->density / map->painter->canvas.scale;
    map->viewing.pointing = true;
    map->viewing.pointer = (Point){(x + 0.5) * points, (y + 0.5) * points};
}

static void act(CoreMap *map, Action action)
{
    Window *window = map->window;
    Viewing *viewing = &map->viewing;
    *viewing->notice = '\0';
    if (action == ACTION_FULL_SCREEN && !screen_toggle_full(window->screen))
        g_snprintf(viewing->notice, sizeof viewing->notice, "The display refuses: %s",
                   sdl.SDL_GetError());
    core_map_obey(map, action);
    window->notice_ends = g_get_monotonic_time() + NOTICE_US;
}

static void click(CoreMap *map)
{
    const Target *target = picture_target(map->painter, map->viewing.pointer);
    if (target == NULL || target->action == ACTION_NONE)
        map->viewing.selected = target != NULL ? target->module : 0;
    act(map, target != NULL ? target->action : ACTION_NONE);
}

static void turn_wheel(CoreMap *map, const SDL_MouseWheelEvent *wheel)
{
    double pivot = 0.5;
    const double x = map->viewing.pointer.x;
    for (int i = 0; i < map->scene.store_count; i++) {
        const Box strip = map->painter->strips[i];
        if (x >= strip.x && x < box_right(strip))
            pivot = (x - strip.x) / strip.w;
    }
    /* "Natural" scrolling suits panning, but away from the hand is always inwards. */
    const double away =
        wheel->direction == SDL_MOUSEWHEEL_FLIPPED ? -wheel->preciseY : wheel->preciseY;
    viewing_zoom(&map->viewing, pow(WHEEL_ZOOM, away), pivot);
    viewing_pan(&map->viewing, WHEEL_PAN * wheel->preciseX);
}

static void act_on_key(CoreMap *map, Action action)
{
    if (action != ACTION_NONE)
        act(map, action);
}

static void handle_event(CoreMap *map, const SDL_Event *event)
{
    switch (event->type) {
    case SDL_QUIT:
        act(map, ACTION_QUIT);
        break;
    case SDL_KEYDOWN:
        act_on_key(map, control_for_key(&map->scene, &event->key));
        break;
    case SDL_TEXTINPUT:
        act_on_key(map, control_for_text(&map->scene, event->text.text));
        break;
    case SDL_MOUSEMOTION:
        point_at(map, event->motion.x, event->motion.y);
        break;
    case SDL_MOUSEBUTTONDOWN:
        point_at(map, event->button.x, event->button.y);
        if (event->button.button == SDL_BUTTON_LEFT)
            click(map);
        break;
    case SDL_MOUSEWHEEL:
        turn_wheel(map, &event->wheel);
        break;
    case SDL_WINDOWEVENT:
        if (event->window.event == SDL_WINDOWEVENT_LEAVE)
            map->viewing.pointing = false;
        break;
    case SDL_RENDER_TARGETS_RESET:
        break;
    default:
        return;
    }
    map->window->stale = true;
}

/* Frames. */

/* The title says in words what the picture shows, for task bars and screen readers. */
static void update_title(const CoreMap *map)
{
    const Scene *scene = &map->scene;
    const Store *store;
    const ViewModule *module = scene_selection(scene, &map->viewing, &store);
    char title[TITLE_SIZE];
    g_snprintf(title, sizeof title, "kdf9 core map: %s%s%s%s%s%s", scene->pace,
               scene->running ? "" : " at ", scene->running ? "" : scene->clock,
               module != NULL ? ", " : "", module != NULL ? module->name : "",
               module != NULL ? " selected" : "");
    if (strcmp(title, map->window->title) != 0)
        screen_set_title(map->window->screen, title);
    memcpy(map->window->title, title, sizeof title);
}

static void show_frame(CoreMap *map, ScreenSize size)
{
    map->window->density = size.density;
    picture_resize(map->painter, size.width, size.height, map->size.scale * size.density);
    picture_draw(map->painter, &map->scene, &map->viewing);
    screen_show(map->window->screen, &map->painter->canvas);
    update_title(map);
}

static bool needs_frame(const CoreMap *map, ScreenSize size, int64_t now)
{
    const Window *window = map->window;
    /* No event need come when only the density changes. */
    if (size.density != window->density)
        return true;
    /* Stray differences in padding would only cost a frame. */
    const bool changed =
        memcmp((const char *)&window->drawn, (const char *)&map->scene, sizeof map->scene) != 0;
    return window->stale || (changed && (map->scene.lively || window->drawn.lively ||
                                         now - window->drawn_at >= QUIET_FRAME_US));
}

static gboolean tick(void *context)
{
    CoreMap *map = context;
    Window *window = map->window;
    for (SDL_Event event; screen_poll(window->screen, &event);)
        handle_event(map, &event);
    map->subject.advance(map->subject.context);
    map->subject.look(map->subject.context, &map->scene);

    const int64_t now = g_get_monotonic_time();
    if (*map->viewing.notice != '\0' && now >= window->notice_ends) {
        *map->viewing.notice = '\0';
        window->stale = true;
    }
    ScreenSize size;
    if (screen_measure(window->screen, &size) && needs_frame(map, size, now)) {
        show_frame(map, size);
        memcpy(&window->drawn, &map->scene, sizeof map->scene);
        window->drawn_at = now;
        window->stale = false;
        g_debug("frame at %" PRId64 " took %" PRId64 " us", now, g_get_monotonic_time() - now);
    }
    window->frame_due = MAX(window->frame_due + FRAME_US, g_get_monotonic_time() + LEAST_REST_US);
    g_source_set_ready_time(window->source, window->frame_due);
    return G_SOURCE_CONTINUE;
}

static gboolean dispatch(G_GNUC_UNUSED GSource *source, GSourceFunc call, void *context)
{
    return call(context);
}

/* Opening and closing. */

bool display_is_present(void)
{
    return screen_is_named();
}

bool core_map_open(CoreMap *map, GError **error)
{
    static GSourceFuncs timed = {.dispatch = dispatch};
    Screen *screen = screen_open(map->size, error);
    if (screen == NULL)
        return false;
    Window *window = map->window = g_new0(Window, 1);
    window->screen = screen;
    window->density = 1;
    window->stale = true;
    window->source = g_source_new(&timed, sizeof(GSource));
    g_source_set_callback(window->source, tick, map, NULL);
    g_source_set_ready_time(window->source, 0);
    g_source_attach(window->source, NULL);
    map->subject.look(map->subject.context, &map->scene);
    return true;
}

void core_map_close(CoreMap *map)
{
    if (map->window == NULL)
        return;
    g_source_destroy(map->window->source);
    g_source_unref(map->window->source);
    screen_close(map->window->screen);
    g_clear_pointer(&map->window, g_free);
}
