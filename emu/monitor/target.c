#include "emu/monitor/target_private.h"

#include "emu/base/quantity.h"
#include "tools/disc/release.h"

#include <inttypes.h>

#define BOOTSTRAP_NAME "BOOT"

static void on_event(void *context, const ProbeEvent *event)
{
    Target *target = context;
    target->started = true;
    if (event->kind == PROBE_DISPATCH)
        target->current_task = event->task;
    else
        target->listed = false;
}

Target *target_new(Installation *installation, Run *run)
{
    Target *target = g_new0(Target, 1);
    target->installation = installation;
    target->run = run;
    target->overlaid = run != NULL ? run_overlaid(run) : NULL;
    target->computer = run != NULL ? run_computer(run) : installation->computer;
    target->no_debug = debug_info_new();
    target->modules = g_array_new(FALSE, FALSE, sizeof(Module));
    if (installation != NULL)
        probe_listen(installation->probe, on_event, target);
    return target;
}

void target_free(Target *target)
{
    if (target->installation != NULL)
        probe_stop_listening(target->installation->probe, on_event, target);
    debug_info_free(target->no_debug);
    program_free(target->bootstrap);
    g_array_unref(target->modules);
    g_free(target);
}

Computer *target_computer(const Target *target)
{
    return target->computer;
}

Machine *target_machine(const Target *target)
{
    return computer_machine(target->computer);
}

void target_doubt(Target *target)
{
    target->listed = false;
}

const View *target_view(Target *target, GError **error)
{
    if (target->overlaid != NULL) {
        target->overlaid->view(target->overlaid->context, &target->view);
        return &target->view;
    }
    if (target->installation == NULL) {
        (void)fail_input(error, "there is no scheduler here: this needs 'kdf9 boot'");
        return NULL;
    }
    probe_view(target->installation->probe, &target->view);
    return &target->view;
}

static const DebugInfo *debug_of(const Target *target, const Program *program)
{
    return program != NULL && program->debug != NULL ? program->debug : target->no_debug;
}

Module target_resident(Target *target)
{
    const DebugInfo *debug = target->run != NULL ? run_debug_info(target->run)
                                                 : probe_debug_info(target->installation->probe);
    return (Module){
        .id = ID_RESIDENT, .debug = debug != NULL ? debug : target->no_debug, .words = CORE_WORDS};
}

static bool is_in_transit(const View *view, int index)
{
    const ViewAttempt *attempt = &view->attempt;
    if (attempt->phase == WANTED_LOADING)
        return attempt->module == index;
    return attempt->phase == WANTED_CLEARING && attempt->step_begun &&
           attempt->steps[attempt->steps_done].module == index;
}

static void list_tasks(Target *target, const View *view)
{
    for (int index = 0; index < view->module_count; index++) {
        const ViewModule *seen = &view->modules[index];
        if (seen->place == VIEW_RESIDENT || seen->id == 0)
            continue;
        const Program *program =
            system_disc_module_at(target->installation->disc, (uint32_t)seen->sector);
        Module module = {.id = seen->id,
                         .debug = debug_of(target, program),
                         .base = view_is_in_core(seen) ? seen->base + HEADER_WORDS : NOT_IN_CORE,
                         .words = seen->size - HEADER_WORDS,
                         .in_transit = is_in_transit(view, index),
                         .task = seen->task};
        g_strlcpy(module.name, seen->name, sizeof module.name);
        g_array_append_val(target->modules, module);
    }
    target->started = view->resident_words > 0;
    target->current_task = view->current != VIEW_NONE ? view->modules[view->current].task : 0;
}

/* An overlay's addresses are physical, so it is taken to have all of core, all the time. */
static Module overlay_module(const Target *target, const Overlay *overlay)
{
    Module module = {.id = (int)(overlay - target->overlaid->overlays) + 1,
                     .debug = debug_of(target, overlay->program),
                     .words = CORE_WORDS,
                     .is_overlay = true};
    g_strlcpy(module.name, overlay->name, sizeof module.name);
    return module;
}

static void list_overlays(const Target *target)
{
    for (int i = 0; i < target->overlaid->count; i++) {
        const Module module = overlay_module(target, &target->overlaid->overlays[i]);
        g_array_append_val(target->modules, module);
    }
}

static bool find_overlay(const Target *target, const char *name, Module *module)
{
    for (int i = 0; i < target->overlaid->count; i++) {
        *module = overlay_module(target, &target->overlaid->overlays[i]);
        if (g_ascii_strcasecmp(target->overlaid->overlays[i].name, name) == 0 ||
            strcmp(module->name, name) == 0)
            return true;
    }
    return false;
}

const GArray *target_modules(Target *target)
{
    if (!target->listed || target->run != NULL) {
        const Module resident = target_resident(target);
        g_array_set_size(target->modules, 0);
        g_array_append_val(target->modules, resident);
        if (target->installation != NULL)
            list_tasks(target, target_view(target, NULL));
        else if (target->overlaid != NULL)
            list_overlays(target);
        target->listed = true;
    }
    return target->modules;
}

static Module bootstrap_module(Target *target)
{
    if (target->bootstrap == NULL)
        target->bootstrap = release_program(RELEASE_BOOT);
    return (Module){BOOTSTRAP_NAME, ID_BOOTSTRAP, debug_of(target, target->bootstrap),
                    .words = CORE_WORDS};
}

bool target_module_by_id(Target *target, int id, Module *module)
{
    if (id == ID_BOOTSTRAP) {
        *module = bootstrap_module(target);
        return true;
    }
    const GArray *modules = target_modules(target);
    for (guint i = 0; i < modules->len; i++) {
        *module = g_array_index(modules, Module, i);
        if (module->id == id)
            return true;
    }
    return false;
}

static bool find_task(Target *target, const char *name, Module *module)
{
    const GArray *modules = target_modules(target);
    int best = 0;
    for (guint i = 1; i < modules->len; i++) {
        const Module *each = &g_array_index(modules, Module, i);
        const int rank = 1 + (each->base != NOT_IN_CORE) + (each->task == target->current_task);
        if (g_ascii_strcasecmp(each->name, name) == 0 && rank > best) {
            *module = *each;
            best = rank;
        }
    }
    return best > 0;
}

bool target_find_module(Target *target, const char *name, Module *module)
{
    int64_t id;
    if (target->installation == NULL)
        return target->overlaid != NULL && find_overlay(target, name, module);
    if (parse_number(name, 1, INT_MAX, &id, NULL))
        return target_module_by_id(target, (int)id, module);
    if (g_ascii_strcasecmp(name, "INTERFACE") == 0 || g_ascii_strcasecmp(name, "WANTED") == 0)
        return target_module_by_id(target, ID_RESIDENT, module);
    if (find_task(target, name, module))
        return true;

    const Program *program = system_disc_module(target->installation->disc, name);
    if (program == NULL)
        return strcmp(name, BOOTSTRAP_NAME) == 0 &&
               target_module_by_id(target, ID_BOOTSTRAP, module);
    *module = (Module){.id = ID_NO_TASK,
                       .debug = debug_of(target, program),
                       .base = NOT_IN_CORE,
                       .words = (int)program->store_words};
    for (size_t i = 0; i < NAME_CHARACTERS && name[i] != '\0'; i++)
        module->name[i] = g_ascii_toupper(name[i]);
    return true;
}

Module target_module_at(Target *target, int address)
{
    const Overlaid *overlaid = target->overlaid;
    if (overlaid != NULL) {
        const Overlay *overlay = overlaid->at(overlaid->context, (unsigned)address);
        return overlay != NULL ? overlay_module(target, overlay) : target_resident(target);
    }
    const GArray *modules = target_modules(target);
    for (guint i = 1; i < modules->len; i++) {
        const Module *each = &g_array_index(modules, Module, i);
        if (each->base != NOT_IN_CORE && address >= each->base &&
            address < each->base + each->words)
            return *each;
    }
    return g_array_index(modules, Module, 0);
}

const DebugFunction *module_main(const Module *module)
{
    return debug_find_function(module->debug, module->is_overlay ? "run" : "main");
}

GStrv target_disc_names(const Target *target)
{
    if (target->installation != NULL)
        return system_disc_module_names(target->installation->disc);
    const int count = target->overlaid != NULL ? target->overlaid->count : 0;
    GStrv names = g_new0(char *, (size_t)count + 1);
    for (int i = 0; i < count; i++)
        names[i] = g_strdup(target->overlaid->overlays[i].name);
    return names;
}

Word *target_word(const Target *target, const Module *module, int64_t address, GError **error)
{
    const int words = MIN(module->words, CORE_WORDS - module->base);
    if (module->base == NOT_IN_CORE)
        (void)fail_input(error, "%s is not in core", module->name);
    else if (address < 0 || address >= words)
        (void)fail_input(error, "address %" PRId64 " is outside %s, which has %s words", address,
                         module->name[0] != '\0' ? module->name : "core", show_count(words).text);
    else
        return &target_machine(target)->core[module->base + address];
    return NULL;
}

/* The orders of a module that is out of core are read from its program on the disc. */
static bool read_orders(const Target *target, const Module *module, int32_t address, Word *word)
{
    if (module->base == NOT_IN_CORE) {
        const Program *program = system_disc_module(target->installation->disc, module->name);
        if (program == NULL || (uint32_t)address >= program->word_count)
            return false;
        *word = program->words[address];
        return true;
    }
    const Word *place = target_word(target, module, address, NULL);
    if (place != NULL)
        *word = *place;
    return place != NULL;
}

bool target_order(const Target *target, const Module *module, int32_t address, Order *order)
{
    Word word, next = 0;
    if (address < 0 || !read_orders(target, module, address / SYLLABLES_PER_WORD, &word))
        return false;
    read_orders(target, module, address / SYLLABLES_PER_WORD + 1, &next);
    *order = order_decode_at(word, next, (unsigned)address % SYLLABLES_PER_WORD);
    return true;
}
