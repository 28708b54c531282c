/* Tokens, and the passes that make them. A list of tokens ends with one of kind TOKEN_END. */
#pragma once

#include "tools/cc/compiler.h"

#include <string.h>

typedef enum {
    TOKEN_END,
    TOKEN_NAME,
    TOKEN_KEYWORD, /* only after preprocessing */
    TOKEN_NUMBER,
    TOKEN_CHARACTER,
    TOKEN_STRING,
    TOKEN_PUNCTUATOR,
    TOKEN_STRAY, /* an error, unless the preprocessor drops it */
} TokenKind;

typedef struct Hidden Hidden;

typedef struct Token Token;
struct Token {
    Token *next;
    const char *text; /* as written, with any quotes */
    Position at;      /* for the body of a macro, where the macro was used */
    const Hidden *hidden;
    TokenKind kind;
    bool starts_line, follows_space;
};

static inline bool token_is(const Token *token, const char *text)
{
    return token->text[0] == text[0] && strcmp(token->text, text) == 0;
}

Token *new_token(Compiler *compiler, const Token *like);
Token *tokenize(Compiler *compiler, const SourceFile *file);
bool is_name_character(char c);

/* The tokens of a whole translation unit, ready for the parser. */
Token *preprocess(Compiler *compiler, const SourceFile *file);

typedef struct {
    uint64_t value;
    bool is_decimal, has_u;
    int longs;
} Numeral;

Numeral read_numeral(Compiler *compiler, const Token *token);

/* Appends the characters between the quotes, with escapes replaced, to an array of int64_t. */
void read_characters(Compiler *compiler, const Token *token, GArray *characters);

enum {
    PACKED_BITS = 8,
    PACKED_CHARACTERS = 6,
};

/* The value of 'a' or 'login'. */
int64_t read_character_constant(Compiler *compiler, const Token *token);

/* How tightly a binary operator binds, from 1 for ||; 0 for any other token. */
int precedence_of(const Token *token);
