/* The placement files, as the host builds them. */
#include "tests/support/stores.h"
#include "tests/support/test.h"

static void assert_result(int (*place)(Placement *), const char *line, const char *wanted)
{
    g_autofree Placement *plan = store_of_case(line);
    g_autoptr(GString) result = g_string_new(NULL);
    place(plan);
    case_write_result(plan, result);
    ck_assert_str_eq(g_strchomp(result->str), wanted);
    ck_assert(plan_check(plan, NULL));
}

static void place_by_knight(G_GNUC_UNUSED void *context, Placement *plan)
{
    place_knight(plan);
}

TEST(knight_passes_the_vectors)
{
    assert_placement_vectors(place_by_knight, NULL);
}

TEST(knight_takes_our_readings_where_the_paper_is_silent)
{
    /* The lowest gap; the lowest region, from its bottom; (b) before (d); the largest first. */
    assert_result(place_knight, ".5 e1 .3 ; want 3 prio 1 queue 1",
                  "direct ; moved 0 dumped 0 base 0");
    assert_result(place_knight, ".1 c5 .1 c1 .2 e1 .2 c1 .1 ; want 3 prio 1 queue 1",
                  "consolidate ; moved 6 dumped 0 base 6");
    assert_result(place_knight, "b1 d4/0 ; want 4 prio 1 queue 1",
                  "dump-d ; moved 0 dumped 5 base 0");
    assert_result(place_knight, "b2 b6 ; want 2 prio 1 queue 0",
                  "dump-b ; moved 0 dumped 6 base 2");
    /* A module that moves out takes a plain gap before a lower region that needs consolidating. */
    assert_result(place_knight, ".1 c4 .1 e1 .1 c2 .1 e1 .2 ; want 4 prio 1 queue 1",
                  "move-out ; moved 2 dumped 0 base 7");
}

TEST(the_work_is_ordered_erase_dump_move)
{
    g_autofree Placement *plan = store_of_case("b4 c2 e1 a2 ; want 6 prio 1 queue 1");
    ck_assert_int_eq(place_knight(plan), STAGE_DUMP_B);
    const PlaceStep steps[] = {{3, STEP_ERASE}, {0, STEP_DUMP}, {1, 7}};
    ck_assert_int_eq(plan->steps, 3);
    for (int i = 0; i < plan->steps; i++) {
        ck_assert_int_eq(plan->step[i].module, steps[i].module);
        ck_assert_int_eq(plan->step[i].to, steps[i].to);
    }
}

TEST(erasures_stand_when_the_attempt_fails)
{
    for (const Policy *policy = policies; policy->name != NULL; policy++) {
        g_autofree Placement *plan = store_of_case("a1 c2 e1 .2 ; want 4 prio 1 queue 1");
        ck_assert_int_eq(policy->place(plan), STAGE_FAIL);
        ck_assert_int_eq(plan->steps, 1);
        ck_assert_int_eq(plan->step[0].to, STEP_ERASE);
    }
}

TEST(thrifty_and_deep_touch_only_what_is_in_the_way)
{
    assert_result(place_thrifty, ".5 e1 .3 ; want 3 prio 1 queue 1",
                  "direct ; moved 0 dumped 0 base 6");
    assert_result(place_thrifty, ".1 c5 .1 c3 .2 ; want 3 prio 1 queue 1",
                  "consolidate ; moved 3 dumped 0 base 9");
    assert_result(place_thrifty, "b2 b6 ; want 2 prio 1 queue 0",
                  "dump-b ; moved 0 dumped 2 base 0");
    assert_result(place_thrifty, "b5 .2 c3 b1 ; want 3 prio 1 queue 0",
                  "dump-b ; moved 3 dumped 1 base 8");
    assert_result(place_deep, "b3 e1 .2 c5 b1 ; want 3 prio 1 queue 0",
                  "dump-b ; moved 5 dumped 1 base 9");
}

/* What is wrong with a plan, other than its steps, or NULL. */
static const char *fault_in(const Placement *plan, const Placement *before, int stage,
                            bool must_find_room)
{
    if (stage != plan->stage)
        return "it gave another stage than its plan's";
    if (memcmp(plan, before, offsetof(Placement, stage)) != 0)
        return "it changed the request";
    if (memcmp(plan->module, before->module, (size_t)plan->modules * sizeof(Latched)) != 0)
        return "it changed the store";
    return must_find_room && stage == STAGE_FAIL ? "it failed where Knight finds room" : NULL;
}

TEST(every_plan_can_be_carried_out)
{
    g_autofree Placement *plan = g_new(Placement, 1);
    g_autofree Placement *before = g_new(Placement, 1);
    int stages_seen = 0;
    for (uint64_t seed = 0; seed < 2000; seed++) {
        Random random = random_seeded(seed, 0);
        const int units = (int)random_between(&random, 1, seed % 4 == 0 ? 200 : 45);
        store_at_random(before, &random, units, 9);
        plan_copy(plan, before);
        const bool knight_finds_room = place_knight(plan) != STAGE_FAIL;
        for (const Policy *policy = policies; policy->name != NULL; policy++) {
            if (units > 45 && strcmp(policy->name, "optimal") == 0)
                continue;
            g_autoptr(GError) error = NULL;
            const int stage = policy->place(plan);
            stages_seen |= 1 << stage;
            const char *fault =
                fault_in(plan, before, stage, knight_finds_room && policy->place != place_gaps);
            if (fault != NULL || !plan_check(plan, &error))
                ck_abort_msg("%s: %s: %s", policy->name, fault != NULL ? fault : error->message,
                             store_describe(plan));
        }
    }
    ck_assert_int_eq(stages_seen, (1 << (STAGE_DUMP_D + 1)) - 1);
}

TEST(a_full_table_of_modules_can_all_be_moved)
{
    g_autofree Placement *plan = g_new0(Placement, 1);
    for (int i = 0; i < PLACE_MODULE_LIMIT; i++)
        plan_latch(plan, (Latched){3 * i + 1, 2, STATUS_C, 0, 0});
    plan->top = 3 * PLACE_MODULE_LIMIT + 1;
    plan->size = PLACE_MODULE_LIMIT + 1;
    ck_assert_int_eq(place_knight(plan), STAGE_CONSOLIDATE);
    ck_assert_int_eq(plan->steps, PLACE_MODULE_LIMIT);
    ck_assert(plan_check(plan, NULL));
}

TEST(the_check_catches_unsound_plans)
{
    static const struct {
        PlaceStep step;
        const char *fault;
    } unsound[] = {
        {{0, 1}, "overlaps its source upwards"},
        {{0, 4}, "not free"},
        {{0, 9}, "not free"},
        {{1, 8}, "(e)"},
        {{0, STEP_DUMP}, "neither"},
        {{2, STEP_DUMP}, "priority"},
        {{3, STEP_DUMP}, "queue"},
        {{0, STEP_ERASE}, "out of order"},
        {{3, 8}, "new module"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(unsound); i++) {
        g_autofree Placement *plan = store_of_case("c2 .3 e1 d1/1 d1/0 .2 ; want 5 prio 1 queue 0");
        g_autoptr(GError) error = NULL;
        plan->stage = STAGE_MOVE_OUT;
        plan->step[plan->steps++] = unsound[i].step;
        ck_assert(!plan_check(plan, &error));
        assert_contains(error->message, unsound[i].fault);
    }
}
