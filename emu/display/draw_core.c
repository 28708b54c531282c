/* The strip of core: Knight's Fig. 1, alive. */
#include "emu/base/quantity.h"
#include "emu/display/parts.h"

enum {
    LINE = 14,
    PROGRESS_HEIGHT = 4,
};

/* So many recent uses of a group make it as bright as it gets. The scale is logarithmic. */
#define BRIGHTEST_USES 20000.0

static const Colour use_colours[USE_KINDS] = {COLOUR_ORDERS, COLOUR_FETCHES, COLOUR_STORES};
static const char *const use_names[USE_KINDS] = {"orders obeyed", "fetches", "stores"};

static bool label_across(Painter *painter, Box room, Colour ink, const char *name, int words)
{
    const Box line = {room.x + 1, box_centre(room).y - LINE + 2, room.w - 2, LINE};
    if (!paint_if_room(painter, line, (Pen){TYPE_BOLD, ink, ALIGN_CENTRE}, "%s", name) &&
        !paint_if_room(painter, line, (Pen){TYPE_SMALL_BOLD, ink, ALIGN_CENTRE}, "%s", name))
        return false;
    paint_if_room(painter, (Box){line.x, line.y + LINE, line.w, LINE},
                  (Pen){TYPE_SMALL, ink, ALIGN_CENTRE}, "%s", show_count(words).text);
    return true;
}

/* As much as there is room for: the name with the size beneath, or the name on end, or its first
 * letters. */
static void label_block(Painter *painter, Box block, Colour ink, const char *name,
                        const char *letter, int words)
{
    const Pen plain = {TYPE_SMALL, ink, ALIGN_CENTRE}, bold = {TYPE_SMALL_BOLD, ink, ALIGN_CENTRE};
    Box room = box_inset(block, 0.5, 2);
    if (*letter != '\0')
        paint_if_room(painter, cut_bottom(&room, LINE - 1), plain, "%s", letter);
    if (room.w < type_size(TYPE_SMALL_BOLD) || label_across(painter, room, ink, name, words) ||
        paint_upwards_if_room(painter, room, bold, name) ||
        paint_upwards_if_room(painter, room, plain, name))
        return;
    for (int kept = (int)strlen(name) - 2; kept > 2; kept--) {
        g_autofree char *start = g_strdup_printf("%.*s…", kept, name);
        if (paint_upwards_if_room(painter, room, plain, start))
            return;
    }
}

static void draw_resident_area(Painter *painter, const View *view, const Ruler *ruler)
{
    const Box block = ruler_box(ruler, ruler->strip, 0, view->resident_words);
    if (!painter->viewing->shows_activity) {
        canvas_fill(&painter->canvas, block, COLOUR_RESIDENT);
        label_block(painter, block, COLOUR_TEXT, "resident", "", view->resident_words);
    }
    if (is_pointed_at(painter, block))
        set_tip(painter, "The resident area\n%s words, %s\nThe supervisor, which never moves.",
                show_count(view->resident_words).text,
                show_addresses(0, view->resident_words).text);
}

static void draw_gaps(Painter *painter, const View *view, const Ruler *ruler, Box busy)
{
    for (const ViewSpan *gap = view->gaps; gap < view->gaps + view->gap_count; gap++) {
        const Box block = ruler_box(ruler, ruler->strip, gap->base, gap->size);
        const Pen pen = gap->size == view->largest_gap ? PEN(SMALL, LARGEST, CENTRE)
                                                       : PEN(SMALL, QUIET, CENTRE);
        const Shown words = show_count(gap->size);
        const Box room = box_inset(block, 2, 2);
        if (box_common(block, busy).w == 0 &&
            !paint_if_room(painter, room, pen, "gap %s", words.text) &&
            !paint_if_room(painter, room, pen, "%s", words.text))
            paint_upwards_if_room(painter, room, pen, words.text);
        if (is_pointed_at(painter, block))
            set_tip(painter, "%s\n%s free words, %s",
                    gap->size == view->largest_gap ? "The largest gap" : "A gap", words.text,
                    show_addresses(gap->base, gap->size).text);
    }
}

/* With a hair's breadth between neighbours. */
static Box block_of(const Ruler *ruler, double base, int size)
{
    Box block = ruler_box(ruler, ruler->strip, base, size);
    if (block.w > 3 && base > ruler->first)
        cut_left(&block, 1);
    return block;
}

static void fill_block(Painter *painter, const Store *store, Box block, char status)
{
    canvas_fill(&painter->canvas, block, status_colour(status));
    if (status == 'e' && store->has_wanted)
        canvas_hatch(&painter->canvas, block, COLOUR_BRIGHT, HATCH_OPACITY);
}

/* Shades the words that a transfer has still to bring, or has already taken. */
static void shade_transfer(Painter *painter, const View *view, const Ruler *ruler, int index)
{
    const ViewAttempt *attempt = &view->attempt;
    const ViewModule *module = &view->modules[index];
    const ViewStep *step = step_in_hand(attempt);
    const int done = attempt->words_done;
    Box absent = {0};
    if (attempt->phase == WANTED_LOADING && attempt->module == index)
        absent = ruler_box(ruler, ruler->strip, module->base + done, module->size - done);
    else if (step != NULL && step->action == VIEW_DUMP && step->module == index)
        absent = ruler_box(ruler, ruler->strip, module->base, done);
    canvas_tint(&painter->canvas, absent, COLOUR_GAP, 0.32);
}

static void draw_module(Painter *painter, const Store *store, const Ruler *ruler, int index,
                        Box block, bool labelled)
{
    const View *view = &store->view;
    const ViewModule *module = &view->modules[index];
    if (painter->viewing->shows_activity) {
        canvas_frame(&painter->canvas, block, 1, COLOUR_RULE);
        const Box top = {block.x + 2, block.y + 2, block.w - 4, LINE};
        if (labelled)
            paint_if_room(painter, top, PEN(SMALL_BOLD, TEXT, CENTRE), "%s", module->name);
    } else {
        fill_block(painter, store, block, module->status);
        shade_transfer(painter, view, ruler, index);
        const char letter[] = {module->status, '\0'};
        if (labelled)
            label_block(painter, block, status_ink(module->status), module->name,
                        store->has_wanted ? letter : "", module->size);
    }
    if (is_selected(painter, module)) {
        canvas_frame(&painter->canvas, block, 3, COLOUR_INK);
        canvas_frame(&painter->canvas, block, 2, COLOUR_BRIGHT);
    }
    offer_module(painter, block, store, module);
}

/* A module that is being moved has gone the same share of its way as the copy has. */
static Box sliding_block(const ViewAttempt *attempt, const ViewStep *step, const Ruler *ruler)
{
    const double share = (double)attempt->words_done / MAX(step->size, 1);
    return block_of(ruler, step->from + share * (step->to - step->from), step->size);
}

static void draw_move(Painter *painter, const Store *store, const Ruler *ruler,
                      const ViewStep *step, Box block)
{
    Canvas *canvas = &painter->canvas;
    const Colour ghost = status_colour(store->view.modules[step->module].status);
    const int done = store->view.attempt.words_done;
    canvas_tint(canvas, block_of(ruler, step->from, step->size), ghost, 0.18);
    canvas_frame(canvas, block_of(ruler, step->to, step->size), 1, COLOUR_WANTED);
    draw_module(painter, store, ruler, step->module, block, true);
    canvas_frame(canvas, block, 2, COLOUR_WANTED);
    Box bar = cut_top(&block, PROGRESS_HEIGHT + 2);
    bar.w *= (double)done / MAX(step->size, 1);
    canvas_fill(canvas, bar, COLOUR_WANTED);
}

static void draw_activity(Painter *painter, const Ruler *ruler)
{
    Box rest = box_inset(ruler->strip, 0, 2);
    cut_top(&rest, LINE);
    const double height = rest.h / USE_KINDS;
    for (int kind = 0; kind < USE_KINDS; kind++) {
        const Box lane = box_inset(cut_top(&rest, height), 0, 0.5);
        for (int group = 0; group < CORE_GROUPS; group++) {
            const double uses = painter->scene->activity[kind][group];
            if (uses >= 0.5)
                canvas_fill(&painter->canvas,
                            ruler_box(ruler, lane, group * GROUP_WORDS, GROUP_WORDS),
                            colour_mix(COLOUR_GAP, use_colours[kind],
                                       0.25 + 0.75 * log1p(uses) / log(BRIGHTEST_USES)));
        }
    }
}

static void draw_crowd(Painter *painter, const Store *store, const Ruler *ruler)
{
    for (const Stripe *each = store->crowd; each < store->crowd + store->crowd_count; each++) {
        const Box block = block_of(ruler, each->base, each->size);
        fill_block(painter, store, block, each->status);
        if (block.w > LINE)
            label_block(painter, block, status_ink(each->status), each->name, "", each->size);
        if (is_pointed_at(painter, block))
            set_tip(painter, "%s\n%s\n%s words, %s", each->name,
                    show_status(store, each->status).text, show_count(each->size).text,
                    show_addresses(each->base, each->size).text);
    }
}

void draw_core(Painter *painter, const Store *store, const Ruler *ruler)
{
    const View *view = &store->view;
    const ViewStep *step = step_in_hand(&view->attempt);
    const bool moving = step != NULL && step->action == VIEW_MOVE && step->module != VIEW_NONE;
    const Box sliding = moving ? sliding_block(&view->attempt, step, ruler) : (Box){0};

    canvas_fill(&painter->canvas, box_inset(ruler->strip, -1, -1), COLOUR_RULE);
    canvas_fill(&painter->canvas, ruler->strip, COLOUR_GAP);
    if (painter->viewing->shows_activity)
        draw_activity(painter, ruler);
    draw_resident_area(painter, view, ruler);
    draw_gaps(painter, view, ruler, sliding);
    if (store->crowd != NULL)
        draw_crowd(painter, store, ruler);
    for (int i = 0; i < view->in_core.count; i++) {
        const int index = view->in_core.modules[i];
        const Box block = block_of(ruler, view->modules[index].base, view->modules[index].size);
        if (block.w > 0 && !(moving && index == step->module))
            draw_module(painter, store, ruler, index, block, box_common(block, sliding).w == 0);
    }
    if (moving)
        draw_move(painter, store, ruler, step, sliding);
}

static void draw_status_key(Painter *painter, const Store *store, Box *row, char status,
                            double space)
{
    static const char *const tips[STATUS_COUNT] = {
        "Status (a)\nIt has finished its work, and is kept in case it is\ncalled again. Erasing it "
        "costs nothing.",
        "Status (b)\nIt is inactive, but its contents matter, so it must be\nwritten to the disc "
        "before its core is used.",
        "Status (c)\nIt is active, and can be copied elsewhere in core,\nbut must not leave.",
        "Status (d)\nIt is active. It can be moved, or dumped to make\nroom for a module of higher "
        "space priority.",
        "Status (e)\nA transfer is going to or from its core, so it is\npinned. It divides core "
        "into regions.",
    };
    const char *own = store->meanings[status - 'a'];
    if (own == NULL && !store->has_wanted)
        return;
    const Box start = *row;
    paint_status(painter, cut_left(row, 14), status, own == NULL);
    cut_left(row, 4);
    paint_left(painter, row, PEN(SMALL, TEXT, LEFT), space,
               own != NULL ? own : view_status_meaning(status));
    if (own == NULL)
        offer_tip(painter, (Box){start.x, start.y, row->x - start.x, start.h}, tips[status - 'a']);
}

static void draw_plain_key(Painter *painter, Box *row, Colour colour, const char *meaning,
                           double space)
{
    const Point centre = box_centre(cut_left(row, 14));
    const Box square = {centre.x - 6, centre.y - 6, 12, 12};
    canvas_fill(&painter->canvas, square, COLOUR_RULE);
    canvas_fill(&painter->canvas, box_inset(square, 1, 1), colour);
    cut_left(row, 4);
    paint_left(painter, row, PEN(SMALL, TEXT, LEFT), space, meaning);
}

void draw_legend(Painter *painter, const Store *store, Box row)
{
    const double space = row.w > 1100 ? 24 : 10;
    if (painter->viewing->shows_activity) {
        paint_left(painter, &row, PEN(SMALL, QUIET, LEFT), space,
                   "Recent work, brighter where there was more:");
        for (int kind = 0; kind < USE_KINDS; kind++)
            draw_plain_key(painter, &row, use_colours[kind], use_names[kind], space);
        return;
    }
    for (int i = 0; i < STATUS_COUNT; i++)
        draw_status_key(painter, store, &row, (char)('a' + i), space);
    draw_plain_key(painter, &row, COLOUR_GAP, "gap", space);
    if (store->has_processor)
        draw_plain_key(painter, &row, COLOUR_BRIGHT, "locked out", space);
    if (store->has_processor && !store->has_wanted)
        return;
    paint_left(painter, &row, PEN(SMALL_BOLD, WANTED, LEFT), 4, "×");
    paint_left(painter, &row, PEN(SMALL, TEXT, LEFT), space,
               store->has_processor ? "erased" : "leaves core");
}
