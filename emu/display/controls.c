#include "emu/display/controls.h"

#include "emu/base/quantity.h"

enum {
    BUTTON_HEIGHT = 20,
    BUTTON_SPACE = 4,
    BUTTON_PADDING = 7,
    MOST_ZOOM = 64,
    JOB_WORDS_STEP = 1024,
    LARGEST_JOB = MODULE_WORDS_LIMIT,
};

/* A keycode says only what a key gives unshifted, and on many layouts a sign needs Shift or AltGr.
 * So signs are known by the text that is typed, and have codes that no key has. */
#define SIGN(character) (-(character))

typedef struct {
    Action action;
    Action needs; /* it is there only if the subject offers this */
    SDL_Keycode keys[2];
    int row;
    const char *key_name; /* NULL if it has no button */
    const char *label;
} Control;

static const Control controls[] = {
    {ACTION_PAUSE, ACTION_PAUSE, {SDLK_SPACE, SDLK_p}, 0, "Space", "pause"},
    {ACTION_NEXT_EVENT, ACTION_NEXT_EVENT, {SDLK_e, SDLK_n}, 0, "E", "next event"},
    {ACTION_NEXT_DISPATCH, ACTION_NEXT_DISPATCH, {SDLK_d}, 0, "D", "next dispatch"},
    {ACTION_STEP_BACK, ACTION_STEP_BACK, {SDLK_b, SDLK_BACKSPACE}, 0, "B", "step back"},
    {ACTION_SLOWER, ACTION_SLOWER, {SIGN('-')}, 0, "−", "slower"},
    {ACTION_FASTER, ACTION_FASTER, {SIGN('+'), SIGN('=')}, 0, "+", "faster"},
    {ACTION_SLOW_MOVES, ACTION_SLOW_MOVES, {SDLK_m}, 0, "M", "slow the moves"},
    {ACTION_ZOOM_IN, ACTION_NONE, {SDLK_z, SDLK_UP}, 0, "Z", "zoom in"},
    {ACTION_ZOOM_OUT, ACTION_NONE, {SDLK_x, SDLK_DOWN}, 0, "X", "zoom out"},
    {ACTION_PAN_LEFT, ACTION_NONE, {SDLK_LEFT}, 0, "←", ""},
    {ACTION_PAN_RIGHT, ACTION_NONE, {SDLK_RIGHT}, 0, "→", ""},
    {ACTION_SPAN, ACTION_NONE, {SDLK_t}, 0, "T", "time span"},
    {ACTION_ADD_USER, ACTION_ADD_USER, {SDLK_u}, 1, "U", "add user"},
    {ACTION_REMOVE_USER, ACTION_REMOVE_USER, {SDLK_r}, 1, "R", "remove user"},
    {ACTION_START_JOB, ACTION_START_JOB, {SDLK_j}, 1, "J", "start a job"},
    {ACTION_SMALLER_JOB, ACTION_START_JOB, {SIGN('['), SIGN(',')}, 1, "[", "smaller"},
    {ACTION_LARGER_JOB, ACTION_START_JOB, {SIGN(']'), SIGN('.')}, 1, "]", "larger"},
    {ACTION_ACTIVITY, ACTION_ACTIVITY, {SDLK_a}, 1, "A", "activity"},
    {ACTION_PANELS, ACTION_ADD_USER, {SDLK_h}, 1, "H", "hide panels"},
    {ACTION_SCREENSHOT, ACTION_NONE, {SDLK_s}, 1, "S", "screenshot"},
    {ACTION_FULL_SCREEN, ACTION_NONE, {SDLK_f, SDLK_F11}, 1, "F", "full screen"},
    {ACTION_QUIT, ACTION_NONE, {SDLK_q}, 1, "Q", "quit"},
    {ACTION_DESELECT, ACTION_NONE, {SDLK_ESCAPE}, 0, NULL, NULL},
};

enum {
    CONTROL_COUNT = G_N_ELEMENTS(controls),
    CONTROL_ROWS = 2,
};

static bool is_offered(const Scene *scene, const Control *control)
{
    return control->needs == ACTION_NONE || (scene->offers >> control->needs & 1) != 0;
}

static Action action_of(const Scene *scene, SDL_Keycode key)
{
    for (const Control *control = controls; control < controls + CONTROL_COUNT; control++) {
        for (size_t i = 0; i < G_N_ELEMENTS(control->keys); i++) {
            if (key != SDLK_UNKNOWN && control->keys[i] == key && is_offered(scene, control))
                return control->action;
        }
    }
    return ACTION_NONE;
}

/* A key with a letter of another alphabet stands for the Latin one that is printed beside it. */
static SDL_Keycode latin_key(const SDL_Keysym *key)
{
    const bool foreign = key->sym > SDLK_DELETE && (key->sym & SDLK_SCANCODE_MASK) == 0;
    return foreign && key->scancode >= SDL_SCANCODE_A && key->scancode <= SDL_SCANCODE_Z
               ? SDLK_a + (SDL_Keycode)(key->scancode - SDL_SCANCODE_A)
               : key->sym;
}

/* A key that is held down goes on stepping, but does not flick a switch to and fro. */
static bool repeats(Action action)
{
    return action != ACTION_PAUSE && action != ACTION_ACTIVITY && action != ACTION_PANELS &&
           action != ACTION_FULL_SCREEN && action != ACTION_SLOW_MOVES &&
           action != ACTION_SCREENSHOT;
}

Action control_for_key(const Scene *scene, const SDL_KeyboardEvent *key)
{
    /* With these it is the desktop's key, or a sign: a German @ is AltGr and Q. */
    if ((key->keysym.mod & (KMOD_ALT | KMOD_GUI | KMOD_MODE)) != 0)
        return ACTION_NONE;
    const Action action = action_of(scene, latin_key(&key->keysym));
    return key->repeat && !repeats(action) ? ACTION_NONE : action;
}

Action control_for_text(const Scene *scene, const char *text)
{
    return strlen(text) == 1 ? action_of(scene, SIGN((unsigned char)*text)) : ACTION_NONE;
}

static Shown label_of(const Painter *painter, const Control *control)
{
    const Viewing *viewing = painter->viewing;
    Shown label;
    g_strlcpy(label.text, control->label, sizeof label.text);
    if (control->action == ACTION_START_JOB)
        g_snprintf(label.text, sizeof label.text, "start job of %s words",
                   show_count(viewing->job_words).text);
    else if (control->action == ACTION_PAUSE && !painter->scene->running)
        g_strlcpy(label.text, "go on", sizeof label.text);
    return label;
}

static bool is_lit(const Painter *painter, Action action)
{
    return (action == ACTION_PAUSE && !painter->scene->running) ||
           (action == ACTION_ACTIVITY && painter->viewing->shows_activity) ||
           (action == ACTION_SLOW_MOVES && painter->viewing->slows_moves) ||
           (action == ACTION_PANELS && painter->viewing->hides_panels);
}

/* A button keeps its width when its label changes, so that none moves from under the pointer. */
static double button_width(const Painter *painter, const Control *control)
{
    const char *widest =
        control->action == ACTION_START_JOB ? "start job of 00,000 words" : control->label;
    const double label = *widest != '\0' ? text_width(painter, TYPE_SMALL, widest) + 6 : 0;
    return text_width(painter, TYPE_SMALL_BOLD, control->key_name) + label + 2 * BUTTON_PADDING;
}

static void draw_button(Painter *painter, const Control *control, Box box)
{
    const Target target = {.box = box, .action = control->action};
    g_array_append_val(painter->targets, target);
    const bool lit = is_lit(painter, control->action);
    canvas_rounded(&painter->canvas, box, 4,
                   lit                           ? COLOUR_RULE
                   : is_pointed_at(painter, box) ? COLOUR_RAISED
                                                 : COLOUR_CARD);
    cut_left(&box, BUTTON_PADDING);
    paint_left(painter, &box, PEN(SMALL_BOLD, BRIGHT, LEFT), 5, control->key_name);
    paint_text(painter, box, lit ? PEN(SMALL, BRIGHT, LEFT) : PEN(SMALL, QUIET, LEFT), "%s",
               label_of(painter, control).text);
}

static bool has_button(const Painter *painter, const Control *control)
{
    return control->key_name != NULL && is_offered(painter->scene, control);
}

void draw_controls(Painter *painter, Box *rest)
{
    double length = 0;
    for (const Control *control = controls; control < controls + CONTROL_COUNT; control++)
        length += has_button(painter, control) ? button_width(painter, control) + BUTTON_SPACE : 0;
    const int last_row = length <= rest->w ? 0 : CONTROL_ROWS - 1;
    Box rows[CONTROL_ROWS] = {0};
    for (int row = last_row; row >= 0; row--) {
        rows[row] = cut_bottom(rest, BUTTON_HEIGHT);
        cut_bottom(rest, BUTTON_SPACE);
    }
    for (const Control *control = controls; control < controls + CONTROL_COUNT; control++) {
        Box *row = &rows[MIN(control->row, last_row)];
        if (has_button(painter, control)) {
            draw_button(painter, control, cut_left(row, button_width(painter, control)));
            cut_left(row, BUTTON_SPACE);
        }
    }
    const Pen pen = PEN(SMALL, QUIET, RIGHT);
    if (paint_if_room(painter, rows[0], pen,
                      "Point for details, click to select, scroll to zoom") ||
        last_row == 0)
        return;
    paint_if_room(painter, rows[0], pen, "Point for details,");
    paint_if_room(painter, rows[last_row], pen, "click to select");
}

void viewing_pan(Viewing *viewing, double distance)
{
    const double leftmost = viewing->leftmost + distance / viewing->zoom;
    viewing->leftmost = CLAMP(leftmost, 0, 1 - 1 / viewing->zoom);
}

void viewing_zoom(Viewing *viewing, double factor, double pivot)
{
    viewing->leftmost += pivot / viewing->zoom;
    viewing->zoom = CLAMP(viewing->zoom * factor, 1, MOST_ZOOM);
    viewing_pan(viewing, -pivot);
}

/* Zooming by key closes in on the selected module, if there is one in core. */
static void zoom_by_key(Viewing *viewing, const Scene *scene, double factor)
{
    const View *view = &scene->stores[0].view;
    for (int i = 0; i < view->in_core.count; i++) {
        const ViewModule *module = &view->modules[view->in_core.modules[i]];
        if (viewing->selected != 0 && module_key(module) == viewing->selected)
            viewing->leftmost =
                (module->base + module->size / 2.0) / view->core_words - 0.5 / viewing->zoom;
    }
    viewing_zoom(viewing, factor, 0.5);
}

void viewing_obey(Viewing *viewing, const Scene *scene, Action action)
{
    switch (action) {
    case ACTION_SMALLER_JOB:
        viewing->job_words = MAX(viewing->job_words - JOB_WORDS_STEP, JOB_WORDS_STEP);
        break;
    case ACTION_LARGER_JOB:
        viewing->job_words = MIN(viewing->job_words + JOB_WORDS_STEP, LARGEST_JOB);
        break;
    case ACTION_ZOOM_IN:
    case ACTION_ZOOM_OUT:
        zoom_by_key(viewing, scene, action == ACTION_ZOOM_IN ? 2 : 0.5);
        break;
    case ACTION_PAN_LEFT:
    case ACTION_PAN_RIGHT:
        viewing_pan(viewing, action == ACTION_PAN_RIGHT ? 0.25 : -0.25);
        break;
    case ACTION_SPAN:
        viewing->span = (scene_span(scene, viewing) + 1) % CHRONICLE_SPANS;
        break;
    case ACTION_ACTIVITY:
        viewing->shows_activity = !viewing->shows_activity;
        break;
    case ACTION_SLOW_MOVES:
        viewing->slows_moves = !viewing->slows_moves;
        break;
    case ACTION_PANELS:
        viewing->hides_panels = !viewing->hides_panels;
        break;
    case ACTION_DESELECT:
        viewing->selected = 0;
        break;
    default:
        break;
    }
}
