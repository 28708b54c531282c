#include "emu/display/lab_subject.h"

#include "emu/base/quantity.h"

#include <inttypes.h>

enum {
    STINT_US = 8000, /* of the host's time, in each frame */
    LONGEST_FRAME_US = 100000,
    FASTEST_SLIDING = 4, /* steps a second at which moves can still be followed */
};

#define SLOWEST_RATE 0.125
#define FASTEST_RATE 65536.0
#define SLIDE_SHARE  0.5 /* of a step's time, for which its modules are seen to move */

typedef struct {
    int part;
    Watch *watch;
    Chronicle *chronicle;
    GArray *stripes, *earlier; /* of Stripe: the store now, and a step ago */
    bool has_statuses;         /* Knight's */
    View view;
} Side;

struct LabSubject {
    const Design *design;
    uint64_t seed;
    int count;
    Side sides[SCENE_STORES];

    int64_t steps;
    double rate;  /* steps a second */
    double owing; /* steps, or the share of this one's time that has passed */
    int64_t advanced_at;
    bool paused, over, quit;
};

/* Where there are no statuses, the same colours tell the kinds of extent apart. */
static const struct {
    char status;
    const char *meaning;
} kinds[] = {
    [EXTENT_DATA] = {'c', "data"},
    [EXTENT_PROGRAM] = {'d', "a program in use"},
    [EXTENT_IDLE] = {'b', "an idle program"},
    [EXTENT_FLAGGED] = {'a', "free, but not yet merged"},
};

static void list_stripes(Side *side)
{
    GArray *stripes = side->earlier;
    side->earlier = side->stripes;
    side->stripes = g_array_set_size(stripes, 0);
    for (unsigned i = 0; i < side->watch->extents->len; i++) {
        const Extent *extent = &g_array_index(side->watch->extents, Extent, i);
        Stripe stripe = {extent->base, extent->size, extent->id, extent->status, ""};
        if (extent->status == 0)
            stripe.status = kinds[extent->kind].status;
        if (extent->id != 0)
            g_snprintf(stripe.name, sizeof stripe.name, "M%d", extent->id);
        side->has_statuses |= extent->status != 0;
        g_array_append_val(stripes, stripe);
    }
}

static bool is_crowded(const Side *side)
{
    return side->stripes->len > VIEW_MODULES;
}

/* A view has too few modules for a crowded store, so the stripes are drawn in their place. */
static void survey_crowd(const GArray *stripes, View *view)
{
    int reached = 0;
    for (unsigned i = 0; i <= stripes->len; i++) {
        const Stripe next = i < stripes->len ? g_array_index(stripes, Stripe, i)
                                             : (Stripe){.base = view->core_words};
        view->free_words += next.base - reached;
        view->largest_gap = MAX(view->largest_gap, next.base - reached);
        reached = next.base + next.size;
    }
}

static void survey_modules(const GArray *stripes, View *view)
{
    for (unsigned i = 0; i < stripes->len; i++) {
        const Stripe *stripe = &g_array_index(stripes, Stripe, i);
        ViewModule *module = &view->modules[view->module_count++];
        *module = (ViewModule){.id = stripe->id,
                               .kind = KIND_JOB,
                               .place = VIEW_LATCHED,
                               .base = stripe->base,
                               .size = stripe->size,
                               .status = stripe->status};
        g_strlcpy(module->name, stripe->name, sizeof module->name);
    }
    view_survey(view);
}

/* A simulated store is shown as the probe would show a real one. */
static void take_view(Side *side)
{
    const Watch *watch = side->watch;
    View *view = &side->view;
    list_stripes(side);
    if (watch->view != NULL) {
        *view = *watch->view;
        chronicle_record(side->chronicle, view);
        return;
    }
    memset(view, 0, sizeof *view);
    view->now = watch->steps * MICROSECONDS_PER_SECOND;
    view->core_words = watch->store;
    view->current = view->attempt.module = VIEW_NONE;
    if (is_crowded(side))
        survey_crowd(side->stripes, view);
    else
        survey_modules(side->stripes, view);
    g_strlcpy(view->sentence, watch->event->str, sizeof view->sentence);
    chronicle_record_stripes(side->chronicle, view, (const Stripe *)(void *)side->stripes->data,
                             (int)side->stripes->len);
}

static void step(LabSubject *lab)
{
    lab->over = true;
    for (Side *side = lab->sides; side < lab->sides + lab->count; side++) {
        if (watch_step(side->watch)) {
            take_view(side);
            lab->over = false;
        }
    }
    lab->steps += !lab->over;
}

static bool start(LabSubject *lab, GError **error)
{
    for (Side *side = lab->sides; side < lab->sides + lab->count; side++) {
        Watch *watch = watch_new(lab->design, side->part, lab->seed);
        if (watch == NULL)
            return fail_check(error, "%s cannot be started", design_part(lab->design, side->part));
        g_clear_pointer(&side->watch, watch_free);
        side->watch = watch;
        take_view(side);
    }
    lab->steps = 0;
    step(lab);
    return true;
}

LabSubject *lab_subject_new(const Design *design, const int parts[], int count, uint64_t seed,
                            GError **error)
{
    g_autoptr(LabSubject) lab = g_new0(LabSubject, 1);
    lab->design = design;
    lab->seed = seed;
    lab->count = count;
    lab->rate = design->experiment->watch_rate;
    for (int i = 0; i < count; i++) {
        Side *side = &lab->sides[i];
        side->part = parts[i];
        side->chronicle = chronicle_new(CHRONICLE_USUAL_PERIOD_US);
        side->stripes = g_array_new(FALSE, FALSE, sizeof(Stripe));
        side->earlier = g_array_new(FALSE, FALSE, sizeof(Stripe));
    }
    return start(lab, error) ? g_steal_pointer(&lab) : NULL;
}

void lab_subject_free(LabSubject *lab)
{
    for (Side *side = lab->sides; side < lab->sides + lab->count; side++) {
        g_clear_pointer(&side->watch, watch_free);
        chronicle_free(side->chronicle);
        g_array_unref(side->stripes);
        g_array_unref(side->earlier);
    }
    g_free(lab);
}

void lab_subject_go_to(LabSubject *lab, int64_t target)
{
    /* A run is a pure function of its seed, so the way back is from the start. */
    if (target < lab->steps)
        start(lab, NULL);
    while (lab->steps < target && !lab->over)
        step(lab);
    lab->paused = true;
}

bool lab_subject_has_quit(const LabSubject *lab)
{
    return lab->quit;
}

static const Stripe *find_stripe(const GArray *stripes, int id)
{
    for (unsigned i = 0; i < stripes->len; i++) {
        if (g_array_index(stripes, Stripe, i).id == id)
            return &g_array_index(stripes, Stripe, i);
    }
    return NULL;
}

static bool is_unique(const View *view, int id)
{
    int count = 0;
    for (int i = 0; i < view->module_count; i++)
        count += view->modules[i].id == id;
    return id != 0 && count == 1;
}

/* Shows the last step as a plan, with the modules that it moved `share` of the way there. */
static void show_changes(const Side *side, double share, View *view)
{
    ViewAttempt *attempt = &view->attempt;
    attempt->phase = WANTED_CLEARING;
    attempt->stage = STAGE_DIRECT;
    for (int i = 0; i < view->module_count; i++) {
        ViewModule *module = &view->modules[i];
        const Stripe *before = find_stripe(side->earlier, module->id);
        if (!is_unique(view, module->id))
            continue;
        if (before == NULL) {
            g_strlcpy(attempt->name, module->name, sizeof attempt->name);
            attempt->base = module->base;
            attempt->size = module->size;
            module->place = share < 1 ? VIEW_ON_DISC : VIEW_LATCHED;
        } else if (before->base != module->base) {
            attempt->steps[attempt->step_count++] =
                (ViewStep){VIEW_MOVE, i, "", before->base, module->size, module->base};
            module->base = before->base + (int)(share * (module->base - before->base));
        }
    }
    for (unsigned i = 0; i < side->earlier->len && attempt->step_count < VIEW_STEPS; i++) {
        const Stripe *gone = &g_array_index(side->earlier, Stripe, i);
        if (find_stripe(side->stripes, gone->id) == NULL)
            attempt->steps[attempt->step_count++] =
                (ViewStep){VIEW_ERASE, VIEW_NONE, "", gone->base, gone->size, 0};
    }
    view_survey(view);
    memcpy(view->sentence, side->view.sentence, sizeof view->sentence);
}

static void look_at_side(const LabSubject *lab, const Side *side, Store *store)
{
    const bool real = side->watch->view != NULL;
    const bool slow = lab->rate <= FASTEST_SLIDING, still = lab->paused || lab->over;
    *store = (Store){.chronicle = side->chronicle,
                     .has_wanted = real || side->has_statuses,
                     .has_processor = real,
                     .backing = real ? "disc" : NULL};
    store->view = side->view;
    g_strlcpy(store->name, design_part(lab->design, side->part), sizeof store->name);
    g_strlcpy(store->totals, side->watch->totals->str, sizeof store->totals);
    for (size_t kind = 0; kind < G_N_ELEMENTS(kinds) && !store->has_wanted; kind++)
        store->meanings[kinds[kind].status - 'a'] = kinds[kind].meaning;
    if (is_crowded(side)) {
        store->crowd = (const Stripe *)(void *)side->stripes->data;
        store->crowd_count = (int)side->stripes->len;
    } else if (!real && (slow || still)) {
        show_changes(side, still ? 1 : fmin(lab->owing / SLIDE_SHARE, 1), &store->view);
    }
}

static void look(void *context, Scene *scene)
{
    const LabSubject *lab = context;
    scene->store_count = lab->count;
    for (int i = 0; i < lab->count; i++)
        look_at_side(lab, &lab->sides[i], &scene->stores[i]);
    g_snprintf(scene->title, sizeof scene->title, "kdf9 lab %s", lab->design->experiment->name);
    g_snprintf(scene->subtitle, sizeof scene->subtitle, "Seed %" PRIu64 ", in a store of %s words",
               lab->seed, show_count(lab->sides[0].watch->store).text);
    g_snprintf(scene->clock, sizeof scene->clock, "step %s", show_count(lab->steps).text);
    if (lab->sides[0].watch->view != NULL)
        g_strlcpy(scene->clock, show_duration(lab->sides[0].view.now).text, sizeof scene->clock);
    g_snprintf(scene->pace, sizeof scene->pace, "%g steps/s", lab->rate);
    scene->running = !lab->paused && !lab->over;
    if (!scene->running)
        g_strlcpy(scene->pace, lab->over ? "finished" : "paused", sizeof scene->pace);
    scene->lively = true;
    scene->counts_steps = lab->sides[0].watch->view == NULL;
    scene->span = (lab->design->experiment->watch_rate > 8) + (lab->rate > 256);
    scene->offers = 1U << ACTION_PAUSE | 1U << ACTION_NEXT_EVENT | 1U << ACTION_STEP_BACK |
                    1U << ACTION_SLOWER | 1U << ACTION_FASTER;
}

static void obey(void *context, Action action, G_GNUC_UNUSED Viewing *viewing)
{
    LabSubject *lab = context;
    if (action == ACTION_PAUSE && lab->over) {
        lab_subject_go_to(lab, 0);
        lab->paused = false;
    } else if (action == ACTION_PAUSE) {
        lab->paused = !lab->paused;
    } else if (action == ACTION_NEXT_EVENT || action == ACTION_STEP_BACK) {
        lab_subject_go_to(lab, lab->steps + (action == ACTION_NEXT_EVENT ? 1 : -1));
        lab->owing = SLIDE_SHARE;
    } else if (action == ACTION_SLOWER || action == ACTION_FASTER) {
        lab->rate = action == ACTION_FASTER ? fmin(lab->rate * 2, FASTEST_RATE)
                                            : fmax(lab->rate / 2, SLOWEST_RATE);
    }
    lab->quit |= action == ACTION_QUIT;
}

static void advance(void *context)
{
    LabSubject *lab = context;
    const int64_t now = g_get_monotonic_time();
    const int64_t elapsed = MIN(now - lab->advanced_at, LONGEST_FRAME_US);
    lab->advanced_at = now;
    if (lab->paused || lab->over)
        return;
    lab->owing += lab->rate * (double)elapsed / MICROSECONDS_PER_SECOND;
    for (int64_t due = (int64_t)lab->owing;
         due > 0 && !lab->over && g_get_monotonic_time() < now + STINT_US; due--)
        step(lab);
    lab->owing -= floor(lab->owing);
}

Subject lab_subject(LabSubject *lab)
{
    return (Subject){lab, look, obey, advance};
}
