/* Turning the points into the processor's marks, which are on physical addresses. */
#include "emu/monitor/lookout_private.h"

static void apply_mark(const Lookout *lookout, Mark mark, bool on)
{
    Processor *processor = computer_processor(lookout->computer);
    if (mark.syllable == MARK_OF_STORE)
        processor_mark_store(processor, mark.address, on);
    else
        processor_mark_order(processor, mark.address, (unsigned)mark.syllable, on);
}

static void add_mark(Lookout *lookout, Mark mark)
{
    g_array_append_val(lookout->marks, mark);
    apply_mark(lookout, mark, true);
}

void lookout_mark_order(Lookout *lookout, const Module *module, int32_t address)
{
    const int word = address / SYLLABLES_PER_WORD;
    if (target_word(lookout->target, module, word, NULL) != NULL)
        add_mark(lookout,
                 (Mark){(uint16_t)(module->base + word), (int8_t)(address % SYLLABLES_PER_WORD)});
}

static void mark_transfers(Lookout *lookout, bool on)
{
    if (on != lookout->marks_transfers)
        processor_watch_transfers(computer_processor(lookout->computer), on);
    lookout->marks_transfers = on;
}

void lookout_mark_store(Lookout *lookout, unsigned address)
{
    add_mark(lookout, (Mark){(uint16_t)address, MARK_OF_STORE});
    mark_transfers(lookout, true);
}

static void mark_interrupts(Lookout *lookout, bool on)
{
    if (on != lookout->marks_interrupts)
        processor_watch_interrupts(computer_processor(lookout->computer), on);
    lookout->marks_interrupts = on;
}

void lookout_clear_marks(Lookout *lookout)
{
    for (guint i = 0; i < lookout->marks->len; i++)
        apply_mark(lookout, g_array_index(lookout->marks, Mark, i), false);
    g_array_set_size(lookout->marks, 0);
    mark_interrupts(lookout, false);
    mark_transfers(lookout, false);
}

static void mark_sites(Lookout *lookout, const GArray *sites)
{
    const Module running = target_running_thread(lookout->target).module;
    const GArray *modules = target_modules(lookout->target);
    for (guint s = 0; s < sites->len; s++) {
        const Site *site = &g_array_index(sites, Site, s);
        if (running.id == ID_BOOTSTRAP && strcmp(running.name, site->module) == 0)
            lookout_mark_order(lookout, &running, site->address);
        for (guint m = 0; m < modules->len; m++) {
            const Module *module = &g_array_index(modules, Module, m);
            if (strcmp(module->name, site->module) == 0)
                lookout_mark_order(lookout, module, site->address);
        }
    }
}

static void mark_goal(Lookout *lookout, const Goal *goal)
{
    Module module;
    if (goal->thread == THREAD_DIRECTOR)
        mark_interrupts(lookout, true);
    if (!target_module_by_id(lookout->target, goal->module, &module))
        return;
    for (guint i = 0; i < goal->addresses->len; i++)
        lookout_mark_order(lookout, &module, g_array_index(goal->addresses, int32_t, i));
}

void lookout_place_marks(Lookout *lookout)
{
    lookout_clear_marks(lookout);
    for (guint i = 0; i < lookout->points->len; i++) {
        Point *point = point_at(lookout, i);
        if (point->kind == POINT_BREAK && !point->disabled)
            mark_sites(lookout, point->sites);
        else if (point->kind == POINT_WATCH && !point->disabled)
            watch_mark(lookout, point);
        else if (point->kind == POINT_INTERRUPT && !point->disabled)
            mark_interrupts(lookout, true);
    }
    if (lookout->goal != NULL)
        mark_goal(lookout, lookout->goal);
}
