/* Each job, compiled as a module and run alone. The few OUTs that jobs use are performed here. */
#include "emu/base/random.h"
#include "emu/core/processor.h"
#include "emu/program/debug_info.h"
#include "modules/lib/include/democrat/files.h"
#include "tests/support/test.h"
#include "tools/cc/cc.h"

#include <inttypes.h>

enum {
    FILL_WORDS = 6016,
    FILES = 2,
    FILE_WORDS = 4000,
    MOST_ORDERS = 5000000,
    DAMAGE_TRIALS = 8,
    DID_NOT_END = -1,
};

typedef struct {
    const char *name;
    const char *arguments;
    const char *area;    /* the variable that holds its data */
    const char *printed; /* with these arguments; worked out apart from the KDF9 */
} Job;

static const Job jobs[] = {
    {"QUEENS", "7", "board", "QUEENS: 30 ways from column 2\n"},
    {"PI", "7", "numbers", "PI: 3.141592653...964428810 to 207 places\n"},
    {"BANK", "7", "page", "BANK: 34 of 1200 accounts are overdrawn\n"},
    {"SORT", "7", "keys", "SORT: the median of 1400 keys is 48917\n"},
    {"MATRIX", "7", "data", "MATRIX: the product of order 27 has trace -227361\n"},
    {"MERGE", "7", "blocks", "MERGE: the last of 3840 keys is 63165\n"},
    {"LIFE", "7", "boards", "LIFE: 398 alive after 8 generations\n"},
    {"TOTIENT", "7", "totient", "TOTIENT: 1980 numbers below 3964 are prime to it\n"},
    {"COLLATZ", "7", "steps_from",
     "COLLATZ: below 5177 the longest way is from 3711, in 237 steps by way of 481624\n"},
    {"SIEVE", "7", "data", "SIEVE: 956 primes from 826 to 8825\n"},
    {"KNAPSACK", "7", "data", "KNAPSACK: the best of 39 items are worth 1093\n"},
    {"PATHS", "7", "map", "PATHS: town 66 is the farthest, at 82 miles\n"},
    {"ALIGN", "7", "data", "ALIGN: 17 edits between texts of 118 letters\n"},
    {"FILL", "6000 7", NULL, "FILL: "},
};

typedef struct {
    uint64_t after_orders; /* 0 for none */
    uint32_t address;
    Word bits;
} Damage;

typedef struct {
    Machine machine;
    const char *arguments;
    Word files[FILES][FILE_WORDS];
    int file_count;
    char printed[200];
    uint64_t orders_to_output;
    int64_t fresh_damage; /* its address, until the next OUT; otherwise -1 */
    bool was_read_over;   /* by that OUT */
    bool has_ended;
    int64_t result;
} Task;

static Program *compiled(const char *name)
{
    g_autofree char *lower = g_ascii_strdown(name, -1);
    g_autofree char *path = g_strdup_printf("modules/jobs/%s.c", lower);
    g_autoptr(GError) error = NULL;
    g_autoptr(Compilation) compilation =
        cc_compile(&(CcSource){path, NULL}, 1, &(CcOptions){.target = CC_MODULE}, &error);
    assert_no_error(error);
    if (strcmp(name, "FILL") == 0)
        compilation->program->store_words = FILL_WORDS;
    return g_steal_pointer(&compilation->program);
}

static Task *run(const Program *program, const char *arguments, Damage damage);

static void append_text(char *to, size_t size, const Word *text, Word length)
{
    for (Word i = 0; i < length; i++)
        g_strlcat(to, (char[]){(char)text[i], '\0'}, size);
}

static int64_t run_another(Task *task, const Word *text, Word length)
{
    char command[ARGUMENT_CHARACTERS + 1] = "";
    append_text(command, sizeof command, text, length);
    g_auto(GStrv) parts = g_strsplit(command, " ", 2);
    g_autoptr(Program) program = compiled(parts[0]);
    Task *other = run(program, parts[1], (Damage){0});
    const int64_t result = other->result;
    g_strlcat(task->printed, other->printed, sizeof task->printed);
    g_free(other);
    return result;
}

static int64_t transfer(Task *task, bool writes, Word place, Word address, Word count)
{
    const Word first = (place >> FILE_PLACE_SHIFT) * FILE_SECTOR_WORDS;
    ck_assert(first + count <= FILE_WORDS && address + count <= CORE_WORDS);
    Word *disc = task->files[place % FILES] + first, *core = task->machine.core + address;
    memcpy(writes ? disc : core, writes ? core : disc, count * sizeof(Word));
    return (int64_t)count;
}

static int64_t perform(Task *task, Word number, Word a, Word b, Word c)
{
    Word *at_a = task->machine.core + a % CORE_WORDS;
    if ((number == OUT_PRINT || number == OUT_JUMP) && task->orders_to_output == 0)
        task->orders_to_output = task->machine.orders;
    task->has_ended = number == OUT_END || number == OUT_JUMP;
    task->was_read_over |= number == OUT_READ && (Word)task->fresh_damage - b < c;
    task->fresh_damage = -1;
    switch (number) {
    case OUT_END:
        return task->result = word_to_signed(a);
    case OUT_JUMP:
        return task->result = run_another(task, at_a, b);
    case OUT_CALL:
        return run_another(task, at_a, b);
    case OUT_PRINT:
        append_text(task->printed, sizeof task->printed, at_a, b);
        return 0;
    case OUT_ARGUMENTS:
        for (size_t i = 0; i <= strlen(task->arguments); i++)
            at_a[i] = (Word)task->arguments[i];
        return 0;
    case OUT_SIZE:
        return machine_limit(&task->machine);
    case OUT_SCRATCH:
        return task->file_count++;
    case OUT_READ:
    case OUT_WRITE:
        return transfer(task, number == OUT_WRITE, a, b, c);
    default:
        ck_assert_uint_eq(number, OUT_CLOSE);
        return 0;
    }
}

static Task *run(const Program *program, const char *arguments, Damage damage)
{
    Task *task = g_new0(Task, 1);
    task->arguments = arguments;
    task->result = DID_NOT_END;
    task->fresh_damage = -1;
    Machine *machine = &task->machine;
    machine_init(machine);
    machine->director_state = false;
    machine->stand_in = true;
    machine->nol = (uint16_t)((program->store_words - 1) / GROUP_WORDS);
    memcpy(machine->core, program->words, program->word_count * sizeof(Word));

    Processor *processor = processor_new(machine, &(Peripherals){0});
    while (!task->has_ended) {
        const bool is_whole = machine->orders < damage.after_orders;
        const Stop stop =
            processor_run(processor, (Budget){NEVER, is_whole ? damage.after_orders : MOST_ORDERS});
        if (is_whole && machine->orders >= damage.after_orders) {
            machine->core[damage.address] ^= damage.bits;
            task->fresh_damage = damage.address;
        }
        if (stop.reason == STOP_INTERRUPT && stop.interrupts == RFIR_OUT) {
            const Word number = machine_pop(machine);
            const int64_t result = perform(task, number, machine_nest(machine, 1),
                                           machine_nest(machine, 2), machine_nest(machine, 3));
            machine_push(machine, word_from_signed(result));
        } else if (stop.reason != STOP_ORDERS || !is_whole) {
            break;
        }
    }
    processor_free(processor);
    return task;
}

TEST(every_job_gets_its_answer_in_a_few_seconds)
{
    for (size_t i = 0; i < G_N_ELEMENTS(jobs); i++) {
        g_autoptr(Program) program = compiled(jobs[i].name);
        Task *task = run(program, jobs[i].arguments, (Damage){0});
        assert_contains(task->printed, jobs[i].printed);
        ck_assert_int_eq(task->result, 0);
        ck_assert_int_lt(task->machine.now, 15000000);
        g_free(task);
    }
}

TEST(every_job_passes_its_own_check_on_other_seeds)
{
    for (size_t i = 0; i < G_N_ELEMENTS(jobs); i++) {
        g_autoptr(Program) program = compiled(jobs[i].name);
        static const char *const seeds[] = {"", "0 0", "999983 999983"};
        for (size_t k = 0; k < G_N_ELEMENTS(seeds); k++) {
            Task *task = run(program, seeds[k], (Damage){0});
            ck_assert_msg(task->result == 0, "%s %s gave %" PRId64 ": %s", jobs[i].name, seeds[k],
                          task->result, task->printed);
            g_free(task);
        }
    }
}

static Damage random_damage(Random *random, const Program *program, const Job *job, uint64_t orders)
{
    uint32_t first = FILL_WORDS / 2, words = FILL_WORDS / 2;
    if (job->area != NULL) {
        const DebugVariable *area = debug_find_global(program->debug, job->area);
        first = (uint32_t)area->place.number;
        words = (uint32_t)debug_type(program->debug, area->type)->words;
    }
    return (Damage){
        .after_orders = (uint64_t)random_between(random, 1, (int64_t)(orders - orders / 10)),
        .address = first + (uint32_t)random_between(random, 0, words - 1),
        .bits = WORD_DIGIT(random_between(random, 0, WORD_BITS - 1)),
    };
}

TEST(one_damaged_bit_is_noticed)
{
    Random random = random_seeded(1, 0);
    for (size_t i = 0; i < G_N_ELEMENTS(jobs); i++) {
        g_autoptr(Program) program = compiled(jobs[i].name);
        Task *whole = run(program, jobs[i].arguments, (Damage){0});
        for (int trial = 0; trial < DAMAGE_TRIALS; trial++) {
            const Damage damage =
                random_damage(&random, program, &jobs[i], whole->orders_to_output);
            Task *task = run(program, jobs[i].arguments, damage);
            /* A word that is off the ledger, to make way for one from the disc, matters no more. */
            const bool was_harmless = task->result == 0 && task->was_read_over &&
                                      strcmp(task->printed, whole->printed) == 0;
            ck_assert_msg(
                task->result > 0 || was_harmless,
                "%s gave %" PRId64 " with #%" PRIo64 " in word %u after %" PRIu64 " orders",
                jobs[i].name, task->result, damage.bits, damage.address, damage.after_orders);
            g_free(task);
        }
        g_free(whole);
    }
}
