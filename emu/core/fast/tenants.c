#include "emu/core/fast/tenants.h"

#include <string.h>

static bool is_claimed(const Tenants *tenants, unsigned address)
{
    return (tenants->marks->guards[address] & GUARD_OF_CODE) != 0;
}

static bool is_claimed_by(const Tenants *tenants, unsigned address, unsigned ba)
{
    return is_claimed(tenants, address) && tenants->claimant[address] == ba;
}

static bool has_order_mark(const Marks *marks, unsigned address)
{
    for (unsigned syllable = 0; syllable < SYLLABLES_PER_WORD; syllable++) {
        if (marks->orders[address][syllable] != 0)
            return true;
    }
    return false;
}

/* A Director's own orders are not held to NOL. */
static unsigned order_limit(const Machine *machine)
{
    return machine->director_state ? CORE_WORDS - machine_base(machine) : machine_limit(machine);
}

bool tenants_fetch(const Tenants *tenants, unsigned address, Word *word)
{
    const Machine *machine = tenants->machine;
    const unsigned physical = machine_base(machine) + address;
    if (address >= order_limit(machine) || tenants_is_restless(tenants, physical) ||
        (machine->locked_out[physical / GROUP_WORDS] &&
         !machine_ignores_lock_outs(machine, true)) ||
        (tenants->marks->all_orders != 0 && has_order_mark(tenants->marks, physical)))
        return false;
    *word = machine->core[physical];
    return true;
}

void tenants_claim(Tenants *tenants, unsigned address)
{
    const Machine *machine = tenants->machine;
    const unsigned physical = machine_base(machine) + address;
    if (is_claimed_by(tenants, physical, machine->ba))
        return;
    tenants_release(tenants, physical);

    tenants->marks->guards[physical] |= GUARD_OF_CODE;
    tenants->claimant[physical] = machine->ba;
    tenants->remembered[physical] = machine->core[physical];
    tenants->claims[physical / GROUP_WORDS]++;
    tenants->occupied[physical / GROUP_WORDS] = true;
    Tenant *tenant = &tenants->by_ba[machine->ba];
    if (tenant->extent <= address)
        tenant->extent = address + 1;
}

static bool has_claim_in(const Tenants *tenants, unsigned group, unsigned ba)
{
    for (unsigned i = 0; tenants->occupied[group] && i < GROUP_WORDS; i++) {
        if (is_claimed_by(tenants, group * GROUP_WORDS + i, ba))
            return true;
    }
    return false;
}

bool tenants_can_reach_claims(const Tenants *tenants)
{
    const Machine *machine = tenants->machine;
    const unsigned extent = tenants->by_ba[machine->ba].extent;
    if (extent > order_limit(machine))
        return false;
    if (machine_ignores_lock_outs(machine, true))
        return true;

    const bool *locked = &machine->locked_out[machine->ba];
    const bool *end = locked + (extent + GROUP_WORDS - 1) / GROUP_WORDS;
    for (; (locked = memchr(locked, true, (size_t)(end - locked))) != NULL; locked++) {
        if (has_claim_in(tenants, (unsigned)(locked - machine->locked_out), machine->ba))
            return false;
    }
    return true;
}

void tenants_evict(Tenants *tenants, unsigned ba)
{
    const unsigned base = ba * GROUP_WORDS;
    for (unsigned address = base; address < base + tenants->by_ba[ba].extent; address++) {
        if (is_claimed_by(tenants, address, ba)) {
            tenants->marks->guards[address] &= (uint8_t)~GUARD_OF_CODE;
            tenants->occupied[address / GROUP_WORDS] =
                --tenants->claims[address / GROUP_WORDS] != 0;
        }
    }
    tenants->by_ba[ba] = (Tenant){0, 0};
}

void tenants_release(Tenants *tenants, unsigned address)
{
    if (is_claimed(tenants, address))
        tenants_evict(tenants, tenants->claimant[address]);
}

/* A store from another program is most likely the copying of a module, which will not recur. */
void tenants_note_rewrite(Tenants *tenants, unsigned address)
{
    if (is_claimed_by(tenants, address, tenants->machine->ba))
        tenants->rewrites[address]++;
    tenants_release(tenants, address);
}

/* Words that nobody has claimed are remembered too, so that most groups need only one comparison.
 */
static void review_group(Tenants *tenants, unsigned first)
{
    const Word *core = tenants->machine->core;
    if (memcmp(&tenants->remembered[first], &core[first], GROUP_WORDS * sizeof *core) == 0)
        return;
    for (unsigned address = first; address < first + GROUP_WORDS; address++) {
        if (tenants->remembered[address] != core[address]) {
            tenants->remembered[address] = core[address];
            tenants_release(tenants, address);
        }
    }
}

void tenants_review(Tenants *tenants, unsigned first, unsigned last)
{
    if (first > last || first >= CORE_WORDS)
        return;
    const bool *group = &tenants->occupied[first / GROUP_WORDS];
    const bool *end = &tenants->occupied[last < CORE_WORDS ? last / GROUP_WORDS + 1 : CORE_GROUPS];
    for (; (group = memchr(group, true, (size_t)(end - group))) != NULL; group++)
        review_group(tenants, (unsigned)(group - tenants->occupied) * GROUP_WORDS);
}
