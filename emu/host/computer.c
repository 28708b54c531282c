#include "emu/host/computer_private.h"

/* The machine and the progress are parts like any other. */

static void alter_machine(void *computer, int offset, const uint8_t *bytes, size_t size)
{
    memcpy((uint8_t *)computer_machine(computer) + offset, bytes, size);
}

/* A machine that relied on an absent stand-in would meet the same fault for ever. */
static bool load_machine(void *computer, G_GNUC_UNUSED GBytes *saved)
{
    const Machine *machine = computer_machine(computer);
    return machine_is_sound(machine) &&
           machine->stand_in == (computer_part(computer, STAND_IN_PART) != NULL);
}

static bool load_progress(void *context, G_GNUC_UNUSED GBytes *saved)
{
    const Progress *progress = context;
    return progress->ending[sizeof progress->ending - 1] == '\0';
}

static const Field progress_fields[] = {
    FIELD(Progress, waiting),
    FIELD(Progress, failed),
    FIELD_ARRAY(Progress, ending),
    END_OF_FIELDS,
};

static void free_part(void *data)
{
    AddedPart *added = data;
    if (added->part.free != NULL)
        added->part.free(added->part.context);
    g_free(added->first_state);
    g_free(added);
}

Computer *computer_new(const char *purpose)
{
    Computer *computer = g_new0(Computer, 1);
    machine_init(&computer->machine);
    computer->purpose = g_strdup(purpose);
    computer->peripherals = device_peripherals(computer->devices);
    computer->processor = processor_new(&computer->machine, &computer->peripherals);
    if (computer->processor == NULL)
        g_error("there is no memory for the processor");
    computer->parts = g_ptr_array_new_with_free_func(free_part);
    computer_add(computer, &(Part){.name = "machine",
                                   .context = computer,
                                   .state = &computer->machine,
                                   .size = sizeof(Machine),
                                   .fields = machine_fields,
                                   .input = alter_machine,
                                   .load = load_machine});
    computer_add(computer, &(Part){.name = "progress",
                                   .context = &computer->progress,
                                   .state = &computer->progress,
                                   .size = sizeof(Progress),
                                   .fields = progress_fields,
                                   .load = load_progress});
    return computer;
}

void computer_free(Computer *computer)
{
    history_free(computer->history);
    /* A part may depend on those that were added before it. */
    while (computer->parts->len > 0)
        g_ptr_array_remove_index(computer->parts, computer->parts->len - 1);
    g_ptr_array_unref(computer->parts);
    g_slist_free(computer->watchers);
    processor_free(computer->processor);
    g_free(computer->purpose);
    g_free(computer);
}

Machine *computer_machine(Computer *computer)
{
    return &computer->machine;
}

Processor *computer_processor(Computer *computer)
{
    return computer->processor;
}

Moment computer_moment(const Computer *computer)
{
    return (Moment){computer->machine.now, computer->machine.orders};
}

/* A new state is mostly zeros, and pages that are never written cost the host nothing. */
static void *sparse_copy(const uint8_t *state, size_t size)
{
    static const uint8_t zeros[512];
    uint8_t *copy = g_malloc0(size);
    for (size_t at = 0; at < size; at += sizeof zeros) {
        const size_t length = MIN(sizeof zeros, size - at);
        if (memcmp(state + at, zeros, length) != 0)
            memcpy(copy + at, state + at, length);
    }
    return copy;
}

const Part *computer_add(Computer *computer, const Part *part)
{
    g_assert(computer_part(computer, part->name) == NULL);
    AddedPart *added = g_new(AddedPart, 1);
    *added = (AddedPart){*part, sparse_copy(part->state, part->size)};
    added->part.name = g_intern_string(part->name);
    g_ptr_array_add(computer->parts, added);
    if (part->stopped != NULL)
        computer->watchers = g_slist_append(computer->watchers, &added->part);
    history_forget(computer);
    return &added->part;
}

static bool load_device(void *context, G_GNUC_UNUSED GBytes *saved)
{
    const Device *device = context;
    return device->type->is_sound == NULL || device->type->is_sound(device);
}

Device *computer_attach(Computer *computer, Device *device)
{
    g_assert(computer->devices[device->buffer] == NULL);
    computer->devices[device->buffer] = device;
    device_fit(device, &computer->machine);
    computer_add(computer, &(Part){.name = device->name,
                                   .context = device,
                                   .state = device->state,
                                   .size = device->type->state_size,
                                   .fields = device->type->fields,
                                   .medium = device->medium,
                                   .load = load_device,
                                   .free = (GDestroyNotify)device_free});
    return device;
}

Device *computer_device(const Computer *computer, unsigned buffer)
{
    return computer->devices[buffer];
}

const Peripherals *computer_peripherals(const Computer *computer)
{
    return &computer->peripherals;
}

const Part *computer_nth_part(const Computer *computer, unsigned index)
{
    if (index >= computer->parts->len)
        return NULL;
    return &((const AddedPart *)computer->parts->pdata[index])->part;
}

const Part *computer_part(const Computer *computer, const char *name)
{
    const Part *part;
    for (unsigned i = 0; (part = computer_nth_part(computer, i)) != NULL; i++) {
        if (strcmp(part->name, name) == 0)
            break;
    }
    return part;
}

static void obey_orders(Computer *computer, Budget budget)
{
    const Stop stop =
        (computer->core_is_known ? processor_go_on : processor_run)(computer->processor, budget);
    computer->core_is_known = true;
    if (stop.reason == STOP_TIME || stop.reason == STOP_ORDERS)
        return;
    for (const GSList *each = computer->watchers; each != NULL; each = each->next) {
        const Part *part = each->data;
        part->stopped(part->context, &stop);
    }
}

static void await_event(Computer *computer, Microseconds until)
{
    if (computer->machine.next_event <= until)
        computer->progress.waiting = false;
    processor_wait(computer->processor, until);
}

ComputerStop computer_run(Computer *computer, Budget budget)
{
    const Machine *machine = &computer->machine;
    computer->break_wanted = computer->core_is_known = false;
    while (computer_ending(computer) == NULL) {
        if (computer->break_wanted)
            return COMPUTER_BROKEN;
        if (budget_is_spent(budget, computer_moment(computer)))
            return COMPUTER_SPENT;
        if (computer->progress.waiting && machine->next_event == NEVER)
            return COMPUTER_STALLED;

        const Budget stretch = history_limit(computer, budget);
        if (computer->progress.waiting)
            await_event(computer, stretch.until);
        else
            obey_orders(computer, stretch);
        history_arrive(computer);
    }
    return COMPUTER_FINISHED;
}

void computer_break(Computer *computer)
{
    computer->break_wanted = true;
}

void computer_wait(Computer *computer)
{
    computer->progress.waiting = true;
}

void computer_finish(Computer *computer, const char *reason, bool failed)
{
    g_strlcpy(computer->progress.ending, reason, sizeof computer->progress.ending);
    computer->progress.failed = failed;
}

const char *computer_ending(const Computer *computer)
{
    return computer->progress.ending[0] != '\0' ? computer->progress.ending : NULL;
}

bool computer_has_failed(const Computer *computer)
{
    return computer->progress.failed;
}

void computer_give_input(Computer *computer, const Part *part, int channel, const void *bytes,
                         size_t size)
{
    computer->progress.waiting = false;
    part->input(part->context, channel, bytes, size);
    processor_note_change(computer->processor, 0, CORE_WORDS - 1);
}

void computer_input(Computer *computer, const Part *part, int channel, const void *bytes,
                    size_t size)
{
    history_log_input(computer, part, channel, bytes, size);
    computer_give_input(computer, part, channel, bytes, size);
}

void computer_alter(Computer *computer, void *place, const void *value, size_t size)
{
    const size_t offset = (size_t)((uint8_t *)place - (uint8_t *)&computer->machine);
    g_assert(offset < sizeof(Machine) && size <= sizeof(Machine) - offset);
    computer_input(computer, computer_nth_part(computer, 0), (int)offset, value, size);
}

bool computer_is_replaying(const Computer *computer)
{
    return computer->replaying;
}

void computer_announce_jump(Computer *computer)
{
    const Part *part;
    for (unsigned i = 0; (part = computer_nth_part(computer, i)) != NULL; i++) {
        if (part->jumped != NULL)
            part->jumped(part->context);
    }
}
