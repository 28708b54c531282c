/* What the machine has been doing. Nothing is recorded as it runs: these commands replay the past,
 * and then come back. */
#include "emu/monitor/verbs.h"

#include "emu/base/compare.h"
#include "emu/base/quantity.h"
#include "emu/base/table.h"
#include "emu/host/history.h"

#include <inttypes.h>

enum {
    USUAL_TRACE = 16,
    LONGEST_TRACE = 100000,
    SAMPLES = 20000,
    FUNCTIONS_SHOWN = 20,
};

static void trace_order(Monitor *monitor, Table *table)
{
    const Machine *machine = target_machine(monitor->target);
    const Scope scope = scope_of_processor(monitor->target);
    const uint64_t number = machine->orders + 1;
    g_autoptr(GString) order = g_string_new(NULL);
    g_autoptr(GString) place = g_string_new(NULL);
    append_order(order, monitor->target, &scope.thread.module, scope.frame.address);
    append_frame(place, &scope, false);
    table_row(table, "%" PRIu64 "\t%" PRId64 "\t%s", number, machine->now, order->str);
    replay(monitor, (Budget){NEVER, number});
    if (machine->nest_depth > 0)
        table_cell(table, "%" PRId64 "\t%s", word_to_signed(machine_nest(machine, 1)), place->str);
    else
        table_cell(table, "-\t%s", place->str);
}

bool obey_trace(Monitor *monitor, const char *arguments, GError **error)
{
    int64_t count = USUAL_TRACE;
    if (*arguments != '\0' && !parse_number(arguments, 1, LONGEST_TRACE, &count, error))
        return false;
    const Machine *machine = target_machine(monitor->target);
    const Moment present = computer_moment(monitor->computer);
    const uint64_t reach = present.orders - history_earliest(monitor->computer).orders;
    if (reach == 0) {
        monitor_say(monitor, "No order has been obeyed since history began.\n");
        return true;
    }
    g_autoptr(Table) table = table_new("rrlrl");
    table_row(table, "order\tus\tobeyed\tthen N1\tin");
    begin_excursion(monitor);
    replay_from_order(monitor, present.orders - MIN((uint64_t)count, reach));
    while (machine->orders < present.orders && !monitor->interrupted &&
           computer_ending(monitor->computer) == NULL)
        trace_order(monitor, table);
    if (!end_excursion(monitor, COME_BACK, error))
        return false;
    table_write(table, monitor->text);
    return true;
}

/* The profile. */

typedef struct {
    char *name; /* of a module, or of a module and a function with a tab between */
    Microseconds us;
} Share;

typedef struct {
    GHashTable *modules, *functions; /* of Share, by name */
} Profile;

static void free_share(void *data)
{
    g_free(((Share *)data)->name);
    g_free(data);
}

static void charge(GHashTable *shares, const char *name, Microseconds us)
{
    Share *share = g_hash_table_lookup(shares, name);
    if (share == NULL && us > 0) {
        share = g_new(Share, 1);
        *share = (Share){g_strdup(name), 0};
        g_hash_table_insert(shares, share->name, share);
    }
    if (share != NULL)
        share->us += us;
}

/* The order that is next is charged with the whole interval. Under DEMOCRAT the idle loop is
 * sampled like anything else; a lone program's waits are known exactly. */
static bool take_sample(Monitor *monitor, const Profile *profile, Microseconds until)
{
    const Machine *machine = target_machine(monitor->target);
    const Scope scope = scope_of_processor(monitor->target);
    const DebugFunction *function = scope_function(&scope);
    const char *name = target_thread_name(monitor->target, &scope.thread);
    const char *module = scope.thread.id == THREAD_IDLE ? "(idle)"
                         : name[0] != '\0'              ? name
                                                        : "program";
    g_autofree char *both =
        g_strdup_printf("%s\t%s", module, function != NULL ? function->name : "(no source)");
    const Microseconds start = machine->now, idle_before = machine->idle_us;
    if (!replay(monitor, (Budget){until, UNLIMITED_ORDERS}))
        return false;
    const Microseconds waited = monitor->run != NULL ? machine->idle_us - idle_before : 0;
    charge(profile->modules, "(idle)", waited);
    charge(profile->modules, module, machine->now - start - waited);
    if (scope.thread.id != THREAD_IDLE)
        charge(profile->functions, both, machine->now - start - waited);
    return machine->now > start;
}

static int compare_shares(const void *first, const void *second)
{
    const Share *a = first, *b = second;
    return a->us != b->us ? COMPARE(b->us, a->us) : strcmp(a->name, b->name);
}

static void say_shares(Monitor *monitor, GHashTable *shares, const char *heading,
                       Microseconds total, int most)
{
    g_autoptr(GList) sorted = g_list_sort(g_hash_table_get_values(shares), compare_shares);
    g_autoptr(Table) table = table_new("rrl");
    table_row(table, "share\ttime\t%s", heading);
    for (const GList *each = sorted; each != NULL && most-- > 0; each = each->next) {
        const Share *share = each->data;
        table_row(table, "%.1f%%\t%s\t%s", 100.0 * (double)share->us / (double)total,
                  show_duration(share->us).text, share->name);
    }
    monitor_say(monitor, "\n");
    table_write(table, monitor->text);
}

/* The intervals are uneven, so that they cannot keep step with a loop or with the clock. */
static void sample_between(Monitor *monitor, const Profile *profile, Microseconds start,
                           Microseconds end)
{
    const Machine *machine = target_machine(monitor->target);
    const double interval = (double)(end - start) / SAMPLES;
    g_autoptr(GRand) dice = g_rand_new_with_seed(1);
    if (!history_rewind_before(monitor->computer, (Moment){start, 0}))
        replay_from_order(monitor, 0);
    bool going = replay(monitor, (Budget){start, UNLIMITED_ORDERS});
    while (going && machine->now < end) {
        const Microseconds next =
            1 + (Microseconds)(interval * g_rand_double_range(dice, 0.5, 1.5));
        going = take_sample(monitor, profile, MIN(machine->now + next, end));
    }
}

static bool say_profile(Monitor *monitor, Microseconds start, int most_functions, GError **error)
{
    const Moment present = computer_moment(monitor->computer);
    start = MAX(start, history_earliest(monitor->computer).now);
    if (start >= present.now) {
        monitor_say(monitor, "There is nothing to profile until the machine has run.\n");
        return true;
    }
    g_autoptr(GHashTable) modules =
        g_hash_table_new_full(g_str_hash, g_str_equal, NULL, free_share);
    g_autoptr(GHashTable) functions =
        g_hash_table_new_full(g_str_hash, g_str_equal, NULL, free_share);
    begin_excursion(monitor);
    sample_between(monitor, &(Profile){modules, functions}, start, present.now);
    if (!end_excursion(monitor, COME_BACK, error))
        return false;
    monitor_say(monitor, "The processor's time from %s to %s, by sampling:\n",
                show_duration(start).text, show_duration(present.now).text);
    say_shares(monitor, modules, "module", present.now - start, INT_MAX);
    say_shares(monitor, functions, "module\tfunction", present.now - start, most_functions);
    return true;
}

bool obey_profile(Monitor *monitor, const char *arguments, GError **error)
{
    const Microseconds now = computer_moment(monitor->computer).now;
    if (take_keyword(&arguments, "on") || take_keyword(&arguments, "reset")) {
        monitor->profile_start = now;
        monitor_say(monitor, "The profile starts from here.\n");
        return no_arguments(arguments, error);
    }
    const int most_functions = take_keyword(&arguments, "all") ? INT_MAX : FUNCTIONS_SHOWN;
    int64_t duration = now - monitor->profile_start;
    return (*arguments == '\0' || parse_duration(arguments, &duration, error)) &&
           say_profile(monitor, now - duration, most_functions, error);
}
