/* Where things go in the main store (Manual 16.2): the B block; each routine's V stores and then
 * its orders; the W stores and YA to YZ, packed against Y0; and Y0 onwards. */
#include "tools/asm/assembler.h"

Area *add_area(Assembler *assembler, const char *name, int64_t store_count)
{
    Area *area = g_new0(Area, 1);
    area->name = intern(assembler, name);
    area->store_count = (uint32_t)MIN(store_count, CORE_WORDS + 1);
    g_hash_table_insert(assembler->areas, (void *)area->name, area);
    return area;
}

void free_area(void *area)
{
    g_clear_pointer(&((Area *)area)->labels, g_hash_table_unref);
    g_free(area);
}

/* False if the position lies beyond the store. */
bool move_on_to(Assembler *assembler, int64_t position)
{
    if (position <= CORE_WORDS * SYLLABLES_PER_WORD) {
        assembler->at = (uint32_t)position;
        return true;
    }
    if (!assembler->overflowed)
        scan_fault(&assembler->scanner, assembler->scanner.start,
                   "the program has outgrown the store's %d words", CORE_WORDS);
    assembler->overflowed = true;
    return false;
}

/* `code` is as order_encode gives it. */
void plant(Assembler *assembler, uint32_t at, uint32_t code, unsigned syllables)
{
    for (unsigned i = 0; i < syllables; i++) {
        const AsmAddress address = address_at(at + i);
        const unsigned shift = 8 * (SYLLABLES_PER_WORD - 1 - address.syllable);
        const Word syllable = code >> 8 * (ORDER_MAX_SYLLABLES - 1 - i) & 0xff;
        Word *word = &assembler->words[address.word];
        *word = (*word & ~(UINT64_C(0xff) << shift)) | syllable << shift;
    }
}

void plant_next(Assembler *assembler, uint32_t code, unsigned syllables)
{
    const uint32_t at = assembler->at;
    if (move_on_to(assembler, at + syllables))
        plant(assembler, at, code, syllables);
}

void fill_word(Assembler *assembler, OrderKind filler)
{
    while (assembler->at % SYLLABLES_PER_WORD != 0)
        plant_next(assembler, order_table[filler].code, 1);
}

void note_line(Assembler *assembler, GArray *lines, uint32_t at, uint32_t syllables)
{
    const Place place = assembler->scanner.start;
    const AsmLine line = {place.source, place.line, address_at(at), syllables};
    if (!assembler->overflowed)
        g_array_append_val(lines, line);
}

void end_routine(Assembler *assembler)
{
    GArray *stretches = assembler->stretches;
    if (stretches->len > 0)
        g_array_index(stretches, Stretch, stretches->len - 1).end = assembler->at;
    fill_word(assembler, ORDER_BLANK);
}

static void begin_stretch(Assembler *assembler, Area *routine, bool is_first)
{
    const Stretch stretch = {.routine = routine, .start = assembler->at, .is_first = is_first};
    g_array_append_val(assembler->stretches, stretch);
    assembler->routine = routine;
}

void resume_main_program(Assembler *assembler)
{
    end_routine(assembler);
    begin_stretch(assembler, g_hash_table_lookup(assembler->areas, "P0"), false);
}

void begin_routine(Assembler *assembler, const char *name, int64_t constants)
{
    end_routine(assembler);
    Area *routine = add_area(assembler, name, constants);
    routine->first_store = words_for(assembler->at);
    move_on_to(assembler, assembler->at + routine->store_count * SYLLABLES_PER_WORD);
    routine->entry = assembler->at;
    routine->labels = g_hash_table_new(NULL, NULL);
    begin_stretch(assembler, routine, true);
}

static Area *run_named(Assembler *assembler, const char *name)
{
    Area *run = g_hash_table_lookup(assembler->areas, name);
    return run != NULL ? run : add_area(assembler, name, 0);
}

static int64_t place_runs(Area *const runs[], size_t count, int64_t first)
{
    for (size_t i = 0; i < count; i++) {
        runs[i]->first_store = (uint32_t)first;
        first += runs[i]->store_count;
    }
    return first;
}

void lay_out_stores(Assembler *assembler)
{
    Area *lettered[1 + LETTERS] = {run_named(assembler, "W")};
    for (int i = 0; i < LETTERS; i++)
        lettered[1 + i] = run_named(assembler, (char[]){'Y', (char)('A' + i), '\0'});
    const int64_t lettered_words = place_runs(lettered, G_N_ELEMENTS(lettered), 0);

    const int64_t free_word = place_runs((Area **)assembler->reserved->pdata,
                                         assembler->reserved->len, words_for(assembler->at));
    const int64_t least_y0 = whole_groups(free_word + lettered_words);
    const int64_t y0 = MAX(least_y0, whole_groups(assembler->fixed_y0));
    place_runs(lettered, G_N_ELEMENTS(lettered), y0 - lettered_words);
    Area *y = run_named(assembler, "Y");
    const int64_t end = place_runs(&y, 1, y0);
    if (assembler->store_is_fitted)
        assembler->store_words = end > y0 || lettered_words > 0 ? end : free_word;

    Scanner *scanner = &assembler->scanner;
    if (assembler->fixed_y0 > 0 && least_y0 > whole_groups(assembler->fixed_y0))
        scan_fault(scanner, scanner->start,
                   "the heading puts Y0 at E%" PRId64 ", but it cannot come before E%" PRId64,
                   assembler->fixed_y0, least_y0);
    if (end > CORE_WORDS && !assembler->overflowed)
        scan_fault(scanner, scanner->start,
                   "the program and its stores need %" PRId64 " words, and there are only %d", end,
                   CORE_WORDS);
}
