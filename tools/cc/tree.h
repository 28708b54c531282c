/* What the parser makes: symbols, and for each function a flat list of statements whose
 * expressions are trees.
 *
 * A tree holds only what the machine must do. Conversions have vanished, pointer arithmetic is
 * scaled, fields are offsets, and the value of a struct or union is its address. */
#pragma once

#include "tools/cc/type.h"

typedef struct Node Node;
typedef struct Symbol Symbol;
typedef struct Function Function;

typedef enum {
    NODE_NOTHING,
    NODE_NUMBER,      /* value */
    NODE_ADDRESS,     /* of symbol, plus value */
    NODE_VARIABLE,    /* symbol, a scalar */
    NODE_DEREFERENCE, /* left */
    NODE_NEGATE,
    NODE_COMPLEMENT,
    NODE_ADD,
    NODE_SUBTRACT,
    NODE_MULTIPLY,
    NODE_DIVIDE,
    NODE_REMAINDER,
    NODE_AND,
    NODE_OR,
    NODE_XOR,
    NODE_SHIFT_LEFT,
    NODE_SHIFT_RIGHT,
    NODE_EQUAL,
    NODE_UNEQUAL,
    NODE_LESS,
    NODE_NOT_LESS,
    NODE_GREATER,
    NODE_NOT_GREATER,
    NODE_BOTH,   /* && */
    NODE_EITHER, /* || */
    NODE_CHOICE, /* test ? left : right */
    NODE_COMMA,
    NODE_ASSIGN,  /* left = right; left has no effects if right mentions it */
    NODE_POSTFIX, /* the same, but yields what left held before */
    NODE_COPY,    /* value words to address left, from address right; yields left */
    NODE_CLEAR,   /* value words at address left */
    NODE_CALL,    /* left is the function's address */
} NodeKind;

typedef enum {
    MODE_SIGNED,
    MODE_UNSIGNED,
    MODE_EXACT, /* signed, and a division leaves no remainder */
} Mode;

struct Node {
    NodeKind kind;
    Mode mode;
    const Type *type;
    Position at;
    Node *left, *right, *test;
    int64_t value; /* a word, with its sign extended */
    Symbol *symbol;
    GPtrArray *arguments; /* the cells that a call takes */
    int gives;            /* and how many it leaves */
    const char *misuse;  /* what is wrong with the call, if the callee proves to be the library's */
    Function *callee;    /* set by the linker */
    bool checks_divisor; /* likewise */
    int height;
    bool is_lvalue, is_volatile, has_effects;
};

typedef enum {
    STATEMENT_EVALUATE,
    STATEMENT_LABEL,
    STATEMENT_JUMP,
    STATEMENT_JUMP_IF,
    STATEMENT_JUMP_UNLESS,
    STATEMENT_SWITCH, /* to one of `cases`, or else to `label` */
    STATEMENT_CASE,   /* a label for a switch */
    STATEMENT_RETURN,
} StatementKind;

typedef struct {
    int64_t value;
    int label;
    Position at;
} Case;

typedef struct {
    StatementKind kind;
    Position at;
    Node *node;
    int label;
    GArray *cases;    /* in order of value */
    bool is_prologue; /* it only puts a parameter in its place */
} Statement;

/* Part of an initialiser: a scalar, or a whole struct. */
typedef struct {
    int64_t offset, words;
    Node *node; /* NULL for zeros */
} Initial;

typedef enum {
    STORAGE_LOCAL,
    STORAGE_STATIC,
    STORAGE_EXTERNAL,
} Storage;

struct Symbol {
    const char *name; /* NULL for what the compiler made up */
    const Type *type; /* NULL for Usercode that no C has declared */
    Position at;
    Storage storage;
    Function *function;            /* that it is */
    Function *owner;               /* that it is declared in */
    int32_t first_line, last_line; /* of a scope within the owner */
    bool address_taken;

    /* For what is not local. */
    GArray *initials; /* NULL if it has no initialiser; later ones override earlier */
    bool is_defined;
    bool is_literal; /* a string, with an initial for each word in turn */
    bool is_weak;    /* tentative or inline: another unit may define it too */
    bool in_library, in_usercode, named_by_usercode, is_reached;
    Symbol *definition; /* what a reference to it means: see definition_of */
    const char *label;  /* its name in the Usercode */

    /* For locals. */
    int born, dies; /* two locals may share core if one dies before the other is born */
    bool is_parameter;
    bool in_core; /* at `offset` in the frame; otherwise in Q store `q` */
    int32_t offset;
    unsigned q;
    uint64_t bit;      /* in the sets of the flow analysis */
    int64_t weight;    /* what it would gain from a Q store */
    bool lost_a_store; /* so its Q store cannot be trusted after its last use */
};

typedef enum {
    FUNCTION_C,
    FUNCTION_USERCODE,
    FUNCTION_INDIRECT, /* stands for every function that some call through a pointer may reach */
} FunctionKind;

/* What a call may do, through any depth of further calls. */
typedef struct {
    unsigned q_stores; /* bit n is set if Qn may change */
    int nest;          /* cells, counting the arguments */
    int sjns;          /* cells, counting the link */
    int32_t frame_end; /* words of its thread's static frames */
} Demands;

struct Function {
    FunctionKind kind;
    Symbol *symbol;
    Signature signature;
    GPtrArray *locals;   /* in order of birth */
    GPtrArray *received; /* the locals that arrive in the nest */
    GArray *statements;
    int labels; /* they are numbered from 1 */
    Position end;
    GPtrArray *mentions; /* of Symbol: what a Usercode routine names */

    GPtrArray *callees;
    int cycle; /* functions that can reach each other have the same number, from 1 */
    int visit, lowest_visit;
    bool is_recursive;
    const Function *thread, *second_thread; /* the roots that reach it */

    Demands demands;
    GArray *steps;
    bool keeps_link; /* in word 0 of its frame, and not in the SJNS */
    int32_t frame_start, frame_words;
    int32_t debug_index;
};

typedef struct {
    GPtrArray *symbols; /* all but the locals */
    GPtrArray *types;   /* its structs, unions and enums */
} Unit;

/* Faults are reported, and the unit then must not be used. */
Unit *parse_unit(Compiler *compiler, const SourceFile *file);

/* Building nodes. These fold constants and simplify, but check no types. */
Node *new_node(Compiler *compiler, Node node);
Node *new_number(Compiler *compiler, int64_t value, const Type *type, Position at);
Node *new_operation(Compiler *compiler, NodeKind kind, Mode mode, const Type *type, Node *left,
                    Node *right);
Node *with_type(Compiler *compiler, const Node *node, const Type *type); /* and not an lvalue */

bool is_number(const Node *node, int64_t value);
bool is_comparison(const Node *node);
NodeKind opposite_comparison(NodeKind kind);
bool is_never_negative(const Node *node);
bool is_constant(const Node *node); /* a number, or an address that the linker knows */
int power_of_two(int64_t value);    /* its logarithm, or -1 */
