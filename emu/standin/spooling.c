/* OUT 8 and OUT 16. The Director spooled their output to tape; here, as in ee9, it goes straight to
 * the device. N2 is in Q-store form and gives an area whose first word is the stream's number. */
#include "emu/devices/code.h"
#include "emu/standin/outs.h"

#include <inttypes.h>

/* What the Director puts in place of the stream's number. */
#define HEAD_OF_MESSAGE UINT64_C(00206215522000777) /* a new line, and "[m] " */
#define HEAD_OF_QUERY   UINT64_C(00206216122000777) /* "[q] " */
#define HEAD_OF_OUT_16  UINT64_C(00207563300777777)
#define NEW_PAGE        UINT64_C(07777777777777703)

enum {
    NO_BUFFER = -1,
    GAP_COUNTER = 4095,
    GAP_INCREMENT = 0xffff,
};

static int buffer_of_stream(Word stream)
{
    switch (stream / 8) {
    case 0:
        return stream == 0 ? BUFFER_FLEXOWRITER : NO_BUFFER;
    case 1:
        return BUFFER_PUNCH + (int)(stream % 2);
    case 5:
        return BUFFER_PUNCH + 1;
    case 3:
    case 7:
        return BUFFER_PRINTER;
    default:
        return NO_BUFFER;
    }
}

static OutResult write_gap(Call *call, Device *device, QStore area, uint16_t length)
{
    if (device->buffer == BUFFER_FLEXOWRITER)
        return OUT_DONE;
    if (device->buffer != BUFFER_PRINTER)
        return out_start(call, device, ORDER_POE, (QStore){.m = length});
    out_store(call, area.i, NEW_PAGE);
    return out_start(call, device, ORDER_POA, (QStore){.i = area.i, .m = area.i});
}

/* The Director keeps the layout of its log to itself. If nobody reads the log, anything goes. */
static OutResult type_message(Call *call, Device *flexowriter, QStore area)
{
    if (flexowriter->output == NULL)
        return OUT_DONE;
    const Word *core = call->machine->core;
    unsigned code = CODE_SPACE;
    for (unsigned index = CHARACTERS_PER_WORD * (area.i + 1U);
         index / CHARACTERS_PER_WORD <= area.m && code != CODE_END_MESSAGE &&
         code != CODE_SEMICOLON;
         index++) {
        const unsigned word = index / CHARACTERS_PER_WORD;
        code = word_character(core[word], index % CHARACTERS_PER_WORD);
        if (code == CODE_LINE_SHIFT || code == CODE_TAB)
            return out_fail(call, "a message for the Flexowriter may not hold a new line or a tab");
        if (code == CODE_SEMICOLON && ((index + 1) % CHARACTERS_PER_WORD != 0 || word == area.m))
            return out_fail(call, "a query's semicolon must end a word, with room for a reply");
    }
    if (call->number == 16)
        out_store(call, area.i, HEAD_OF_OUT_16);
    else
        out_store(call, area.i, code == CODE_SEMICOLON ? HEAD_OF_QUERY : HEAD_OF_MESSAGE);
    return out_start(call, flexowriter, ORDER_POB, area);
}

OutResult out_spool(Call *call)
{
    const QStore area = q_from_word(call->n2);
    const bool closes_stream = area.c == area.i && area.i == area.m;
    if (closes_stream)
        return OUT_DONE;
    if (area.i >= area.m || area.m >= CORE_WORDS)
        return out_fail(call, "words %u to %u cannot hold a stream's number and some text", area.i,
                        area.m);
    if (out_check_transfer(call, NULL, area) == OUT_MUST_WAIT)
        return OUT_MUST_WAIT;

    const Word stream = call->machine->core[area.i];
    const int buffer = buffer_of_stream(stream);
    if (buffer == NO_BUFFER || (call->number == 16 && buffer != BUFFER_FLEXOWRITER))
        return out_fail(call, "there is no stream #%" PRIo64, stream);
    Device *device = computer_device(call->stand_in->computer, (unsigned)buffer);
    if (call->machine->buffers[buffer].busy)
        return OUT_MUST_WAIT;

    const QStore gap = q_from_word(call->machine->core[area.m]);
    if (area.m == area.i + 1 && gap.c == GAP_COUNTER && gap.i == GAP_INCREMENT)
        return write_gap(call, device, area, gap.m);
    if (buffer == BUFFER_FLEXOWRITER)
        return type_message(call, device, area);
    return out_start(call, device, ORDER_POB, (QStore){.i = (uint16_t)(area.i + 1), .m = area.m});
}
