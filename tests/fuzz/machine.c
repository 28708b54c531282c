/* The processor on random core, and the files that its devices are given. */
#include "emu/base/file.h"
#include "tests/fuzz/computers.h"
#include "tools/asm/asm.h"

/* ---- The processor. The input is a byte of choices, and then core. ---- */

enum {
    AS_PROGRAM,
    AS_PRIVILEGED,
    AS_DIRECTOR,
    WAYS,

    WITH_EE9_ROUNDING = 0x80,
    BLANK_WORDS = 64,
    LIVES = 8,
    ORDERS_IN_A_LIFE = 500,
};

typedef struct {
    Run *run;
    Bookmark *start;
} Bench;

static void sow_core(Seeds *seeds)
{
    sow_image(seeds, old_program(), AS_PROGRAM);
    sow_image(seeds, exercise_program(), AS_PRIVILEGED);
    sow_image(seeds, exercise_program(), AS_DIRECTOR);
}

static Bench bench_new(unsigned way)
{
    g_autoptr(Program) blank = program_new(BLANK_WORDS);
    blank->bare = true;
    blank->store_words = PROGRAM_MOST_WORDS;
    g_autoptr(GBytes) object = program_to_object(blank);
    g_autofree char *path = input_file(input_of_bytes(object), "blank");
    Run *run = run_new(&(RunOptions){.program = path,
                                     .privileged = way == AS_PRIVILEGED,
                                     .boot = way == AS_DIRECTOR},
                       NULL);
    return (Bench){run, bookmark_new(run_computer(run))};
}

/* Random orders soon fail. So that the rest have a turn, the nest is stocked from core, and the
 * program goes on at the next word. */
static void revive(Computer *computer, unsigned life)
{
    Machine *machine = computer_machine(computer);
    computer_finish(computer, "", false);
    machine->next_order = link_to((link_word(machine->next_order) + 1) % BLANK_WORDS, 0);
    machine->nest_depth = machine->sjns_depth = 0;
    machine->registers = (RegisterSet){0};
    for (unsigned cell = 0; cell < NEST_CELLS / 2; cell++)
        machine_push(machine, machine->core[life + cell]);
}

static void obey_core(const Bench *bench, Input core, bool rounds_as_ee9)
{
    Computer *computer = run_computer(bench->run);
    bookmark_restore(bench->start, computer);
    computer_machine(computer)->rounds_as_ee9 = rounds_as_ee9;
    input_to_words(core, computer_machine(computer)->core, CORE_WORDS);
    for (unsigned life = 0; life < LIVES; life++) {
        if (run_briefly(computer, ORDERS_IN_A_LIFE) != COMPUTER_FINISHED)
            break;
        g_free(run_failure(bench->run, LOOP_FINISHED));
        revive(computer, life);
    }
    run_end_line(bench->run);
}

/* Counting the traffic makes the processor take the plain path. */
static bool obey_by_both_paths(Input input, G_GNUC_UNUSED GError **error)
{
    static Bench benches[WAYS];
    static Traffic traffic;
    const unsigned choices = (unsigned)input_take(&input, 1);
    Bench *bench = &benches[choices % WAYS];
    if (bench->run == NULL)
        *bench = bench_new(choices % WAYS);
    Computer *computer = run_computer(bench->run);

    obey_core(bench, input, choices & WITH_EE9_ROUNDING);
    g_autoptr(GArray) by_fast_path = bookmark_new(computer);
    processor_count_traffic(computer_processor(computer), &traffic);
    obey_core(bench, input, choices & WITH_EE9_ROUNDING);
    processor_count_traffic(computer_processor(computer), NULL);
    g_assert_cmpstr(bookmark_difference(by_fast_path, computer), ==, NULL);
    return true;
}

/* ---- Devices' files ---- */

enum {
    TAPE_BUFFER = 8
};

/* Q1 names the device and an area, and Q2 the device and a count of two. V42 is a prompt. */
static bool obey_with(const char *attachment, unsigned buffer, const char *orders, GError **error)
{
    g_autofree char *text =
        g_strdup_printf("V50; PROGRAM; V0=Q%u/AV2/AV41; V1=Q%u/0/2; V42=B57656434;"
                        "V0; =Q1; V1; =Q2;"
                        "SET 4; =C3; 1; %s DC3; J1C3NZ; ZERO; OUT; FINISH;",
                        buffer, buffer, orders);
    g_autoptr(Program) program = asm_text("reader", text, NULL);
    Run *run = exercise_new(program, attachment, error);
    if (run == NULL)
        return false;
    exercise_run(run);
    return run_close(run, error);
}

static char *attach(const char *device, Input input, const char *suffix)
{
    g_autofree char *path = input_file(input, "medium");
    return g_strconcat(device, "=", path, suffix, NULL);
}

static void sow_reels(Seeds *seeds)
{
    g_autofree char *attachment = attach("MT0", input_of_text(""), "");
    obey_with(attachment, TAPE_BUFFER, "SETAV4; =M1; POAQ1; POEQ2; POAQ1; POFQ2; POCQ1;", NULL);
    sow_bytes(seeds, file_read(strchr(attachment, '=') + 1, SIZE_MAX, NULL));
}

/* It moves both ways, and at the last turn it writes. */
static bool mount_reel(Input input, GError **error)
{
    g_autofree char *attachment = attach("MT0", input, "");
    return obey_with(attachment, TAPE_BUFFER,
                     "PIAQ1; PARQ1; PMAQ2; PARQ1; PIEQ1; PARQ1; PIBQ1; PARQ1; PMEQ2; PARQ1; PMCQ1;"
                     "PIAQ1; PARQ1; C3; SET 1; J2±; POAQ1; 2; ERASE;",
                     error);
}

/* The first byte chooses the device. */
static void sow_data(Seeds *seeds)
{
    sow_text(seeds, "0 1.5º-3; Text × ÷ ≠ [and] more|\nA SECOND LINE\n");
    sow_text(seeds, "1OUT;Y.|\nOUT;T.|\n");
    sow_text(seeds, "2A CARD\nAND ANOTHER|\n");
    sow_text(seeds, "3SECTOR");
}

static bool load_data(Input input, GError **error)
{
    static const char reading[] = "PIBQ1; PARQ1; PICQ1; PARQ1; PIAQ1; PARQ1;";
    static const char revising[] = "PIAQ1; PARQ1; POAQ1; PARQ1;";
    static const char asking[] = "V42; =V2; POBQ1; PARQ1;";
    static const struct {
        const char *device, *suffix, *orders;
        unsigned buffer;
    } ways[] = {{"TR1", "", reading, 2},      {"FW0", "", asking, 0},
                {"CR0", "", reading, 6},      {"FD0", "", revising, 14},
                {"DR0", "", revising, 14},    {"TR1", ":raw", reading, 2},
                {"TR1", ":call", reading, 2}, {"SI0", "", reading, 15}};
    const size_t way = input_take(&input, 1) % G_N_ELEMENTS(ways);
    g_autofree char *attachment = attach(ways[way].device, input, ways[way].suffix);
    return obey_with(attachment, ways[way].buffer, ways[way].orders, error);
}

const FuzzTarget machine_targets[] = {
    {"processor", sow_core, obey_by_both_paths, .longest = 1000, .short_run = 100},
    {"magnetic-tape", sow_reels, mount_reel, .longest = 2000, .short_run = 30},
    {"data-tape", sow_data, load_data, .longest = 600, .short_run = 30},
    {0},
};
