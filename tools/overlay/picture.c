/* Draws the core picture of Earnest's appendix. */
#include "tools/overlay/picture.h"

#include "emu/base/quantity.h"
#include "emu/base/svg.h"
#include "emu/base/table.h"

#include <inttypes.h>
#include <stdlib.h>

static int64_t end_of(const Plan *plan, const Visit *visit)
{
    return visit->address + plan->cycle->items[visit->item].length;
}

/* The next address at which anything starts or ends. */
static int64_t next_edge(const Plan *plan, int64_t address)
{
    int64_t edge = INT64_MAX;
    for (const Visit *visit = plan->visits; visit < plan->visits + plan->visit_count; visit++) {
        edge = visit->address > address ? MIN(edge, visit->address) : edge;
        edge = end_of(plan, visit) > address ? MIN(edge, end_of(plan, visit)) : edge;
    }
    return edge;
}

/* ---- As text ---- */

static void add_to_cell(GString *cell, const char *name, Presence presence, bool top)
{
    static const char *const signs[] = {[PRESENCE_NEEDED] = "|",
                                        [PRESENCE_ADVANCE] = ">",
                                        [PRESENCE_HOLDOVER] = "<",
                                        [PRESENCE_COMMUNICATION] = "="};
    if (presence == PRESENCE_NONE)
        return;
    g_string_append_printf(cell, "%s%s%s", cell->len > 0 ? "/" : "",
                           top && presence == PRESENCE_NEEDED ? "" : signs[presence],
                           top ? name : "");
}

static void add_band(Table *table, const Plan *plan, int64_t address, int64_t end)
{
    g_autoptr(GPtrArray) visits = g_ptr_array_new();
    for (Visit *visit = plan->visits; visit < plan->visits + plan->visit_count; visit++)
        if (visit->address <= address && address < end_of(plan, visit))
            g_ptr_array_add(visits, visit);
    table_row(table, "#%05" PRIo64 "-#%05" PRIo64, address, end - 1);
    for (int column = 0; column < plan->cycle->run_count; column++) {
        g_autoptr(GString) cell = g_string_new(NULL);
        for (guint i = 0; i < visits->len; i++) {
            const Visit *visit = visits->pdata[i];
            add_to_cell(cell, plan->cycle->items[visit->item].name,
                        visit_presence(plan, visit, column), visit->address == address);
        }
        table_cell(table, "%s", cell->len > 0 ? cell->str : ".");
    }
}

void picture_plan_as_text(const Plan *plan, GString *out)
{
    const Cycle *cycle = plan->cycle;
    g_autoptr(Table) table = table_new("l");
    table_row(table, "Core");
    for (int column = 0; column < cycle->run_count; column++)
        table_cell(table, "%s", cycle->items[cycle->runs[column].program].name);
    for (int64_t address = cycle->base, end; (end = next_edge(plan, address)) != INT64_MAX;
         address = end)
        add_band(table, plan, address, end);
    table_write(table, out);
    g_string_append(out, "NAME | needed    > advance    < holdover    = communication    . free\n");
}

/* ---- As SVG ---- */

enum {
    LEFT = 90,
    TOP = 70,
    RIGHT = 30,
    BOTTOM = 50,
    DEPTH = 640,
    CHART_WIDTH = 1100,
    LETTER_WIDTH = 7,
    LINE_HEIGHT = 13,
};

typedef struct {
    double x, y, width, height;
} Box;

static const SvgFont heading_font = {.size = 16, .bold = TRUE};
static const SvgFont axis_font = {.size = 11, .anchor = SVG_END};
static const SvgFont label_font = {.size = 11, .anchor = SVG_MIDDLE};

static const struct {
    const char *name, *colour;
} legend[] = {
    [PRESENCE_NONE] = {"program", "#56b4e9"},
    [PRESENCE_NEEDED] = {"table", "#e6b450"},
    [PRESENCE_ADVANCE] = {"advance", "#c4e8d8"},
    [PRESENCE_HOLDOVER] = {"holdover", "#ecd0e0"},
    [PRESENCE_COMMUNICATION] = {"communication", "#f6e6c0"},
};

/* A hair's breadth is left round a block, and it is labelled if there is room. */
static void draw_block(GString *out, Box box, const char *colour, const char *label,
                       const char *tip)
{
    svg_rectangle(out, box.x, box.y, MAX(box.width - 1, 0.3), MAX(box.height - 1, 0.3), colour,
                  tip);
    if (box.height >= LINE_HEIGHT && box.width >= LETTER_WIDTH * (double)strlen(label))
        svg_text(out, box.x + box.width / 2, box.y + box.height / 2 + 3.5, label_font, label);
}

static void draw_address(GString *out, double y, const char *text)
{
    svg_line(out, LEFT - 5, y, LEFT, y, 1, "#888");
    svg_text(out, LEFT - 8, y + 4, axis_font, text);
}

/* Exclusive items that share core in a column are drawn side by side in it. */
static Box share_column(const Plan *plan, const Visit *visit, int column, Box box)
{
    int before = 0;
    int sharing = 0;
    for (const Visit *other = plan->visits; other < plan->visits + plan->visit_count; other++) {
        if (other->address < end_of(plan, visit) && visit->address < end_of(plan, other) &&
            visit_reserves(other, column)) {
            before += other < visit;
            sharing++;
        }
    }
    box.width /= MAX(sharing, 1);
    box.x += before * box.width;
    return box;
}

static void draw_visit(GString *out, const Plan *plan, const Visit *visit, double width)
{
    const Cycle *cycle = plan->cycle;
    const Item *item = &cycle->items[visit->item];
    const double scale = DEPTH / (double)plan->height;
    for (int column = 0, end; column < cycle->run_count; column = end) {
        const Presence presence = visit_presence(plan, visit, column);
        for (end = column + 1; end < cycle->run_count && item->mark == 0; end++)
            if (visit_presence(plan, visit, end) != presence)
                break;
        if (presence == PRESENCE_NONE)
            continue;
        Box box = {LEFT + column * width, TOP + (double)(visit->address - cycle->base) * scale,
                   (end - column) * width, (double)item->length * scale};
        if (item->mark != 0)
            box = share_column(plan, visit, column, box);
        const Presence kind =
            presence == PRESENCE_NEEDED && item->is_program ? PRESENCE_NONE : presence;
        g_autofree char *tip =
            g_strdup_printf("%s, #%" PRIo64 " to #%" PRIo64 ": %s", item->name, visit->address,
                            end_of(plan, visit) - 1, legend[kind].name);
        draw_block(out, box, legend[kind].colour, item->name, tip);
    }
}

void picture_plan_as_svg(const Plan *plan, GString *out)
{
    const Cycle *cycle = plan->cycle;
    double width = MAX(48, 720 / cycle->run_count);
    for (int i = 0; i < cycle->item_count; i++)
        width = MAX(width, (LETTER_WIDTH + 1) * (double)strlen(cycle->items[i].name) *
                               (cycle->items[i].mark != 0 ? 2 : 1));
    g_autofree char *title =
        g_strdup_printf("%s: %s words of core", cycle->name, show_count(plan->height).text);
    svg_begin(out, LEFT + width * cycle->run_count + RIGHT, TOP + DEPTH + BOTTOM, title);
    svg_text(out, LEFT, 28, heading_font, title);
    for (int column = 0; column < cycle->run_count; column++) {
        svg_rectangle(out, LEFT + column * width, TOP, width - 1, DEPTH, "#f6f6f6", NULL);
        svg_text(out, LEFT + (column + 0.5) * width, TOP - 10,
                 (SvgFont){.size = 12, .anchor = SVG_MIDDLE, .bold = TRUE},
                 cycle->items[cycle->runs[column].program].name);
    }
    double labelled = 0;
    for (int64_t address = cycle->base; address != INT64_MAX; address = next_edge(plan, address)) {
        const double y = TOP + (double)(address - cycle->base) * DEPTH / (double)plan->height;
        g_autofree char *octal = g_strdup_printf("#%05" PRIo64, address);
        if (y >= labelled + LINE_HEIGHT) {
            draw_address(out, y, octal);
            labelled = y;
        }
    }
    for (int i = 0; i < plan->visit_count; i++)
        draw_visit(out, plan, &plan->visits[i], width);
    for (size_t i = 0; i < G_N_ELEMENTS(legend); i++)
        draw_block(out, (Box){LEFT + 120 * (double)i, TOP + DEPTH + 16, 112, 20}, legend[i].colour,
                   legend[i].name, NULL);
    svg_end(out);
}

static double x_of_column(const Chart *chart, int column)
{
    const int64_t *times = chart->times;
    return LEFT + CHART_WIDTH * (double)(times[column] - times[0]) /
                      (double)MAX(1, times[chart->columns] - times[0]);
}

void picture_chart_as_svg(const char *title, const Chart *chart, const int64_t addresses[],
                          GString *out)
{
    static const char *const tints[] = {"#f0c566", "#9ad2f2", "#66c5ab", "#f6ef8e",
                                        "#7fb0d8", "#e69e66", "#e0afca"};
    const int64_t height = chart_height(chart, addresses);
    const double scale = DEPTH / (double)MAX(height, 1);
    svg_begin(out, LEFT + CHART_WIDTH + RIGHT, TOP + DEPTH + BOTTOM, title);
    svg_text(out, LEFT, 28, heading_font, title);
    svg_rectangle(out, LEFT, TOP, CHART_WIDTH, DEPTH, "#f6f6f6", NULL);
    for (int64_t quarter = 0; quarter <= 4; quarter++) {
        const int64_t address = quarter == 4 ? height : height / 4 * quarter;
        draw_address(out, TOP + (double)address * scale, show_count(address).text);
    }
    svg_text(out, LEFT, TOP - 10, (SvgFont){.size = 11}, show_count(chart->times[0]).text);
    svg_text(out, LEFT + CHART_WIDTH / 2.0, TOP - 10, label_font, "time");
    svg_text(out, LEFT + CHART_WIDTH, TOP - 10, axis_font,
             show_count(chart->times[chart->columns]).text);
    for (int i = 0; i < chart->count; i++) {
        const Entity *entity = &chart->entities[i];
        g_autofree char *tip = g_strdup_printf("%s: %" PRId64 " at %" PRId64, entity->name,
                                               entity->length, addresses[i]);
        for (int j = 0; j < entity->stay_count; j++) {
            const Stay *stay = &entity->stays[j];
            const double x = x_of_column(chart, stay->first);
            const Box box = {x, TOP + (double)(addresses[i] + stay->low) * scale,
                             x_of_column(chart, stay->end) - x,
                             (double)(stay->high - stay->low) * scale};
            draw_block(out, box, tints[(size_t)i % G_N_ELEMENTS(tints)], entity->name, tip);
        }
    }
    svg_end(out);
}
