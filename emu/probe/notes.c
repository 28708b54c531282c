/* What the probe makes of each note that the supervisor stores (director/system.h), and of each
 * dispatch. */
#include "emu/probe/probe_private.h"
#include "modules/filer/volume.h"

enum {
    PACKED_CHARACTERS = 6,
    ENDINGS_APART = 16, /* an ended task's detail is its Ending plus this times its result */
};

static int word_at(const Probe *probe, int64_t address)
{
    return tables_read(probe->machine, address);
}

static int address_at(const Probe *probe, int64_t address)
{
    const int word = word_at(probe, address);
    return CLAMP(word, 0, CORE_WORDS);
}

static int task_words(const Probe *probe, int task, int offset)
{
    return address_at(probe, tables_task_address(&probe->tables, task) + offset);
}

static ProbeEvent event_for(const Probe *probe, ProbeEventKind kind, int task)
{
    const Record *record = &probe->findings.records[task];
    const bool is_wanted = task == probe->tables.wanted_service; /* resident, so it has no label */
    return (ProbeEvent){.kind = kind,
                        .us = probe->machine->now,
                        .task = tables_task_address(&probe->tables, task),
                        .id = record->id,
                        .module = is_wanted ? "WANTED" : record->name,
                        .base = record->base,
                        .size = record->size,
                        .from = record->base,
                        .status = tables_status_letter(word_at(probe, probe->tables.reassessed))};
}

static void read_name(const Probe *probe, int address, char name[])
{
    for (int i = 0; i < NAME_CHARACTERS; i++) {
        const Word word = probe->machine->core[(address + i / PACKED_CHARACTERS) % CORE_WORDS];
        const char character = (char)word_syllable(word, (unsigned)i % PACKED_CHARACTERS);
        name[i] = (char)(character == '\0' || g_ascii_isprint(character) ? character : '?');
    }
}

static void on_examined(Probe *probe, int task)
{
    const Tables *tables = &probe->tables;
    Record *record = &probe->findings.records[task];
    const int id = tables_task_field(tables, probe->machine, task, tables->task.id);
    if (id == record->id)
        return;
    const int kind = word_at(probe, tables->label + tables->label_has.kind);
    memset(record, 0, sizeof *record);
    record->id = id;
    record->kind = kind == tables->kind_job       ? KIND_JOB
                   : kind == tables->kind_service ? KIND_SERVICE
                                                  : KIND_COMMAND;
    record->sector = tables_task_field(tables, probe->machine, task, tables->task.sector);
    record->size = task_words(probe, task, tables->task.size);
    record->queued_at = NEVER;
    read_name(probe, tables->label + tables->label_has.name, record->name);
    probe->findings.counts.jobs_started += record->kind == KIND_JOB;
}

static void on_request(Probe *probe, int task)
{
    Findings *findings = &probe->findings;
    const Record *record = &findings->records[task];
    ViewAttempt *attempt = &findings->attempt;
    memset(attempt, 0, offsetof(ViewAttempt, steps));
    attempt->phase = WANTED_PLANNING;
    attempt->module = task;
    g_strlcpy(attempt->name, record->name, sizeof attempt->name);
    attempt->size = record->size;
    attempt->space = task_words(probe, task, probe->tables.task.space);
    attempt->returning = record->was_dumped;
    attempt->largest_gap = findings->averages.largest_groups * GROUP_WORDS;
    findings->has_erased = findings->has_moved = findings->has_dumped = false;
    probe_tell(probe, event_for(probe, PROBE_REQUEST, task));
}

static int task_based_at(const Probe *probe, int base)
{
    for (int task = 0; task < probe->tables.task_count; task++) {
        if (probe->findings.records[task].in_core && probe->findings.records[task].base == base)
            return task;
    }
    return VIEW_NONE;
}

static int groups_at(const Probe *probe, int64_t address)
{
    const int groups = address_at(probe, address);
    return MIN(groups, CORE_GROUPS) * GROUP_WORDS;
}

static void add_step(Probe *probe, int64_t address)
{
    const Tables *tables = &probe->tables;
    ViewAttempt *attempt = &probe->findings.attempt;
    const int64_t index = word_at(probe, address + tables->step.module);
    const int64_t latched = tables->plan + tables->plan_has.module + index * tables->latched.words;
    const int task = task_based_at(probe, groups_at(probe, latched + tables->latched.base));
    if (task == VIEW_NONE)
        return;

    const Record *record = &probe->findings.records[task];
    const int to = word_at(probe, address + tables->step.to);
    ViewStep *step = &attempt->steps[attempt->step_count++];
    step->action = to == tables->step_erase  ? VIEW_ERASE
                   : to == tables->step_dump ? VIEW_DUMP
                                             : VIEW_MOVE;
    step->module = task;
    g_strlcpy(step->name, record->name, sizeof step->name);
    step->from = record->base;
    step->size = record->size;
    step->to = groups_at(probe, address + tables->step.to);
    for (const ViewStep *earlier = attempt->steps; earlier < step; earlier++) {
        if (earlier->module == task)
            step->from = earlier->to;
    }
}

static void on_planned(Probe *probe, int task)
{
    const Tables *tables = &probe->tables;
    ViewAttempt *attempt = &probe->findings.attempt;
    attempt->phase = WANTED_CLEARING;
    attempt->stage = word_at(probe, tables->plan + tables->plan_has.stage);
    attempt->base = groups_at(probe, tables->plan + tables->plan_has.base);
    attempt->step_count = attempt->steps_done = 0;
    const int steps = word_at(probe, tables->plan + tables->plan_has.steps);
    for (int i = 0; i < MIN(steps, VIEW_STEPS); i++)
        add_step(probe, tables->plan + tables->plan_has.step + i * tables->step.words);
    probe_tell(probe, event_for(probe, PROBE_PLAN, task));
}

/* Moves the attempt on to a task's next step, or past it. */
static void follow_plan(Probe *probe, int task, bool done)
{
    ViewAttempt *attempt = &probe->findings.attempt;
    for (int i = attempt->steps_done; i < attempt->step_count; i++) {
        if (attempt->steps[i].module == task) {
            attempt->steps_done = i + done;
            attempt->step_begun = !done;
            return;
        }
    }
}

static void on_erase(Probe *probe, int task)
{
    Findings *findings = &probe->findings;
    findings->records[task].in_core = findings->records[task].was_dumped = false;
    findings->has_erased = true;
    findings->counts.erasures++;
    follow_plan(probe, task, true);
    probe_measure_gaps(probe);
    probe_tell(probe, event_for(probe, PROBE_ERASE, task));
}

static void on_moving(Probe *probe, int task)
{
    ProbeEvent event = event_for(probe, PROBE_MOVE_BEGINS, task);
    event.base = address_at(probe, probe->tables.destination);
    follow_plan(probe, task, false);
    probe_tell(probe, event);
}

static void on_moved(Probe *probe, int task)
{
    Findings *findings = &probe->findings;
    ProbeEvent event = event_for(probe, PROBE_MOVE, task);
    event.base = findings->records[task].base = task_words(probe, task, probe->tables.task.header);
    findings->has_moved = true;
    findings->counts.moves++;
    findings->counts.words_moved += event.size;
    follow_plan(probe, task, true);
    probe_measure_gaps(probe);
    probe_tell(probe, event);
}

static void on_dumping(Probe *probe, int task)
{
    follow_plan(probe, task, false);
    probe_tell(probe, event_for(probe, PROBE_DUMP_BEGINS, task));
}

static void on_dumped(Probe *probe, int task)
{
    Findings *findings = &probe->findings;
    Record *record = &findings->records[task];
    const ProbeEvent event = event_for(probe, PROBE_DUMP, task);
    record->in_core = false;
    record->was_dumped = findings->has_dumped = true;
    const bool queued =
        task_words(probe, task, probe->tables.task.place) == probe->tables.place_queued;
    record->queued_at = queued ? event.us : NEVER;
    findings->counts.dumps++;
    findings->counts.words_dumped += record->size;
    follow_plan(probe, task, true);
    probe_measure_gaps(probe);
    probe_tell(probe, event);
}

static void leave_queue(Probe *probe, Record *record)
{
    ViewCounts *counts = &probe->findings.counts;
    if (record->queued_at != NEVER)
        counts->longest_dump_us =
            MAX(counts->longest_dump_us, probe->machine->now - record->queued_at);
    record->queued_at = NEVER;
}

static LoadKind kind_of_load(const Findings *findings)
{
    if (findings->has_dumped)
        return findings->has_moved ? LOAD_AFTER_BOTH : LOAD_AFTER_DUMPING;
    if (findings->has_moved)
        return LOAD_AFTER_MOVING;
    return findings->has_erased ? LOAD_AFTER_ERASING : LOAD_DIRECT;
}

/* The split WANTED also loads its own second part, in the middle of another module's attempt. */
static bool is_requested(const Probe *probe, int task)
{
    return task == probe->findings.attempt.module;
}

static void on_loading(Probe *probe, int task)
{
    Findings *findings = &probe->findings;
    Record *record = &findings->records[task];
    record->in_core = true;
    record->base = task_words(probe, task, probe->tables.task.header);
    leave_queue(probe, record);
    if (is_requested(probe, task)) {
        findings->attempt.phase = WANTED_LOADING;
        findings->attempt.base = record->base;
    }
    findings->counts.loads[kind_of_load(findings)]++;
    findings->counts.delayed_loads += record->was_delayed;
    record->was_delayed = false;
    probe_measure_gaps(probe);
    probe_tell(probe, event_for(probe, PROBE_LOAD, task));
}

static void on_latched(Probe *probe, int task)
{
    if (is_requested(probe, task))
        probe->findings.attempt.phase = WANTED_IDLE;
    probe_tell(probe, event_for(probe, PROBE_LATCH, task));
}

static void on_delay(Probe *probe, int task)
{
    probe->findings.attempt.phase = WANTED_DELAYED;
    probe->findings.counts.delays++;
    probe->findings.records[task].was_delayed = true;
    probe_tell(probe, event_for(probe, PROBE_DELAY, task));
}

static void on_abandon(Probe *probe, int task)
{
    probe->findings.attempt.phase = WANTED_ABANDONED;
    probe->findings.counts.abandoned++;
    probe->findings.records[task].was_delayed = true;
    probe_tell(probe, event_for(probe, PROBE_ABANDON, task));
}

static Word detail_of(const Probe *probe, int task)
{
    const int address = tables_task_address(&probe->tables, task) + probe->tables.task.detail;
    return probe->machine->core[address % CORE_WORDS];
}

/* The supervisor cannot go on without a service, and is about to stop. */
static void blame_service(const Probe *probe, int task)
{
    const Word detail = detail_of(probe, task);
    const Tables *tables = &probe->tables;
    g_autofree char *reason = g_strdup_printf(
        "the service %s has failed: %s, at word #%o", tables_word_for(tables, "Service", task),
        tables_word_for(tables, "Ending", (int)(detail % ENDINGS_APART)),
        (unsigned)(detail / ENDINGS_APART % SYLLABLE));
    computer_finish(probe->computer, reason, true);
}

static void count_ending(Probe *probe, int task)
{
    const Tables *tables = &probe->tables;
    ViewCounts *counts = &probe->findings.counts;
    const Word detail = detail_of(probe, task);
    const int ending = (int)(detail % ENDINGS_APART);
    if (ending == tables->ending_normal) {
        counts->jobs_finished++;
        /* The result of a user's own program may mean anything. */
        const bool is_ours = probe->findings.records[task].sector < HEAD_SECTOR;
        counts->jobs_wrong += is_ours && detail / ENDINGS_APART != 0;
    } else if (ending == tables->ending_killed) {
        counts->jobs_killed++;
    } else if (ending == tables->ending_jumped) {
        counts->jobs_started--; /* the module that takes its place will be counted instead */
    } else {
        counts->jobs_failed++;
    }
}

static void on_ended(Probe *probe, int task)
{
    Record *record = &probe->findings.records[task];
    const int id = tables_task_field(&probe->tables, probe->machine, task, probe->tables.task.id);
    if (task < probe->tables.services)
        blame_service(probe, task);
    if (id == 0 || id != record->id)
        return; /* it was never examined */
    if (record->kind == KIND_JOB)
        count_ending(probe, task);
    leave_queue(probe, record);
    probe_tell(probe, event_for(probe, PROBE_END, task));
}

void probe_read_note(Probe *probe)
{
    static void (*const handlers[SEEN_NOTES])(Probe *, int) = {
        [SEEN_EXAMINED] = on_examined, [SEEN_REQUEST] = on_request, [SEEN_PLANNED] = on_planned,
        [SEEN_ERASE] = on_erase,       [SEEN_MOVING] = on_moving,   [SEEN_MOVED] = on_moved,
        [SEEN_DUMPING] = on_dumping,   [SEEN_DUMPED] = on_dumped,   [SEEN_LOADING] = on_loading,
        [SEEN_LATCHED] = on_latched,   [SEEN_DELAY] = on_delay,     [SEEN_ABANDON] = on_abandon,
        [SEEN_ENDED] = on_ended,
    };
    const int note = word_at(probe, probe->tables.note);
    const int task = tables_task_at(&probe->tables, note % CORE_WORDS);
    for (int seen = 0; seen < SEEN_NOTES && task != VIEW_NONE; seen++) {
        if (probe->tables.notes[seen] == note - note % CORE_WORDS)
            handlers[seen](probe, task);
    }
}

static TimeKind kind_of_time(const Tables *tables, int task)
{
    if (task == VIEW_NONE)
        return TIME_IDLE;
    if (task == tables->wanted_service || task == tables->planner_service)
        return TIME_WANTED;
    return task < tables->services ? TIME_SERVICES : TIME_JOBS;
}

void probe_read_dispatch(Probe *probe)
{
    Findings *findings = &probe->findings;
    const int task = tables_task_at(&probe->tables, word_at(probe, probe->tables.current));
    const Microseconds used = machine_program_us(probe->machine);
    findings->counts.cpu_us[findings->running] += used - findings->charged_us;
    findings->counts.dispatches++;
    findings->charged_us = used;
    findings->running = kind_of_time(&probe->tables, task);
    if (findings->averages.began == 0)
        probe_measure_gaps(probe);
    if (task != VIEW_NONE)
        probe_tell(probe, event_for(probe, PROBE_DISPATCH, task));
    else
        probe_tell(probe,
                   (ProbeEvent){.kind = PROBE_DISPATCH, .us = probe->machine->now, .module = ""});
}
