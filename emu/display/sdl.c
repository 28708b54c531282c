#include "emu/display/sdl.h"

#include <dlfcn.h>

#ifdef __APPLE__
#define LIBRARY_FILE "%slib%s-2.0.0.dylib"
static const char *const folders[] = {"", "/opt/homebrew/lib/", "/usr/local/lib/"};
#else
#define LIBRARY_FILE "%slib%s-2.0.so.0"
static const char *const folders[] = {""};
#endif

enum {
    OLDEST_SDL = SDL_VERSIONNUM(2, 0, 18), /* whose wheel events give fractions of a notch */
};

Sdl sdl;
static int holders;
static bool has_image;

typedef struct {
    const char *name;
    void *pointer; /* its place in `sdl` */
} Import;

#define IMPORT(name) {#name, (void *)&sdl.name},

/* C has no cast from an object pointer to a function pointer, but POSIX makes them alike. */
bool library_function(void *library, const char *name, void *pointer)
{
    void *function = dlsym(library, name);
    memcpy(pointer, (const void *)&function, sizeof function);
    return function != NULL;
}

static bool import(const char *library, const Import imports[], GError **error)
{
    void *handle = NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(folders) && handle == NULL; i++) {
        g_autofree char *file = g_strdup_printf(LIBRARY_FILE, folders[i], library);
        handle = dlopen(file, RTLD_LAZY | RTLD_LOCAL);
    }
    if (handle == NULL)
        return fail_input(error, "the core map needs the library %s: %s", library, dlerror());
    for (const Import *each = imports; each->name != NULL; each++) {
        if (!library_function(handle, each->name, each->pointer))
            return fail_input(error, "the core map needs a newer %s, which has %s", library,
                              each->name);
    }
    return true;
}

static bool check_version(GError **error)
{
    SDL_version version;
    sdl.SDL_GetVersion(&version);
    return SDL_VERSIONNUM(version.major, version.minor, version.patch) >= OLDEST_SDL ||
           fail_input(error, "the core map needs SDL 2.0.18 or later, and this is %d.%d.%d",
                      version.major, version.minor, version.patch);
}

static bool start(GError **error)
{
    static const Import video[] = {SDL_FUNCTIONS(IMPORT){0}};
    static const Import text[] = {SDL_TTF_FUNCTIONS(IMPORT){0}};
    if (!import("SDL2", video, error) || !check_version(error) || !import("SDL2_ttf", text, error))
        return false;
    sdl.SDL_SetMainReady();
    if (sdl.SDL_InitSubSystem(0) == 0 && sdl.TTF_Init() == 0)
        return true;
    (void)fail_check(error, "SDL cannot start: %s", sdl.SDL_GetError());
    sdl.SDL_Quit();
    return false;
}

bool sdl_open(GError **error)
{
    if (holders == 0 && !start(error))
        return false;
    holders++;
    return true;
}

void sdl_close(void)
{
    if (--holders > 0)
        return;
    if (has_image)
        sdl.IMG_Quit();
    has_image = false;
    sdl.TTF_Quit();
    sdl.SDL_Quit();
}

bool sdl_add_image(GError **error)
{
    static const Import image[] = {SDL_IMAGE_FUNCTIONS(IMPORT){0}};
    if (has_image)
        return true;
    if (!import("SDL2_image", image, error))
        return false;
    has_image = (sdl.IMG_Init(IMG_INIT_PNG) & IMG_INIT_PNG) != 0;
    return has_image || fail_input(error, "this SDL2_image has no PNG: %s", sdl.SDL_GetError());
}
