/* What core holds while a cycle runs. It is worked out afresh from CTL's variables, so it stays
 * true when the computer goes back in time. */
#include "tools/overlay/operation.h"

#include "emu/base/quantity.h"
#include "emu/devices/drum.h"

#include <inttypes.h>

enum {
    KEPT = 'a',
    HELD_OVER,
    NEEDED,
    EARLY,
    MOVING,
    ABSENT = 0,
};

const char *const operation_meanings[] = {"kept for later", "waiting to be written", "in use",
                                          "read in advance", "in a drum transfer"};

typedef struct {
    const Operation *operation;
    const Plan *plan;
    Progress progress;
    View *view;
} Look;

static bool is_moving(const Look *look, const Visit *visit)
{
    const QStore moving = look->progress.moving;
    const int64_t drum = look->plan->drum[visit->item];
    return moving.m != 0 && drum != NO_ADDRESS && visit->address >= moving.i &&
           visit->address <= moving.m &&
           drum - (int64_t)moving.c * DRUM_SECTOR_WORDS == visit->address - moving.i;
}

/* Whether CTL has yet to start the read that brings the stay in, or the write that ends it. */
static bool awaits(const Look *look, const Visit *visit, bool write)
{
    const int first = write ? visit->leaves : visit->arrives;
    const int last = write ? visit->leaves + visit->holdover : visit->arrives;
    for (int i = 0; i < look->plan->transfer_count; i++) {
        const Transfer *transfer = &look->plan->transfers[i];
        if (transfer->writes == write && transfer->column >= first && transfer->column <= last &&
            transfer_carries(look->plan, transfer, visit->item) &&
            !operation_has_started(look->operation, i))
            return true;
    }
    return false;
}

static char status_of(const Look *look, const Visit *visit)
{
    const Cycle *cycle = look->plan->cycle;
    const int column = look->progress.column;
    if (is_moving(look, visit))
        return MOVING;
    if (column < 0)
        return visit_is_resident(visit) ? KEPT : ABSENT;
    if (!visit->permanent && (column < guard_known_from(cycle, visit->guard) ||
                              !guard_holds(visit->guard, look->progress.conditions)))
        return ABSENT;
    const bool has_left = column > visit->leaves && !(visit->wraps && column >= visit->arrives);
    if (!visit->permanent && has_left && awaits(look, visit, true))
        return HELD_OVER;
    if (column >= cycle->run_count)
        return visit_is_resident(visit) ? KEPT : ABSENT;

    const bool from_last_cycle = visit->permanent || (visit->wraps && column <= visit->leaves);
    if (!from_last_cycle && awaits(look, visit, false))
        return ABSENT;
    static const char statuses[] = {
        [PRESENCE_NEEDED] = NEEDED, [PRESENCE_ADVANCE] = EARLY, [PRESENCE_COMMUNICATION] = KEPT};
    return statuses[visit_presence(look->plan, visit, column)];
}

static bool is_taken(const View *view, int base, int size)
{
    for (int i = 0; i < view->module_count; i++)
        if (view->modules[i].base < base + size &&
            base < view->modules[i].base + view->modules[i].size)
            return true;
    return false;
}

static void add_module(const Look *look, const Visit *visit, char status)
{
    View *view = look->view;
    const Cycle *cycle = look->plan->cycle;
    const Item *item = &cycle->items[visit->item];
    if (view->module_count == VIEW_MODULES ||
        is_taken(view, (int)visit->address, (int)item->length))
        return;
    if (look->progress.operating && item->is_program && status == NEEDED)
        view->current = view->module_count;
    ViewModule *module = &view->modules[view->module_count++];
    *module = (ViewModule){.id = visit->item + 1,
                           .place = VIEW_LATCHED,
                           .base = (int)visit->address,
                           .size = (int)item->length,
                           .status = status};
    g_strlcpy(module->name, item->name, sizeof module->name);
    g_strlcpy(module->doing, operation_meanings[status - 'a'], sizeof module->doing);
}

/* Where the drum is behind the plan, core belongs to what has not yet left it. */
static void add_modules(const Look *look)
{
    static const char precedence[] = {MOVING, HELD_OVER, NEEDED, EARLY, KEPT};
    const Plan *plan = look->plan;
    g_autofree char *statuses = g_malloc((size_t)plan->visit_count);
    for (int i = 0; i < plan->visit_count; i++)
        statuses[i] = status_of(look, &plan->visits[i]);
    for (size_t rank = 0; rank < G_N_ELEMENTS(precedence); rank++)
        for (int i = 0; i < plan->visit_count; i++)
            if (statuses[i] == precedence[rank])
                add_module(look, &plan->visits[i], statuses[i]);
}

/* The map draws a read as a load, and a write as a dump. What is moving is the first module. */
static void show_transfer(const Look *look)
{
    View *view = look->view;
    const ViewModule *module = &view->modules[0];
    ViewAttempt *attempt = &view->attempt;
    if (view->module_count == 0 || module->status != MOVING)
        return;
    attempt->phase = look->progress.writing ? WANTED_CLEARING : WANTED_LOADING;
    attempt->stage = STAGE_DIRECT;
    attempt->base = module->base;
    attempt->size = module->size;
    g_strlcpy(attempt->name, module->name, sizeof attempt->name);
    if (!look->progress.writing)
        return;
    attempt->module = VIEW_NONE;
    attempt->step_count = 1;
    attempt->step_begun = true;
    attempt->steps[0] = (ViewStep){VIEW_DUMP, .from = module->base, .size = module->size};
    g_strlcpy(attempt->steps[0].name, module->name, sizeof module->name);
}

static void write_sentence(const Look *look)
{
    const Cycle *cycle = look->plan->cycle;
    const Progress *progress = &look->progress;
    View *view = look->view;
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "Cycle %" PRId64 ": ", progress->cycle + 1);
    if (progress->cycle >= operation_build(look->operation)->cycles)
        g_string_assign(text, "The last cycle is over");
    else if (progress->column < 0)
        g_string_append(text, "CTL is starting");
    else if (progress->column >= cycle->run_count)
        g_string_append(text, "CTL is finishing the transfers");
    else
        g_string_append_printf(text, progress->operating ? "%s is operating" : "%s is next",
                               cycle->items[cycle->runs[progress->column].program].name);
    if (view->attempt.phase == WANTED_IDLE)
        g_string_append(text, "; the drum is idle");
    else
        g_string_append_printf(text, "; %s %s (%s words) %s the drum",
                               progress->writing ? "writing" : "reading", view->attempt.name,
                               show_count(progress->moving.m - progress->moving.i + 1).text,
                               progress->writing ? "to" : "from");
    g_strlcpy(view->sentence, text->str, sizeof view->sentence);
}

void operation_view(const Operation *operation, View *view)
{
    const Machine *machine = computer_machine(run_computer(operation_run(operation)));
    const Look look = {operation, operation_build(operation)->plan, operation_progress(operation),
                       view};
    const int top = (int)(look.plan->cycle->base + look.plan->height);
    memset(view, 0, sizeof *view);
    view->now = machine->now;
    view->orders = machine->orders;
    view->core_words = (int)whole_groups(top);
    view->resident_words = (int)look.plan->cycle->base;
    view->current = VIEW_NONE;
    view->reach = (ViewSpan){0, view->core_words};
    view->counts.cpu_us[TIME_JOBS] = machine->now - machine->idle_us;
    view->counts.cpu_us[TIME_IDLE] = machine->idle_us;
    memcpy(view->locked_out, machine->locked_out, sizeof view->locked_out);
    add_modules(&look);
    show_transfer(&look);
    view_survey(view);
    write_sentence(&look);
}
