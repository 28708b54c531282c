#include "tests/fuzz/computers.h"

#include "emu/base/big_endian.h"
#include "emu/base/quantity.h"
#include "emu/probe/report.h"
#include "emu/probe/text_map.h"
#include "tools/asm/asm.h"

#include <signal.h>

enum {
    BRIEF_ORDERS = 5000,
    BRIEF_SECONDS = 20,
    BUSY_ORDERS = 300000,
};

typedef struct {
    void *state;
    Medium *medium;
} PartCopy;

static void clear_copy(void *data)
{
    const PartCopy *copy = data;
    g_free(copy->state);
    medium_free(copy->medium);
}

Bookmark *bookmark_new(const Computer *computer)
{
    Bookmark *bookmark = g_array_new(FALSE, FALSE, sizeof(PartCopy));
    g_array_set_clear_func(bookmark, clear_copy);
    const Part *part;
    while ((part = computer_nth_part(computer, bookmark->len)) != NULL) {
        const PartCopy copy = {g_memdup2(part->state, part->size),
                               part->medium != NULL ? medium_copy(part->medium) : NULL};
        g_array_append_val(bookmark, copy);
    }
    return bookmark;
}

void bookmark_restore(const Bookmark *bookmark, Computer *computer)
{
    for (guint i = 0; i < bookmark->len; i++) {
        const Part *part = computer_nth_part(computer, i);
        const PartCopy *copy = &g_array_index(bookmark, PartCopy, i);
        if (part->size > 0)
            memcpy(part->state, copy->state, part->size);
        if (part->medium != NULL)
            medium_restore(part->medium, copy->medium);
    }
    for (guint i = 0; i < bookmark->len; i++) {
        const Part *part = computer_nth_part(computer, i);
        if (part->jumped != NULL)
            part->jumped(part->context);
    }
}

const char *bookmark_difference(const Bookmark *bookmark, const Computer *computer)
{
    for (guint i = 0; i < bookmark->len; i++) {
        const Part *part = computer_nth_part(computer, i);
        if (part->size > 0 &&
            memcmp(part->state, g_array_index(bookmark, PartCopy, i).state, part->size) != 0)
            return part->name;
    }
    return NULL;
}

ComputerStop run_briefly(Computer *computer, uint64_t orders)
{
    const Moment start = computer_moment(computer);
    return computer_run(computer, (Budget){start.now + BRIEF_SECONDS * MICROSECONDS_PER_SECOND,
                                           start.orders + orders});
}

void sow_image(Seeds *seeds, const Program *program, uint8_t choices)
{
    const size_t size = 1 + program->word_count * SYLLABLES_PER_WORD;
    uint8_t *seed = g_malloc(size);
    seed[0] = choices;
    for (size_t i = 0; i < program->word_count; i++)
        big_endian_put(seed + 1 + i * SYLLABLES_PER_WORD, SYLLABLES_PER_WORD, program->words[i]);
    sow_bytes(seeds, g_bytes_new_take(seed, size));
}

void input_to_words(Input input, Word words[], size_t most)
{
    for (size_t i = 0; i < most && input.size > 0; i++)
        words[i] = GUINT64_SWAP_LE_BE(input_take(&input, SYLLABLES_PER_WORD)) >> 16;
}

const Program *old_program(void)
{
    static const char text[] =
        "V9; PROGRAM; V0=Q0/AV8/AV9; V1=Q0/200/239; V2=Q0/200/327; V8=B30; V9=PSPOOLED.;"
        "V0; SET 8; OUT; SET 3; OUT; SET 9; OUT; SET 17; OUT; ERASE; ERASE; ERASE; ERASE;"
        "V1; =Q1; V1; =Q2; V0; =Q3; SET 2; SET 5; OUT; =C1; PIBQ1; PARQ1; C1; SET 6; OUT;"
        "SET 3; SET 5; OUT; =C3; POAQ3; V0; =Q3; POBQ3;"
        "ZERO; SET 4; OUT; =C2; POAQ2; POCQ2; PMDQ2; PIAQ2; PMBQ2; PIEQ2; PARQ2; C2; SET 7; OUT;"
        "SET 2; SET 13; OUT; V2; SET 11; OUT; V2; SET 12; OUT; SET 14; OUT; ERASE;"
        "SET 1; SET 44; OUT; V1; SET 41; OUT; V1; SET 42; OUT; SET 47; OUT; ZERO; SET 45; OUT;"
        "V9; V9; SET 1; OUT; FINISH;";
    static Program *program;
    if (program == NULL)
        program = asm_text("old", text, NULL);
    return program;
}

const Program *exercise_program(void)
{
    static const char text[] =
        "V20; PROGRAM; V0=Q2/AV10/AV14; V1=Q8/AV10/AV20; V2=Q6/AV10/AV20; V3=Q5/AV10/AV12;"
        "V4=Q14/AV10/AV20; V5=Q8/0/2; V6=Q0/AV10/AV11; V7=Q0/AV8/AV9; V8=B30; V9=PSPOOLED.;"
        "V0; =Q1; V1; =Q2; V2; =Q3; V3; =Q4; V4; =Q5; V5; =Q6; V6; =Q7; SET 3; =C8;"
        "1; POAQ2; PARQ2; PIAQ1; PARQ1; PIBQ1; PARQ1; PIAQ3; PARQ3; PIAQ5; PARQ5; DC8; J1C8NZ;"
        "PMEQ6; PARQ2; PIEQ2; PARQ2; PMDQ6; PIAQ2; PARQ2; POAQ4; POAQ5; POAQ7; V7; SET 8; OUT;"
        "V9; V8; XD; V3; ÷D; SET 9; FLOAT; ZERO; OUT; FINISH;";
    static Program *program;
    if (program == NULL)
        program = asm_text("exercise", text, NULL);
    return program;
}

Run *exercise_new(const Program *program, const char *attachment, GError **error)
{
    g_autoptr(GBytes) tape = program_to_tape(program);
    g_autofree char *path = input_file(input_of_bytes(tape), "exercise");
    const char *const attachments[] = {attachment, NULL};
    return run_new(&(RunOptions){.program = path, .attachments = attachments, .privileged = true},
                   error);
}

void exercise_run(Run *run)
{
    run_briefly(run_computer(run), BRIEF_ORDERS);
    g_free(run_failure(run, LOOP_FINISHED));
    run_end_line(run);
}

Installation *busy_installation_new(void)
{
    static Session session;
    static Bookmark *busy;
    if (busy == NULL) {
        session_load(&session, "default", NULL);
        session.users = 4;
    }
    Installation *installation =
        installation_new(&(Setup){.session = &session, .seed = 1, .wanted = "knight"}, NULL);
    if (busy == NULL) {
        computer_run(installation->computer, (Budget){NEVER, BUSY_ORDERS});
        busy = bookmark_new(installation->computer);
    }
    bookmark_restore(busy, installation->computer);
    return installation;
}

Installation *busy_installation(void)
{
    static Installation *installation;
    static Bookmark *start;
    if (installation == NULL) {
        installation = busy_installation_new();
        start = bookmark_new(installation->computer);
    }
    bookmark_restore(start, installation->computer);
    return installation;
}

static void show(const Installation *installation)
{
    static View view;
    g_autoptr(GString) map = g_string_new(NULL);
    probe_view(installation->probe, &view);
    text_map_draw(&view, (TextMapStyle){.columns = 32, .rows = 4}, map);
}

void installation_exercise(Installation *installation)
{
    show(installation);
    run_briefly(installation->computer, BRIEF_ORDERS);
    show(installation);
    g_free(report_json(installation));
    g_free(report_summary(installation));
}

void loop_finish(Loop *loop)
{
    loop_free(loop);
    signal(SIGINT, SIG_DFL);
    signal(SIGTERM, SIG_DFL);
}

Image *memory_image(const Medium *contents)
{
    g_autofree char *path = input_file(input_of_text(""), "blank.disc");
    g_autoptr(Medium) blank = medium_new(IMAGE_SECTORS, IMAGE_SECTOR_WORDS);
    image_create(path, blank, true, NULL);
    Image *image = image_open(path, IMAGE_READ, NULL);
    medium_restore(image_medium(image), contents);
    return image;
}
