/* Witt's algorithm as an allocator: a request with a share is for a program, and any other is for
 * data. Nothing here can hold requests back, so it runs with no stress limit. */
#include "tools/lab/allocators/witt.h"

#include "tools/lab/allocator.h"

typedef struct {
    Witt witt; /* first, so that count_move can find the rest */
    Allocator *allocator;
    GHashTable *programs; /* by share */
} Sectors;

static void count_move(Witt *witt, const WittProgram *program, G_GNUC_UNUSED int to)
{
    ((Sectors *)witt)->allocator->words_moved += program->size;
}

static void open_sectors(Allocator *allocator)
{
    Sectors *sectors = allocator->state = g_new0(Sectors, 1);
    sectors->allocator = allocator;
    sectors->programs = g_hash_table_new_full(g_int_hash, g_int_equal, NULL, g_free);
    sectors->witt.top = allocator->geometry.store;
    sectors->witt.move = count_move;
    witt_start(&sectors->witt);
}

static void close_sectors(Allocator *allocator)
{
    Sectors *sectors = allocator->state;
    g_hash_table_unref(sectors->programs);
    g_free(sectors);
}

static bool take(Allocator *allocator, Grant *grant)
{
    Sectors *sectors = allocator->state;
    const Request *request = &grant->request;
    if (request->share == 0) {
        grant->detail = witt_get(&sectors->witt, request->size);
        return grant->detail != NULL;
    }

    NumberedProgram *known = g_hash_table_lookup(sectors->programs, &request->share);
    if (known == NULL) {
        known = g_new(NumberedProgram, 1);
        *known = (NumberedProgram){.program.size = request->size, .number = request->share};
        g_hash_table_insert(sectors->programs, &known->number, known);
    }
    grant->detail = &known->program;
    return witt_use(&sectors->witt, &known->program) != WITT_REFUSED;
}

static void give_back(Allocator *allocator, Grant *grant)
{
    if (grant->request.share == 0)
        witt_free(allocator->state, grant->detail);
    else
        witt_leave(allocator->state, grant->detail);
}

/* Idle programs count as free, since they give way on demand. */
static Usage usage(const Allocator *allocator)
{
    const Witt *witt = allocator->state;
    const int f = witt->d->bottom - witt->p_top;
    const int data = witt->top - witt->p_top - witt_f(witt) - witt->flagged;
    Usage sum = {data, data, MAX(f, witt_f(witt) - f)};
    for (const WittProgram *program = witt->first; program != NULL; program = program->above) {
        if (program->state == PROGRAM_IN_USE) {
            sum.used += program->size;
            sum.held += program->slot;
        }
    }
    return sum;
}

static void map_sector(const Witt *witt, const WittSector *sector, GArray *extents)
{
    for (const WittBlock *block = sector->lowest; block != NULL; block = block->above) {
        Extent extent = {.base = block->base, .size = block->size, .kind = EXTENT_FLAGGED};
        if (!block->flagged) {
            extent.kind = EXTENT_DATA;
            extent.used = block->size - witt->overhead;
            extent.id = 2 * (int)(block - witt->block) + 1;
        }
        extent_add(extents, extent);
    }
}

void witt_map(const Witt *witt, GArray *extents)
{
    for (const WittProgram *program = witt->first; program != NULL; program = program->above) {
        const ExtentKind kind = program->state == PROGRAM_IN_USE       ? EXTENT_PROGRAM
                                : program->state == PROGRAM_RELEASABLE ? EXTENT_FLAGGED
                                                                       : EXTENT_IDLE;
        const int id = 2 * ((const NumberedProgram *)program)->number;
        extent_add(extents, (Extent){program->base, program->slot, program->size, id, kind, 0});
    }
    map_sector(witt, witt->d, extents);
    if (witt->d_prime != NULL)
        map_sector(witt, witt->d_prime, extents);
}

static void map(const Allocator *allocator, GArray *extents)
{
    witt_map(allocator->state, extents);
}

const AllocatorKind witt_sectors = {
    "witt", 0, open_sectors, close_sectors, take, give_back, usage, map,
};
