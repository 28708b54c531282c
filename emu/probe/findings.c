/* The probe's findings as a snapshot stores them. */
#include "emu/probe/probe_private.h"

#include <string.h>

static const Field record_fields[] = {
    FIELD(Record, id),
    FIELD_ARRAY(Record, name),
    FIELD(Record, kind),
    FIELD(Record, sector),
    FIELD(Record, in_core),
    FIELD(Record, was_dumped),
    FIELD(Record, was_delayed),
    FIELD(Record, base),
    FIELD(Record, size),
    FIELD(Record, queued_at),
    END_OF_FIELDS,
};

static const Field step_fields[] = {
    FIELD(ViewStep, action), FIELD(ViewStep, module), FIELD_ARRAY(ViewStep, name),
    FIELD(ViewStep, from),   FIELD(ViewStep, size),   FIELD(ViewStep, to),
    END_OF_FIELDS,
};

static const Field attempt_fields[] = {
    FIELD(ViewAttempt, phase),
    FIELD(ViewAttempt, module),
    FIELD_ARRAY(ViewAttempt, name),
    FIELD(ViewAttempt, size),
    FIELD(ViewAttempt, space),
    FIELD(ViewAttempt, returning),
    FIELD(ViewAttempt, largest_gap),
    FIELD(ViewAttempt, stage),
    FIELD(ViewAttempt, base),
    FIELD(ViewAttempt, step_count),
    FIELD(ViewAttempt, steps_done),
    FIELD(ViewAttempt, step_begun),
    FIELD(ViewAttempt, words_done),
    FIELD_STRUCTS(ViewAttempt, steps, step_fields),
    END_OF_FIELDS,
};

static const Field counts_fields[] = {
    FIELD_ARRAY(ViewCounts, loads),     FIELD(ViewCounts, delays),
    FIELD(ViewCounts, abandoned),       FIELD(ViewCounts, delayed_loads),
    FIELD(ViewCounts, erasures),        FIELD(ViewCounts, moves),
    FIELD(ViewCounts, dumps),           FIELD(ViewCounts, dispatches),
    FIELD(ViewCounts, words_moved),     FIELD(ViewCounts, words_dumped),
    FIELD(ViewCounts, longest_dump_us), FIELD_ARRAY(ViewCounts, cpu_us),
    FIELD(ViewCounts, jobs_started),    FIELD(ViewCounts, jobs_finished),
    FIELD(ViewCounts, jobs_wrong),      FIELD(ViewCounts, jobs_failed),
    FIELD(ViewCounts, jobs_killed),     END_OF_FIELDS,
};

static const Field averages_fields[] = {
    FIELD(Averages, began),          FIELD(Averages, summed_to), FIELD(Averages, free_groups),
    FIELD(Averages, largest_groups), FIELD(Averages, gaps),      FIELD(Averages, free_sum),
    FIELD(Averages, largest_sum),    FIELD(Averages, gaps_sum),  END_OF_FIELDS,
};

const Field findings_fields[] = {
    FIELD_STRUCTS(Findings, records, record_fields),
    FIELD_STRUCT(Findings, attempt, attempt_fields),
    FIELD(Findings, has_erased),
    FIELD(Findings, has_moved),
    FIELD(Findings, has_dumped),
    FIELD_STRUCT(Findings, counts, counts_fields),
    FIELD(Findings, running),
    FIELD(Findings, charged_us),
    FIELD_STRUCT(Findings, averages, averages_fields),
    END_OF_FIELDS,
};

static bool is_task(int task)
{
    return task >= VIEW_NONE && task < VIEW_MODULES;
}

static bool is_in_core(int base, int size)
{
    return base >= 0 && size >= 0 && base <= CORE_WORDS && size <= CORE_WORDS;
}

/* So far from the ends of its range that adding to it cannot overflow. */
static bool is_total(int64_t total)
{
    return total > -INT64_MAX / 8 && total < INT64_MAX / 8;
}

static bool totals_are_sound(const Findings *findings)
{
    int64_t counts[sizeof findings->counts / sizeof(int64_t)];
    memcpy(counts, &findings->counts, sizeof counts);
    bool sound = is_total(findings->charged_us) && is_total(findings->averages.began) &&
                 is_total(findings->averages.summed_to) &&
                 (unsigned)findings->averages.largest_groups <= CORE_GROUPS;
    for (size_t i = 0; i < G_N_ELEMENTS(counts); i++)
        sound = sound && is_total(counts[i]);
    return sound;
}

bool findings_are_sound(const Findings *findings)
{
    const ViewAttempt *attempt = &findings->attempt;
    bool sound = (unsigned)findings->running < TIME_KINDS && is_task(attempt->module) &&
                 (unsigned)attempt->phase <= WANTED_ABANDONED &&
                 attempt->name[NAME_CHARACTERS] == '\0' && attempt->steps_done >= 0 &&
                 attempt->steps_done <= attempt->step_count && attempt->step_count <= VIEW_STEPS;
    for (const ViewStep *step = attempt->steps; step < attempt->steps + VIEW_STEPS; step++) {
        sound = sound && (unsigned)step->action <= VIEW_MOVE && is_task(step->module) &&
                step->name[NAME_CHARACTERS] == '\0' && is_in_core(step->to, step->size);
    }
    for (int i = 0; i < VIEW_MODULES; i++) {
        const Record *record = &findings->records[i];
        sound = sound && record->name[NAME_CHARACTERS] == '\0' &&
                (unsigned)record->kind <= KIND_SERVICE && is_in_core(record->base, record->size) &&
                record->queued_at >= 0;
    }
    return sound && totals_are_sound(findings);
}
