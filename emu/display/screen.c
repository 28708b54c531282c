#include "emu/display/screen.h"

#include <dlfcn.h>
#include <locale.h>
#include <setjmp.h>

#define NAME   "kdf9 core map"
#define DRIVER "SDL_VIDEODRIVER" /* a variable, and from SDL 2.0.22 a hint too */

/* X takes pixels straight from the window's surface, in shared memory, which beats a detour through
 * OpenGL. Elsewhere a surface has too few pixels for a dense screen, so we need a renderer. */
struct Screen {
    SDL_Window *window;
    SDL_Renderer *renderer; /* NULL under X */
    SDL_Texture *texture;
    int texture_width, texture_height;
    bool has_quit; /* since the display was lost */
};

/* Losing the display.
 *
 * Xlib ends the process when its server dies, or when another client destroys the window, unless a
 * handler jumps out of it. SDL is then in the midst of something, and its video must be left alone.
 * So each function here that may reach Xlib begins by setting `escape`. */

static jmp_buf escape;
static bool lost;

static _Noreturn int lose_connection(G_GNUC_UNUSED void *display)
{
    lost = true;
    longjmp(escape, 1);
}

static _Noreturn int lose_window(void *display, G_GNUC_UNUSED void *event)
{
    lose_connection(display);
}

static void catch_x_errors(void)
{
    void *(*set_io_handler)(int (*)(void *));
    void *(*set_handler)(int (*)(void *, void *));
    void *xlib = dlopen("libX11.so.6", RTLD_LAZY | RTLD_LOCAL);
    if (xlib != NULL && library_function(xlib, "XSetIOErrorHandler", (void *)&set_io_handler) &&
        library_function(xlib, "XSetErrorHandler", (void *)&set_handler)) {
        set_io_handler(lose_connection);
        set_handler(lose_window);
    }
}

/* Opening and closing. */

static bool is_set(const char *variable)
{
    const char *value = g_getenv(variable);
    return value != NULL && *value != '\0';
}

/* Left to itself, SDL would fall back on a driver that shows nothing. */
static const char *driver_for_display(void)
{
#ifdef __APPLE__
    return is_set("SSH_CONNECTION") ? NULL : "cocoa";
#else
    if (is_set("DISPLAY"))
        return is_set("WAYLAND_DISPLAY") ? "x11,wayland" : "x11";
    return is_set("WAYLAND_DISPLAY") ? "wayland" : NULL;
#endif
}

bool screen_is_named(void)
{
    const char *chosen = g_getenv(DRIVER);
    return driver_for_display() != NULL && g_strcmp0(chosen, "dummy") != 0 &&
           g_strcmp0(chosen, "offscreen") != 0;
}

static bool is_under_x(void)
{
    return strcmp(sdl.SDL_GetCurrentVideoDriver(), "x11") == 0;
}

static bool start_video(GError **error)
{
    const char *driver = driver_for_display();
    if (!is_set(DRIVER)) {
        if (driver == NULL)
            return fail_input(error, "there is no display for the core map (DISPLAY is not set); "
                                     "--screenshot FILE.png needs none");
        /* An empty variable would outrank an ordinary hint. */
        sdl.SDL_SetHintWithPriority(DRIVER, driver, SDL_HINT_OVERRIDE);
    }
    sdl.SDL_SetHint(SDL_HINT_APP_NAME, NAME);
    sdl.SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    sdl.SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    sdl.SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
    sdl.SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    if (sdl.SDL_InitSubSystem(SDL_INIT_VIDEO) != 0) {
        const char *name = g_getenv(is_set("DISPLAY") ? "DISPLAY" : "WAYLAND_DISPLAY");
        return fail_input(error,
                          "the core map cannot reach the display%s%s (%s); "
                          "--screenshot FILE.png needs none",
                          name != NULL ? " " : "", name != NULL ? name : "", sdl.SDL_GetError());
    }
    if (is_under_x()) {
        sdl.SDL_SetHint(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0");
        catch_x_errors();
    }
    return true;
}

/* A size that nobody chose is cut down to suit the desktop. */
static SDL_Window *create_window(MapSize size)
{
    const int least_width = (int)(MAP_LEAST_WIDTH * size.scale);
    const int least_height = (int)(MAP_LEAST_HEIGHT * size.scale);
    int width = map_pixel_width(size), height = map_pixel_height(size);
    SDL_Rect desktop;
    if (size.width == 0 && sdl.SDL_GetDisplayUsableBounds(0, &desktop) == 0) {
        width = MAX(MIN(width, desktop.w), least_width);
        height = MAX(MIN(height, desktop.h), least_height);
    }
    SDL_Window *window =
        sdl.SDL_CreateWindow(NAME, SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED, width, height,
                             SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
    if (window != NULL)
        sdl.SDL_SetWindowMinimumSize(window, least_width, least_height);
    return window;
}

static bool furnish(Screen *screen, MapSize size)
{
    screen->window = create_window(size);
    if (screen->window == NULL)
        return false;
    if (is_under_x())
        return sdl.SDL_GetWindowSurface(screen->window) != NULL;
    screen->renderer = sdl.SDL_CreateRenderer(screen->window, -1, 0);
    return screen->renderer != NULL;
}

static bool start(Screen *screen, MapSize size, GError **error)
{
    if (setjmp(escape) != 0)
        return fail_input(error, "the display was lost while the core map's window was opening");
    return start_video(error) &&
           (furnish(screen, size) ||
            fail_input(error, "the core map's window cannot be opened: %s", sdl.SDL_GetError()));
}

Screen *screen_open(MapSize size, GError **error)
{
    if (!sdl_open(error))
        return NULL;
    Screen *screen = g_new0(Screen, 1);
    if (!start(screen, size, error))
        g_clear_pointer(&screen, screen_close);
    return screen;
}

/* If the display is lost we keep our hold on SDL, so that nobody calls SDL_Quit. */
static void stop(Screen *screen)
{
    if (lost)
        return;
    if (setjmp(escape) != 0)
        return;
    g_clear_pointer(&screen->renderer, sdl.SDL_DestroyRenderer); /* and its texture */
    g_clear_pointer(&screen->window, sdl.SDL_DestroyWindow);
    sdl.SDL_QuitSubSystem(SDL_INIT_VIDEO);
    sdl_close();
}

void screen_close(Screen *screen)
{
    stop(screen);
    g_free(screen);
}

/* Using it. */

bool screen_poll(Screen *screen, SDL_Event *event)
{
    if (!lost) {
        if (setjmp(escape) == 0)
            return sdl.SDL_PollEvent(event) != 0;
    }
    if (screen->has_quit)
        return false;
    screen->has_quit = true;
    event->type = SDL_QUIT;
    return true;
}

bool screen_measure(Screen *screen, ScreenSize *size)
{
    if (lost || (sdl.SDL_GetWindowFlags(screen->window) & SDL_WINDOW_MINIMIZED) != 0)
        return false;
    int width;
    sdl.SDL_GetWindowSize(screen->window, &width, &size->height);
    size->width = width;
    if (screen->renderer != NULL &&
        sdl.SDL_GetRendererOutputSize(screen->renderer, &size->width, &size->height) != 0)
        return false;
    size->density = (double)size->width / MAX(width, 1);
    return size->width > 0 && size->height > 0;
}

static bool copy_pixels(const Canvas *canvas, Uint32 format, void *pixels, int pitch)
{
    return sdl.SDL_ConvertPixels(canvas->width, canvas->height, SDL_PIXELFORMAT_RGB888,
                                 canvas->pixels, canvas->width * (int)sizeof(Colour), format,
                                 pixels, pitch) == 0;
}

/* A resize frees the surface, and showing it may move its pixels, so it is fetched each time. */
static void show_by_surface(const Screen *screen, const Canvas *canvas)
{
    const SDL_Surface *surface = sdl.SDL_GetWindowSurface(screen->window);
    if (surface != NULL && surface->w == canvas->width && surface->h == canvas->height &&
        copy_pixels(canvas, surface->format->format, surface->pixels, surface->pitch))
        sdl.SDL_UpdateWindowSurface(screen->window);
}

static void show_by_renderer(Screen *screen, const Canvas *canvas)
{
    if (screen->texture_width != canvas->width || screen->texture_height != canvas->height) {
        g_clear_pointer(&screen->texture, sdl.SDL_DestroyTexture);
        screen->texture =
            sdl.SDL_CreateTexture(screen->renderer, SDL_PIXELFORMAT_RGB888,
                                  SDL_TEXTUREACCESS_STREAMING, canvas->width, canvas->height);
        screen->texture_width = canvas->width;
        screen->texture_height = canvas->height;
        /* SDL does this when the size changes, but not when only the density does. */
        sdl.SDL_RenderSetViewport(screen->renderer, NULL);
    }
    void *pixels;
    int pitch;
    if (screen->texture == NULL || sdl.SDL_LockTexture(screen->texture, NULL, &pixels, &pitch) != 0)
        return;
    copy_pixels(canvas, SDL_PIXELFORMAT_RGB888, pixels, pitch);
    sdl.SDL_UnlockTexture(screen->texture);
    sdl.SDL_RenderClear(screen->renderer);
    sdl.SDL_RenderCopy(screen->renderer, screen->texture, NULL, NULL);
    sdl.SDL_RenderPresent(screen->renderer);
}

void screen_show(Screen *screen, const Canvas *canvas)
{
    if (lost)
        return;
    if (setjmp(escape) != 0)
        return;
    if (screen->renderer != NULL)
        show_by_renderer(screen, canvas);
    else
        show_by_surface(screen, canvas);
}

/* In a UTF-8 locale, SDL gives X11's WM_NAME an encoding that other programs cannot read. */
void screen_set_title(Screen *screen, const char *title)
{
    if (lost)
        return;
    g_autofree char *locale = g_strdup(setlocale(LC_CTYPE, NULL));
    setlocale(LC_CTYPE, "C");
    if (setjmp(escape) == 0)
        sdl.SDL_SetWindowTitle(screen->window, title);
    setlocale(LC_CTYPE, locale);
}

/* A lecture's screen should not go blank, but a mere window should not stop a desk's from locking.
 */
bool screen_toggle_full(Screen *screen)
{
    if (lost)
        return true;
    if (setjmp(escape) != 0)
        return true;
    const bool full = (sdl.SDL_GetWindowFlags(screen->window) & SDL_WINDOW_FULLSCREEN) == 0;
    if (sdl.SDL_SetWindowFullscreen(screen->window, full ? SDL_WINDOW_FULLSCREEN_DESKTOP : 0) != 0)
        return false;
    if (full)
        sdl.SDL_DisableScreenSaver();
    else
        sdl.SDL_EnableScreenSaver();
    return true;
}
