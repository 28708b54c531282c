/* Address against time, with the plots beneath it on the same axis. The present is at the right. */
#include "emu/base/quantity.h"
#include "emu/display/parts.h"

enum {
    AXIS_WIDTH = 50,
    CPU_COLUMNS = 3, /* that the processor's use is averaged over */
};

#define MUTED 0.8 /* so that the past is quieter than the present */

typedef struct {
    const Store *store;
    int span;
    const ChronicleColumn *columns[CHRONICLE_COLUMNS];
} Past;

/* The part of a chart that belongs to `count` columns. */
static Box columns_box(Box chart, int first, int count)
{
    const double width = chart.w / CHRONICLE_COLUMNS;
    return (Box){chart.x + first * width, chart.y, count * width, chart.h};
}

/* The part of a box between two shares of its height, counted upwards. */
static Box band_of(Box box, double low, double high)
{
    low = CLAMP(low, 0, 1);
    high = CLAMP(high, low, 1);
    return (Box){box.x, box.y + (1 - high) * box.h, box.w, (high - low) * box.h};
}

/* The history shows the same addresses as the strip. */
static Box words_box(const Painter *painter, const Past *past, Box box, int base, int size)
{
    const Viewing *viewing = painter->viewing;
    const double core = past->store->view.core_words;
    return band_of(box, (base / core - viewing->leftmost) * viewing->zoom,
                   ((base + size) / core - viewing->leftmost) * viewing->zoom);
}

static bool look_alike(const ChronicleColumn *a, const ChronicleColumn *b)
{
    return b != NULL && a->count == b->count &&
           memcmp(a->stripes, b->stripes, (size_t)a->count * sizeof(Stripe)) == 0;
}

static void draw_stripes(Painter *painter, const Past *past, Box chart)
{
    const int selected = painter->viewing->selected;
    for (int first = 0, count = 1; first < CHRONICLE_COLUMNS; first += count) {
        const ChronicleColumn *column = past->columns[first];
        count = 1;
        if (column == NULL)
            continue;
        while (first + count < CHRONICLE_COLUMNS &&
               look_alike(column, past->columns[first + count]))
            count++;
        const Box slice = columns_box(chart, first, count);
        for (const Stripe *each = column->stripes; each < column->stripes + column->count; each++) {
            Box box = words_box(painter, past, slice, each->base, each->size);
            if (box.h > 3)
                cut_bottom(&box, 1);
            const double strength = selected == 0 ? MUTED : each->id == selected ? 1 : 0.42;
            canvas_fill(&painter->canvas, box,
                        colour_mix(COLOUR_GAP, status_colour(each->status), strength));
        }
    }
}

static const Stripe *same_stripe(const ChronicleColumn *column, const Stripe *stripe)
{
    for (int i = 0; column != NULL && i < column->count && column->stripes[i].base <= stripe->base;
         i++) {
        if (column->stripes[i].base == stripe->base && column->stripes[i].id == stripe->id)
            return &column->stripes[i];
    }
    return NULL;
}

/* How many columns from `first` have this stripe, all of them light or all dark. */
static int even_stretch(const Past *past, int first, const Stripe *stripe, bool *dark)
{
    int end = first;
    for (; end < CHRONICLE_COLUMNS; end++) {
        const Stripe *same = same_stripe(past->columns[end], stripe);
        if (same == NULL || (end > first && status_is_dark(same->status) != *dark))
            break;
        *dark = status_is_dark(same->status);
    }
    return end - first;
}

/* A module's stay at one address starts in column `first`. Its name goes where it will be clearest.
 */
static void name_stay(Painter *painter, const Past *past, Box chart, int first,
                      const Stripe *stripe)
{
    const Box band = words_box(painter, past, chart, stripe->base, stripe->size);
    Box place = {0};
    Pen pen = PEN(SMALL, TEXT, CENTRE);
    bool dark = false;
    int end = first;
    for (int count; (count = even_stretch(past, end, stripe, &dark)) > 0; end += count) {
        if (columns_box(band, end, count).w > place.w) {
            place = columns_box(band, end, count);
            pen.colour = dark ? COLOUR_TEXT : COLOUR_INK;
        }
    }
    Box stay = columns_box(band, first, end - first);
    if (first > 0 && stay.w > 3)
        canvas_fill(&painter->canvas, cut_left(&stay, 1), COLOUR_GAP);
    if (painter->viewing->selected != 0 && painter->viewing->selected != stripe->id)
        pen.colour = COLOUR_QUIET;
    if (!paint_if_room(painter, box_inset(place, 2, 0), pen, "%s", stripe->name))
        paint_upwards_if_room(painter, box_inset(place, 1, 2), pen, stripe->name);
}

/* Rules off and names each stay that is tall enough. */
static void name_stays(Painter *painter, const Past *past, Box chart)
{
    for (int first = 0; first < CHRONICLE_COLUMNS; first++) {
        const ChronicleColumn *column = past->columns[first];
        for (int i = 0; column != NULL && i < column->count; i++) {
            const Stripe *stripe = &column->stripes[i];
            const bool tall = words_box(painter, past, chart, stripe->base, stripe->size).h >=
                              type_size(TYPE_SMALL);
            if (tall && (first == 0 || same_stripe(past->columns[first - 1], stripe) == NULL))
                name_stay(painter, past, chart, first, stripe);
        }
    }
}

/* "2 minutes", "480 steps" */
static Shown show_length(const Scene *scene, int64_t length)
{
    Shown shown = show_duration(length);
    const int64_t minutes = length / (60 * MICROSECONDS_PER_SECOND);
    if (scene->counts_steps)
        g_snprintf(shown.text, sizeof shown.text, "%s steps",
                   show_count(length / MICROSECONDS_PER_SECOND).text);
    else if (minutes > 1 && minutes * 60 * MICROSECONDS_PER_SECOND == length)
        g_snprintf(shown.text, sizeof shown.text, "%d %s",
                   (int)(minutes > 60 ? minutes / 60 : minutes),
                   minutes > 60 ? "hours" : "minutes");
    return shown;
}

/* NULL if the pointer is elsewhere, or nothing is known of that time. */
static const ChronicleColumn *column_pointed_at(const Painter *painter, const Past *past, Box chart)
{
    if (!is_pointed_at(painter, chart))
        return NULL;
    const int index = (int)((painter->viewing->pointer.x - chart.x) / chart.w * CHRONICLE_COLUMNS);
    return past->columns[MIN(index, CHRONICLE_COLUMNS - 1)];
}

static void tell_of_column(Painter *painter, const Past *past, Box chart)
{
    const Point pointer = painter->viewing->pointer;
    const ChronicleColumn *column = column_pointed_at(painter, past, chart);
    if (column == NULL)
        return;
    canvas_tint(&painter->canvas, (Box){pointer.x, chart.y, 1, chart.h}, COLOUR_BRIGHT, 0.6);
    set_tip(painter, "%s ago\n%s words free; the largest gap was %s",
            show_length(painter->scene, MAX(past->store->view.now - column->at, 0)).text,
            show_count(column->free_words).text, show_count(column->largest_gap).text);
}

static void tell_of_stripe(Painter *painter, const Past *past, Box chart)
{
    const ChronicleColumn *column = column_pointed_at(painter, past, chart);
    for (int i = 0; column != NULL && i < column->count; i++) {
        const Stripe *stripe = &column->stripes[i];
        const Target target = {words_box(painter, past, chart, stripe->base, stripe->size),
                               .module = stripe->id};
        if (!is_pointed_at(painter, target.box))
            continue;
        g_array_append_val(painter->targets, target);
        g_string_append_printf(painter->tip, "\n%s, %s words: %s", stripe->name,
                               show_count(stripe->size).text,
                               show_status(past->store, stripe->status).text);
    }
}

static void draw_addresses_upwards(Painter *painter, const Past *past, Box axis)
{
    const double core = past->store->view.core_words, words = core / painter->viewing->zoom;
    const double first = painter->viewing->leftmost * core;
    int step = 1;
    while (step * axis.h / words < 2 * ROW_HEIGHT)
        step *= 2;
    for (int address = (int)ceil(first / step) * step; address < first + words; address += step) {
        const double y = box_bottom(axis) - (address - first) * axis.h / words;
        canvas_fill(&painter->canvas, (Box){box_right(axis) - 4, y - 1, 4, 1}, COLOUR_RULE);
        paint_if_room(painter, box_common((Box){axis.x, y - 12, axis.w - 5, 12}, axis),
                      PEN(MONO, QUIET, RIGHT), "#%05o", address);
    }
}

static void draw_chart(Painter *painter, const Past *past, Box chart)
{
    draw_addresses_upwards(painter, past, cut_left(&chart, AXIS_WIDTH));
    canvas_fill(&painter->canvas, chart, COLOUR_GAP);
    canvas_fill(&painter->canvas,
                words_box(painter, past, chart, 0, past->store->view.resident_words),
                COLOUR_RESIDENT);
    draw_stripes(painter, past, chart);
    name_stays(painter, past, chart);
    tell_of_column(painter, past, chart);
    tell_of_stripe(painter, past, chart);
}

static void label_plot(Painter *painter, Box *plot, const char *top)
{
    Box axis = cut_left(plot, AXIS_WIDTH);
    cut_right(&axis, 5);
    paint_if_room(painter, cut_top(&axis, 11), PEN(SMALL, QUIET, RIGHT), "%s", top);
    if (axis.h >= 11)
        paint_text(painter, cut_bottom(&axis, 11), PEN(SMALL, QUIET, RIGHT), "0");
    canvas_fill(&painter->canvas, *plot, COLOUR_GAP);
}

/* Plots that stand side by side share a scale. One alone is stretched, by halves, to fit. */
static int top_of_free_plot(const Painter *painter, const Past *past)
{
    int most = 0, top = past->store->view.core_words;
    for (int i = 0; i < CHRONICLE_COLUMNS; i++)
        most = MAX(most, past->columns[i] != NULL ? past->columns[i]->free_words : 0);
    for (int halvings = 0; halvings < 2 && most <= top / 2 && painter->scene->store_count == 1;
         halvings++)
        top /= 2;
    return MAX(top, 1);
}

/* What is free but not in the largest gap is the fragmentation. */
static void draw_free_plot(Painter *painter, const Past *past, Box plot)
{
    const View *view = &past->store->view;
    Box keys = cut_top(&plot, ROW_HEIGHT + 2);
    cut_left(&keys, AXIS_WIDTH);
    g_autofree char *all_free = g_strdup_printf("free %s", show_count(view->free_words).text);
    g_autofree char *largest =
        g_strdup_printf("largest gap %s", show_count(view->largest_gap).text);
    paint_key(painter, &keys, COLOUR_FREE, all_free);
    paint_key(painter, &keys, COLOUR_LARGEST, largest);
    if (past->store->has_wanted && past->store->has_processor)
        paint_key(painter, &keys, COLOUR_WANTED, "delays");

    const int top = top_of_free_plot(painter, past);
    label_plot(painter, &plot, show_count(top).text);
    for (int i = 0; i < CHRONICLE_COLUMNS; i++) {
        const ChronicleColumn *column = past->columns[i], *before = past->columns[MAX(i - 1, 0)];
        if (column == NULL)
            continue;
        Box slice = columns_box(plot, i, 1);
        const double gap = (double)column->largest_gap / top;
        canvas_fill(&painter->canvas, band_of(slice, gap, (double)column->free_words / top),
                    COLOUR_FREE);
        canvas_fill(&painter->canvas, band_of(slice, 0, gap), COLOUR_LARGEST);
        if (before != NULL && column->delays > before->delays)
            canvas_fill(&painter->canvas,
                        (Box){fmax(box_right(slice) - 1.5, plot.x), slice.y, 1.5, 4},
                        COLOUR_WANTED);
    }
    tell_of_column(painter, past, plot);
}

static void draw_processor_plot(Painter *painter, const Past *past, Box plot)
{
    static const Colour colours[] = {0x7C8FD9, 0xE8DDB5, COLOUR_WANTED, COLOUR_BRIGHT};
    static const char *const names[] = {"jobs", "services", "WANTED", "INTERFACE"};
    Box keys = cut_top(&plot, ROW_HEIGHT + 2);
    paint_text(painter, cut_left(&keys, AXIS_WIDTH), PEN(SMALL_BOLD, TEXT, LEFT), "CPU");
    for (int kind = 0; kind < TIME_IDLE && past->store->has_wanted; kind++)
        paint_key(painter, &keys, colours[kind], names[kind]);
    label_plot(painter, &plot, "100%");
    for (int i = 1; i < CHRONICLE_COLUMNS; i++) {
        const ChronicleColumn *column = past->columns[i],
                              *before = past->columns[MAX(i - CPU_COLUMNS, 0)];
        if (column == NULL || before == NULL || column->at <= before->at)
            continue;
        double low = 0;
        for (int kind = 0; kind < TIME_IDLE; kind++) {
            const double share = (double)(column->cpu_us[kind] - before->cpu_us[kind]) /
                                 (double)(column->at - before->at);
            canvas_fill(&painter->canvas, band_of(columns_box(plot, i, 1), low, low + share),
                        colours[kind]);
            low += share;
        }
    }
}

void draw_history(Painter *painter, const Store *store, Box card)
{
    Past past = {store, scene_span(painter->scene, painter->viewing), {0}};
    chronicle_read(store->chronicle, past.span, store->view.now, past.columns);

    Box rest = paint_card(painter, card);
    const int64_t length = chronicle_period(store->chronicle, past.span) * CHRONICLE_COLUMNS;
    Box heading = paint_heading(painter, &rest, "HISTORY");
    paint_right(painter, &heading, PEN(SMALL, QUIET, RIGHT), GUTTER, "now");
    paint_text(painter, heading, PEN(SMALL, QUIET, LEFT), "core over the last %s",
               show_length(painter->scene, length).text);
    cut_bottom(&rest, 3);
    const double plot_height = fmin(ROW_HEIGHT + rest.h * 0.13, 76);
    if (store->has_processor)
        draw_processor_plot(painter, &past, cut_bottom(&rest, plot_height * 0.85));
    draw_free_plot(painter, &past, cut_bottom(&rest, plot_height));
    draw_chart(painter, &past, rest);
}
