#include "emu/probe/live_map.h"

#include "emu/host/tty.h"
#include "emu/probe/text_map.h"

#include <stdio.h>
#include <unistd.h>

enum {
    FRAME_US = 100000,
    FLEXOWRITER_ROWS = 2, /* the line that it is typing, and the row where the cursor rests */
};

struct LiveMap {
    Loop *loop;
    Installation *installation;
    Typist previous_typist;
    GString *typed;           /* by the Flexowriter, and not yet on the screen for good */
    GString *shown;           /* the frame that is on the screen */
    int columns, resumptions; /* when that was drawn */
    int64_t next_frame;       /* host time */
    View view;
};

static void on_typing(void *context, const char *text)
{
    g_string_append(((LiveMap *)context)->typed, text);
}

static void append_return_to_top(LiveMap *map, GString *out)
{
    int rows = 0;
    for (const char *next = map->shown->str; *next != '\0'; next++)
        rows += *next == '\n';
    /* A terminal that is made narrower may fold the frame's rows, and so lose us its top. After
     * Ctrl-Z, the shell's own lines are where the frame was. */
    const int columns = tty_size().columns;
    if (rows > 0 && columns < map->columns)
        g_string_append(out, "\033[H\033[J");
    else if (rows > 0 && map->resumptions == tty_resumptions())
        g_string_append_printf(out, "\r\033[%dA", rows);
    map->columns = columns;
    map->resumptions = tty_resumptions();
}

/* Puts finished lines above, and then the new frame over the old. Clearing each line as it is
 * written, rather than all of them first, keeps it from flickering. */
static void replace_frame(LiveMap *map, size_t settled, const char *frame)
{
    if (settled == 0 && strcmp(frame, map->shown->str) == 0)
        return;
    g_autoptr(GString) out = g_string_new(NULL);
    append_return_to_top(map, out);
    g_string_append_len(out, map->typed->str, (gssize)settled);
    g_string_append(out, frame);
    g_string_replace(out, "\n", "\033[K\n", 0);
    if (map->shown->len > 0)
        g_string_append(out, "\033[J");
    fputs(out->str, stdout);
    g_string_erase(map->typed, 0, (gssize)settled);
    g_string_assign(map->shown, frame);
}

static void draw(LiveMap *map)
{
    const TtySize size = tty_size();
    const TextMapStyle style = {
        size.columns - 1, size.rows - TEXT_MAP_EXTRA_ROWS - FLEXOWRITER_ROWS, tty_has_colour()};
    const char *line_end = strrchr(map->typed->str, '\n');
    const char *unfinished = line_end != NULL ? line_end + 1 : map->typed->str;
    g_autofree char *visible =
        g_utf8_substring(unfinished, 0, MIN(g_utf8_strlen(unfinished, -1), style.columns));

    g_autoptr(GString) frame = g_string_new(visible);
    g_string_append_c(frame, '\n');
    probe_view(map->installation->probe, &map->view);
    if (style.rows > 0)
        text_map_draw(&map->view, style, frame);
    replace_frame(map, (size_t)(unfinished - map->typed->str), frame->str);
}

static void keep_up(void *context)
{
    LiveMap *map = context;
    const int64_t now = g_get_monotonic_time();
    if (tty_is_anothers(STDOUT_FILENO)) {
        g_string_truncate(map->shown, 0);
        fputs(map->typed->str, stdout);
        g_string_truncate(map->typed, 0);
    } else if (!loop_is_running(map->loop)) {
        replace_frame(map, map->typed->len, "");
    } else if (now >= map->next_frame) {
        map->next_frame = now + FRAME_US;
        draw(map);
    }
}

LiveMap *live_map_new(Loop *loop, Installation *installation)
{
    LiveMap *map = g_new0(LiveMap, 1);
    map->loop = loop;
    map->installation = installation;
    map->previous_typist = installation->typist;
    map->typed = g_string_new(NULL);
    map->shown = g_string_new(NULL);
    installation->typist = (Typist){on_typing, map};
    loop_add_chore(loop, keep_up, map);
    return map;
}

void live_map_free(LiveMap *map)
{
    loop_remove_chore(map->loop, keep_up, map);
    map->installation->typist = map->previous_typist;
    g_string_free(map->typed, TRUE);
    g_string_free(map->shown, TRUE);
    g_free(map);
}
