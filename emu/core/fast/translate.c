/* Making a block: following the orders, adding up their time and their reach in the nest, and
 * choosing handlers. */
#include "emu/core/fast/translate.h"

#include "emu/core/ee9_arithmetic.h"
#include "emu/core/flow.h"
#include "emu/core/timing.h"

#include <stdlib.h>

enum {
    ENOUGH_ORDERS = 24,
    MOST_ORDER_US = 224, /* more than TOB of a word of ones takes, with a fetch of orders */
};

/* A block in the making. */
typedef struct {
    const Translator *translator;
    Block *block;
    Place place; /* of the next order */
    unsigned orders;
    unsigned extra_us;             /* the most that operands can have added so far */
    unsigned most_us;              /* to wherever the block may be left */
    int depth;                     /* of the nest, from what it is at the start */
    int needs, rises;              /* how far below and above that it has been */
    Link links[MOST_BLOCK_ORDERS]; /* those at the top of the SJNS that the block has put there */
    unsigned link_count;
    Link visited[MOST_BLOCK_STEPS]; /* where each step's order lies */
    uint8_t kinds[MOST_BLOCK_STEPS + LONGEST_FUSION];
} Draft;

static unsigned chain_for(const uint8_t *kinds)
{
    return (kinds[0] * (unsigned)STEP_KINDS + kinds[1]) % FUSION_CHAINS;
}

void translator_init(Translator *translator)
{
    for (unsigned i = 0; i < fusion_count && i < MOST_FUSIONS; i++) {
        translator->next_fusion[i] = translator->first_fusion[chain_for(fusions[i].kinds)];
        translator->first_fusion[chain_for(fusions[i].kinds)] = (uint16_t)(i + 1);
    }
}

static bool fetch_source(Draft *draft, unsigned address, Word *word)
{
    Block *block = draft->block;
    if (!tenants_fetch(draft->translator->tenants, address, word))
        return false;
    if (block->source_count == 0 ||
        source_address(block->sources[block->source_count - 1]) != address)
        block->sources[block->source_count++] = (Source)address << WORD_BITS | *word;
    return true;
}

static bool fetch_order(Draft *draft, Order *order)
{
    const unsigned address = link_word(draft->place.order);
    const unsigned syllable = link_syllable(draft->place.order);
    Word word = 0;
    Word next = 0;
    if (!fetch_source(draft, address, &word))
        return false;
    if (order_runs_on(word, syllable) && !fetch_source(draft, (address + 1) % CODE_WORDS, &next))
        return false;
    *order = decoder_order(draft->translator->decoder, order_code_at(word, next, syllable));
    return true;
}

/* A store into either word of a short loop must go to the plain path, which keeps the old orders.
 */
static bool fetch_short_loop(Draft *draft)
{
    const unsigned start = short_loop_start(draft->place.order, draft->place.overlap);
    Word word = 0;
    return fetch_source(draft, start, &word) && fetch_source(draft, start + 1, &word);
}

static bool needs_plain_path(const Draft *draft, const Order *order)
{
    const Link at = draft->place.order;
    const OrderInfo *info = &order_table[order->kind];
    const bool idles = order->kind == ORDER_J && order->target == at;
    const bool jumps_astray = info->jump_us != 0 && order->kind != ORDER_EXIT &&
                              !can_jump_to(operands_of(order, at).value);
    return order_handlers[order->kind] == NULL || !is_obeyable(order->kind, at) || jumps_astray ||
           idles || (draft->translator->rounds_as_ee9 && ee9_differs(order->kind));
}

/* What is left of an order that would change Q0, which is always zero. */
static OrderKind sparing_q0(const Draft *draft, OrderKind kind)
{
    const OrderInfo *info = &order_table[kind];
    if (info->family == FAMILY_Q)
        return info->takes > 0 ? ORDER_ERASE : ORDER_DUMMY;
    if (info->family == FAMILY_ACCESS)
        return decoder_order(draft->translator->decoder, info->code & ~(uint32_t)ACCESS_STEPS_Q)
            .kind;
    return kind;
}

/* Gives an order the commonest form that has the same effect, so that fewer fusions cover more. */
static OrderKind usual_form(OrderKind kind, Operands *operands)
{
    if (kind == ORDER_ZERO)
        return ORDER_SET;

    const uint32_t code = order_table[kind].code;
    if (order_table[kind].form != FORM_QK || code & ACCESS_HALFWORD)
        return kind;
    if (operands->q == 0)
        *operands = (Operands){.q = operands->k};
    if (operands->k != 0)
        return kind;
    operands->value = code & ACCESS_NEXT ? 1 : 0;
    if (code & ACCESS_STORES)
        return code & ACCESS_STEPS_Q ? ORDER_STORE_Q : ORDER_STORE;
    return code & ACCESS_STEPS_Q ? ORDER_FETCH_Q : ORDER_FETCH;
}

static unsigned special_case(OrderKind kind, Operands operands)
{
    if (kind == ORDER_FETCH && operands.q == 0)
        return ORDER_FETCH_E;
    if (kind == ORDER_STORE && operands.q == 0)
        return ORDER_STORE_E;
    const int places = places_of(operands);
    if (kind == ORDER_SHL && abs(places) < WORD_BITS)
        return places < 0 ? ORDER_SHL_DOWN : ORDER_SHL_UP;
    return kind;
}

static Step *add_step(Draft *draft, unsigned kind, Operands operands)
{
    Block *block = draft->block;
    const unsigned index = block->step_count++;
    draft->kinds[index] = (uint8_t)kind;
    draft->visited[index] = draft->place.order;
    block->gate->steps[index] =
        (Step){.handler = order_handlers[kind], .operands = operands, .place = draft->place};
    return &block->gate->steps[index];
}

/* Until it is first taken, a jump leads to a gate that no key opens. */
static void aim(Step *jump, Place target)
{
    static const Gate shut = {.least_key = 0};
    jump->operands.value = position_of(target.order);
    jump->operands.k = target.overlap;
    jump->cost = target.cost;
    jump->target = &shut;
}

static void follow_nest(Draft *draft, OrderKind kind)
{
    const OrderInfo *info = &order_table[kind];
    if (info->takes - draft->depth > draft->needs)
        draft->needs = info->takes - draft->depth;
    const int growth = info->gives - info->takes;
    if (draft->depth + nest_rise(kind, growth) > draft->rises)
        draft->rises = draft->depth + nest_rise(kind, growth);
    draft->depth += growth;
}

/* Where the machine stands after the order, and at what cost. */
static Place place_after(Draft *draft, const Order *order, bool jumps, Link next)
{
    const Place before = draft->place;
    const Timing timing = order_timing(order, before.order, jumps, before.overlap);
    const Place after = {before.cost + 1 - (int32_t)timing.us * FUEL_PER_US, next, timing.overlap};
    const unsigned most_us = draft->extra_us + (unsigned)-after.cost / FUEL_PER_US + 1;
    if (most_us > draft->most_us)
        draft->most_us = most_us;
    return after;
}

static bool has_visited(const Draft *draft, Link link)
{
    for (unsigned i = 0; i < draft->block->step_count; i++) {
        if (draft->visited[i] == link)
            return true;
    }
    return position_of(link) == (Position)draft->block->start;
}

typedef enum {
    GROWING,
    TO_BE_ENDED,
    ENDED,
} Progress;

/* Adds an order whose target is known, so that the block can go on there. Returns false for any
 * other. */
static bool follow_jump(Draft *draft, const Order *order)
{
    Link target = order->target;
    if (order->kind == ORDER_JS) {
        draft->links[draft->link_count++] = draft->place.order;
        add_step(draft, ORDER_JS, (Operands){.value = draft->place.order});
    } else if (order->kind == ORDER_EXIT && draft->link_count > 0) {
        target = exit_target(draft->links[--draft->link_count], (unsigned)order->value);
        if (!can_jump_to(target))
            return false;
        add_step(draft, ORDER_RETURN, (Operands){.value = target});
    } else if (order->kind != ORDER_J) {
        return false;
    }
    draft->place = place_after(draft, order, true, target);
    return true;
}

/* ZERO; NOT is the usual way to write -1. */
static bool folds_into_constant(const Draft *draft, OrderKind kind)
{
    const unsigned count = draft->block->step_count;
    if (kind != ORDER_NOT || count == 0 || draft->kinds[count - 1] != ORDER_SET)
        return false;
    draft->block->gate->steps[count - 1].operands.value ^= UINT16_MAX;
    return true;
}

/* What follows a test of the depth may need a depth that the way to it does not. And blocks that
 * end after a jump can share what follows. */
static bool is_good_end(const Draft *draft, OrderKind kind)
{
    return kind == ORDER_J_EN || kind == ORDER_J_NEN ||
           (order_table[kind].family == FAMILY_JUMP && draft->orders > ENOUGH_ORDERS);
}

static Progress add_order(Draft *draft, const Order *order)
{
    const OrderKind kind = order->kind;
    const Link at = draft->place.order;
    draft->orders++;
    draft->extra_us += order_most_extra_us(kind);
    follow_nest(draft, kind);
    if (follow_jump(draft, order))
        return kind == ORDER_J && has_visited(draft, order->target) ? TO_BE_ENDED : GROWING;
    if (kind == ORDER_EXIT) {
        add_step(draft, kind, (Operands){.value = (Position)(3 * order->value)})->last_link = -1;
        aim(add_step(draft, ORDER_J, (Operands){0}), place_after(draft, order, true, 0));
        return ENDED;
    }
    if (order_table[kind].family == FAMILY_SJNS)
        draft->link_count = 0;

    if (kind != ORDER_DUMMY && kind != ORDER_BLANK && !folds_into_constant(draft, kind)) {
        Operands operands = operands_of(order, at);
        const OrderKind form =
            usual_form(order->q == 0 ? sparing_q0(draft, kind) : kind, &operands);
        Step *step = add_step(draft, special_case(form, operands), operands);
        if (order_table[kind].family == FAMILY_JUMP)
            aim(step, place_after(draft, order, true, operands.value));
    }
    draft->place = place_after(draft, order, false, link_after(at, order->syllables));

    return is_good_end(draft, kind) ? TO_BE_ENDED : GROWING;
}

static bool is_full(const Draft *draft)
{
    return draft->orders == MOST_BLOCK_ORDERS || draft->most_us > MOST_BLOCK_US - MOST_ORDER_US;
}

static Progress grow(Draft *draft)
{
    Order order;
    if (is_full(draft) || !fetch_order(draft, &order))
        return TO_BE_ENDED;
    if (!needs_plain_path(draft, &order))
        return add_order(draft, &order);
    add_step(draft, ORDER_STALL, (Operands){0});
    return ENDED;
}

/* How many steps from `kinds` a fusion covers: all of its own, or none. */
static unsigned covered_by(const Fusion *fusion, const uint8_t *kinds)
{
    unsigned length = 0;
    for (; length < LONGEST_FUSION && fusion->kinds[length] != ORDER_INVALID; length++) {
        if (fusion->kinds[length] != kinds[length])
            return 0;
    }
    return length;
}

/* Working backwards, gives each step the handler that reaches the end in the fewest handlers. Those
 * beyond a conditional jump count for less, since they may not be reached. */
static void fuse(const Draft *draft)
{
    const Translator *translator = draft->translator;
    float handlers_from[MOST_BLOCK_STEPS + 1] = {0};
    float weight = 1;
    for (unsigned i = draft->block->step_count; i-- > 0;) {
        const unsigned kind = draft->kinds[i];
        float fewest = handlers_from[i + 1];
        for (unsigned n = translator->first_fusion[chain_for(&draft->kinds[i])]; n != 0;
             n = translator->next_fusion[n - 1]) {
            const unsigned length = covered_by(&fusions[n - 1], &draft->kinds[i]);
            if (length != 0 && handlers_from[i + length] <= fewest) {
                fewest = handlers_from[i + length];
                draft->block->gate->steps[i].handler = fusions[n - 1].handler;
            }
        }
        if (kind < ORDER_KINDS && order_table[kind].family == FAMILY_JUMP)
            weight *= 2;
        handlers_from[i] = fewest + weight;
    }
}

/* A block that is too much for any nest asks for a depth that none has. */
static void finish_gate(const Draft *draft)
{
    Gate *gate = draft->block->gate;
    const int spare = NEST_CELLS - draft->needs - draft->rises;
    gate->least_depth = spare < 0 ? NEST_CELLS + 1 : (unsigned)draft->needs;
    gate->key_range = spare < 0 ? 0 : (Key)spare * (Key)sizeof(Word);
    gate->most_us = draft->most_us;
}

bool translate(const Translator *translator, Block *block)
{
    Draft draft = {.translator = translator,
                   .block = block,
                   .place = {.order = link_at((Position)block->start),
                             .overlap = (Overlap)(block->start >> 16)}};
    if (draft.place.overlap & OVERLAP_SHORT_LOOP && !fetch_short_loop(&draft))
        return false;

    Progress progress = GROWING;
    while (progress == GROWING)
        progress = grow(&draft);
    if (block->step_count == 0 && draft.orders == 0)
        return false;
    if (progress != ENDED)
        aim(add_step(&draft, ORDER_J, (Operands){0}), draft.place);
    fuse(&draft);
    finish_gate(&draft);
    return true;
}
