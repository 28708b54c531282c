/* The inside of the probe, for its own files alone. */
#pragma once

#include "emu/probe/probe.h"
#include "emu/probe/tables.h"

/* What has been seen of one entry of the table of tasks. */
typedef struct {
    int32_t id;
    char name[NAME_CHARACTERS + 1];
    ModuleKind kind;
    int32_t sector;
    bool in_core, was_dumped;
    bool was_delayed;       /* since it was last loaded */
    int32_t base, size;     /* as the events have told it */
    Microseconds queued_at; /* NEVER unless it was dumped while active, and is not yet back */
} Record;

/* The sum over time of each measure of the free core, in groups times microseconds. */
typedef struct {
    Microseconds began, summed_to;
    int32_t free_groups, largest_groups, gaps;
    uint64_t free_sum, largest_sum, gaps_sum;
} Averages;

/* In the attempt and its steps, a module is the number of its task. */
typedef struct {
    Record records[VIEW_MODULES];
    ViewAttempt attempt;
    bool has_erased, has_moved, has_dumped; /* in this attempt */
    ViewCounts counts;
    TimeKind running;        /* whom program state is now charged to */
    Microseconds charged_us; /* how much of machine_program_us has been */
    Averages averages;
} Findings;

struct Probe {
    Findings findings;
    Machine *machine;
    Computer *computer;
    const DebugInfo *debug;
    GHashTable *supervisors; /* every DebugInfo that it has had, by its stored form */
    Tables tables;
    GArray *listeners;
};

extern const Field findings_fields[];

bool findings_are_sound(const Findings *findings);

/* The first word that WANTED may give out; 0 before the supervisor has started. */
int probe_floor(const Probe *probe);

/* The guest has just stored `note`, or `current`. */
void probe_read_note(Probe *probe);
void probe_read_dispatch(Probe *probe);

/* Call it whenever a module's core is taken or freed. */
void probe_measure_gaps(Probe *probe);

void probe_tell(const Probe *probe, ProbeEvent event);
