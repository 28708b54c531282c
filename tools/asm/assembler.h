/* What the parts of the assembler share.
 *
 * An order's length never depends on its operand, so the text is read once. Each order and constant
 * is planted where it will lie, and one that holds an address leaves a Patch, which is filled in
 * when the store has been laid out. */
#pragma once

#include "emu/core/orders.h"
#include "tools/asm/scanner.h"

enum {
    LETTERS = 26,
    MOST_LABEL = 999999,
};

/* An address as the text gives it. */
typedef enum {
    REFER_E,       /* word `number` */
    REFER_Z,       /* `number` words down from the last */
    REFER_STORES,  /* `number` words into a run: V3P2, W1, YA7 */
    REFER_ROUTINE, /* its first order */
    REFER_LABEL,   /* label `number` of a routine */
} ReferenceKind;

typedef enum {
    HALF_NONE,
    HALF_UPPER,
    HALF_LOWER,
} Half;

typedef struct {
    ReferenceKind kind;
    const char *owner; /* a routine (P2, L7, P"copy") or a run of stores (W, YA, Y"table") */
    int64_t number;
    Half half;
    Place place;
} Reference;

typedef struct {
    Reference reference;
    uint32_t at;      /* counted in syllables from word 0, as all such positions are here */
    Order order;      /* ORDER_INVALID for a field of a constant... */
    uint8_t shift;    /* ...which lies so far up its word... */
    uint8_t bits;     /* ...and is so wide */
    bool is_optional; /* a missing label is only a warning, and leaves the address as 0 */
} Patch;

/* A routine, whose run of stores is its V stores; or another run of stores. */
typedef struct {
    const char *name;
    uint32_t first_store, store_count;
    uint32_t entry;     /* of a routine */
    GHashTable *labels; /* of a routine: from number to position + 1 */
} Area;

/* Orders of one routine that lie together. Only the main program can have several stretches. */
typedef struct {
    const Area *routine;
    uint32_t start, end;
    bool is_first;
} Stretch;

typedef struct {
    Scanner scanner;
    Assembly *assembly;

    Word *words;     /* all of core */
    uint32_t at;     /* where the next order goes */
    bool overflowed; /* and that has been reported */
    GArray *patches;

    GHashTable *areas;   /* by name; owns them */
    GArray *stretches;   /* in the order of the text */
    GPtrArray *reserved; /* the named runs, likewise */
    Area *routine;       /* the one being read; NULL in the heading */

    /* What the heading says. */
    char identifier[PROGRAM_NAME_LENGTH + 1];
    bool bare, in_restart, store_is_fitted;
    int64_t store_words, seconds, start, main_constants, fixed_y0;

} Assembler;

/* Each function that reads an item, or part of one, reports its own faults. */

/* heading.c */
void read_heading_item(Assembler *assembler);
void read_reservation(Assembler *assembler);
void write_b_block(Assembler *assembler);

/* order.c */
bool read_order(Assembler *assembler);

/* constant.c: these are false, with the cursor unmoved, if the item is of some other kind. */
bool try_declaration(Assembler *assembler);
bool try_inline_constant(Assembler *assembler);

/* reference.c: likewise. */
bool try_routine_name(Assembler *assembler, const char **name);
bool try_run_name(Assembler *assembler, const char **name);
bool try_data_address(Assembler *assembler, Reference *reference);
bool try_jump_target(Assembler *assembler, Reference *reference);
bool try_any_address(Assembler *assembler, Reference *reference);

/* store.c */
Area *add_area(Assembler *assembler, const char *name, int64_t store_count);
void free_area(void *area);
void begin_routine(Assembler *assembler, const char *name, int64_t constants);
void resume_main_program(Assembler *assembler);
void end_routine(Assembler *assembler);
bool move_on_to(Assembler *assembler, int64_t position);
void plant(Assembler *assembler, uint32_t at, uint32_t code, unsigned syllables);
void plant_next(Assembler *assembler, uint32_t code, unsigned syllables);
void fill_word(Assembler *assembler, OrderKind filler);
void note_line(Assembler *assembler, GArray *lines, uint32_t at, uint32_t syllables);
void lay_out_stores(Assembler *assembler);

/* patch.c */
void apply_patches(Assembler *assembler);

/* symbols.c */
void collect_symbols(Assembler *assembler);
DebugInfo *describe_usercode(const Assembly *assembly, const AsmSource sources[], size_t count);

static inline uint32_t words_for(uint32_t syllables)
{
    return (syllables + SYLLABLES_PER_WORD - 1) / SYLLABLES_PER_WORD;
}

static inline AsmAddress address_at(uint32_t position)
{
    return (AsmAddress){position / SYLLABLES_PER_WORD, position % SYLLABLES_PER_WORD};
}

static inline const char *intern(Assembler *assembler, const char *name)
{
    return g_string_chunk_insert_const(assembler->assembly->names, name);
}
