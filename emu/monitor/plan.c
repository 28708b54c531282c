/* `plan`: WANTED's latest attempt to find room, in the terms of Knight's section 3. */
#include "emu/monitor/verbs.h"

#include "emu/base/table.h"
#include "emu/monitor/expression.h"

enum {
    PICTURE_ROWS = 4
};

static bool has_plan(const ViewAttempt *attempt)
{
    return attempt->phase != WANTED_PLANNING;
}

static bool has_room(const ViewAttempt *attempt)
{
    return has_plan(attempt) && attempt->stage != STAGE_FAIL;
}

/* An erased module has left the supervisor's table, so it is given a new place in the view. */
static void undo_step(View *view, const ViewStep *step)
{
    int index = step->module;
    if (index == VIEW_NONE && view->module_count == VIEW_MODULES)
        return;
    if (index == VIEW_NONE) {
        index = view->module_count++;
        view->modules[index] = (ViewModule){.size = step->size, .status = 'a'};
        g_strlcpy(view->modules[index].name, step->name, sizeof step->name);
    }
    view->modules[index].place = VIEW_LATCHED;
    view->modules[index].base = step->from;
}

/* Where everything lay when the attempt began. The statuses are those of the present. */
static void view_before_plan(const View *view, View *before)
{
    const ViewAttempt *attempt = &view->attempt;
    *before = *view;
    if (attempt->module != VIEW_NONE)
        before->modules[attempt->module].place = VIEW_ON_DISC;
    for (int i = attempt->steps_done; i-- > 0;)
        undo_step(before, &attempt->steps[i]);
    view_survey(before);
}

static void say_request(Monitor *monitor, const ViewAttempt *attempt)
{
    static const char *const phases[] = {
        [WANTED_IDLE] = "This attempt is over, and the module was loaded.",
        [WANTED_PLANNING] = "WANTED is looking for room.",
        [WANTED_CLEARING] = "WANTED has made its plan, and is carrying it out.",
        [WANTED_LOADING] = "Room has been made, and the module is being read down.",
        [WANTED_DELAYED] = "No room could be made, so the module is delayed.",
        [WANTED_ABANDONED] = "A module's status changed, so the plan was abandoned.",
    };
    monitor_say(monitor, "Request: %s, %s words, space priority %s%s. The largest gap is %s.\n%s\n",
                attempt->name, show_count(attempt->size).text,
                show_space_priority(monitor, attempt->space).text,
                attempt->returning ? ", back from a dump" : "",
                show_count(attempt->largest_gap).text, phases[attempt->phase]);
}

static void say_regions(Monitor *monitor, const View *view)
{
    g_autoptr(Table) table = table_new("lrrrl");
    table_row(table, "region\twords\tregion gap\terasable\tmodules");
    for (int r = 0; r < view->region_count; r++) {
        const ViewRegion *region = &view->regions[r];
        g_autoptr(GString) names = g_string_new(NULL);
        int erasable = 0;
        for (int i = 0; i < view->in_core.count; i++) {
            const ViewModule *module = &view->modules[view->in_core.modules[i]];
            if (module->base < region->base || module->base >= region->base + region->size)
                continue;
            g_string_append_printf(names, "%s(%c) ", module->name, module->status);
            erasable += module->status == 'a' ? module->size : 0;
        }
        table_row(table, "#%05o\t%d\t%d\t%d\t%s", region->base, region->size, region->gap, erasable,
                  names->str);
    }
    table_write(table, monitor->text);
}

/* While Knight's planner is searching the regions, one of its frames holds the stage in hand. */
static bool find_stage_in_hand(Monitor *monitor, Word *stage)
{
    Thread wanted;
    if (!target_find_thread(monitor->target, THREAD_WANTED, &wanted, NULL))
        return false;
    Scope scope = scope_of_thread(monitor->target, &wanted);
    while (!expression_word(&scope, "stage", stage, NULL)) {
        if (!scope_go_out(&scope))
            return false;
    }
    return true;
}

static void say_stage(Monitor *monitor, const ViewAttempt *attempt)
{
    static const char *const meanings[] = {
        [STAGE_FAIL] = "nothing that it may do would make room",
        [STAGE_DIRECT] = "a gap is large enough already",
        [STAGE_ERASE] = "erasing (a) modules leaves a gap that is large enough",
        [STAGE_CONSOLIDATE] = "sliding a region's modules together makes room",
        [STAGE_MOVE_OUT] = "modules must be moved out to other regions",
        [STAGE_DUMP_B] = "inactive modules must be dumped",
        [STAGE_DUMP_D] = "active modules of lower space priority must be dumped",
    };
    const int stage = attempt->stage;
    Word in_hand;
    if (!has_plan(attempt) && find_stage_in_hand(monitor, &in_hand))
        monitor_say(monitor, "Stage reached: %s, which is being tried.\n",
                    view_stage_name((int)in_hand));
    else if (!has_plan(attempt))
        monitor_say(monitor, "Stage reached: none yet; 'catch plan' stops when one has been.\n");
    else if (stage >= 0 && stage < (int)G_N_ELEMENTS(meanings))
        monitor_say(monitor, "Stage reached: %s; %s.\n", view_stage_name(stage), meanings[stage]);
}

static const char *progress_of(const ViewAttempt *attempt, int step)
{
    if (step < attempt->steps_done || attempt->phase == WANTED_IDLE)
        return " (done)";
    if (attempt->phase == WANTED_ABANDONED)
        return " (dropped)";
    const bool begun = attempt->step_begun || attempt->phase == WANTED_LOADING;
    return step == attempt->steps_done && begun ? " (under way)" : "";
}

static void say_actions(Monitor *monitor, const ViewAttempt *attempt)
{
    static const char *const actions[] = {"erase", "dump", "move"};
    monitor_say(monitor, "Actions:%s\n",
                attempt->step_count > 0 || has_room(attempt) ? "" : " none");
    for (int i = 0; i < attempt->step_count; i++) {
        const ViewStep *step = &attempt->steps[i];
        monitor_say(monitor, "%3d. %s %s, %s words, from #%05o", i + 1, actions[step->action],
                    step->name, show_count(step->size).text, step->from);
        if (step->action == VIEW_MOVE)
            monitor_say(monitor, " to #%05o", step->to);
        monitor_say(monitor, "%s\n", progress_of(attempt, i));
    }
    if (has_room(attempt))
        monitor_say(monitor, "%3d. load %s at #%05o%s\n", attempt->step_count + 1, attempt->name,
                    attempt->base, progress_of(attempt, attempt->step_count));
}

bool obey_plan(Monitor *monitor, const char *arguments, GError **error)
{
    if (!no_arguments(arguments, error) || !monitor_check_scheduler(monitor, error))
        return false;
    const View *view = target_view(monitor->target, NULL);
    const ViewAttempt *attempt = &view->attempt;
    if (attempt->size == 0) {
        monitor_say(monitor, "WANTED has had no request yet; 'catch request' stops at one.\n");
        return true;
    }
    g_autofree View *other = g_new(View, 1);
    view_before_plan(view, other);
    say_request(monitor, attempt);
    say_regions(monitor, other);
    say_stage(monitor, attempt);
    if (has_plan(attempt))
        say_actions(monitor, attempt);
    monitor_say(monitor, "Before:\n");
    monitor_say_grid(monitor, other, PICTURE_ROWS);
    if (has_room(attempt) || attempt->step_count > 0) {
        view_after_plan(view, other);
        monitor_say(monitor, "After:\n");
        monitor_say_grid(monitor, other, PICTURE_ROWS);
    }
    return true;
}
