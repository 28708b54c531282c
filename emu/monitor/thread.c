#include "emu/monitor/thread.h"

#include "emu/monitor/target_private.h"

/* The bootstrap moves itself above the resident area before it reads that down. */
static bool is_bootstrapping(const Target *target)
{
    if (target->installation == NULL || target->started)
        return false;
    const Machine *machine = target_machine(target);
    const Program *resident = system_disc_resident(target->installation->disc);
    return machine->core[0] != resident->words[0] ||
           link_word(machine->next_order) >= resident->word_count;
}

/* A Director other than ours runs programs of which nothing is known. */
static Module running_module(Target *target)
{
    const Machine *machine = target_machine(target);
    if (target->overlaid != NULL)
        return target_module_at(target, (int)link_word(machine->next_order));
    const int base = (int)machine_order_base(machine);
    Module module = target_module_at(target, base);
    if (is_bootstrapping(target))
        target_module_by_id(target, ID_BOOTSTRAP, &module);
    if (module.id == ID_BOOTSTRAP || module.base == base)
        return module;
    return (Module){.name = "program",
                    .id = CORE_WORDS + base,
                    .debug = target->no_debug,
                    .base = base,
                    .words = CORE_WORDS - base};
}

Thread target_running_thread(Target *target)
{
    const Machine *machine = target_machine(target);
    Thread thread = {.module = running_module(target),
                     .live = true,
                     .next_order = machine->next_order,
                     .registers = machine->registers,
                     .nest_depth = machine->nest_depth,
                     .sjns_depth = machine->sjns_depth,
                     .overflow = machine->overflow,
                     .test = machine->test};
    thread.id = thread.module.id;
    if (machine->director_state)
        thread.id = THREAD_DIRECTOR;
    else if (target->installation != NULL && thread.id == ID_RESIDENT)
        thread.id = target->current_task != 0 ? THREAD_WANTED : THREAD_IDLE;
    if (target->run != NULL)
        run_failed_order(target->run, &thread.next_order);
    return thread;
}

static void read_register_dump(const Word header_words[], Thread *thread)
{
    Header header;
    memcpy(&header, header_words, sizeof header);
    const Registers *dump = &header.registers;
    const Word *nest = header_words + offsetof(Header, registers) / sizeof(Word);
    thread->next_order = (Link)dump->link;
    thread->nest_depth = (unsigned)MIN(dump->nest_depth, NEST_CELLS);
    thread->sjns_depth = (unsigned)MIN(dump->sjns_depth, NEST_CELLS);
    for (unsigned cell = 0; cell < thread->nest_depth; cell++)
        thread->registers.nest[thread->nest_depth - 1 - cell] = nest[cell];
    for (unsigned cell = 0; cell < thread->sjns_depth; cell++)
        thread->registers.sjns[thread->sjns_depth - 1 - cell] = (Link)dump->sjns[cell];
    for (unsigned q = 1; q < Q_STORES; q++)
        thread->registers.q[q] = dump->q[q - 1];
    thread->overflow = (dump->flags & 1) != 0;
    thread->test = (dump->flags & 2) != 0;
}

bool target_find_thread(Target *target, int id, Thread *thread, GError **error)
{
    *thread = target_running_thread(target);
    if (thread->id == id)
        return true;
    if (id == THREAD_DIRECTOR)
        return fail_input(error, "INTERFACE keeps no registers between interrupts");

    *thread = (Thread){.id = id};
    if (!target_module_by_id(target, id == THREAD_WANTED ? ID_RESIDENT : id, &thread->module))
        return fail_input(error, "that module is over");
    if (thread->module.is_overlay)
        return fail_input(error, "%s is not running", thread->module.name);
    if (thread->module.base == NOT_IN_CORE)
        return fail_input(error, "%s is not in core", thread->module.name);
    int header = thread->module.base - HEADER_WORDS;
    if (id == THREAD_WANTED) {
        const DebugVariable *own = debug_find_global(thread->module.debug, "wanted_header");
        header = own != NULL ? own->place.number : NOT_IN_CORE;
    }
    if (header < 0 || header > CORE_WORDS - HEADER_WORDS)
        return fail_input(error, "its register dump cannot be found");
    read_register_dump(&target_machine(target)->core[header], thread);
    return true;
}

const char *target_thread_name(const Target *target, const Thread *thread)
{
    switch (thread->id) {
    case THREAD_DIRECTOR:
        return target->installation != NULL && thread->module.id == ID_RESIDENT
                   ? "INTERFACE"
                   : thread->module.name;
    case THREAD_WANTED:
        return "WANTED";
    case THREAD_IDLE:
        return "INTERFACE";
    default:
        return thread->module.name;
    }
}
