/* What the parts of the parser share. Each part reads its own rules of the grammar, and leaves
 * `token` just after what it has read. */
#pragma once

#include "tools/cc/token.h"
#include "tools/cc/tree.h"

typedef enum {
    MEANS_SYMBOL,
    MEANS_TYPEDEF,
    MEANS_ENUMERATOR,
    MEANS_TAG,
} MeaningKind;

typedef struct Meaning Meaning;
struct Meaning {
    MeaningKind kind;
    const char *name;
    const Type *type; /* of a typedef or a tag */
    Symbol *symbol;
    int64_t value;
    int depth; /* of its scope; the file's is 0 */
    Meaning *hidden, *previous;
};

/* The switch statement that is being read. */
typedef struct {
    GArray *cases;
    int default_label;
} Switch;

typedef struct {
    Compiler *compiler;
    const Token *token, *previous;
    Unit *unit;

    GHashTable *names, *tags; /* the innermost Meaning of each */
    GHashTable *linked;       /* the Symbol for each name that has linkage */
    GHashTable *strings;      /* the Symbol for each string literal */
    GHashTable *skipped;      /* the names in faulty items, which may have been declaring them */
    Meaning *newest;
    int depth;

    /* Within a function. */
    Function *function;
    GPtrArray *living, *temporaries; /* locals that die with their scope, or with their statement */
    int clock;
    GHashTable *labels;
    int break_label, continue_label;
    Switch *in_switch;
    Symbol *result, *block; /* the hidden parameters, if it has them */
    int64_t named_in_block;
} Parser;

/* cursor.c */
const Token *advance(Parser *p);
bool next_is(const Parser *p, const char *text);
bool take(Parser *p, const char *text);
void expect(Parser *p, const char *text);
const Token *expect_name(Parser *p);
_Noreturn void refuse_token(Parser *p, const char *expected);

/* Goes from the start of a faulty item to its end, which is not before the fault. */
void skip_item(Parser *p, const Token *start);

/* advice.c. The first gives "", or words to follow a complaint that a name is unknown. The second
 * gives NULL, or what is wrong with a call if it is of the library's printf or scanf. */
const char *advice_on_name(Compiler *compiler, const char *name);
const char *fault_in_format(Parser *p, const Node *callee, const GPtrArray *arguments);

/* scope.c */

/* Reads a statement or a declaration. After a fault it skips to what seems to be the next. */
void read_or_skip(Parser *p, void (*read)(Parser *p));

void enter_scope(Parser *p);
void leave_scope(Parser *p);
const Meaning *find_name(const Parser *p, const char *name);
const Meaning *find_tag(const Parser *p, const char *tag);
void declare(Parser *p, Meaning meaning, Position at);
Symbol *scoped_local(Parser *p, const Type *type, Position at);
Symbol *temporary(Parser *p, const Type *type, Position at);
Symbol *anonymous_static(Parser *p, const Type *type, Position at);

/* declarator.c */
typedef struct {
    const Type *type;
    bool is_typedef, is_static, is_extern, is_inline, is_automatic;
} Specifiers;

typedef struct {
    const Type *type;
    const char *name; /* NULL if it is abstract */
    Position at;
} Declarator;

bool starts_declaration(const Parser *p, const Token *token);
Specifiers parse_specifiers(Parser *p);
const Type *parse_plain_specifiers(Parser *p); /* with no storage class */
Declarator parse_declarator(Parser *p, const Type *base);
const Type *parse_type_name(Parser *p);

/* record.c */
const Type *parse_tagged_type(Parser *p);

/* declaration.c */
void parse_declaration(Parser *p);
bool parse_static_assertion(Parser *p);

/* initialiser.c. An array of unknown length gets its length. */
void parse_static_initialiser(Parser *p, Symbol *symbol);
Node *parse_local_initialiser(Parser *p, Symbol *symbol);

/* statement.c */
void parse_body(Parser *p);
void add_evaluation(Parser *p, Node *node, Position at);

/* expression.c. The results may be lvalues, arrays or functions: see value_of. */
Node *parse_expression(Parser *p);
Node *parse_assignment(Parser *p);
int64_t parse_constant(Parser *p);
GArray *parse_string(Parser *p); /* of int64_t, with the final zero */

/* operator.c: C's rules for the types of operands. */
Node *symbol_node(Parser *p, Symbol *symbol, Position at);
Node *value_of(Parser *p, Node *node);
Node *condition_of(Parser *p, Node *node);
Node *converted(Parser *p, Node *node, const Type *type); /* as if by assignment */
Node *cast_to(Parser *p, Node *node, const Type *type);
Node *address_of(Parser *p, Node *node);
Node *dereference(Parser *p, Node *pointer);
Node *part_of(Parser *p, Node *whole, int64_t offset, const Type *type);
Node *field_of(Parser *p, Node *whole, const Token *name);
Node *unary_operation(Parser *p, const Token *sign, Node *operand);
Node *binary_operation(Parser *p, const char *sign, Position at, Node *left, Node *right);
Node *choice_of(Parser *p, Node *test, Node *yes, Node *no);
Node *sequence(Parser *p, Node *first, Node *second);       /* `first` may be NULL */
Node *initialisation(Parser *p, Node *object, Node *value); /* which may be const */
Node *assignment(Parser *p, Node *object, Node *value);
Node *modification(Parser *p, const char *sign, Node *object, Node *value, bool is_postfix);
Node *call_of(Parser *p, Node *callee, GPtrArray *arguments);
