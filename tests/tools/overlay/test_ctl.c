/* CTL on the KDF9, obeying the plans of random cycles whose programs depend on every word they
 * read.
 */
#include "emu/base/file.h"
#include "emu/base/random.h"
#include "tests/support/test.h"
#include "tools/overlay/trial.h"

enum {
    PROGRAMS = 6,
    TABLES = 6,
    CYCLES = 4,
};

static const char *any_of(Random *random, const char *const choices[], int count)
{
    return choices[random_between(random, 0, count - 1)];
}

static char *random_cycle(uint64_t seed)
{
    static const char *const kinds[] = {"", "", "", "late", "every 40ms", "if X"};
    static const char *const guards[] = {"", "", "if X", "unless X"};
    static const char *const verbs[] = {"reads", "updates", "updates", "writes"};
    Random random = random_seeded(seed, 0);
    GString *text = g_string_new("drum sector 128\ntable K 40 critical\ntable W 70 temporary\n"
                                 "table E 90 if X\ntable F 99 unless X\nexclusive E F\n"
                                 "table G 128\ntable H 50\n");
    g_string_append_printf(text, "group %s G H\ncore %d at 1024\n", seed % 2 ? "fixed" : "variable",
                           (int)random_between(&random, 1150, 1400));
    for (int i = 0; i < TABLES; i++)
        g_string_append_printf(text, "table T%d %d %s\n", i, (int)random_between(&random, 1, 120),
                               any_of(&random, kinds, G_N_ELEMENTS(kinds)));
    for (int i = 0; i < PROGRAMS + 2; i++)
        g_string_append_printf(text, "program P%d %d source P%d.c\n", i,
                               (int)random_between(&random, 200, 260), i);
    g_string_append(text, "run P0 sets X writes W updates G H\n");
    for (int run = 0; run < PROGRAMS; run++) {
        g_string_append_printf(text, "run P%d %s %s T%d", run + 1, any_of(&random, guards, 4),
                               any_of(&random, verbs, 4), run);
        for (const char *name = "KEFGH"; *name != '\0'; name++)
            if (random_between(&random, 0, 4) == 0)
                g_string_append_printf(text, " %s %c", any_of(&random, verbs, 4), *name);
        const int other = (run + (int)random_between(&random, 1, TABLES - 1)) % TABLES;
        g_string_append_printf(text, " %s T%d\n", any_of(&random, verbs, 4), other);
    }
    g_string_append_printf(text, "run P%d reads W updates E F K\n", PROGRAMS + 1);
    return g_string_free(text, FALSE);
}

static void write_program(const Cycle *cycle, int column)
{
    g_autoptr(GString) text =
        g_string_new("#include <cycle.h>\n"
                     "static unsigned hash;\n"
                     "static void use(int *table, int words, int reads, int writes) {\n"
                     "    for (int i = 0; i < words; i++) {\n"
                     "        hash = hash * 5 + 1 + (reads ? table[i] : 0);\n"
                     "        if (writes) table[i] = hash;\n"
                     "        if (i % 32 == 0) ctl_poll();\n"
                     "    }\n"
                     "}\n"
                     "void run(void) {\n"
                     "    hash = ctl_cycle();\n");
    for (const Use *use = cycle->uses; use < cycle->uses + cycle->use_count; use++) {
        const Item *item = &cycle->items[use->item];
        if (use->column != column || item->is_program)
            continue;
        if (item->guard != ALWAYS)
            g_string_append_printf(text, "if (%sctl_holds(X)) ", item->guard < 0 ? "!" : "");
        g_string_append_printf(text, "use(%s, %s_WORDS, %d, %d);\n", item->name, item->name,
                               use->reads, use->writes);
    }
    if (column == 0)
        g_string_append(text, "if (ctl_cycle() % 3 == 1) ctl_set(X);\n");
    g_string_append(text, "ctl_result(hash >> 8);\n}\n");
    g_autofree char *path = test_scratch_path(cycle->items[cycle->runs[column].program].source);
    ck_assert(file_write(path, text->str, text->len, NULL));
}

/* Whatever the running program uses is on the map, and so is each transfer. */
static void check_view(void *context, bool program_started)
{
    const Operation *operation = context;
    const Build *build = operation_build(operation);
    const Cycle *cycle = build->plan->cycle;
    const Progress progress = operation_progress(operation);
    g_autofree View *view = g_new(View, 1);
    operation_view(operation, view);
    ck_assert_int_eq(view->attempt.phase != WANTED_IDLE, progress.moving.m != 0);
    for (const Use *use = cycle->uses; use < cycle->uses + cycle->use_count; use++) {
        const Item *item = &cycle->items[use->item];
        if (!program_started || use->column != progress.column ||
            !guard_holds(item->guard, progress.conditions))
            continue;
        const int module = view_module_at(view, (int)plan_item_address(build->plan, use->item));
        ck_assert_msg(module != VIEW_NONE, "%s is not shown: %s", item->name, view->sentence);
        ck_assert_str_eq(view->modules[module].name, item->name);
    }
}

/* `spoil` may change the plan before it is run. */
static bool try_cycle(uint64_t seed, void (*spoil)(Plan *), GError **error)
{
    g_autofree char *text = random_cycle(seed);
    g_autoptr(Cycle) cycle = cycle_parse("f", text, error);
    assert_no_error(*error);
    const FitRequest request = {METHOD_EXACT, cycle->capacity, false, {3000, INT64_MAX}};
    g_autoptr(Plan) plan = plan_cycle(cycle, request, error);
    assert_no_error(*error);
    for (int column = 0; column < cycle->run_count; column++)
        write_program(cycle, column);
    if (spoil != NULL)
        spoil(plan);

    g_autofree char *folder = test_scratch_path(".");
    g_autoptr(Build) build = build_new(plan, folder, CYCLES, error);
    assert_no_error(*error);
    g_autoptr(Operation) operation = operation_new(build, error);
    if (spoil == NULL)
        operation_listen(operation, check_view, operation);
    computer_run(run_computer(operation_run(operation)), operation_limit(operation));
    g_auto(Trial) trial = {0};
    return trial_complete(&trial, operation, LOOP_LIMIT, error);
}

TEST(overlaying_changes_no_result)
{
    for (uint64_t seed = 0; seed < 8; seed++) {
        g_autoptr(GError) error = NULL;
        try_cycle(seed, NULL, &error);
        ck_assert_msg(error == NULL, "seed %d: %s", (int)seed, error ? error->message : "");
    }
}

static void write_too_soon(Plan *plan)
{
    for (int i = 0; i < plan->transfer_count; i++)
        if (plan->transfers[i].writes)
            plan->transfers[i].pdpy--;
}

TEST(a_spoilt_plan_gives_other_results)
{
    g_autoptr(GError) error = NULL;
    ck_assert(!try_cycle(0, write_too_soon, &error));
    assert_contains(error->message, "with unlimited core");
}
