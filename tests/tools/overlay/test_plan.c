#include "emu/base/random.h"
#include "tests/support/test.h"
#include "tools/overlay/planning.h"
#include "tools/overlay/rehearsal.h"

typedef struct {
    Cycle *cycle;
    Plan *plan;
    GError *error;
} Planned;

static void planned_clear(Planned *planned)
{
    g_clear_pointer(&planned->plan, plan_free);
    g_clear_pointer(&planned->cycle, cycle_free);
    g_clear_error(&planned->error);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Planned, planned_clear)

static Planned plan_with(const char *text, Method method)
{
    Planned planned = {0};
    planned.cycle = cycle_parse("f", text, &planned.error);
    if (planned.cycle == NULL)
        return planned;
    const int64_t capacity = planned.cycle->capacity;
    const FitRequest request = {
        method, capacity > 0 ? capacity : CHART_LIMIT_HEIGHT, capacity == 0, {3000, INT64_MAX}};
    planned.plan = plan_cycle(planned.cycle, request, &planned.error);
    return planned;
}

/* SPT as "rA0 wT2": read or write, the name, and PDPY. Then TDPY for each run. */
static void assert_sequence(const char *text, const char *wanted)
{
    g_auto(Planned) planned = plan_with(text, METHOD_EXACT);
    assert_no_error(planned.error);
    const Plan *plan = planned.plan;
    g_autoptr(GString) sequence = g_string_new(NULL);
    for (const Transfer *entry = plan->transfers; entry < plan->transfers + plan->transfer_count;
         entry++)
        g_string_append_printf(sequence, "%c%s%d ", entry->writes ? 'w' : 'r',
                               plan->cycle->items[entry->item].name, entry->pdpy);
    for (int i = 0; i < plan->cycle->run_count; i++)
        g_string_append_printf(sequence, "/%d", plan->tdpy[i]);
    ck_assert_str_eq(sequence->str, wanted);
}

static void assert_refused(const char *text, const char *cause)
{
    g_auto(Planned) planned = plan_with(text, METHOD_EXACT);
    ck_assert_msg(planned.error != NULL, "accepted: %s", text);
    assert_contains(planned.error->message, cause);
}

#define ABC "program A 10\nprogram B 10\nprogram C 10\n"

TEST(e4_the_score_favours_equal_times)
{
    ck_assert_double_eq_tol(communication_score(5, 5), 10, 0.005);
    ck_assert_double_eq_tol(communication_score(4, 6), 6.67, 0.005);
    ck_assert_double_eq_tol(communication_score(2, 8), 2.5, 0.005);
    ck_assert_double_eq(communication_score(0, 8), 0);
}

TEST(what_has_room_stays_in_core)
{
    assert_sequence("core 30\n" ABC "run A\nrun B\nrun C\n", "/0/0/0");
    assert_sequence("core 10\n" ABC "run A\nrun B\nrun C\n", "rA0 rB1 rC2 /1/2/3");
}

TEST(special_transfers_wait_for_the_right_program)
{
    assert_sequence("core 99\n" ABC "table T 5 critical\nrun A\nrun B updates T\nrun C updates T\n",
                    "wT2 wT3 /0/0/1");
    assert_sequence("core 99\n" ABC "table T 5 late\nrun A\nrun B\nrun C reads T\n", "rT2 /0/0/1");
    assert_sequence("core 99\n" ABC "table T 5 if X\ntable U 5 unless X\nexclusive T U\n"
                    "run A sets X\nrun B\nrun C reads T\nrun A reads U\n",
                    "rT1 rU1 /0/0/1/2");
}

TEST(a_sequence_by_hand_sets_the_areas)
{
    assert_sequence(ABC
                    "table T 5\nread A\nrun A\nread T\nrun B\nrun C updates T\nrun B\nwrite T\n",
                    "rA0 rT1 wT3 /1/1/2/2");
    assert_refused(ABC "table T 5\nread T\nrun A updates T\nrun B\nrun C\n",
                   "f:6: T has been changed");
    assert_refused(ABC "table T 5\nrun A updates T\nwrite T\nrun B\nrun C\n",
                   "f:5: T is not in core");
    assert_refused(ABC "run A\nread A\nrun B\nrun C\n", "f:5: A is read in, but no later run");
    assert_refused(ABC "read B\nrun A sets X\nrun B if X\nrun C\n",
                   "f:4: B is read before its condition");
}

TEST(a_group_of_variable_order_goes_in_one_transfer)
{
    g_auto(Planned) planned = plan_with("core 20\nprogram A 20\nprogram B 10\ntable T 10\n"
                                        "group variable B T\nrun A\nrun B reads T\n",
                                        METHOD_EXACT);
    assert_no_error(planned.error);
    ck_assert_int_eq(planned.plan->transfer_count, 2);
    ck_assert_int_eq(planned.plan->transfers[1].words, 20);
}

TEST(programs_for_the_kdf9_lie_where_a_jump_can_reach)
{
    g_auto(Planned) planned = plan_with("core 30000 at 640\nprogram A 4000 source a.c\n"
                                        "program B 4000 source b.c\ntable T 20000\n"
                                        "run A updates T\nrun B reads T\n",
                                        METHOD_EXACT);
    assert_no_error(planned.error);
    for (int program = 0; program < 2; program++)
        ck_assert_int_le(plan_item_address(planned.plan, program) + 4000, 8192);
}

TEST(a_cycle_that_no_kdf9_could_run_is_planned_all_the_same)
{
    assert_sequence("core 9000\nprogram A 9000 source a.c\nrun A\n", "/0");
}

TEST(faults_are_named_with_their_line)
{
    assert_refused(ABC "run D\n", "f:4: no program or table called D");
    assert_refused(ABC "table a 4\n", "f:4: a is already declared, on line 1");
    assert_refused("program A 0\n", "f:1: 0 is outside the range");
    assert_refused("program A 1,024\n", "f:1: '1,024' is not a");
    assert_refused(ABC "run A probability 0,5\n", "f:4: '0,5' is not a");
    assert_refused(ABC "run A if X\n", "f:4: no earlier run sets X");
    assert_refused(ABC "run A\nrun B\n", "f:3: C is in no 'run' line");
    assert_refused(ABC "group fixed A B\ngroup fixed B C\n", "f:5: B is already in a group");
    assert_refused("core 12\nprogram A 10\ntable T 5\nrun A reads T\n",
                   "column 1 (A) needs 15: A (10), T (5)");
    assert_refused("program A 10 at 0\ntable T 5 at 9\nrun A reads T\n",
                   "A and T overlap in column 1");
    assert_refused("drum fields 1 field 8\nprogram A 10\nrun A\n", "too little drum");
}

TEST(the_rehearsal_rejects_a_spoilt_plan)
{
    g_auto(Planned) planned = plan_with("core 15\n" ABC "table T 5\ntable U 5\n"
                                        "run A updates T\nrun B writes U\nrun C\n",
                                        METHOD_EXACT);
    assert_no_error(planned.error);
    Plan *plan = planned.plan;
    for (int i = 0; i < plan->transfer_count; i++) {
        const int pdpy = plan->transfers[i].pdpy;
        plan->transfers[i].pdpy = pdpy > 0 ? pdpy - 1 : 3;
        ck_assert_msg(!rehearse(plan, NULL), "transfer %d", i + 1);
        plan->transfers[i].pdpy = pdpy;
    }
    ck_assert(rehearse(plan, NULL));
    plan->tdpy[1] = 0;
    ck_assert(!rehearse(plan, NULL));
}

static const char *any_of(Random *random, const char *const choices[], int count)
{
    return choices[random_between(random, 0, count - 1)];
}

static char *random_cycle(uint64_t seed)
{
    static const char *const kinds[] = {"",     "",         "",     "split",   "split",
                                        "late", "every 1s", "if X", "weight 3"};
    static const char *const guards[] = {"", "", "", "if X", "unless X", "if S"};
    static const char *const verbs[] = {"reads", "updates", "writes"};
    Random random = random_seeded(seed, 0);
    GString *text = g_string_new("switch S\nprogram P 9\nprogram Q 14\ntable K 6 critical\n"
                                 "table W 7 temporary\ntable E 12 if X\ntable F 9 unless X\n"
                                 "exclusive E F\ntable G 5\ntable H 8\n");
    g_string_append_printf(text, "group %s G H\n", seed % 2 ? "fixed" : "variable");
    if (seed % 3 > 0)
        g_string_append_printf(text, "core %d\n", (int)random_between(&random, 150, 190));
    for (int i = 0; i < 8; i++)
        g_string_append_printf(text, "table T%d %d %s\n", i, (int)random_between(&random, 1, 14),
                               any_of(&random, kinds, 9));
    g_string_append(text, "run P sets X writes W updates G H\n");
    for (int run = 0; run < 8; run++) {
        g_string_append_printf(text, "program R%d %d\nrun R%d %s %s T%d", run,
                               (int)random_between(&random, 5, 20), run, any_of(&random, guards, 6),
                               any_of(&random, verbs, 3), run);
        for (const char *name = "KEFGH"; *name != '\0'; name++)
            if (random_between(&random, 0, 4) == 0)
                g_string_append_printf(text, " %s %c", any_of(&random, verbs, 3), *name);
        for (int table = 0; table < 8; table++)
            if (table != run && random_between(&random, 0, 5) == 0)
                g_string_append_printf(text, " %s T%d", any_of(&random, verbs, 3), table);
        g_string_append_c(text, '\n');
    }
    g_string_append(text, "run Q reads W E F updates K\n");
    return g_string_free(text, FALSE);
}

TEST(random_cycles_pass_the_rehearsal_and_areas_save_waiting)
{
    int64_t waiting[2] = {0, 0};
    for (uint64_t seed = 0; seed < 90; seed++) {
        g_autofree char *text = random_cycle(seed);
        g_auto(Planned) planned = plan_with(text, seed % 5 ? METHOD_EXACT : METHOD_EARNEST);
        ck_assert_msg(planned.error == NULL, "%s\n%s", planned.error ? planned.error->message : "",
                      text);
        g_autoptr(Plan) bare = plan_without_areas(planned.plan);
        g_autoptr(Plan) roomy = plan_unlimited(planned.plan);
        ck_assert_msg(rehearse(bare, NULL) && rehearse(roomy, NULL), "%s", text);
        waiting[0] += estimate_waiting(planned.plan);
        waiting[1] += estimate_waiting(bare);
    }
    ck_assert_int_lt(waiting[0], waiting[1]);
}
