#include "emu/display/core_map.h"

#include "emu/display/controls.h"

CoreMap *core_map_new(Subject subject, MapSize size, GError **error)
{
    Painter *painter = painter_new(error);
    if (painter == NULL)
        return NULL;
    CoreMap *map = g_new0(CoreMap, 1);
    map->subject = subject;
    map->size = size;
    map->viewing = FIRST_VIEWING;
    map->painter = painter;
    picture_resize(painter, map_pixel_width(size), map_pixel_height(size), size.scale);
    return map;
}

void core_map_free(CoreMap *map)
{
    core_map_close(map);
    painter_free(map->painter);
    g_free(map);
}

void core_map_draw(CoreMap *map)
{
    map->subject.look(map->subject.context, &map->scene);
    picture_draw(map->painter, &map->scene, &map->viewing);
}

bool core_map_save(CoreMap *map, const char *path, GError **error)
{
    map->viewing.pointing = false;
    *map->viewing.notice = '\0';
    core_map_draw(map);
    return canvas_save_png(&map->painter->canvas, path, error);
}

static void save_under_new_name(CoreMap *map)
{
    char path[32];
    int number = 1;
    do
        g_snprintf(path, sizeof path, "kdf9-%03d.png", number++);
    while (g_file_test(path, G_FILE_TEST_EXISTS));

    g_autoptr(GError) error = NULL;
    Viewing *viewing = &map->viewing;
    if (core_map_save(map, path, &error))
        g_snprintf(viewing->notice, sizeof viewing->notice, "Saved %s", path);
    else
        g_strlcpy(viewing->notice, error->message, sizeof viewing->notice);
}

void core_map_obey(CoreMap *map, Action action)
{
    viewing_obey(&map->viewing, &map->scene, action);
    if (action == ACTION_SCREENSHOT)
        save_under_new_name(map);
    else if (action != ACTION_NONE && action <= ACTION_QUIT)
        map->subject.obey(map->subject.context, action, &map->viewing);
    map->subject.look(map->subject.context, &map->scene);
}
