#include "emu/probe/tables.h"

/* Looking goes on past the first name that is missing, which is the one to report. */
typedef struct {
    const DebugInfo *debug;
    const char *missing;
} Search;

static int found(Search *search, const char *name, bool present, int64_t value)
{
    if (present && value > -CORE_WORDS && value < INT_MAX / 2)
        return (int)value;
    if (search->missing == NULL)
        search->missing = name;
    return 0;
}

static int address_of(Search *search, const char *name)
{
    const DebugVariable *variable = debug_find_global(search->debug, name);
    const int address = variable != NULL ? variable->place.number : -1;
    return found(search, name, address >= 0 && address < CORE_WORDS, address);
}

static int value_of(Search *search, const char *name)
{
    const DebugMember *enumerator = debug_find_enumerator(search->debug, name);
    return found(search, name, enumerator != NULL, enumerator != NULL ? enumerator->value : 0);
}

static int size_of(Search *search, const char *name)
{
    const DebugType *type = debug_find_type(search->debug, name);
    const int words = type != NULL ? type->words : 0;
    return found(search, name, words > 0 && words < CORE_WORDS, words);
}

static int offset_of(Search *search, const char *type_name, const char *name)
{
    const DebugType *type = debug_find_type(search->debug, type_name);
    DebugMember field = {0};
    const bool present = type != NULL && debug_find_field(search->debug, type, name, &field);
    return found(search, name, present && field.value >= 0 && field.value < CORE_WORDS,
                 field.value);
}

static void locate_tasks(Tables *tables, Search *search)
{
    tables->tasks = address_of(search, "tasks");
    tables->chain = address_of(search, "chain");
    tables->current = address_of(search, "current");
    tables->statuses = address_of(search, "statuses");
    tables->task.words = size_of(search, "Task");
    tables->task.next = offset_of(search, "Task", "next");
    tables->task.id = offset_of(search, "Task", "id");
    tables->task.place = offset_of(search, "Task", "place");
    tables->task.wait = offset_of(search, "Task", "wait");
    tables->task.detail = offset_of(search, "Task", "detail");
    tables->task.header = offset_of(search, "Task", "header");
    tables->task.size = offset_of(search, "Task", "size");
    tables->task.sector = offset_of(search, "Task", "sector");
    tables->task.owner = offset_of(search, "Task", "owner");
    tables->task.priority = offset_of(search, "Task", "priority");
    tables->task.space = offset_of(search, "Task", "space");
    tables->header_q =
        offset_of(search, "Header", "registers") + offset_of(search, "Registers", "q");
    tables->task_count = value_of(search, "TASKS");
    tables->services = value_of(search, "SERVICES");
    tables->wanted_service = value_of(search, "SERVICE_WANTED");
    tables->planner_service = value_of(search, "SERVICE_PLANNER");
}

static void locate_states(Tables *tables, Search *search)
{
    tables->kind_job = value_of(search, "KIND_JOB");
    tables->kind_service = value_of(search, "KIND_SERVICE");
    tables->place_latched = value_of(search, "LATCHED");
    tables->place_queued = value_of(search, "QUEUED");
    tables->wait_finished = value_of(search, "FINISHED");
    tables->wait_ready = value_of(search, "READY");
    tables->wait_calling = value_of(search, "CALLING");
    tables->ending_normal = value_of(search, "ENDING_NORMAL");
    tables->ending_killed = value_of(search, "ENDING_KILLED");
    tables->ending_jumped = value_of(search, "ENDING_JUMPED");
    tables->finished_in_order = value_of(search, "FINISHED_IN_ORDER");
}

static void locate_wanted(Tables *tables, Search *search)
{
    tables->label = address_of(search, "label");
    tables->plan = address_of(search, "plan");
    tables->reassessed = address_of(search, "reassessed");
    tables->destination = address_of(search, "destination");
    tables->label_has.name = offset_of(search, "Label", "name");
    tables->label_has.kind = offset_of(search, "Label", "kind");
    tables->plan_has.stage = offset_of(search, "Placement", "stage");
    tables->plan_has.base = offset_of(search, "Placement", "base");
    tables->plan_has.steps = offset_of(search, "Placement", "steps");
    tables->plan_has.module = offset_of(search, "Placement", "module");
    tables->plan_has.step = offset_of(search, "Placement", "step");
    tables->latched.words = size_of(search, "Latched");
    tables->latched.base = offset_of(search, "Latched", "base");
    tables->step.words = size_of(search, "PlaceStep");
    tables->step.module = offset_of(search, "PlaceStep", "module");
    tables->step.to = offset_of(search, "PlaceStep", "to");
    tables->step_erase = value_of(search, "STEP_ERASE");
    tables->step_dump = value_of(search, "STEP_DUMP");
}

static void locate_system(Tables *tables, Search *search)
{
    static const char *const notes[SEEN_NOTES] = {
        [SEEN_EXAMINED] = "NOTE_EXAMINED", [SEEN_REQUEST] = "NOTE_REQUEST",
        [SEEN_PLANNED] = "NOTE_PLANNED",   [SEEN_ERASE] = "NOTE_ERASE",
        [SEEN_MOVING] = "NOTE_MOVING",     [SEEN_MOVED] = "NOTE_MOVED",
        [SEEN_DUMPING] = "NOTE_DUMPING",   [SEEN_DUMPED] = "NOTE_DUMPED",
        [SEEN_LOADING] = "NOTE_LOADING",   [SEEN_LATCHED] = "NOTE_LATCHED",
        [SEEN_DELAY] = "NOTE_DELAY",       [SEEN_ABANDON] = "NOTE_ABANDON",
        [SEEN_ENDED] = "NOTE_ENDED",
    };
    const int system = address_of(search, "system");
    tables->floor = (system + offset_of(search, "System", "floor")) % CORE_WORDS;
    tables->finished = (system + offset_of(search, "System", "finished")) % CORE_WORDS;
    tables->note = address_of(search, "note");
    for (int i = 0; i < SEEN_NOTES; i++)
        tables->notes[i] = value_of(search, notes[i]);
}

bool tables_locate(Tables *tables, const DebugInfo *debug, GError **error)
{
    *tables = (Tables){.debug = debug};
    Search search = {.debug = debug};
    locate_tasks(tables, &search);
    locate_states(tables, &search);
    locate_wanted(tables, &search);
    locate_system(tables, &search);
    if (search.missing != NULL)
        return fail_input(error, "the supervisor's debug information lacks '%s'", search.missing);
    if (tables->task_count < 1 || tables->task_count > VIEW_MODULES)
        return fail_input(error, "the supervisor's table has %d tasks", tables->task_count);
    return true;
}

const char *tables_enumerator(const Tables *tables, const char *type_name, int64_t value)
{
    const DebugType *type = debug_find_type(tables->debug, type_name);
    for (int32_t i = 0; type != NULL && i < type->member_count; i++) {
        const DebugMember *enumerator = debug_member(tables->debug, type->first_member + i);
        if (enumerator->value == value)
            return enumerator->name;
    }
    return "";
}

const char *tables_word_for(const Tables *tables, const char *type, int64_t value)
{
    const char *underscore = strchr(tables_enumerator(tables, type, value), '_');
    return underscore != NULL ? underscore + 1 : "";
}

int tables_read(const Machine *machine, int64_t address)
{
    if (address < 0 || address >= CORE_WORDS)
        return 0;
    return (int)CLAMP(word_to_signed(machine->core[address]), -INT_MAX / 2, INT_MAX / 2);
}

int tables_task_at(const Tables *tables, int address)
{
    const int offset = address - tables->tasks;
    const bool is_task = offset >= 0 && offset % tables->task.words == 0 &&
                         offset / tables->task.words < tables->task_count;
    return is_task ? offset / tables->task.words : VIEW_NONE;
}

int tables_task_address(const Tables *tables, int task)
{
    return tables->tasks + task * tables->task.words;
}

char tables_status_letter(int status)
{
    return (char)('a' + CLAMP(status, 0, 'e' - 'a'));
}
