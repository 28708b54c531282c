/* SDL, loaded when a picture is first wanted. With their own dependencies the three libraries are
 * some 70 shared objects, and linking them would make every subcommand wait for all of those.
 *
 * After sdl_open, write sdl.SDL_Init(...) where a linked program would write SDL_Init(...). */
#pragma once

#include "emu/base/error.h"

#define SDL_MAIN_HANDLED
/* The processor's intrinsics, which we do not use, would take longer to read than all the rest. */
#define SDL_DISABLE_IMMINTRIN_H

#include <SDL.h>
#include <SDL_image.h>
#include <SDL_ttf.h>

#define SDL_FUNCTIONS(X)                                                                           \
    X(SDL_ConvertPixels)                                                                           \
    X(SDL_CreateRGBSurfaceWithFormatFrom)                                                          \
    X(SDL_CreateRenderer)                                                                          \
    X(SDL_CreateTexture)                                                                           \
    X(SDL_CreateWindow)                                                                            \
    X(SDL_DestroyRenderer)                                                                         \
    X(SDL_DestroyTexture)                                                                          \
    X(SDL_DestroyWindow)                                                                           \
    X(SDL_DisableScreenSaver)                                                                      \
    X(SDL_EnableScreenSaver)                                                                       \
    X(SDL_FreeSurface)                                                                             \
    X(SDL_GetCurrentVideoDriver)                                                                   \
    X(SDL_GetDisplayUsableBounds)                                                                  \
    X(SDL_GetError)                                                                                \
    X(SDL_GetRendererOutputSize)                                                                   \
    X(SDL_GetVersion)                                                                              \
    X(SDL_GetWindowFlags)                                                                          \
    X(SDL_GetWindowSize)                                                                           \
    X(SDL_GetWindowSurface)                                                                        \
    X(SDL_InitSubSystem)                                                                           \
    X(SDL_LockTexture)                                                                             \
    X(SDL_PollEvent)                                                                               \
    X(SDL_Quit)                                                                                    \
    X(SDL_QuitSubSystem)                                                                           \
    X(SDL_RWFromMem)                                                                               \
    X(SDL_RWclose)                                                                                 \
    X(SDL_RWtell)                                                                                  \
    X(SDL_RenderClear)                                                                             \
    X(SDL_RenderCopy)                                                                              \
    X(SDL_RenderPresent)                                                                           \
    X(SDL_RenderSetViewport)                                                                       \
    X(SDL_SetHint)                                                                                 \
    X(SDL_SetHintWithPriority)                                                                     \
    X(SDL_SetMainReady)                                                                            \
    X(SDL_SetWindowFullscreen)                                                                     \
    X(SDL_SetWindowMinimumSize)                                                                    \
    X(SDL_SetWindowTitle)                                                                          \
    X(SDL_UnlockTexture)                                                                           \
    X(SDL_UpdateWindowSurface)

#define SDL_TTF_FUNCTIONS(X)                                                                       \
    X(TTF_CloseFont)                                                                               \
    X(TTF_FontAscent)                                                                              \
    X(TTF_GlyphMetrics32)                                                                          \
    X(TTF_Init)                                                                                    \
    X(TTF_OpenFont)                                                                                \
    X(TTF_Quit)                                                                                    \
    X(TTF_RenderGlyph32_Blended)                                                                   \
    X(TTF_SetFontHinting)

#define SDL_IMAGE_FUNCTIONS(X) X(IMG_Init) X(IMG_Load) X(IMG_Quit) X(IMG_SavePNG_RW)

#define SDL_POINTER(name) __typeof__(name) *(name);

typedef struct {
    SDL_FUNCTIONS(SDL_POINTER)
    SDL_TTF_FUNCTIONS(SDL_POINTER)
    SDL_IMAGE_FUNCTIONS(SDL_POINTER)
} Sdl;

extern Sdl sdl;

/* Loads and starts SDL2 and SDL2_ttf. Calls nest, and each that succeeds needs an sdl_close. */
bool sdl_open(GError **error);
void sdl_close(void);

/* Adds SDL2_image, which only a screenshot needs, to an SDL that is open. */
bool sdl_add_image(GError **error);

/* Sets the function pointer at `pointer` from a library that dlopen gave, if it has that name. */
bool library_function(void *library, const char *name, void *pointer);
