/* Budgets, marks, idling, and changes to code that has already been predecoded. */
#include "tests/emu/core/testbed.h"

#include <string.h>

/* Adds 1 to word 100 for ever. The order that adds lies in word 1. */
static const char counting[] = "1; E100; *2; SET 1; +; *3; =E100; J1;";

static Word count_after_turns(Testbed *bed, unsigned turns)
{
    const Word before = bed->machine.core[100];
    testbed_obey(bed, 10 * (uint64_t)turns);
    return bed->machine.core[100] - before;
}

TEST(a_run_stops_as_soon_as_its_budget_is_spent)
{
    g_autoptr(Testbed) bed = testbed_with_program(counting);
    ck_assert_int_eq(testbed_obey(bed, 100001).reason, STOP_ORDERS);
    ck_assert_uint_eq(bed->machine.orders, 100001);
    ck_assert_int_eq(processor_run(bed->processor, (Budget){2000000, UNLIMITED_ORDERS}).reason,
                     STOP_TIME);
    ck_assert_int_ge(bed->machine.now, 2000000);
    ck_assert_int_lt(bed->machine.now, 2000020);
    ck_assert_uint_gt(processor_fast_orders(bed->processor), bed->machine.orders - 100);
}

TEST(the_host_may_change_code_between_runs)
{
    g_autoptr(Testbed) bed = testbed_with_program(counting);
    ck_assert_uint_eq(count_after_turns(bed, 1000), 1000);
    testbed_load(bed, 1, "SET 3; +; DUMMY; DUMMY;");
    ck_assert_uint_eq(count_after_turns(bed, 1000), 3000);
}

TEST(a_store_into_the_very_next_word_of_orders_is_seen)
{
    g_autoptr(Testbed) bed = testbed_with_program(
        "J1; *1; SET 5; =C1; 2; C1; SHL+24; E100; OR; =E4; *3; DUMMY; *4; DUMMY;"
        "*5; =+M2; DC1; J2C1NZ; OUT;");
    testbed_load(bed, 100, "SET 0;");
    testbed_run_to_out(bed);
    ck_assert_uint_eq(machine_q(&bed->machine, 2).m, 5 + 4 + 3 + 2 + 1);
}

/* Of each turn's 13 orders, the 4 of word 2 keep changing. */
TEST(only_the_word_that_keeps_changing_leaves_the_fast_path)
{
    g_autoptr(Testbed) bed =
        testbed_with_program("SET 1000; =C1; J1; *1; SET 0; DUMMY; DUMMY; DUMMY;"
                             "=+Q2; E2; SET 1; SHL+24; +; =E2; DUMMY; DC1; J1C1NZ; OUT;");
    testbed_run_to_out(bed);
    assert_word(bed->machine.registers.q[2], 999 * 1000 / 2);
    ck_assert_uint_gt(processor_fast_orders(bed->processor), 9 * 990);
}

TEST(a_change_of_rounding_reaches_orders_that_have_already_run)
{
    g_autoptr(Testbed) bed = testbed_with_program("1; E100; DUP; ×; =E101; J1;");
    bed->machine.core[100] = 15 << 20; /* whose square is 1.76 in the last digit */
    testbed_obey(bed, 1000);
    assert_word(bed->machine.core[101], 2);
    bed->machine.rounds_as_ee9 = true;
    testbed_obey(bed, 1000);
    assert_word(bed->machine.core[101], 1);
}

TEST(a_short_loop_can_erase_itself)
{
    g_autoptr(Testbed) bed =
        testbed_with_program("SET 6; =RC1; J1; *1; ZERO; =M0M1Q; *J1C1NZS; JE9;");
    testbed_load(bed, 9, "OUT;");
    testbed_run_to_out(bed);
    ck_assert(bed->machine.core[2] == 0 && bed->machine.core[3] == 0 && !bed->machine.holds_loop);
    ck_assert_uint_eq(bed->machine.orders, 3 + 6 * 6 + 2);
}

static void assert_transfer_into_code_is_seen(const char *transfer)
{
    g_autofree char *orders = g_strdup_printf("SET 32; DUP; =I1; =M1; SET 2; =C2; J1C2NZ; 1; "
                                              "JSE32; %s 2; BUSYQ1; J2TR; DC2; J1C2NZ; OUT;",
                                              transfer);
    g_autoptr(Testbed) bed = testbed_with_program(orders);
    bed->machine.orders_pass_lock_outs = true;
    testbed_load(bed, 32, "SET 1; EXIT 1;");
    testbed_load(bed, TESTBED_SOURCE, "SET 2; EXIT 1;");
    testbed_run_to_out(bed);
    assert_word(machine_nest(&bed->machine, 2), 1);
    assert_word(machine_nest(&bed->machine, 1), 2);
}

TEST(a_transfer_into_code_is_seen_whenever_its_words_arrive)
{
    assert_transfer_into_code_is_seen("PIAQ1;");
    assert_transfer_into_code_is_seen("PICQ1;");
}

TEST(a_cell_that_the_host_left_above_the_nest_stays_until_it_is_reached)
{
    g_autoptr(Testbed) bed = testbed_with_program("ZERO; DUP; ERASE; ERASE; OUT;");
    bed->machine.registers.nest[1] = bed->machine.registers.nest[2] = 7;
    testbed_run_to_out(bed);
    assert_word(bed->machine.registers.nest[1], 0);
    assert_word(bed->machine.registers.nest[2], 7);
}

TEST(a_moved_module_goes_on_in_its_new_place)
{
    g_autoptr(Testbed) bed = testbed_with_program(counting);
    Word *core = bed->machine.core;
    testbed_obey(bed, 1000);
    memcpy(&core[320], core, 128 * sizeof(Word));
    bed->machine.ba = 10;
    testbed_obey(bed, 1000);
    ck_assert(core[100] == 100 && core[420] == 200);
}

/* The program at 320 is both a module, and a subroutine of the program at 0. */
TEST(two_programs_can_obey_and_change_the_same_words)
{
    g_autoptr(Testbed) bed = testbed_with_program("JSE320; E9; =E320; JSE320; OUT;");
    Machine *machine = &bed->machine;
    testbed_load(bed, 9, "E51; EXIT 1;");
    testbed_load(bed, 320, "E50; EXIT 1; *1; JSE0; OUT;");
    machine->core[50] = 1, machine->core[51] = 2, machine->core[370] = 3, machine->core[371] = 4;
    for (unsigned turn = 0; turn < 3; turn++) {
        machine->ba = turn == 1 ? 0 : 10;
        machine->next_order = link_to(turn == 1 ? 0 : 1, 0);
        processor_go_on(bed->processor, (Budget){NEVER, UNLIMITED_ORDERS});
    }
    ck_assert_uint_eq(machine->nest_depth, 4);
    for (unsigned cell = 0; cell < 4; cell++)
        assert_word(machine->registers.nest[cell], ((Word[]){3, 1, 2, 4})[cell]);
}

TEST(code_that_has_run_is_still_subject_to_nol_and_lock_outs)
{
    g_autoptr(Testbed) bed = testbed_with_program("1; JE40;");
    testbed_load(bed, 40, "DC1; JE0;");
    testbed_obey(bed, 3000);
    bed->machine.locked_out[1] = true;
    testbed_run_to_fault(bed, FAULT_LOCKED_OUT);
    bed->machine.locked_out[1] = false;
    testbed_obey(bed, 2999);
    bed->machine.nol = 0;
    testbed_run_to_fault(bed, FAULT_ORDER_ADDRESS);
    ck_assert_uint_eq(bed->machine.orders, 6001);
}

TEST(a_checkpoint_is_restored_by_assignment)
{
    g_autoptr(Testbed) bed = testbed_with_program(counting);
    testbed_obey(bed, 333);
    g_autofree Machine *checkpoint = g_memdup2(&bed->machine, sizeof(Machine));
    testbed_obey(bed, 5000);
    const Microseconds then = bed->machine.now;
    const Word count = bed->machine.core[100];

    testbed_load(bed, 1, "SET 3; +; DUMMY; DUMMY;");
    testbed_obey(bed, 5000);
    bed->machine = *checkpoint;
    testbed_obey(bed, 5000);
    ck_assert_int_eq(bed->machine.now, then);
    assert_word(bed->machine.core[100], count);
}

TEST(more_blocks_than_can_be_kept_still_run_rightly)
{
    g_autoptr(Testbed) bed = testbed_with_program("1; SET 0; =+M1; J2; *2; DUMMY; OUT;");
    Machine *machine = &bed->machine;
    uint16_t sum = 0;
    for (unsigned constant = 0; constant < 40000; constant++) {
        machine->core[0] = (machine->core[0] & ~((Word)UINT16_MAX << 24)) | (Word)constant << 24;
        machine->next_order = link_to(0, 0);
        processor_run(bed->processor, (Budget){NEVER, UNLIMITED_ORDERS});
        sum = (uint16_t)(sum + constant);
    }
    ck_assert_uint_eq(machine_q(machine, 1).m, sum);
    ck_assert_uint_eq(processor_fast_orders(bed->processor), 4 * 40000);
}

TEST(a_store_mark_stops_the_run_just_after_the_store)
{
    g_autoptr(Testbed) bed = testbed_with_program(counting);
    testbed_obey(bed, 1000);
    processor_mark_store(bed->processor, 100, true);
    processor_mark_store(bed->processor, 100, true);
    processor_mark_store(bed->processor, 100, false);
    const Stop stop = testbed_run(bed);
    ck_assert_int_eq(stop.reason, STOP_STORE_MARK);
    ck_assert(stop.address == 100 && stop.old_value == 100 && stop.order == link_to(2, 0));
    ck_assert(bed->machine.core[100] == 101 && bed->machine.next_order == link_to(2, 3));

    processor_mark_store(bed->processor, 100, false);
    ck_assert_int_eq(testbed_obey(bed, 1000).reason, STOP_ORDERS);
}

TEST(an_order_mark_stops_the_run_just_before_the_order_each_time)
{
    g_autoptr(Testbed) bed = testbed_with_program(counting);
    testbed_obey(bed, 1000);
    processor_mark_order(bed->processor, 1, 3, true);
    for (uint64_t turn = 0; turn < 3; turn++) {
        ck_assert_int_eq(testbed_run(bed).reason, STOP_ORDER_MARK);
        ck_assert_uint_eq(bed->machine.next_order, link_to(1, 3));
        ck_assert_uint_eq(bed->machine.orders, 1005 + 10 * turn);
    }
}

TEST(skipping_an_idle_loop_is_the_same_as_obeying_it)
{
    g_autoptr(Testbed) skipped = testbed_with_program("BITS; 1; J1;");
    g_autoptr(Testbed) stepped = testbed_with_program("BITS; 1; J1;");
    io_set_alarm(&skipped->machine, 0, 10001);
    io_set_alarm(&stepped->machine, 0, 10001);
    ck_assert_int_eq(testbed_run(skipped).reason, STOP_INTERRUPT);
    while (testbed_obey(stepped, 1).reason == STOP_ORDERS)
        continue;
    ck_assert_mem_eq(&skipped->machine, &stepped->machine, sizeof(Machine));
    ck_assert_int_lt(machine_program_us(&skipped->machine), 30);
}

TEST(idling_for_ever_ends)
{
    g_autoptr(Testbed) bed = testbed_with_program("1; J1;");
    ck_assert_int_eq(processor_run(bed->processor, (Budget){NEVER, UNLIMITED_ORDERS}).reason,
                     STOP_TIME);
}
