/* The whole program: its units and Usercode joined by name, cut down to what is reached, and put in
 * an order in which each function comes after those that it calls. */
#pragma once

#include "emu/core/word.h"
#include "tools/asm/asm.h"
#include "tools/cc/tree.h"

enum {
    /* An order's address may lie a little beyond its object, and must still be in the store. */
    MOST_STORE_WORDS = CORE_WORDS - GROUP_WORDS
};

/* A Usercode file. */
typedef struct {
    const SourceFile *file;
    char *text;        /* the file's, with its comments blanked */
    GPtrArray *pieces; /* of Piece */
    bool in_library;
} Usercode;

/* A routine, or whatever comes before the first one. */
typedef struct {
    Symbol *symbol;
    size_t start, end; /* in the text */
} Piece;

typedef struct {
    Compiler *compiler;
    GPtrArray *units;  /* the program's own */
    GPtrArray *unread; /* of SourceFile: the library's C that has not been needed so far */
    GPtrArray *usercode;
    GHashTable *names, *library_names; /* the Symbol that defines each external name */

    GPtrArray *reached;   /* of Symbol */
    guint explored;       /* how many of them have had their references followed */
    GPtrArray *indirect;  /* of Function: one for each signature that is called through a pointer */
    GPtrArray *functions; /* callees first, with the members of a cycle together */
    Symbol *main, *exit;  /* NULL in a bare program */
    bool has_recursion;

    GArray *constants; /* of int64_t: those that no SET can make */
} Linker;

/* A Usercode routine is code or data according to how C declares it. */
static inline bool is_code(const Symbol *symbol)
{
    return symbol->type != NULL && symbol->type->kind == TYPE_FUNCTION;
}

/* link.c */
Linker *link_sources(Compiler *compiler, const CcSource sources[], size_t count);
Symbol *definition_of(Linker *linker, Symbol *symbol, Position at);
Symbol *library_symbol(Linker *linker, const char *name); /* it counts as reached */

/* usercode.c */
Usercode *read_usercode(Compiler *compiler, const SourceFile *file, GPtrArray *symbols);
AsmSource usercode_source(Usercode *usercode); /* of the library's, only what is reached */

/* reach.c */
_Noreturn void refuse_beyond_jumps(Compiler *compiler, const Symbol *function);
void reach(Linker *linker, Symbol *symbol);
void follow_references(Linker *linker);

/* graph.c */
void order_functions(Linker *linker);

/* translate.c: gives each C function its steps, and each function its demands. */
void translate_functions(Linker *linker);

/* output.c: the three texts that go before, between and after the Usercode files. */
void label_symbols(Linker *linker);
const char *write_heading(Linker *linker, const char *name);
const char *write_code(Linker *linker);
const char *write_data(Linker *linker);
const char *frames_label(Linker *linker, const Function *function);

/* describe.c: `code` is the index of write_code's text among the sources. */
DebugInfo *describe_program(Linker *linker, const Assembly *assembly, uint32_t code);

/* describe_type.c */
typedef struct TypeTable TypeTable;
TypeTable *type_table_new(Compiler *compiler, DebugInfo *info);
int32_t type_index(TypeTable *table, const Type *type);
void type_table_finish(TypeTable *table);
