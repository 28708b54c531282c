#include "emu/base/quantity.h"
#include "emu/devices/code.h"
#include "emu/standin/library.h"
#include "emu/standin/outs.h"

#include <inttypes.h>

/* Every run is on the same day, from midnight, so that it is the same run every time. */
#define TODAY "01/07/67"

enum {
    LARGEST_LIMIT = CORE_WORDS - GROUP_WORDS /* of store or time, for a heading that has none */
};

static const Field platters_fields[] = {FIELD(Platters, first), FIELD(Platters, count),
                                        END_OF_FIELDS};
static const Field queueing_fields[] = {FIELD(Queueing, from), FIELD(Queueing, until),
                                        END_OF_FIELDS};
static const Field holdings_fields[] = {
    FIELD(Holdings, claimed),
    FIELD(Holdings, drum_sectors),
    FIELD_STRUCTS(Holdings, sets, platters_fields),
    FIELD(Holdings, set_count),
    FIELD(Holdings, chosen_set),
    FIELD(Holdings, overlaid),
    FIELD_ARRAY(Holdings, program),
    FIELD(Holdings, held_at),
    FIELD(Holdings, held_by),
    FIELD_STRUCTS(Holdings, queued, queueing_fields),
    FIELD(Holdings, failed_order),
    FIELD_ARRAY(Holdings, complaint),
    END_OF_FIELDS,
};

static void enter_program(Machine *machine)
{
    machine->next_order = link_to(0, 0);
    machine->overflow = machine->test = false;
}

static void complete_b_block(Machine *machine)
{
    machine->core[B_BLOCK_DATE] = code_word(TODAY);
    Word *limits = &machine->core[B_BLOCK_LIMITS];
    if (*limits >> HALFWORD_BITS == 0)
        *limits |= (Word)LARGEST_LIMIT << HALFWORD_BITS;
    if ((*limits & WORD_MASK >> HALFWORD_BITS) == 0)
        *limits |= LARGEST_LIMIT;
}

/* Manual 15.3.2. Words beyond the image are left alone: an overlay finds its data there. */
static void load_program(const StandIn *stand_in, const Program *program)
{
    Machine *machine = stand_in->machine;
    memcpy(machine->core, program->words, program->word_count * sizeof(Word));
    enter_program(machine);
    if (!program->bare)
        complete_b_block(machine);
    processor_note_change(computer_processor(stand_in->computer), 0, CORE_WORDS - 1);
}

static bool is_transferring(const Machine *machine)
{
    for (unsigned buffer = 0; buffer < BUFFERS; buffer++)
        if (machine->buffers[buffer].busy)
            return true;
    return false;
}

static void end_run(StandIn *stand_in, const char *reason, bool failed)
{
    while (is_transferring(stand_in->machine) &&
           processor_wait(computer_processor(stand_in->computer), NEVER))
        continue;
    computer_finish(stand_in->computer, reason, failed);
}

OutResult out_fail(Call *call, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_strlcpy(call->holdings->complaint, cause, COMPLAINT_LENGTH);
    return OUT_FAILED;
}

void out_store(const Call *call, unsigned address, Word word)
{
    call->machine->core[address] = word;
    processor_note_change(computer_processor(call->stand_in->computer), address, address);
}

static OutResult out_end(Call *call)
{
    end_run(call->stand_in, "OUT 0", false);
    return OUT_DONE;
}

/* The name is the last 12 characters of two words, as in an A block (Manual 15.3.1). */
static OutResult out_overlay(Call *call)
{
    g_autoptr(GString) words = g_string_new(NULL);
    code_append_word(words, call->n2);
    code_append_word(words, call->n3);
    const char *name = g_strstrip(g_utf8_offset_to_pointer(words->str, 4));
    if (strcmp(call->holdings->program, WHETSTONE_CONTROLLER) == 0 &&
        strcmp(name, WHETSTONE_TRANSLATOR) == 0)
        return out_end(call);
    if (is_transferring(call->machine))
        return OUT_MUST_WAIT;

    g_autoptr(GError) error = NULL;
    g_autoptr(Program) program = library_load(call->stand_in->library, name, &error);
    if (program == NULL)
        return out_fail(call, "%s", error->message);
    load_program(call->stand_in, program);
    call->holdings->overlaid = true;
    g_strlcpy(call->holdings->program, name, sizeof call->holdings->program);
    return OUT_DONE;
}

static OutResult out_restart(Call *call)
{
    if (call->n2 >> HALFWORD_BITS != 0)
        return out_fail(call, "%" PRId64 " seconds is no time limit", word_to_signed(call->n2));
    if (is_transferring(call->machine))
        return OUT_MUST_WAIT;
    out_release_all(call);
    const Word store_limit = call->machine->core[B_BLOCK_LIMITS] & WORD_MASK >> HALFWORD_BITS;
    out_store(call, B_BLOCK_LIMITS, call->n2 << HALFWORD_BITS | store_limit);
    enter_program(call->machine);
    return OUT_DONE;
}

/* Seconds to 23 integral places, as finely as the clock can tell. */
static Word in_seconds(Microseconds time)
{
    const Word ticked = (Word)(time - time % CLOCK_TICK_US);
    const Word second = MICROSECONDS_PER_SECOND;
    return ((ticked / second << 24) + (ticked % second << 24) / second) & WORD_MASK;
}

static OutResult out_times(Call *call)
{
    call->results[0] = in_seconds(machine_program_us(call->machine));
    call->results[1] = in_seconds(call->machine->now);
    return OUT_DONE;
}

static OutResult out_time_of_day(Call *call)
{
    call->results[0] = in_seconds(call->machine->now % (MICROSECONDS_PER_SECOND * 24 * 60 * 60));
    return OUT_DONE;
}

static OutResult out_nothing(G_GNUC_UNUSED Call *call)
{
    return OUT_DONE;
}

static OutResult out_order_count(Call *call)
{
    call->results[0] = (call->machine->orders - 1) & WORD_MASK;
    return OUT_DONE;
}

static OutResult out_environment(Call *call)
{
    g_autoptr(GString) name = g_string_new(NULL);
    code_append_word(name, call->n2);
    const char *text = g_getenv(g_strstrip(name->str));
    int64_t value = 0;
    if (text != NULL && parse_number(text, -(int64_t)WORD_SIGN, WORD_SIGN - 1, &value, NULL))
        call->results[0] = word_from_signed(value);
    return OUT_DONE;
}

typedef struct {
    unsigned number;
    uint8_t operands, results; /* beneath the number, and in their place */
    Out *perform;
} OutEntry;

static const OutEntry outs[] = {
    {0, 0, 0, out_end},
    {1, 2, 0, out_overlay},
    {2, 1, 0, out_restart},
    {3, 0, 1, out_times},
    {4, 1, 1, out_claim_tape},
    {5, 1, 1, out_claim_device},
    {6, 1, 0, out_release_device},
    {7, 1, 0, out_release_device},
    {8, 1, 0, out_spool},
    {9, 0, 1, out_time_of_day},
    {10, 2, 2, out_claim_tape},
    {11, 1, 0, out_drum_transfer},
    {12, 1, 0, out_drum_transfer},
    {13, 1, 0, out_drum_reserve},
    {14, 0, 1, out_drum_space},
    {16, 1, 0, out_spool},
    {17, 0, 2, out_times},
    {41, 1, 0, out_disc_transfer},
    {42, 1, 0, out_disc_transfer},
    {43, 1, 0, out_disc_choose},
    {44, 1, 0, out_disc_reserve},
    {45, 1, 0, out_disc_release},
    {47, 0, 0, out_disc_check},

    /* These are ee9's own, and programs written for it use them. The idle ones steer its log. */
    {70, 0, 0, out_nothing},
    {95, 1, 0, out_nothing},
    {96, 1, 0, out_nothing},
    {97, 1, 1, out_environment},
    {98, 1, 0, out_nothing},
    {99, 0, 1, out_order_count},
};

static OutResult perform(Call *call, Word number)
{
    Machine *machine = call->machine;
    const OutEntry *out = outs;
    while (out < outs + G_N_ELEMENTS(outs) && out->number != number)
        out++;
    if (out == outs + G_N_ELEMENTS(outs))
        return out_fail(call, "the Time Sharing Director has no such OUT");

    /* An empty nest means OUT 0. */
    const unsigned taken = machine->nest_depth == 0 ? 0 : 1U + out->operands;
    if (machine->nest_depth < taken)
        return out_fail(call, "it needs %u cells of the nest, and there are only %u", taken,
                        machine->nest_depth);
    if (machine->nest_depth - taken + out->results > NEST_CELLS)
        return out_fail(call, "the nest has no room for its results");

    call->number = out->number;
    const OutResult result = out->perform(call);
    if (result != OUT_DONE)
        return result;
    for (unsigned left = taken; left > 0; left--)
        machine_pop(machine);
    for (unsigned left = out->results; left > 0; left--)
        machine_push(machine, call->results[left - 1]);
    return OUT_DONE;
}

static void obey_out(StandIn *stand_in, Link order)
{
    Machine *machine = stand_in->machine;
    const Word number = machine->nest_depth > 0 ? machine_nest(machine, 1) : 0;
    Call call = {.stand_in = stand_in,
                 .holdings = &stand_in->holdings,
                 .machine = machine,
                 .n2 = machine_nest(machine, 2),
                 .n3 = machine_nest(machine, 3)};
    const OutResult result = perform(&call, number);
    if (result == OUT_DONE)
        return;

    /* Like any order that is held up or fails, it has not been obeyed. */
    machine->next_order = order;
    machine->orders--;
    if (result == OUT_MUST_WAIT) {
        if (call.locked_out)
            count_lock_out(stand_in, call.area.i / GROUP_WORDS, call.area.m / GROUP_WORDS);
        computer_wait(stand_in->computer);
        return;
    }
    g_autofree char *reason = g_strdup_printf("OUT %" PRId64 " failed", word_to_signed(number));
    stand_in->holdings.failed_order = order;
    end_run(stand_in, reason, true);
}

static char *describe_device_fault(const StandIn *stand_in, const Fault *fault)
{
    const Device *device = computer_device(stand_in->computer, fault->detail % BUFFERS);
    if (device == NULL)
        return g_strdup_printf("there is no device on buffer %u", fault->detail);
    if (fault->kind == FAULT_NOT_ALLOCATED)
        return g_strdup_printf("the program has not claimed %s, on buffer %u; --privileged allows "
                               "any device",
                               device->name, device->buffer);
    if (fault->kind == FAULT_UNCLEARED_PARITY)
        return g_strdup_printf("%s has failed or run out of input, and PARQq has not been obeyed",
                               device->name);
    if (device->complaint != NULL)
        return g_strdup_printf("%s: %s", device->name, device->complaint);
    return g_strdup_printf("%s, a %s, has no such order", device->name, device->type->title);
}

static char *describe_fault(const StandIn *stand_in, const Fault *fault)
{
    switch (fault->kind) {
    case FAULT_NOT_ALLOCATED:
    case FAULT_NO_DEVICE:
    case FAULT_UNCLEARED_PARITY:
    case FAULT_DEVICE_REFUSED:
        return describe_device_fault(stand_in, fault);
    case FAULT_ADDRESS:
    case FAULT_ORDER_ADDRESS:
        return g_strdup_printf("%s: word %u", fault_description(fault->kind), fault->detail);
    default:
        return g_strdup(fault_description(fault->kind));
    }
}

static void stopped(void *context, const Stop *stop)
{
    StandIn *stand_in = context;
    const unsigned fatal = stop->interrupts & (RFIR_LIV | RFIR_NOUV | RFIR_RESET);
    if (stop->reason != STOP_INTERRUPT)
        return;
    if (fatal != 0) {
        g_autofree char *cause = describe_fault(stand_in, &stand_in->machine->fault);
        g_strlcpy(stand_in->holdings.complaint, cause, COMPLAINT_LENGTH);
        stand_in->holdings.failed_order = stand_in->machine->fault.order;
        end_run(stand_in, interrupt_name(fatal), true);
    } else if ((stop->interrupts & RFIR_OUT) != 0) {
        obey_out(stand_in, stop->order);
    } else if ((stop->interrupts & (RFIR_LOV | RFIR_PR)) != 0) {
        const Fault *fault = &stand_in->machine->fault;
        if (fault->kind == FAULT_LOCKED_OUT)
            count_lock_out(stand_in, fault->detail, fault->detail);
        else if (fault->kind == FAULT_BUFFER_BUSY)
            note_queueing(stand_in, fault->detail);
        computer_wait(stand_in->computer);
    }
}

static bool is_sound(void *context, G_GNUC_UNUSED GBytes *saved)
{
    const Holdings *holdings = &((const StandIn *)context)->holdings;
    return holdings->set_count <= DISC_SETS && holdings->chosen_set < DISC_SETS &&
           holdings->program[PROGRAM_NAME_LENGTH] == '\0' &&
           holdings->complaint[COMPLAINT_LENGTH - 1] == '\0';
}

static void stand_in_free(void *context)
{
    g_free(((StandIn *)context)->library);
    g_free(context);
}

StandIn *stand_in_add(Computer *computer, const Program *program, const char *library)
{
    StandIn *stand_in = g_new0(StandIn, 1);
    stand_in->computer = computer;
    stand_in->library = g_strdup(library);
    Machine *machine = stand_in->machine = computer_machine(computer);
    machine->stand_in = machine->orders_pass_lock_outs = true;
    machine->director_state = false;
    machine->cpdar = 1U << BUFFER_FLEXOWRITER;
    load_program(stand_in, program);
    computer_add(computer, &(Part){.name = STAND_IN_PART,
                                   .context = stand_in,
                                   .state = &stand_in->holdings,
                                   .size = sizeof(Holdings),
                                   .fields = holdings_fields,
                                   .stopped = stopped,
                                   .load = is_sound,
                                   .free = stand_in_free});
    return stand_in;
}

bool stand_in_has_overlaid(const StandIn *stand_in)
{
    return stand_in->holdings.overlaid;
}

const char *stand_in_complaint(const StandIn *stand_in, Link *order)
{
    *order = stand_in->holdings.failed_order;
    return stand_in->holdings.complaint[0] != '\0' ? stand_in->holdings.complaint : NULL;
}
