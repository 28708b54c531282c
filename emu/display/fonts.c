#include "emu/display/fonts.h"

#include "emu/display/sdl.h"

enum {
    FINENESS = 4, /* letters are rendered this many times too large, and placed that finely */
    FOLDER_DEPTH = 3,
};

#define CAPITAL_HEIGHT 0.73 /* of the size */
#define INK_GAMMA      0.8  /* below 1, it keeps thin strokes from looking faint */

typedef enum {
    FACE_PLAIN,
    FACE_BOLD,
    FACE_MONO,
    FACES,
} Face;

static const char *const families[][FACES] = {
    {"DejaVuSans.ttf", "DejaVuSans-Bold.ttf", "DejaVuSansMono.ttf"},
    {"LiberationSans-Regular.ttf", "LiberationSans-Bold.ttf", "LiberationMono-Regular.ttf"},
    {"NotoSans-Regular.ttf", "NotoSans-Bold.ttf", "NotoSansMono-Regular.ttf"},
    {"Arial.ttf", "Arial Bold.ttf", "Menlo.ttc"},
};

static const struct {
    Face face;
    double size;
} styles[TYPE_STYLES] = {
    [TYPE_SMALL] = {FACE_PLAIN, 10.5}, [TYPE_SMALL_BOLD] = {FACE_BOLD, 10},
    [TYPE_BODY] = {FACE_PLAIN, 11.5},  [TYPE_BOLD] = {FACE_BOLD, 12.5},
    [TYPE_MONO] = {FACE_MONO, 10.5},   [TYPE_SENTENCE] = {FACE_PLAIN, 17},
    [TYPE_TITLE] = {FACE_BOLD, 17},
};

typedef struct {
    double advance;    /* in pixels */
    int left, top;     /* of its ink, from the pen and the base line */
    int width, height; /* of each of its FINENESS images, which lie at successive fine places */
    uint8_t ink[];
} Glyph;

struct Fonts {
    char *files[FACES];
    double scale;
    TTF_Font *fonts[TYPE_STYLES];
    GHashTable *glyphs; /* by character * TYPE_STYLES + style */
};

static char *find_within(const char *folder, const char *name, int depth)
{
    char *path = g_build_filename(folder, name, NULL);
    if (g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return path;
    g_clear_pointer(&path, g_free);
    g_autoptr(GDir) entries = depth > 0 ? g_dir_open(folder, 0, NULL) : NULL;
    for (const char *entry;
         entries != NULL && path == NULL && (entry = g_dir_read_name(entries));) {
        g_autofree char *inner = g_build_filename(folder, entry, NULL);
        if (g_file_test(inner, G_FILE_TEST_IS_DIR))
            path = find_within(inner, name, depth - 1);
    }
    return path;
}

static char *find_file(const char *name)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_addv(builder, (const char **)g_get_system_data_dirs());
    g_strv_builder_add_many(builder, g_get_user_data_dir(), "/System/Library", NULL);
    g_auto(GStrv) places = g_strv_builder_end(builder);
    char *path = NULL;
    for (char **place = places; *place != NULL && path == NULL; place++) {
        g_autofree char *folder = g_build_filename(*place, "fonts", NULL);
        path = find_within(folder, name, FOLDER_DEPTH);
    }
    return path;
}

static bool choose_files(char *files[FACES], GError **error)
{
    const char *chosen = g_getenv("KDF9_FONT");
    files[FACE_PLAIN] = chosen != NULL && *chosen != '\0' ? g_strdup(chosen) : NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(families) && files[FACE_PLAIN] == NULL; i++) {
        files[FACE_PLAIN] = find_file(families[i][FACE_PLAIN]);
        for (int face = FACE_BOLD; face < FACES && files[FACE_PLAIN] != NULL; face++)
            files[face] = find_file(families[i][face]);
    }
    if (files[FACE_PLAIN] == NULL)
        return fail_input(error, "the core map found no font: install DejaVu Sans (the package "
                                 "fonts-dejavu-core), or set KDF9_FONT to a TrueType file");
    for (int face = 0; face < FACES; face++) {
        if (files[face] == NULL)
            files[face] = g_strdup(files[FACE_PLAIN]);
        TTF_Font *trial = sdl.TTF_OpenFont(files[face], FINENESS);
        if (trial == NULL)
            return fail_input(error, "%s: this cannot be read as a font", files[face]);
        sdl.TTF_CloseFont(trial);
    }
    return true;
}

Fonts *fonts_open(GError **error)
{
    if (!sdl_open(error))
        return NULL;
    Fonts *fonts = g_new0(Fonts, 1);
    fonts->glyphs = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    if (!choose_files(fonts->files, error))
        g_clear_pointer(&fonts, fonts_close);
    return fonts;
}

static void forget_glyphs(Fonts *fonts)
{
    g_hash_table_remove_all(fonts->glyphs);
    for (int style = 0; style < TYPE_STYLES; style++)
        g_clear_pointer(&fonts->fonts[style], sdl.TTF_CloseFont);
}

void fonts_close(Fonts *fonts)
{
    forget_glyphs(fonts);
    g_hash_table_unref(fonts->glyphs);
    for (int face = 0; face < FACES; face++)
        g_free(fonts->files[face]);
    g_free(fonts);
    sdl_close();
}

void fonts_set_scale(Fonts *fonts, double scale)
{
    if (scale == fonts->scale)
        return;
    forget_glyphs(fonts);
    fonts->scale = scale;
    for (int style = 0; style < TYPE_STYLES; style++) {
        TTF_Font *font = sdl.TTF_OpenFont(fonts->files[styles[style].face],
                                          (int)(styles[style].size * scale * FINENESS));
        if (font != NULL)
            sdl.TTF_SetFontHinting(font, TTF_HINTING_NONE);
        fonts->fonts[style] = font;
    }
}

double type_size(TypeStyle style)
{
    return styles[style].size;
}

/* The ink in the square of a large letter that has this top left corner. */
static uint8_t reduce(const SDL_Surface *large, int left, int top)
{
    unsigned sum = 0;
    for (int y = MAX(top, 0); y < MIN(top + FINENESS, large->h); y++) {
        const uint32_t *row = (const uint32_t *)large->pixels + y * large->pitch / 4;
        for (int x = MAX(left, 0); x < MIN(left + FINENESS, large->w); x++)
            sum += row[x] >> 24;
    }
    return (uint8_t)(sum == 0 ? 0 : 255 * pow(sum / (255.0 * FINENESS * FINENESS), INK_GAMMA));
}

static int coarse(int fine)
{
    return (int)floor((double)fine / FINENESS);
}

static Glyph *render_glyph(TTF_Font *font, gunichar character)
{
    int left, right, bottom, top, advance;
    if (font == NULL ||
        sdl.TTF_GlyphMetrics32(font, character, &left, &right, &bottom, &top, &advance) != 0)
        return g_new0(Glyph, 1);
    SDL_Surface *large = sdl.TTF_RenderGlyph32_Blended(font, character, (SDL_Color){0, 0, 0, 255});
    const int width = large != NULL ? coarse(right) - coarse(left) + 2 : 0;
    const int height = coarse(-bottom) - coarse(-top) + 1;
    Glyph *glyph = g_malloc(sizeof *glyph + (size_t)(FINENESS * width * height));
    *glyph = (Glyph){(double)advance / FINENESS, coarse(left), coarse(-top), width, height};

    /* Where the pen is in the large image. */
    const int pen = MAX(-left, 0), base_line = MAX(sdl.TTF_FontAscent(font), top);
    uint8_t *ink = glyph->ink;
    for (int shift = 0; shift < FINENESS && large != NULL; shift++) {
        for (int y = glyph->top; y < glyph->top + height; y++) {
            for (int x = glyph->left; x < glyph->left + width; x++)
                *ink++ = reduce(large, pen + x * FINENESS - shift, base_line + y * FINENESS);
        }
    }
    sdl.SDL_FreeSurface(large);
    return glyph;
}

static const Glyph *glyph_at(Fonts *fonts, TypeStyle style, const char *text)
{
    const gunichar character = g_utf8_get_char(text);
    void *key = GUINT_TO_POINTER(character * TYPE_STYLES + style);
    Glyph *glyph = g_hash_table_lookup(fonts->glyphs, key);
    if (glyph == NULL) {
        glyph = render_glyph(fonts->fonts[style], g_unichar_isprint(character) ? character : ' ');
        g_hash_table_insert(fonts->glyphs, key, glyph);
    }
    return glyph;
}

double fonts_width(Fonts *fonts, TypeStyle style, const char *text)
{
    double width = 0;
    for (; *text != '\0'; text = g_utf8_next_char(text))
        width += glyph_at(fonts, style, text)->advance;
    return width / fonts->scale;
}

void fonts_draw(Fonts *fonts, Canvas *canvas, TypeStyle style, Point start, bool upwards,
                Colour colour, const char *text)
{
    const double drop = styles[style].size * CAPITAL_HEIGHT / 2;
    const int base_line = (int)lround(((upwards ? start.x : start.y) + drop) * fonts->scale);
    double pen = (upwards ? -start.y : start.x) * fonts->scale;
    for (; *text != '\0'; text = g_utf8_next_char(text)) {
        const Glyph *glyph = glyph_at(fonts, style, text);
        const int fine = (int)lround(pen * FINENESS), whole = coarse(fine);
        const uint8_t *ink = &glyph->ink[(fine - whole * FINENESS) * glyph->width * glyph->height];
        for (int y = base_line + glyph->top, rows = glyph->height; rows-- > 0; y++) {
            for (int x = whole + glyph->left, columns = glyph->width; columns-- > 0; x++)
                canvas_blend(canvas, upwards ? y : x, upwards ? -1 - x : y, colour, *ink++);
        }
        pen += glyph->advance;
    }
}
