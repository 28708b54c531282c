/* WANTED as guest code, on cases that are arranged for it. */
#include "tests/support/rig.h"

/* Each takes as many words as its argument says. SPINNER is always active; READER is inactive until
 * a line is typed, and then checks that its core is as it left it. */
#define FILLS_ITS_CORE                                                                             \
    "#include <democrat/outs.h>\n"                                                                 \
    "extern int __end[];\n"                                                                        \
    "int line[9];\n"                                                                               \
    "int main(void) {\n"                                                                           \
    "    int *top = (int *)out(OUT_SIZE, 0, 0, 0);\n"                                              \
    "    for (int *p = __end; p < top; p++) *p = (int)p;\n"

static const RigProgram programs[] = {
    {"SPINNER", FILLS_ITS_CORE "for (;;) out(OUT_SIZE, 0, 0, 0); }", .traits = TRAIT_STRETCHES},
    {"IDLER", "int main(void) { for (;;); }", .traits = TRAIT_STRETCHES},
    {"READER",
     FILLS_ITS_CORE "out(OUT_READ_LINE, (int)line, 9, 0);\n"
                    "for (int *p = __end; p < top; p++) if (*p != (int)p) return 1;\n"
                    "return 7; }",
     .traits = TRAIT_STRETCHES},
    {"URGENT", "int main(void) { return 7; }", .traits = TRAIT_STRETCHES, .space = 99},
    {"MODEST", "int main(void) { return 7; }", .traits = TRAIT_STRETCHES, .space = 1},
    {"VAULT", "int main(void) { return 7; }", .owner = "ANN", .password = "sesame"},
    {0},
};

static const char *const policies[] = {"knight", "thrifty", "split"};

static const ProbeEvent *find_event(const Rig *rig, ProbeEventKind kind, const char *module)
{
    for (guint i = rig->events->len; i-- > 0;) {
        const ProbeEvent *event = &g_array_index(rig->events, ProbeEvent, i);
        if (event->kind == kind && strcmp(event->module, module) == 0)
            return event;
    }
    ck_abort_msg("%s has had no event of kind %d", module, kind);
    abort();
}

TEST(a_thinking_user_pins_no_core)
{
    for (size_t i = 0; i < G_N_ELEMENTS(policies); i++) {
        g_autoptr(Rig) rig = rig_new((RigSetup){.programs = programs, .wanted = policies[i]});
        Caller *ann = rig_log_in(rig, "ann");
        caller_ask(ann, "reader 15000");
        assert_answer(rig_log_in(rig, "bob"), "modest 20000", "result 7");
        const ProbeEvent dump = *find_event(rig, PROBE_DUMP, "READER");
        ck_assert_int_eq(dump.status, 'b');
        ck_assert_int_eq(rig_view(rig)->queue.count, 0);

        assert_answer(ann, "wake up", "result 7");
        ck_assert_int_eq(find_event(rig, PROBE_LOAD, "READER")->id, dump.id);
    }
}

TEST(only_a_higher_space_priority_dumps_an_active_module)
{
    g_autoptr(Rig) rig = rig_new((RigSetup){.programs = programs});
    Caller *ann = rig_log_in(rig, "ann");
    caller_ask(ann, "idler 18000 &");
    rig_run(rig, SECONDS(3));
    caller_ask(ann, "modest 18000 &");
    rig_run(rig, SECONDS(10));
    ck_assert_int_gt(rig_count(rig, PROBE_DELAY, "MODEST"), 0);
    ck_assert_int_eq(rig_count(rig, PROBE_DUMP, "IDLER"), 0);

    assert_answer(ann, "urgent 18000", "result 7");
    ck_assert_int_eq(find_event(rig, PROBE_DUMP, "IDLER")->status, 'd');

    /* Neither the dumped module nor the modest one is kept out for ever. */
    rig_run(rig, SECONDS(120));
    ck_assert_int_ge(rig_count(rig, PROBE_LOAD, "IDLER"), 2);
    ck_assert_int_eq(rig_count(rig, PROBE_LOAD, "MODEST"), 1);
}

TEST(a_dumped_service_comes_back_as_it_was)
{
    g_autoptr(Rig) rig = rig_new((RigSetup){.programs = programs});
    Caller *ann = rig_log_in(rig, "ann");
    caller_ask(ann, "idler 14000 &");
    caller_ask(ann, "idler 14000 &");
    rig_run(rig, SECONDS(40));
    const ProbeEvent dump = *find_event(rig, PROBE_DUMP, "COMMAND");
    ck_assert_int_eq(dump.status, 'b');
    assert_answer(ann, "who", "ANN");
    ck_assert_int_eq(find_event(rig, PROBE_LOAD, "COMMAND")->id, dump.id);
}

static void stop_at_plan_to_dump(void *context, const ProbeEvent *event)
{
    Rig *rig = context;
    if (event->kind != PROBE_PLAN)
        return;
    const ViewAttempt *attempt = &rig_view(rig)->attempt;
    for (int i = 0; i < attempt->step_count; i++) {
        if (attempt->steps[i].action == VIEW_DUMP && strcmp(attempt->steps[i].name, "COMMAND") == 0)
            computer_break(rig->installation->computer);
    }
}

/* The plan is to dump COMMAND, which is asleep. A key wakes it before WANTED gets there. */
TEST(an_interrupt_that_changes_a_status_abandons_the_attempt)
{
    g_autoptr(Rig) rig = rig_new((RigSetup){.programs = programs});
    Caller *ann = rig_log_in(rig, "ann");
    caller_ask(ann, "idler 14000 &");
    caller_ask(ann, "idler 14000 &");
    probe_listen(rig->installation->probe, stop_at_plan_to_dump, rig);
    rig_run(rig, SECONDS(40));
    probe_stop_listening(rig->installation->probe, stop_at_plan_to_dump, rig);
    ck_assert_int_eq(rig_view(rig)->attempt.phase, WANTED_CLEARING);
    ck_assert_int_eq(rig_count(rig, PROBE_ABANDON, NULL), 0);

    assert_answer(ann, "echo here", "here");
    rig_run(rig, SECONDS(3));
    ck_assert_int_eq(rig_count(rig, PROBE_ABANDON, "IDLER"), 1);
    ck_assert_int_eq(rig_count(rig, PROBE_DUMP, "COMMAND"), 0);

    rig_run(rig, SECONDS(40));
    ck_assert_int_ge(rig_count(rig, PROBE_LOAD, "IDLER"), 2);
}

TEST(a_module_needs_its_password)
{
    g_autoptr(Rig) rig = rig_new((RigSetup){.programs = programs});
    Caller *bob = rig_log_in(rig, "bob");
    assert_answer(bob, "run ann:vault", "password");
    assert_answer(bob, "run ann:vault/guess", "password");
    ck_assert_int_eq(rig_count(rig, PROBE_LOAD, "VAULT"), 0);
    assert_answer(bob, "run ann:vault/sesame", "result 7");
}

/* More modules than fit, none of which ever ends, and more than there are entries for. */
TEST(full_tables_refuse_or_delay_and_nothing_starves)
{
    for (size_t i = 0; i < G_N_ELEMENTS(policies); i++) {
        g_autoptr(Rig) rig = rig_new((RigSetup){.programs = programs, .wanted = policies[i]});
        int started = 0;
        Caller *user = NULL;
        for (int line = 0; line < 5; line++) {
            user = rig_log_in(rig, "ann");
            for (int job = 0; job < 8; job++)
                started += strstr(caller_ask(user, "idler 2000 &"), "started") != NULL;
        }
        ck_assert_int_eq(started, 32);
        assert_contains(user->heard->str, "Too many jobs");
        assert_answer(user, "ls", "VAULT");

        rig_run(rig, SECONDS(400));
        ck_assert_int_ge(rig_view(rig)->queue.count, 8);
        assert_answer(user, "kill idler", "> ");
        rig_run(rig, SECONDS(10));
        assert_answer(user, "modest 20000", "result 7");
    }
}

/* Sleeping modules fill core to the last few groups, so that part two has no gap. */
TEST(split_wanted_does_not_wedge_with_no_room_for_part_two)
{
    g_autoptr(Rig) rig = rig_new((RigSetup){.programs = programs, .wanted = "split"});
    Caller *users[] = {rig_log_in(rig, "ann"), rig_log_in(rig, "ann"), rig_log_in(rig, "ann")};
    caller_ask(users[0], "reader 10000");
    caller_ask(users[1], "reader %d", rig_view(rig)->largest_gap);
    ck_assert_int_eq(rig_count(rig, PROBE_LOAD, "PLANNER"), 0);
    ck_assert_int_lt(rig_view(rig)->largest_gap, 1000);

    assert_answer(users[2], "modest 20000", "result 7");
    ck_assert_int_gt(rig_count(rig, PROBE_LOAD, "PLANNER"), 0);
    assert_answer(users[0], "", "result 7");
    assert_answer(users[1], "", "result 7");
}

/* Now core is full of modules that never sleep or end, and the request may dump none of them until
 * it has waited. */
TEST(split_wanted_does_not_wedge_behind_active_modules)
{
    g_autoptr(Rig) rig = rig_new((RigSetup){.programs = programs, .wanted = "split"});
    Caller *ann = rig_log_in(rig, "ann");
    caller_ask(ann, "idler 10000 &");
    rig_run(rig, SECONDS(3));
    caller_ask(ann, "idler %d &", rig_view(rig)->largest_gap);
    rig_run(rig, SECONDS(3));
    ck_assert_int_eq(rig_count(rig, PROBE_LOAD, "IDLER"), 2);
    ck_assert_int_eq(rig_count(rig, PROBE_LOAD, "PLANNER"), 0);
    ck_assert_int_lt(rig_view(rig)->largest_gap, 1000);

    caller_ask(ann, "modest 25000 &");
    rig_run(rig, SECONDS(180));
    ck_assert_int_gt(rig_count(rig, PROBE_DELAY, "MODEST"), 0);
    ck_assert_int_eq(rig_count(rig, PROBE_LOAD, "MODEST"), 1);
    ck_assert_int_gt(rig_count(rig, PROBE_LOAD, "IDLER"), 2);
}

TEST(finished_modules_give_up_their_entries)
{
    g_autoptr(Rig) rig = rig_new((RigSetup){.programs = programs});
    Caller *ann = rig_log_in(rig, "ann");
    for (int i = 0; i < 80; i++)
        assert_answer(ann, "modest", "result 7");
}
