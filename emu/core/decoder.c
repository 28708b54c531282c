#include "emu/core/decoder.h"

#include "emu/core/flow.h"

Order decoder_order(Decoder *decoder, uint32_t code)
{
    uint8_t *likely = &decoder->likely_kinds[code >> 8];
    const Order order = order_decode_likely(code, *likely);
    *likely = (uint8_t)order.kind;
    return order;
}

void decoder_work_out(Decoder *decoder, uint32_t code, unsigned syllable, Overlap overlap,
                      Decoded *decoded)
{
    const Link at = link_to(0, syllable);
    const Order *order = &decoded->order;
    decoded->order = decoder_order(decoder, code);
    decoded->operands = operands_of(order, at);
    decoded->timing[false] = order_timing(order, at, false, overlap);
    if (order_table[order->kind].jump_us != 0)
        decoded->timing[true] = order_timing(order, at, true, overlap);
}
