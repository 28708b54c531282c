/* A lab run taken a step at a time. See watch.h. */
#include "tools/lab/watch.h"

static void make_blank(Watch *watch)
{
    watch->extents = g_array_new(FALSE, FALSE, sizeof(Extent));
    watch->event = g_string_new(NULL);
    watch->totals = g_string_new(NULL);
}

static void free_picture(Watch *watch)
{
    g_array_unref(watch->extents);
    g_string_free(watch->event, TRUE);
    g_string_free(watch->totals, TRUE);
}

Watch *watch_of(void *run, int store, bool (*step)(Watch *), void (*discard)(void *))
{
    Watch *watch = g_new(Watch, 1);
    *watch = (Watch){.store = store, .run = run, .step = step, .discard = discard};
    make_blank(watch);
    return watch;
}

Watch *watch_new(const Design *design, int part, uint64_t seed)
{
    return design->experiment->watch(design, part, seed);
}

void watch_free(Watch *watch)
{
    watch->discard(watch->run);
    free_picture(watch);
    g_free(watch);
}

bool watch_step(Watch *watch)
{
    Watch next = *watch;
    make_blank(&next);
    if (!watch->step(&next)) {
        free_picture(&next);
        return false;
    }
    g_array_sort(next.extents, extent_order);
    next.steps++;
    free_picture(watch);
    *watch = next;
    return true;
}
