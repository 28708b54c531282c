/* What the lab reads: workloads, placement cases and saved sweeps. */
#include "emu/base/text.h"
#include "tests/fuzz/target.h"
#include "tools/lab/cases.h"
#include "tools/lab/report.h"
#include "tools/lab/workload.h"

static void sow_workloads(Seeds *seeds)
{
    sow_text(seeds, "time,action,id,size\n0,request,a,100\n2,request,b,300\n5,release,a,\n");
    sow_text(seeds, "time,action,id,size,owner,share\n0,request,a,20000,p,x\n"
                    "1,request,b,9000,q,\n2,request,c,20000,q,x\n3,end,,,q,\n");
    sow_text(
        seeds,
        "{\"us\":1,\"event\":\"load\",\"id\":7,\"module\":\"A\",\"base\":4096,\"size\":64}\n"
        "{\"us\":2,\"event\":\"delay\",\"id\":8,\"module\":\"B\",\"size\":32}\n"
        "{\"us\":3,\"event\":\"erase\",\"id\":7,\"module\":\"A\",\"base\":4096,\"size\":64}\n");
}

static void replay(const GArray *entries, const char *name, int store)
{
    g_autoptr(Allocator) allocator = allocator_new(name, (Geometry){store, .page = 128}, NULL);
    for (guint i = 0; allocator != NULL && i < entries->len; i++) {
        const Entry *entry = &g_array_index(entries, Entry, i);
        if (entry->action == ACTION_REQUEST)
            allocator_request(allocator, entry->request);
        else if (entry->action == ACTION_RELEASE)
            allocator_release(allocator, entry->request.id);
        else
            allocator_reclaim(allocator, entry->request.owner);
        const Usage usage = allocator->kind->usage(allocator);
        g_assert(0 <= usage.used && usage.used <= usage.held && usage.held <= store);
    }
}

static bool read_workload(Input input, GError **error)
{
    static GStrv names;
    if (names == NULL)
        names = allocator_names();
    g_autofree char *text = input_text(input, error);
    int store = 0;
    g_autoptr(GArray) entries = text != NULL ? workload_parse("input", text, &store, error) : NULL;
    if (entries != NULL)
        replay(entries, names[input.size % g_strv_length(names)], store);
    return entries != NULL;
}

static void sow_cases(Seeds *seeds)
{
    sow_text(seeds, ".2 c3 e1 d5/1 ; want 4 prio 2 queue 1\n# a remark\n"
                    "a2 .1 b4 .3 c2 .2 d9/3 ; want 6 prio 1 queue 3 ; ignored\n");
}

static bool read_cases(Input input, GError **error)
{
    static Placement plan;
    g_autofree char *text = input_text(input, error);
    if (text == NULL)
        return false;
    g_autofree char *plain = text_plain_punctuation(text);
    g_autoptr(GString) out = g_string_new(NULL);
    const char *const names[] = {"knight", "thrifty", "deep"};
    const Policy *policy = policy_find(names[input.size % G_N_ELEMENTS(names)], NULL);
    for (CaseReader reader = {"input", plain, 0}; case_read(&reader, &plan, error);) {
        policy->place(&plan);
        plan_check(&plan, error);
        g_assert_no_error(*error);
        case_write_result(&plan, out);
        case_explain(&plan, policy, out);
    }
    return *error == NULL;
}

/* The figures are made up, which saves running the experiments. */
static void sow_sweeps(Seeds *seeds)
{
    static const char *const names[] = {"knight", "policies", "fifty", "witt", "compare", "wanted"};
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autoptr(Sweep) sweep = sweep_new(design_new(experiment_find(names[i]), NULL, NULL));
        for (size_t figure = 0; figure < sweep->width; figure++)
            g_array_append_vals(sweep->rows, &(double){(double)(1 + figure % 9)}, 1);
        g_autoptr(GString) text = g_string_new(NULL);
        sweep_save(sweep, text, NULL);
        sow_text(seeds, text->str);
    }
    sow_words(seeds, "0 -1 1e18 -1e18 1e-300 null");
}

static bool merge_sweep(Input input, GError **error)
{
    g_autofree char *text = input_text(input, error);
    g_autoptr(Sweep) sweep = NULL;
    if (text == NULL || !sweep_load(&sweep, "input", text, error))
        return false;
    sweep_sum_up(sweep);
    g_autoptr(Report) report = report_new(sweep);
    g_autoptr(GString) out = g_string_new(NULL);
    report_csv(report, out);
    return sweep_save(sweep, out, error);
}

const FuzzTarget lab_targets[] = {
    {"workload", sow_workloads, read_workload, .longest = 800, .short_run = 200, "docs/lab.md"},
    {"cases", sow_cases, read_cases, .longest = 400, .short_run = 200},
    {"sweep", sow_sweeps, merge_sweep, .longest = 2000, .short_run = 30, "docs/lab.md"},
    {0},
};
