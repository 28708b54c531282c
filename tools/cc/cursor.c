/* The parser's place among the tokens. */
#include "tools/cc/parser.h"

const Token *advance(Parser *p)
{
    p->previous = p->token;
    if (p->token->kind != TOKEN_END)
        p->token = p->token->next;
    return p->previous;
}

bool next_is(const Parser *p, const char *text)
{
    return token_is(p->token, text);
}

bool take(Parser *p, const char *text)
{
    if (!next_is(p, text))
        return false;
    advance(p);
    return true;
}

void refuse_token(Parser *p, const char *expected)
{
    if (p->token->kind == TOKEN_END)
        refuse(p->compiler, p->token->at, "expected %s before the end of the file", expected);
    refuse(p->compiler, p->token->at, "expected %s, not '%.40s'", expected, p->token->text);
}

void expect(Parser *p, const char *text)
{
    if (take(p, text))
        return;
    if (text[0] == ';' && p->previous != NULL && p->previous->at.line != p->token->at.line) {
        Position after = p->previous->at;
        after.column += (int32_t)strlen(p->previous->text);
        refuse(p->compiler, after, "expected ';'");
    }
    refuse_token(p, keep_format(p->compiler, "'%s'", text));
}

const Token *expect_name(Parser *p)
{
    if (p->token->kind != TOKEN_NAME)
        refuse_token(p, "a name");
    return advance(p);
}

void skip_item(Parser *p, const Token *start)
{
    const Token *fault = p->token;
    bool is_past = false;
    p->token = start;
    for (int braces = 0, brackets = 0; p->token->kind != TOKEN_END;) {
        is_past |= p->token == fault;
        if (next_is(p, "}") && braces == 0 && is_past && p->token != start)
            return;
        const Token *token = advance(p);
        if (token->kind == TOKEN_NAME)
            g_hash_table_add(p->skipped, (char *)token->text);
        is_past |= p->token == fault && token_is(token, ";");
        braces += token_is(token, "{") - token_is(token, "}");
        brackets += token_is(token, "(") - token_is(token, ")");
        const bool ends = token_is(token, ";") ? brackets <= 0 || !token_is(start, "for")
                                               : token_is(token, "}") && p->token->starts_line;
        if (ends && is_past && braces <= 0 && !next_is(p, "else"))
            return;
    }
}
