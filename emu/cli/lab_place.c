/* kdf9 lab place: single cases. A case that cannot be placed is a result like any other. */
#include "emu/base/csv.h"
#include "emu/base/file.h"
#include "emu/base/json_text.h"
#include "emu/base/text.h"
#include "emu/cli/lab.h"
#include "tools/lab/cases.h"
#include "tools/lab/optimal.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct {
    const Policy *policy;
    gboolean explain, json, csv;
    GString *out;
    json_t *cases;
} Output;

static json_t *case_json(const Placement *plan, int line)
{
    json_t *steps = json_array();
    for (const PlaceStep *step = plan->step; step < plan->step + plan->steps; step++) {
        const char *action = step->to >= 0 ? "move" : step->to == STEP_DUMP ? "dump" : "erase";
        json_array_append_new(steps,
                              json_pack("{ss si so*}", "action", action, "module", step->module,
                                        "to", step->to >= 0 ? json_integer(step->to) : NULL));
    }
    const PlanCost cost = plan_cost(plan);
    return json_pack("{si ss si si so? so}", "line", line, "stage", stage_name(plan->stage),
                     "moved", cost.moved, "dumped", cost.dumped, "base",
                     plan->stage == STAGE_FAIL ? NULL : json_integer(plan->base), "steps", steps);
}

static void write_csv(const Placement *plan, int line, GString *out)
{
    csv_put_integer(out, line);
    csv_put_text(out, stage_name(plan->stage));
    csv_put_integer(out, plan_cost(plan).moved);
    csv_put_integer(out, plan_cost(plan).dumped);
    csv_put_integer(out, plan->stage == STAGE_FAIL ? -1 : plan->base);
    csv_end_row(out);
}

static bool place_case(Placement *plan, const CaseReader *reader, Output *output, GError **error)
{
    if (output->policy->place != place_optimal)
        output->policy->place(plan);
    else if (!optimal_search(plan))
        fprintf(stderr, "%s:%d: the search was cut short, so there may be a better plan\n",
                reader->name, reader->line);
    if (!plan_check(plan, error)) {
        g_prefix_error(error, "%s:%d: the plan is unsound: ", reader->name, reader->line);
        return false;
    }

    if (output->json)
        json_array_append_new(output->cases, case_json(plan, reader->line));
    else if (output->csv)
        write_csv(plan, reader->line, output->out);
    else
        case_write_result(plan, output->out);
    if (output->explain)
        case_explain(plan, output->policy, output->out);
    return true;
}

static int place_file(const char *path, Output *output)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = text_read(path, &error);
    if (text == NULL)
        return cli_report(error);

    g_autofree char *plain = text_plain_punctuation(text);
    g_autofree Placement *plan = g_new(Placement, 1);
    CaseReader reader = {file_is_standard_stream(path) ? "standard input" : path, plain, 0};
    if (output->csv)
        puts("line,stage,moved,dumped,base");
    int cases = 0;
    while (case_read(&reader, plan, &error) && place_case(plan, &reader, output, &error)) {
        fputs(output->out->str, stdout);
        g_string_truncate(output->out, 0);
        cases++;
    }
    if (error != NULL)
        return cli_report(error);
    if (cases == 0)
        fprintf(stderr, "%s: there are no cases in it\n", reader.name);
    if (output->json) {
        json_auto_t *all =
            json_pack("{ss sO}", "policy", output->policy->name, "cases", output->cases);
        json_append_line(output->out, all, JSON_INDENT(2));
        fputs(output->out->str, stdout);
    }
    return EXIT_SUCCESS;
}

static int run(const Command *command, int argc, char **argv)
{
    const char *policy = NULL;
    g_autoptr(GString) out = g_string_new(NULL);
    json_auto_t *cases = json_array();
    Output output = {.out = out, .cases = cases};
    const GOptionEntry options[] = {
        cli_text("policy", "NAME", &policy, POLICY_CHOICES " (default: knight)"),
        cli_switch("explain", &output.explain, "Add the reasoning"),
        cli_switch("json", &output.json, "Write JSON, with the steps"),
        cli_switch("csv", &output.csv, "Write CSV"),
        G_OPTION_ENTRY_NULL,
    };
    cli_parse(command, options, 1, 1, &argc, argv);
    if (output.explain + output.json + output.csv > 1)
        cli_usage_error("give only one of --explain, --json and --csv");

    g_autoptr(GError) error = NULL;
    output.policy = policy_find(policy != NULL ? policy : "knight", &error);
    if (output.policy == NULL)
        cli_usage_error("--policy: %s", error->message);
    return place_file(argv[1], &output);
}

const Command lab_place_command = {
    .name = "place",
    .operands = "FILE",
    .summary = "Place one module in each of some stores, and explain how.",
    .examples = "  echo '.2 c3 e1 .3 ; want 5 prio 1 queue 1' | kdf9 lab place --explain -\n"
                "  kdf9 lab place --policy optimal cases.txt\n"
                "\n"
                "A case lists the store from the bottom: .2 is a gap of 2 units, c3 a module of\n"
                "status c and 3 units, and d5/1 one with space priority 1. Then come the new\n"
                "module's size and space priority, and the free places in the dump queue.\n",
    .run = run,
};
