/* The values of expressions: what type each has, where it is kept, and how it is shown. */
#pragma once

#include "emu/monitor/scope.h"

typedef struct {
    const DebugType *base; /* NULL for a plain word */
    int pointers;          /* how many times & has been applied to that */
} Type;

typedef enum {
    KEPT_NOWHERE, /* it has been worked out */
    KEPT_IN_CORE,
    KEPT_IN_Q,
    KEPT_IN_C,
    KEPT_IN_I,
    KEPT_IN_M,
    KEPT_IN_NEST,
    KEPT_IN_OVERFLOW,
    KEPT_IN_TEST,
    KEPT_IN_NEXT_ORDER,
} Keeping;

typedef struct {
    Type type;
    Module module; /* whose types and addresses it uses */
    Keeping kept;
    int64_t where; /* an address, or a register's number */
    Word word;     /* what it is, unless it is in core */

    const DebugFunction *owner; /* if it is a local variable, or part of one */
    bool is_machine_word;       /* a store or register, which is best shown in octal too */
    bool is_real;               /* it was written as a real number */
} Value;

typedef enum {
    FORMAT_NATURAL,
    FORMAT_OCTAL,
    FORMAT_DECIMAL,
    FORMAT_UNSIGNED,
    FORMAT_HEXADECIMAL,
    FORMAT_BINARY,
    FORMAT_REAL,
    FORMAT_CHARACTERS, /* eight of the KDF9's */
    FORMAT_STRING,     /* C's, one to a word */
    FORMAT_Q_STORE,
    FORMAT_ORDERS,
} Format;

Type type_at(const DebugInfo *debug, int32_t index);
DebugTypeKind type_kind(Type type);
int32_t type_words(Type type);
bool type_is_aggregate(Type type);

/* What a pointer points to, or an array's element. */
Type type_target(const DebugInfo *debug, Type type);

/* The debug information names each run of stores after its first: V0P3, W0, YA0. */
bool is_run_of_stores(const DebugInfo *debug, const DebugVariable *variable);

/* Or an array, which stands for one. */
bool value_is_pointer(const Value *value);

Value value_of_number(const Module *module, int64_t number);
Value value_in_core(const Module *module, Type type, int64_t address);
bool value_of_variable(const Scope *scope, const DebugVariable *variable, Value *value,
                       GError **error);

#define NAMED_REGISTERS "pc syllable overflow test depth links ba nol id orders us"

/* N1, Q3, C3, I3, M3, BA, NOL..., in either case. False if there is no register of that name; if
 * there is but it cannot be read, *error is set too. */
bool value_of_register(const Scope *scope, const char *name, Value *value, GError **error);

/* `part` is from KEPT_IN_Q to KEPT_IN_M. */
Word q_store_part(Word whole, Keeping part);

/* An array gives its address. */
bool value_read(Target *target, const Value *value, Word *word, GError **error);

/* It is logged, so that going back undoes it. */
bool value_write(const Scope *scope, const Value *value, Word word, GError **error);

/* value_text.c */

void word_append(GString *text, Word word, Format format);

/* " <tasks[3]+2>", if the word is part of a global variable or a run of stores. */
void append_name_of_word(GString *text, const DebugInfo *debug, Word address);

bool value_append(GString *text, Target *target, const Value *value, Format format, GError **error);

/* A letter, such as o, or a name, such as octal. */
bool format_named(const char *name, Format *format);

/* The nearest floating-point number; false if it is too large. */
bool word_from_real(double real, Word *word);
double word_to_real(Word word);
