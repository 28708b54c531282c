/* Snapshots and going back, on a busy DEMOCRAT. */
#include "emu/host/history.h"
#include "emu/host/snapshot.h"
#include "tests/support/booted.h"

static void assert_same_state(const Installation *one, const Installation *other)
{
    const Part *part;
    for (unsigned i = 0; (part = computer_nth_part(one->computer, i)) != NULL; i++) {
        const Part *twin = computer_nth_part(other->computer, i);
        ck_assert_msg(part->size == 0 || memcmp(part->state, twin->state, part->size) == 0,
                      "%s differs", part->name);
    }
    g_autoptr(GBytes) ours = snapshot_to_bytes(one->computer);
    g_autoptr(GBytes) theirs = snapshot_to_bytes(other->computer);
    ck_assert(g_bytes_equal(ours, theirs));
}

static bool begins_a_dump(const ProbeEvent *event, G_GNUC_UNUSED const Installation *installation)
{
    return event->kind == PROBE_DUMP_BEGINS;
}

TEST(a_run_goes_on_from_the_middle_of_a_dump_whatever_it_is_restored_into)
{
    g_autoptr(Installation) original = booted("default", "thrifty", 5);
    booted_run_to(original, begins_a_dump, SECONDS(900));
    booted_run(original, 50000);
    g_autoptr(GBytes) snapshot = snapshot_to_bytes(original->computer);

    g_autoptr(Installation) copy = booted("batch", "split", 6);
    g_autoptr(GError) error = NULL;
    snapshot_from_bytes(copy->computer, "s", g_bytes_get_data(snapshot, NULL),
                        g_bytes_get_size(snapshot), &error);
    assert_no_error(error);
    booted_run(original, SECONDS(60));
    booted_run(copy, SECONDS(60));
    assert_same_state(original, copy);
}

static void assert_refused(Installation *installation, const void *data, size_t size,
                           const char *cause)
{
    g_autoptr(GError) error = NULL;
    ck_assert(!snapshot_from_bytes(installation->computer, "bad.snap", data, size, &error));
    assert_contains(error->message, "bad.snap");
    assert_contains(error->message, cause);
}

TEST(a_bad_file_is_refused_and_changes_nothing)
{
    g_autoptr(Installation) installation = booted("default", "knight", 1);
    g_autoptr(Installation) untouched = booted("default", "knight", 1);
    g_autoptr(Installation) source = booted("default", "knight", 2);
    booted_run(source, SECONDS(5));
    size_t size;
    g_autofree uint8_t *file = g_bytes_unref_to_data(snapshot_to_bytes(source->computer), &size);

    assert_refused(installation, "hello", 5, "not a kdf9 snapshot");
    assert_refused(installation, file, 12, "cut short");
    assert_refused(installation, file, size - 1, "cut short");
    file[size / 2] ^= 1;
    assert_refused(installation, file, size, "damaged");
    file[8] = 2;
    assert_refused(installation, file, size, "a later kdf9");

    computer_machine(source->computer)->ba = CORE_GROUPS;
    g_autoptr(GBytes) unsound = snapshot_to_bytes(source->computer);
    assert_refused(installation, g_bytes_get_data(unsound, NULL), g_bytes_get_size(unsound),
                   "machine is not valid");
    assert_same_state(installation, untouched);
}

TEST(a_clock_that_is_years_overdue_is_refused)
{
    g_autoptr(Installation) installation = booted("default", "knight", 1);
    Machine *machine = computer_machine(installation->computer);
    const Microseconds now = machine->now;
    machine->now = SECONDS(1000000000);
    g_autoptr(GBytes) late = snapshot_to_bytes(installation->computer);
    machine->now = now;
    assert_refused(installation, g_bytes_get_data(late, NULL), g_bytes_get_size(late),
                   "machine is not valid");
}

static void run_with_a_visitor(Installation *installation)
{
    booted_run(installation, SECONDS(20));
    exchange_send_visitor(installation->exchange, "run fill 9000");
    booted_run(installation, SECONDS(20));
}

TEST(going_back_and_forward_again_gives_the_same_states)
{
    g_autoptr(Installation) straight = booted("default", "knight", 1);
    g_autoptr(Installation) traveller = booted("default", "knight", 1);
    history_keep(traveller->computer, 100000, HISTORY_USUAL_BYTES);
    run_with_a_visitor(straight);
    run_with_a_visitor(traveller);
    const Moment middle = computer_moment(traveller->computer);
    run_with_a_visitor(traveller);
    const Moment end = computer_moment(traveller->computer);

    history_go_to(traveller->computer, middle);
    assert_same_state(traveller, straight);
    run_with_a_visitor(straight);
    history_go_to(traveller->computer, end);
    assert_same_state(traveller, straight);
    ck_assert(!computer_is_replaying(traveller->computer));
    ck_assert_uint_le(history_bytes(traveller->computer), HISTORY_USUAL_BYTES);
}

TEST(a_bookmark_lasts_until_another_future_begins)
{
    g_autoptr(Installation) straight = booted("default", "knight", 1);
    g_autoptr(Installation) traveller = booted("default", "knight", 1);
    Computer *computer = traveller->computer;
    history_keep(computer, 100000, HISTORY_USUAL_BYTES);
    run_with_a_visitor(straight);
    run_with_a_visitor(traveller);

    history_set_bookmark(computer);
    history_go_to_order(computer, 1000000);
    history_return_to_bookmark(computer);
    assert_same_state(traveller, straight);
    ck_assert(!computer_is_replaying(computer));

    history_go_to_order(computer, 1000000);
    exchange_send_visitor(traveller->exchange, "ls");
    history_return_to_bookmark(computer);
    ck_assert_uint_eq(computer_moment(computer).orders, 1000000);
}

static const Field *field_from(const Field fields[], size_t offset)
{
    const Field *first = NULL;
    for (const Field *field = fields; field->name != NULL; field++) {
        if (field->offset >= offset && (first == NULL || field->offset < first->offset))
            first = field;
    }
    return first;
}

/* Gives the struct's alignment. A hole is padding only if alignment calls for it. */
static size_t check_covers(const Field fields[], size_t size, const char *name)
{
    size_t reached = 0, widest = 1;
    for (const Field *field; (field = field_from(fields, reached)) != NULL;) {
        const size_t alignment = field->members != NULL
                                     ? check_covers(field->members, field->size, field->name)
                                     : field->size;
        ck_assert_msg(field->offset - reached < alignment, "%s lacks the field before %s", name,
                      field->name);
        reached = field->offset + field->size * field->count;
        widest = MAX(widest, alignment);
    }
    ck_assert_msg(size - reached < widest, "%s lacks its last field", name);
    return widest;
}

TEST(no_table_of_fields_leaves_one_out)
{
    g_autoptr(Installation) installation = booted("default", "knight", 1);
    const Part *part;
    for (unsigned i = 0; (part = computer_nth_part(installation->computer, i)) != NULL; i++) {
        if (part->size > 0)
            check_covers(part->fields, part->size, part->name);
    }
}
