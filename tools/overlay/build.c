#include "tools/overlay/build.h"

#include "emu/base/quantity.h"
#include "emu/devices/drum.h"
#include "emu/program/debug_info.h"
#include "tools/cc/cc.h"
#include "tools/overlay/guest/messages.h"

#include <inttypes.h>

#define GUEST "tools/overlay/guest/"

/* ---- What the KDF9 asks of a plan ---- */

static bool check_item(const Build *build, int index, GError **error)
{
    const Cycle *cycle = build->plan->cycle;
    const Item *item = &cycle->items[index];
    const int64_t end = plan_item_address(build->plan, index) + item->length;
    const char *fault = NULL;
    if (item->is_program && item->source == NULL)
        fault = "needs a source, as in 'source scan.c'";
    else if (item->split)
        fault = "is split, and a program is compiled for only one address";
    else if (item->is_program && end > CODE_WORDS)
        fault = "lies beyond word 8192, which is as far as a jump reaches, and no plan was found "
                "with every program below it";
    else if (end > CORE_WORDS)
        fault = "lies beyond the KDF9's 32,768 words of core";
    else if (build->plan->drum[index] + item->length > (int64_t)DRUM_SECTORS * DRUM_SECTOR_WORDS)
        fault = "lies beyond the end of the KDF9's drums";
    return fault == NULL || fail_input(error, "%s:%zu: the cycle cannot be run: %s %s", cycle->name,
                                       item->line, item->name, fault);
}

static bool check_plan(const Build *build, GError **error)
{
    const Cycle *cycle = build->plan->cycle;
    if (cycle->drum.sector_words % DRUM_SECTOR_WORDS != 0)
        return fail_input(error, "%s: to be run on the KDF9, the cycle must say 'drum sector %d'",
                          cycle->name, DRUM_SECTOR_WORDS);
    for (int i = 0; i < cycle->item_count; i++)
        if (!check_item(build, i, error))
            return false;
    return true;
}

bool plan_suits_kdf9(const Plan *plan)
{
    return check_plan(&(Build){.plan = plan}, NULL);
}

static Program *compile(const char *name, const CcSource sources[], size_t count,
                        const char *const definitions[], GError **error)
{
    const CcOptions options = {
        .target = CC_BARE, .name = name, .definitions = definitions, .debuggable = true};
    g_autoptr(Compilation) compilation = cc_compile(sources, count, &options, error);
    return compilation != NULL ? g_steal_pointer(&compilation->program) : NULL;
}

/* ---- The programs ---- */

/* Earnest's "compool", cut down to the tables that the program's runs name. */
static GStrv symbols_for(const Build *build, int program)
{
    const Cycle *cycle = build->plan->cycle;
    GPtrArray *symbols = g_ptr_array_new();
    for (int i = 0; i < cycle->item_count; i++) {
        const Item *item = &cycle->items[i];
        bool named = false;
        for (int use = item->first_use; use < item->end_use && !item->is_program; use++)
            named |= cycle->runs[cycle->uses[use].column].program == program;
        if (!named)
            continue;
        g_ptr_array_add(symbols, g_strdup_printf("%s=((int *)%" PRId64 ")", item->name,
                                                 plan_item_address(build->plan, i)));
        g_ptr_array_add(symbols, g_strdup_printf("%s_WORDS=%" PRId64, item->name, item->length));
    }
    for (int i = 0; i < cycle->condition_count; i++)
        g_ptr_array_add(symbols, g_strdup_printf("%s=%d", cycle->conditions[i].name, i + 1));
    g_ptr_array_add(symbols, NULL);
    return (GStrv)g_ptr_array_free(symbols, FALSE);
}

static bool compile_program(Build *build, int index, GError **error)
{
    const Cycle *cycle = build->plan->cycle;
    const Item *item = &cycle->items[index];
    const int64_t address = plan_item_address(build->plan, index);
    g_auto(GStrv) symbols = symbols_for(build, index);
    g_autofree char *origin = g_strdup_printf("RE%" PRId64 ";\n", address);
    g_autofree char *path = g_path_is_absolute(item->source) || strcmp(build->folder, ".") == 0
                                ? g_strdup(item->source)
                                : g_build_filename(build->folder, item->source, NULL);
    const CcSource sources[] = {{"origin.k3", origin}, {GUEST "program.k3", NULL}, {path, NULL}};
    const Program *program = build->programs[index] =
        compile(item->name, sources, G_N_ELEMENTS(sources), (const char *const *)symbols, error);
    if (program == NULL)
        return false;
    const int64_t words = program->store_words - address;
    return words <= item->length ||
           fail_input(error, "%s:%zu: %s compiles to %s words, and is given only %s", cycle->name,
                      item->line, item->name, show_count(words).text,
                      show_count(item->length).text);
}

void build_write_drum(const Build *build, Medium *drum)
{
    for (int i = 0; i < build->plan->cycle->item_count; i++) {
        const Program *program = build->programs[i];
        uint32_t sector = (uint32_t)(build->plan->drum[i] / DRUM_SECTOR_WORDS);
        for (int64_t at = plan_item_address(build->plan, i);
             program != NULL && at < program->word_count; at += DRUM_SECTOR_WORDS) {
            Word words[DRUM_SECTOR_WORDS] = {0};
            memcpy(words, &program->words[at],
                   (size_t)MIN(DRUM_SECTOR_WORDS, program->word_count - at) * sizeof(Word));
            medium_write(drum, sector++, words);
        }
    }
}

/* ---- The sequence parameters, as ctl.h declares them ---- */

static void write_drum_word(GString *out, int64_t drum, int64_t core, int64_t words)
{
    g_string_append_printf(out, "DRUM_WORD(%" PRId64 ", %" PRId64 ", %" PRId64 ")",
                           drum / DRUM_SECTOR_WORDS, core, core + words - 1);
}

static void write_item_drum_word(GString *out, const Build *build, int item)
{
    write_drum_word(out, build->plan->drum[item], plan_item_address(build->plan, item),
                    build->plan->cycle->items[item].length);
}

static void write_spp(GString *out, const Build *build)
{
    const Cycle *cycle = build->plan->cycle;
    g_string_append(out, "const SppEntry spp[] = {\n    {0},\n");
    for (int i = 0; i < cycle->run_count; i++) {
        const int program = cycle->runs[i].program;
        g_string_append_printf(out, "    {%" PRId64 ", %d, %d}, /* %s */\n",
                               plan_item_address(build->plan, program), build->plan->tdpy[i],
                               cycle->runs[i].guard, cycle->items[program].name);
    }
    g_string_append(out, "    {0},\n};\n\n");
}

static void write_spt(GString *out, const Plan *plan)
{
    g_string_append(out, "SptEntry spt[] = {\n    {0},\n");
    for (int i = 0; i < plan->transfer_count; i++) {
        const Transfer *transfer = &plan->transfers[i];
        write_drum_word(g_string_append(out, "    {"), transfer->drum, transfer->core,
                        transfer->words);
        g_string_append_printf(out, ", %d, %d, %d, %d, %d}, /* %s */\n", transfer->writes,
                               transfer->critical, transfer->pdpy, transfer->skippable,
                               transfer->guard, plan->cycle->items[transfer->item].name);
    }
    g_string_append(out, "    {0},\n};\n\n");
}

static void write_timed(GString *out, const Build *build)
{
    const Cycle *cycle = build->plan->cycle;
    g_string_append(out, "TimedEntry timed[] = {\n");
    for (int i = 0; i < cycle->item_count; i++) {
        const Item *item = &cycle->items[i];
        if (item->period == 0)
            continue;
        const double seconds = (double)item->period / MICROSECONDS_PER_SECOND;
        const double ticks = MIN(seconds * (1 << CTL_CLOCK_FRACTION_BITS), (double)WORD_SIGN / 2);
        write_item_drum_word(g_string_append(out, "    {"), build, i);
        g_string_append_printf(out, ", %d, %.0f}, /* %s */\n", item_is_ever_written(cycle, item),
                               ticks, item->name);
    }
    g_string_append(out, "    {0},\n};\n\n");
}

static void write_residents(GString *out, const Build *build)
{
    const Plan *plan = build->plan;
    g_string_append(out, "const int residents[] = {\n");
    for (const Visit *visit = plan->visits; visit < plan->visits + plan->visit_count; visit++) {
        if (!visit_is_resident(visit) || plan->cycle->items[visit->item].temporary)
            continue;
        write_item_drum_word(g_string_append(out, "    "), build, visit->item);
        g_string_append_printf(out, ", /* %s */\n", plan->cycle->items[visit->item].name);
    }
    g_string_append(out, "    0,\n};\n\n");
}

/* Lets the monitor print each table as an array, like CTL's own `results`. */
static void describe_tables(const Build *build)
{
    const Cycle *cycle = build->plan->cycle;
    DebugInfo *info = build->ctl->debug;
    DebugVariable table = *debug_find_global(info, "results");
    DebugType array = *debug_type(info, table.type);
    for (int i = 0; i < cycle->item_count; i++) {
        if (cycle->items[i].is_program)
            continue;
        array.words = array.length = (int32_t)cycle->items[i].length;
        table.name = cycle->items[i].name;
        table.type = (int32_t)info->types->len;
        table.place.number = (int32_t)plan_item_address(build->plan, i);
        g_array_append_val(info->types, array);
        debug_add_variable(info, table);
    }
}

static bool compile_ctl(Build *build, GError **error)
{
    const Plan *plan = build->plan;
    const Cycle *cycle = plan->cycle;
    g_autoptr(GString) tables = g_string_new("#include \"" GUEST "ctl.h\"\n\n");
    write_spp(tables, build);
    write_spt(tables, plan);
    write_timed(tables, build);
    write_residents(tables, build);
    const int64_t sectors = plan->drum_fields * cycle->drum.field_words / DRUM_SECTOR_WORDS;
    g_string_append_printf(tables, "const int drum_sectors = %d, cycles_wanted = %d;\n",
                           (int)MIN(sectors, DRUM_SECTORS), build->cycles);

    const CcSource sources[] = {
        {GUEST "ctl.k3", NULL}, {GUEST "ctl.c", NULL}, {"sequence.c", tables->str}};
    build->ctl = compile("CTL", sources, G_N_ELEMENTS(sources), NULL, error);
    if (build->ctl == NULL)
        return false;
    describe_tables(build);
    const int64_t room = whole_groups(build->ctl->store_words);
    return room <= cycle->base ||
           fail_input(error,
                      "%s: CTL needs the first %" PRId64 " words of core; say 'core %" PRId64
                      " at %" PRId64 "'",
                      cycle->name, room, plan->height, room);
}

static bool compile_all(Build *build, GError **error)
{
    const Cycle *cycle = build->plan->cycle;
    if (!check_plan(build, error) || !compile_ctl(build, error))
        return false;
    for (int i = 0; i < cycle->item_count; i++)
        if (cycle->items[i].is_program && !compile_program(build, i, error))
            return false;
    return true;
}

Build *build_new(const Plan *plan, const char *folder, int cycles, GError **error)
{
    Build *build = g_new(Build, 1);
    *build = (Build){plan, folder, cycles,
                     .programs = g_new0(Program *, (size_t)plan->cycle->item_count)};
    if (compile_all(build, error))
        return build;
    build_free(build);
    return NULL;
}

void build_free(Build *build)
{
    for (int i = 0; i < build->plan->cycle->item_count; i++)
        program_free(build->programs[i]);
    program_free(build->ctl);
    g_free(build->programs);
    g_free(build);
}
