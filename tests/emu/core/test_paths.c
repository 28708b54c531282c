/* The fast path against the plain one. Random programs, full of faults, transfers and stores into
 * their own code, run under a small Director on two machines, which must stay equal to the bit. */
#include "emu/base/random.h"
#include "emu/core/fast/step.h"
#include "tests/emu/core/testbed.h"

#include <string.h>

enum {
    MODULES = 4,
    MODULE_WORDS = 256, /* module n has this many, from word (n + 1) × MODULE_WORDS */
    CODE_SYLLABLES = 96 * SYLLABLES_PER_WORD,
    LABELS = 24,
};

/* After a transfer's end, an alarm or the clock, it goes back. After anything else it takes the
 * next module, register set and priority, and starts at one of the first 64 words. NOL varies
 * from less than the module's code to enough for the modules above it. */
static const char director[] = "ZERO; NOT; SHL+14; =K1; ERASE;"
                               "K4; SHL-18; SETB67; AND; J1=Z;"
                               "E100; NOT; NEG; DUP; =E100; SHL+5; SET 7; OR; SHL+41; =K3;"
                               "E100; SET 5; XD; CONT; SET 63; AND; =LINK;"
                               "1; E100; SET 3; AND; DUP; NOT; NEG; SHL+3; REV; SHL+12; OR;"
                               "E100; SET 28; AND; NOT; NEG; SHL+14; OR;"
                               "SET 7; =K2; ERASE;"
                               "*2; =K1; ERASE; EXITD;";

typedef struct {
    Random random;
    Link labels[LABELS];
    uint8_t syllables[CODE_SYLLABLES + 32];
    unsigned length;
    int depth; /* a guess at the nest's */
} Writer;

static unsigned below(Random *random, unsigned limit)
{
    return (unsigned)random_between(random, 0, limit - 1);
}

static Word random_word(Random *random)
{
    const int64_t bits = (int64_t)random_bits(random);
    return word_from_signed(below(random, 2) ? bits : bits >> (16 + below(random, 48)));
}

static void emit(Writer *writer, Order order)
{
    const uint32_t code = order_encode(&order);
    for (unsigned i = 0; i < order_syllables(order.kind) && writer->length < CODE_SYLLABLES; i++)
        writer->syllables[writer->length++] = (uint8_t)(code >> (16 - 8 * i));
    writer->depth += order_table[order.kind].gives - order_table[order.kind].takes;
}

static void emit_to_q(Writer *writer, OrderKind kind, uint8_t q, unsigned value)
{
    emit(writer, (Order){.kind = ORDER_SET, .value = (int32_t)value});
    emit(writer, (Order){.kind = kind, .q = q});
}

/* Q1 to Q3 take any values; Q4 and Q5 are addresses, mostly of data, and Q6 is for transfers. */
static void emit_with_operands(Writer *writer, OrderKind kind)
{
    Random *random = &writer->random;
    const OrderInfo *info = &order_table[kind];
    Order order = {.kind = kind,
                   .q = (uint8_t)below(random, 4),
                   .k = (uint8_t)below(random, 4),
                   .target = writer->labels[below(random, LABELS)],
                   .value = (int32_t)random_between(random, -64, 63)};
    if (info->family == FAMILY_ACCESS) {
        order.q = below(random, 3) ? 4 : 0;
        order.k = below(random, 8) ? 5 : 0;
        order.value = (int32_t)(below(random, 50) ? 128 + below(random, 100) : below(random, 300));
    } else if (info->family == FAMILY_IO) {
        order.q = 6;
    } else if (kind == ORDER_EXIT) {
        order.value = (int32_t)below(random, 3);
    } else if (below(random, 20) == 0) {
        order.target = link_to(MODULE_WORDS + below(random, 64), 0);
    }
    emit(writer, order);
}

static void emit_transfer(Writer *writer)
{
    Random *random = &writer->random;
    const unsigned first = below(random, MODULE_WORDS - 2);
    emit_to_q(writer, ORDER_TO_C, 6, below(random, TESTBED_BUFFERS));
    emit_to_q(writer, ORDER_TO_I, 6, first);
    emit_to_q(writer, ORDER_TO_M, 6, first + below(random, 2));
    emit_with_operands(writer, below(random, 2) ? ORDER_PIA : ORDER_POA);
    emit_with_operands(writer, ORDER_BUSY);
}

/* Mostly keeps the nest within bounds, so that the program gets somewhere. */
static void emit_fed(Writer *writer, OrderKind kind)
{
    while (writer->depth < order_table[kind].takes && writer->length < CODE_SYLLABLES)
        emit_with_operands(writer, below(&writer->random, 2) ? ORDER_FETCH : ORDER_SET);
    emit_with_operands(writer, kind);
}

/* Stores from about its own address on. */
static void emit_short_loop(Writer *writer)
{
    emit_to_q(writer, ORDER_RESET_C, 7, 1 + below(&writer->random, 6));
    emit_to_q(writer, ORDER_TO_M, 7,
              writer->length / SYLLABLES_PER_WORD + below(&writer->random, 20));
    while (writer->length % SYLLABLES_PER_WORD != 0)
        emit(writer, (Order){.kind = ORDER_DUMMY});
    emit_with_operands(writer, ORDER_FETCH);
    emit(writer, (Order){.kind = ORDER_STORE_Q, .q = 7});
    emit(writer, (Order){.kind = ORDER_J_CNZS, .q = 7});
}

/* An order that the fast path makes into a step of this kind. */
static void emit_step(Writer *writer, unsigned kind)
{
    Random *random = &writer->random;
    if (kind == ORDER_FETCH_E || kind == ORDER_STORE_E)
        emit(writer, (Order){.kind = kind == ORDER_FETCH_E ? ORDER_FETCH : ORDER_STORE,
                             .value = 90 + (int32_t)below(random, 170)});
    else if (kind == ORDER_SHL_UP || kind == ORDER_SHL_DOWN)
        emit(writer,
             (Order){.kind = ORDER_SHL,
                     .value = (kind == ORDER_SHL_UP ? 1 : -1) * (int32_t)below(random, 50)});
    else if (kind == ORDER_RETURN)
        emit_with_operands(writer, ORDER_EXIT);
    else if (kind < ORDER_KINDS)
        emit_with_operands(writer, (OrderKind)kind);
}

static void emit_something(Writer *writer)
{
    Random *random = &writer->random;
    const unsigned choice = below(random, 100);
    const OrderKind kind = (OrderKind)below(random, ORDER_KINDS);
    const OrderFamily family = order_table[kind].family;
    if (writer->depth > 7) {
        emit_with_operands(writer, ORDER_STORE);
    } else if (choice == 0) {
        emit_transfer(writer);
    } else if (choice == 1) {
        emit_short_loop(writer);
    } else if (choice < 8) {
        emit_to_q(writer, ORDER_RESET_M, 4, below(random, 8));
        emit_to_q(writer, ORDER_TO_M, 5, 128 + below(random, 64));
    } else if (choice < 30) {
        const Fusion *fusion = &fusions[below(random, fusion_count)];
        for (unsigned i = 0; i < 4 && writer->depth < 4; i++)
            emit_with_operands(writer, ORDER_FETCH);
        for (unsigned i = 0; i < LONGEST_FUSION && fusion->kinds[i] != ORDER_INVALID; i++)
            emit_step(writer, fusion->kinds[i]);
    } else if ((family != FAMILY_IO && family != FAMILY_CONTROL) || choice < 35) {
        emit_fed(writer, kind);
    }
}

/* Writes twice: the first time finds where orders start, for the second to jump to. */
static void write_module(Word *words, uint64_t seed)
{
    Writer writer = {.length = 0};
    for (unsigned pass = 0; pass < 2; pass++) {
        writer.random = random_seeded(seed, 1);
        writer.length = 0;
        writer.depth = 0;
        while (writer.length < CODE_SYLLABLES) {
            if (pass == 0)
                writer.labels[writer.length * LABELS / CODE_SYLLABLES] =
                    link_after(0, writer.length);
            emit_something(&writer);
        }
    }
    for (unsigned i = 0; i < MODULE_WORDS; i++)
        words[i] = i < CODE_SYLLABLES / SYLLABLES_PER_WORD ? 0 : random_word(&writer.random);
    for (unsigned i = 0; i < CODE_SYLLABLES; i++)
        words[i / SYLLABLES_PER_WORD] = words[i / SYLLABLES_PER_WORD] << 8 | writer.syllables[i];
}

/* Two of the modules start the same, as a module does before and after a move. */
static Testbed *testbed_with_random_modules(uint64_t seed)
{
    Testbed *bed = testbed_new();
    testbed_load(bed, 0, director);
    for (unsigned n = 0; n < MODULES; n++)
        write_module(&bed->machine.core[(n + 1) * MODULE_WORDS], seed * MODULES + n % 3);
    write_module(&bed->machine.core[TESTBED_SOURCE], seed * MODULES + 3);
    bed->machine.rounds_as_ee9 = seed % 8 == 7;
    machine_raise(&bed->machine, RFIR_OUT);
    return bed;
}

static void assert_same_state(const Machine *fast, const Machine *plain, uint64_t seed)
{
    const uint8_t *ours = (const uint8_t *)fast;
    const uint8_t *theirs = (const uint8_t *)plain;
    if (memcmp(ours, theirs, sizeof(Machine)) == 0)
        return;
    size_t offset = 0;
    while (ours[offset] == theirs[offset])
        offset++;
    ck_abort_msg("seed %" PRIu64
                 ": byte %zu of the machine differs; the fast path is at order %" PRIu64
                 " and %" PRId64 " us, the plain path at %" PRIu64 " and %" PRId64 " us",
                 seed, offset, fast->orders, fast->now, plain->orders, plain->now);
}

static void assert_same_stop(Stop fast, Stop plain, uint64_t seed)
{
    if (fast.reason != plain.reason || fast.address != plain.address || fast.order != plain.order ||
        fast.old_value != plain.old_value || fast.interrupts != plain.interrupts)
        ck_abort_msg("seed %" PRIu64
                     ": the fast path stopped for reason %d at %u, the plain path for %d at %u",
                     seed, fast.reason, fast.address, plain.reason, plain.address);
}

/* What a host may do between runs. Returns true if it changed core. */
static bool meddle(Testbed *bed, Random random, bool with_marks)
{
    const unsigned address = MODULE_WORDS + below(&random, MODULES * MODULE_WORDS);
    const unsigned choice = below(&random, with_marks ? 12 : 4);
    if (choice == 0)
        bed->machine.core[address] = random_word(&random);
    else if (choice == 1)
        io_set_alarm(&bed->machine, 0, bed->machine.now + below(&random, 3000));
    else if (choice < 4)
        machine_raise(&bed->machine, RFIR_OUT);
    else if (choice < 7)
        processor_mark_store(bed->processor, address, true);
    else if (choice < 10)
        processor_mark_order(bed->processor, address, below(&random, SYLLABLES_PER_WORD), true);
    return choice == 0;
}

static void compare_paths(uint64_t seeds, bool with_marks)
{
    uint64_t orders = 0;
    uint64_t fast_orders = 0;
    for (uint64_t seed = 0; seed < seeds; seed++) {
        g_autoptr(Testbed) fast = testbed_with_random_modules(seed);
        g_autoptr(Testbed) plain = testbed_with_random_modules(seed);
        Random random = random_seeded(seed, 2);
        bool core_changed = true;
        for (unsigned run = 0; run < 60; run++) {
            const Budget budget = {plain->machine.now + below(&random, 20000),
                                   plain->machine.orders + below(&random, 3000)};
            const Stop stop =
                (core_changed ? processor_run : processor_go_on)(fast->processor, budget);
            assert_same_stop(stop, processor_run_plainly(plain->processor, budget), seed);
            assert_same_state(&fast->machine, &plain->machine, seed);
            core_changed = meddle(fast, random, with_marks);
            meddle(plain, random, with_marks);
        }
        orders += fast->machine.orders;
        fast_orders += processor_fast_orders(fast->processor);
    }
    ck_assert_uint_gt(orders, seeds * 10000);
    ck_assert_uint_gt(fast_orders, orders / 4);
}

TEST(both_paths_reach_the_same_state_at_the_same_time)
{
    compare_paths(60, false);
}

TEST(both_paths_stop_at_the_same_marks)
{
    compare_paths(30, true);
}

TEST(stopping_and_going_on_changes_nothing)
{
    const Microseconds end = 2 * (Microseconds)CLOCK_PERIOD_US;
    for (uint64_t seed = 0; seed < 3; seed++) {
        g_autoptr(Testbed) whole = testbed_with_random_modules(seed);
        g_autoptr(Testbed) pieces = testbed_with_random_modules(seed);
        Random random = random_seeded(seed, 3);
        processor_watch_interrupts(pieces->processor, true);
        for (unsigned address = MODULE_WORDS; address < 3 * MODULE_WORDS; address += 7) {
            processor_mark_store(pieces->processor, address, true);
            processor_mark_order(pieces->processor, address + 1, 0, true);
        }

        while (processor_run(whole->processor, (Budget){end, UNLIMITED_ORDERS}).reason != STOP_TIME)
            continue;
        Stop stop;
        do {
            stop = processor_run(pieces->processor,
                                 (Budget){end, pieces->machine.orders + below(&random, 200)});
        } while (stop.reason != STOP_TIME);
        assert_same_state(&whole->machine, &pieces->machine, seed);
    }
}
