/* What every pass shares: the options, the sources, memory, and the way to report a fault.
 *
 * A fault jumps back to the nearest attempt(). So a pass takes whatever must outlive a call that
 * can fail from the Compiler, which frees it all at the end. */
#pragma once

#include "tools/cc/cc.h"

#include <setjmp.h>

enum {
    MOST_FAULTS = 20,
    MOST_NESTING = 1000,     /* of brackets, statements, types and macro arguments */
    MOST_TREE_HEIGHT = 4000, /* operators in a row */
    MOST_TOKENS = 2000000,   /* read or made by macros, in the whole program */
    MOST_INCLUDE_DEPTH = 100,
    MOST_TYPE_WORDS = 1 << 24,
    MOST_FUNCTION_STEPS = 60000, /* more than could be reached by jumps */
    MOST_FUNCTION_LOCALS = 10000,
};

typedef struct {
    const char *name;
    const char *text;
    bool built_in;
} SourceFile;

typedef struct {
    const SourceFile *file; /* NULL for what the compiler made up */
    int32_t line, column;   /* from 1; the column counts bytes */
} Position;

typedef struct {
    CcOptions options;
    GPtrArray *blocks, *arrays, *lists, *tables;
    char *free_space;
    size_t free_bytes;
    GStringChunk *strings;
    GHashTable *files; /* SourceFile by name */
    size_t tokens;
    int nesting;
    jmp_buf *recovery;
    GString *faults;
    int fault_count;
    bool is_hopeless; /* a limit has been passed, so nothing later can fare better */
} Compiler;

Compiler *compiler_new(const CcOptions *options);
void compiler_free(Compiler *compiler);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Compiler, compiler_free)

/* Zeroed memory, and containers, that last as long as the compiler. */
void *allocate(Compiler *compiler, size_t size) G_GNUC_MALLOC __attribute__((returns_nonnull));
#define NEW(compiler, Thing) ((Thing *)allocate(compiler, sizeof(Thing)))
GArray *new_array(Compiler *compiler, size_t element_size);
GPtrArray *new_list(Compiler *compiler);
GHashTable *new_table(Compiler *compiler); /* keyed by string */
const char *keep_text(Compiler *compiler, const char *text, size_t length);
const char *keep_format(Compiler *compiler, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Runs the body of the loop with `item` as each element of a list, even one added meanwhile. */
/* NOLINTBEGIN(bugprone-macro-parentheses): `Item` is a type */
#define FOR_EACH(Item, item, list)                                                                 \
    for (guint item##_at = 0, item##_go = 1; item##_go && item##_at < (list)->len; item##_at++)    \
        for (Item * (item) = (item##_go = 0, g_ptr_array_index(list, item##_at)); !item##_go;      \
             item##_go = 1)
/* NOLINTEND(bugprone-macro-parentheses) */

const SourceFile *add_source(Compiler *compiler, const char *name, const char *text);
const SourceFile *find_built_in(Compiler *compiler, const char *name); /* or NULL */
const SourceFile *read_source(Compiler *compiler, const char *path, Position wanted_at);
GStrv files_read(const Compiler *compiler); /* by read_source; the caller frees it */

/* report() notes a fault and returns; refuse() also abandons the attempt. */
void report(Compiler *compiler, Position at, const char *format, ...) G_GNUC_PRINTF(3, 4);
_Noreturn void refuse(Compiler *compiler, Position at, const char *format, ...) G_GNUC_PRINTF(3, 4);
void stop_if_faulty(Compiler *compiler);

/* False if the work was refused. After too many faults it abandons its caller too. */
bool attempt(Compiler *compiler, void (*work)(void *context), void *context);

/* These bracket each recursion that the source can drive. */
void descend(Compiler *compiler, Position at);
void ascend(Compiler *compiler);
