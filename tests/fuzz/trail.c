#include "tests/fuzz/trail.h"

#include "tests/fuzz/target.h"

typedef struct {
    const DebugLine *line;
    unsigned address, syllable; /* physical */
} Mark;

typedef struct {
    Installation *installation;
    GHashTable *obeyed;              /* of DebugLine */
    GArray *marks[VIEW_MODULES + 1]; /* for each task, and last for the resident image */
} Trail;

static void set_mark(const Trail *trail, const Mark *mark, bool on)
{
    processor_mark_order(computer_processor(trail->installation->computer), mark->address,
                         mark->syllable, on);
}

/* In place of the marks that were there. The program may be NULL. */
static void mark_lines(const Trail *trail, GArray *marks, const Program *program, int base)
{
    for (guint i = 0; i < marks->len; i++)
        set_mark(trail, &g_array_index(marks, Mark, i), false);
    g_array_set_size(marks, 0);
    for (guint i = 0; program != NULL && i < program->debug->lines->len; i++) {
        const DebugLine *line = debug_line(program->debug, i);
        const Link link = link_at(line->address);
        const Mark mark = {line, (unsigned)base + link_word(link), link_syllable(link)};
        if (line->line == 0 || g_hash_table_contains(trail->obeyed, line))
            continue;
        set_mark(trail, &mark, true);
        g_array_append_val(marks, mark);
    }
}

/* Only the system's own programs are followed. */
static void mark_modules(void *context)
{
    static View view;
    const Trail *trail = context;
    probe_view(trail->installation->probe, &view);
    for (int i = 0; i < VIEW_MODULES; i++) {
        const ViewModule *module = &view.modules[i];
        const bool is_followed =
            i < view.module_count && module->place == VIEW_LATCHED && module->kind != KIND_JOB;
        mark_lines(trail, trail->marks[i],
                   is_followed ? system_disc_module(trail->installation->disc, module->name) : NULL,
                   module->base + HEADER_WORDS);
    }
}

static void on_event(void *trail, const ProbeEvent *event)
{
    if (event->kind == PROBE_LATCH)
        mark_modules(trail);
}

static void on_stop(void *context, const Stop *stop)
{
    const Trail *trail = context;
    const Link next = computer_machine(trail->installation->computer)->next_order;
    for (size_t task = 0; stop->reason == STOP_ORDER_MARK && task <= VIEW_MODULES; task++) {
        GArray *marks = trail->marks[task];
        for (guint i = marks->len; i-- > 0;) {
            const Mark *mark = &g_array_index(marks, Mark, i);
            if (mark->address != stop->address || mark->syllable != link_syllable(next))
                continue;
            if (g_hash_table_add(trail->obeyed, (void *)mark->line))
                fuzz_note_discovery();
            set_mark(trail, mark, false);
            g_array_remove_index_fast(marks, i);
        }
    }
}

static void free_trail(void *context)
{
    Trail *trail = context;
    for (size_t task = 0; task <= VIEW_MODULES; task++)
        g_array_unref(trail->marks[task]);
    g_hash_table_unref(trail->obeyed);
    g_free(trail);
}

void trail_add(Installation *installation)
{
    if (fuzz_note_discovery == NULL)
        return;
    Trail *trail = g_new(Trail, 1);
    trail->installation = installation;
    trail->obeyed = g_hash_table_new(NULL, NULL);
    for (size_t task = 0; task <= VIEW_MODULES; task++)
        trail->marks[task] = g_array_new(FALSE, FALSE, sizeof(Mark));
    mark_lines(trail, trail->marks[VIEW_MODULES], system_disc_resident(installation->disc), 0);
    probe_listen(installation->probe, on_event, trail);
    computer_add(installation->computer, &(Part){.name = "trail",
                                                 .context = trail,
                                                 .stopped = on_stop,
                                                 .jumped = mark_modules,
                                                 .free = free_trail});
}
