/* OUTs 4, 5, 6, 7 and 10, by which a program claims devices and gives them back (Manual 7.2). */
#include "emu/devices/cards.h"
#include "emu/devices/code.h"
#include "emu/devices/flexowriter.h"
#include "emu/devices/paper_tape.h"
#include "emu/devices/plotter.h"
#include "emu/devices/printer.h"
#include "emu/devices/reel.h"
#include "emu/devices/tape_deck.h"
#include "emu/standin/outs.h"

#include <inttypes.h>

enum {
    WANTED_AGAIN = 8, /* added to a type, it only affects what the operator is told */
    FIVE_HOLE_PUNCH = 5,
};

static const DeviceType *const device_types[] = {
    [0] = &flexowriter_type, [1] = &punch_type,       [2] = &reader_type,
    [3] = &printer_type,     [4] = &card_reader_type, [FIVE_HOLE_PUNCH] = &punch_type,
    [7] = &card_punch_type,  [16] = &plotter_type,    [17] = &standard_interface_type,
};

static bool is_claimed(const Call *call, unsigned buffer)
{
    return ((unsigned)call->holdings->claimed >> buffer & 1U) != 0;
}

static OutResult claim(Call *call, unsigned buffer)
{
    call->holdings->claimed |= (uint16_t)(1U << buffer);
    call->machine->cpdar |= (uint16_t)(1U << buffer);
    call->results[0] = buffer;
    Device *device = computer_device(call->stand_in->computer, buffer);
    if (device->type == &reader_type)
        paper_tape_begin_afresh(device);
    return OUT_DONE;
}

/* A transfer that is under way goes on to its end. */
static void release(Call *call, unsigned buffer)
{
    call->holdings->claimed &= (uint16_t) ~(1U << buffer);
    if (buffer != BUFFER_FLEXOWRITER)
        call->machine->cpdar &= (uint16_t) ~(1U << buffer);
    call->machine->buffers[buffer].parity_error = false;
    Device *device = computer_device(call->stand_in->computer, buffer);
    if (device_is_tape_deck(device))
        tape_deck_reload(device);
}

void out_release_all(Call *call)
{
    for (unsigned buffer = 0; buffer < BUFFERS; buffer++)
        if (is_claimed(call, buffer))
            release(call, buffer);
    call->holdings->drum_sectors = 0;
    call->holdings->set_count = call->holdings->chosen_set = 0;
}

void stand_in_label_on_demand(StandIn *stand_in, unsigned decks)
{
    stand_in->spare_decks = decks;
}

/* The first of these decks that is free and has a tape with this identifier, or NULL. */
static Device *find_tape(const Call *call, unsigned decks, const Word identifier[2],
                         TapeLabel *label)
{
    for (unsigned buffer = 0; buffer < BUFFERS; buffer++) {
        Device *deck = computer_device(call->stand_in->computer, buffer);
        if ((decks >> buffer & 1U) != 0 && device_is_tape_deck(deck) && !is_claimed(call, buffer) &&
            reel_label(deck->medium, label) &&
            memcmp(label->identifier, identifier, sizeof label->identifier) == 0)
            return deck;
    }
    return NULL;
}

static Device *label_spare_tape(const Call *call, const Word identifier[2], TapeLabel *label)
{
    Device *deck = find_tape(call, call->stand_in->spare_decks, (Word[]){0, 0}, label);
    if (deck != NULL) {
        memcpy(label->identifier, identifier, sizeof label->identifier);
        reel_write_label(deck->medium, label);
    }
    return deck;
}

OutResult out_claim_tape(Call *call)
{
    const Word wanted[2] = {call->n2, call->number == 10 ? call->n3 : 0};
    TapeLabel label;
    Device *deck = find_tape(call, UINT16_MAX, wanted, &label);
    if (deck == NULL)
        deck = label_spare_tape(call, wanted, &label);
    if (deck != NULL) {
        tape_deck_reload(deck);
        call->results[1] = label.serial_number;
        return claim(call, deck->buffer);
    }
    g_autoptr(GString) name = g_string_new(NULL);
    code_append_word(name, wanted[0]);
    if (call->number == 10)
        code_append_word(name, wanted[1]);
    return out_fail(call, "no free deck has a tape labelled \"%s\"; --attach MT0=FILE loads one",
                    name->str);
}

OutResult out_claim_device(Call *call)
{
    const Word code = call->n2 / WANTED_AGAIN == 1 ? call->n2 - WANTED_AGAIN : call->n2;
    const DeviceType *type = code < G_N_ELEMENTS(device_types) ? device_types[code] : NULL;
    if (type == NULL)
        return out_fail(call, "there is no type of device %" PRId64, word_to_signed(call->n2));
    if (type == &flexowriter_type)
        return claim(call, BUFFER_FLEXOWRITER);

    /* TR0 comes last, because it is the reader that programs are loaded from. */
    for (unsigned turn = 1; turn <= BUFFERS; turn++) {
        const unsigned buffer = (BUFFER_READER + turn) % BUFFERS;
        const Device *device = computer_device(call->stand_in->computer, buffer);
        if (device != NULL && device->type == type && !is_claimed(call, buffer))
            return claim(call, buffer);
    }
    if (out_device(call, type) != NULL)
        return out_fail(call, "the program already has every %s", type->title);
    return out_fail(call, "there is no %s; --attach %s0=FILE fits one", type->title, type->code);
}

OutResult out_release_device(Call *call)
{
    if (call->n2 >= BUFFERS || !is_claimed(call, (unsigned)call->n2))
        return out_fail(call, "the program has not claimed buffer %" PRId64,
                        word_to_signed(call->n2));
    const unsigned buffer = (unsigned)call->n2;
    if (call->number == 7 &&
        !device_is_tape_deck(computer_device(call->stand_in->computer, buffer)))
        return out_fail(call, "buffer %u is not a tape deck's", buffer);
    release(call, buffer);
    return OUT_DONE;
}

Device *out_device(const Call *call, const DeviceType *type)
{
    for (unsigned buffer = 0; buffer < BUFFERS; buffer++) {
        Device *device = computer_device(call->stand_in->computer, buffer);
        if (device != NULL && device->type == type)
            return device;
    }
    return NULL;
}

OutResult out_check_transfer(Call *call, const Device *device, QStore area)
{
    if (area.i > area.m || area.m >= CORE_WORDS)
        return out_fail(call, "words %u to %u are no area of core", area.i, area.m);
    if (device != NULL && call->machine->buffers[device->buffer].busy)
        return OUT_MUST_WAIT;
    call->area = area;
    call->locked_out = io_is_locked_out(call->machine, area.i, area.m);
    return call->locked_out ? OUT_MUST_WAIT : OUT_DONE;
}

OutResult out_start(Call *call, Device *device, OrderKind kind, QStore q)
{
    const DeviceOrder order = {
        .kind = kind, .buffer = device->buffer, .q = q, .first = q.i, .last = q.m};
    const DeviceReply reply =
        io_start(call->machine, computer_peripherals(call->stand_in->computer), &order);
    call->machine->now += reply.stolen_us;
    processor_note_change(computer_processor(call->stand_in->computer), q.i, q.m);
    if (reply.outcome != DEVICE_REFUSED)
        return OUT_DONE;
    return out_fail(call, "%s: %s", device->name,
                    device->complaint != NULL ? device->complaint : "it cannot do that");
}
