/* Stepping a lab run, as the window does. */
#include "tests/support/test.h"
#include "tools/lab/watch.h"

static void check_step(const Watch *watch)
{
    int end = 0;
    for (guint i = 0; i < watch->extents->len; i++) {
        const Extent *extent = &g_array_index(watch->extents, Extent, i);
        if (extent->base < end || extent->size < 1)
            ck_abort_msg("%s: %d words at %d follow %d", watch->event->str, extent->size,
                         extent->base, end);
        end = extent->base + extent->size;
    }
    ck_assert_int_le(end, watch->store);
    ck_assert_uint_gt(watch->event->len, 0);
}

TEST(every_simulation_can_be_watched)
{
    const char *const names[] = {"knight", "policies", "fifty", "witt", "compare"};
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autoptr(Design) design = design_new(experiment_find(names[i]), NULL, NULL);
        g_autoptr(Watch) watch = watch_new(design, 1, 7);
        while (watch->steps < 300 && watch_step(watch))
            check_step(watch);
        ck_assert_int_ge(watch->steps, 128);
        ck_assert_uint_gt(watch->extents->len, 0);
    }
}

TEST(two_policies_stay_in_step)
{
    g_autoptr(Design) design = design_new(&policies_experiment, NULL, NULL);
    g_autoptr(Watch) left = watch_new(design, 0, 3);
    g_autoptr(Watch) right = watch_new(design, 1, 3);
    while (watch_step(left)) {
        ck_assert(watch_step(right));
        ck_assert_mem_eq(left->event->str, right->event->str, strcspn(left->event->str, ":"));
    }
    ck_assert(!watch_step(right));
    ck_assert_uint_gt(right->extents->len, 0);
    ck_assert_str_ne(left->totals->str, right->totals->str);
}
