/* The gaps in core, and their averages over time. */
#include "emu/probe/probe_private.h"

static Averages summed_to(Averages averages, Microseconds now)
{
    const uint64_t time = (uint64_t)(now - averages.summed_to);
    averages.free_sum += time * (uint64_t)averages.free_groups;
    averages.largest_sum += time * (uint64_t)averages.largest_groups;
    averages.gaps_sum += time * (uint64_t)averages.gaps;
    averages.summed_to = now;
    return averages;
}

void probe_measure_gaps(Probe *probe)
{
    bool used[CORE_GROUPS] = {false};
    for (int task = 0; task < probe->tables.task_count; task++) {
        const Record *record = &probe->findings.records[task];
        const int end = MIN(record->base + record->size, CORE_WORDS) / GROUP_WORDS;
        for (int group = record->base / GROUP_WORDS; record->in_core && group < end; group++)
            used[group] = true;
    }
    Averages *averages = &probe->findings.averages;
    if (averages->began == 0)
        averages->began = probe->machine->now;
    *averages = summed_to(*averages, probe->machine->now);
    averages->free_groups = averages->largest_groups = averages->gaps = 0;
    for (int group = probe_floor(probe) / GROUP_WORDS, run = 0; group < CORE_GROUPS; group++) {
        run = used[group] ? 0 : run + 1;
        averages->free_groups += run > 0;
        averages->gaps += run == 1;
        averages->largest_groups = MAX(averages->largest_groups, run);
    }
}

ProbeMeans probe_means(const Probe *probe)
{
    const Averages averages = summed_to(probe->findings.averages, probe->machine->now);
    const double time = (double)MAX(probe->machine->now - averages.began, 1);
    return (ProbeMeans){(double)averages.free_sum * GROUP_WORDS / time,
                        (double)averages.largest_sum * GROUP_WORDS / time,
                        (double)averages.gaps_sum / time};
}
