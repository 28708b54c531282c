#include "emu/base/file.h"
#include "emu/base/text.h"
#include "emu/devices/flexowriter.h"
#include "emu/host/operator_keys.h"
#include "emu/host/snapshot.h"
#include "emu/run/algol/algol.h"
#include "emu/run/loading.h"
#include "emu/run/run_private.h"

static Device *flexowriter_of(const Run *run)
{
    return computer_device(run->computer, BUFFER_FLEXOWRITER);
}

static bool load_answers(Run *run, const char *path, GError **error)
{
    g_autofree char *text = text_read(path, error);
    return text != NULL && flexowriter_load_answers(flexowriter_of(run), path, text, error);
}

static char *choose_library(const RunOptions *options, bool for_algol)
{
    const char *library = options->library;
    if (library == NULL && for_algol)
        library = g_getenv("KDF9RUNTIME");
    return library != NULL ? g_strdup(library) : g_path_get_dirname(options->program);
}

static bool load_program(Run *run, const RunOptions *options, GError **error)
{
    const bool is_algol = file_has_suffix(run->path, ".a60");
    g_autofree char *library = choose_library(options, is_algol);
    if (options->library != NULL && !g_file_test(library, G_FILE_TEST_IS_DIR))
        return fail_input(error, "--library %s: there is no such folder", library);

    if (run->overlaid != NULL) {
        run->stand_in = stand_in_add(run->computer, run->overlaid->root, library);
        return true;
    }
    if (is_algol) {
        const AlgolJob job = {.path = run->path,
                              .library = library,
                              .system = options->algol,
                              .has_answers = options->answers != NULL ||
                                             equipment_has_file(run->equipment, "FW0"),
                              .has_data = equipment_has_file(run->equipment, "TR1")};
        run->program = algol_prepare(&job, run->computer, &run->whetstone, error);
    } else {
        run->program = load_any_program(run->path, error);
    }
    if (run->program == NULL)
        return false;
    run->stand_in = stand_in_add(run->computer, run->program, library);
    if (is_algol)
        stand_in_label_on_demand(run->stand_in, equipment_scratch_decks(run->equipment));
    computer_machine(run->computer)->privileged = options->privileged;
    return true;
}

static void mind_machine(void *context, const Stop *stop)
{
    Run *run = context;
    if (stop->reason == STOP_DIRECTOR_FAULT)
        computer_finish(
            run->computer,
            interrupt_name(fault_interrupt(computer_machine(run->computer)->fault.kind)), true);
    const bool read_may_have_opened =
        stop->reason == STOP_DEVICE || (stop->interrupts & RFIR_OUT) != 0;
    if (!read_may_have_opened || computer_ending(run->computer) != NULL)
        return;
    if (flexowriter_need(flexowriter_of(run)) == FLEXOWRITER_DISMISSED)
        computer_finish(run->computer, ENDING_DISMISSED, true);
    else if (run_wants_reply(run) && !computer_is_replaying(run->computer))
        computer_break(run->computer);
}

static bool set_up(Run *run, const RunOptions *options, GError **error)
{
    run->equipment = equipment_new(run->computer, options->attachments,
                                   options->privileged || options->boot, error);
    if (run->equipment == NULL)
        return false;
    if (options->answers != NULL && !load_answers(run, options->answers, error))
        return false;
    if (!(options->boot ? load_director(run->computer, run->path, &run->program, error)
                        : load_program(run, options, error)))
        return false;
    computer_add(run->computer,
                 &(Part){.name = "operator", .context = run, .stopped = mind_machine});
    run->identity = identity_add(run->computer, run->program);
    const char *const sources[] = {options->program, options->answers, NULL};
    return equipment_open(run->equipment, run->outputs, sources, error);
}

Run *run_new(const RunOptions *options, GError **error)
{
    Run *run = g_new0(Run, 1);
    run->path = g_strdup(options->program);
    run->overlaid = options->overlaid;
    run->computer = computer_new("run");
    computer_machine(run->computer)->rounds_as_ee9 = options->rounds_as_ee9;
    run->outputs = outputs_new(run->computer, options->latin1);
    if (set_up(run, options, error))
        return run;
    run_close(run, NULL);
    return NULL;
}

bool run_close(Run *run, GError **error)
{
    bool sound = outputs_close(run->outputs, error);
    if (run->equipment != NULL)
        sound &= equipment_close(run->equipment, sound ? error : NULL);
    computer_free(run->computer);
    program_free(run->program);
    g_free(run->path);
    g_free(run);
    return sound;
}

Computer *run_computer(const Run *run)
{
    return run->computer;
}

const Overlaid *run_overlaid(const Run *run)
{
    return run->overlaid;
}

const DebugInfo *run_debug_info(const Run *run)
{
    if (run->overlaid != NULL)
        return run->overlaid->root->debug;
    const bool overlaid = run->stand_in != NULL && stand_in_has_overlaid(run->stand_in);
    return overlaid ? NULL : identity_debug_info(run->identity);
}

void run_join_loop(Run *run, Loop *loop)
{
    loop_add_chore(loop, outputs_flush, run->outputs);
}

bool run_wants_reply(const Run *run)
{
    return flexowriter_need(flexowriter_of(run)) == FLEXOWRITER_WANTS_KEYS;
}

void run_end_line(Run *run)
{
    outputs_end_line(run->outputs);
}

void run_reply(Run *run, const char *line, bool echoed)
{
    outputs_set_echoed(run->outputs, echoed);
    operator_type(run->computer, line);
    outputs_set_echoed(run->outputs, false);
}

bool run_end_input(Run *run)
{
    enum {
        MOST_ENDS = 100 /* a program that takes no notice of them is then stopped */
    };
    const DebugInfo *info = run_debug_info(run);
    const int32_t address = syllables_at(computer_machine(run->computer)->next_order);
    const DebugFunction *reader = info != NULL ? debug_function_at(info, address) : NULL;
    if (reader == NULL || strcmp(reader->name, "__await_key") != 0 || run->ends_typed == MOST_ENDS)
        return false;
    run->ends_typed++;
    run_reply(run, "\004", true);
    return true;
}

bool run_restore(Run *run, const char *path, GError **error)
{
    g_autoptr(GError) failure = NULL;
    if (snapshot_restore(run->computer, path, &failure))
        return true;
    if (identity_take_refusal(run->identity))
        return fail_input(error, "%s: the snapshot is of some other program than %s", path,
                          run->path);
    g_propagate_error(error, g_steal_pointer(&failure));
    return false;
}
