/* Text to tokens, and the values of constants. */
#include "tools/cc/token.h"

#include "emu/base/text.h"
#include "emu/core/word.h"

typedef struct {
    Compiler *compiler;
    const SourceFile *file;
    const char *text; /* with each backslash-newline taken out */
    GArray *splices;  /* of size_t: where in `text` they were */
    guint next_splice;
    size_t counted, line_start; /* lines have been counted as far as text[counted] */
    int32_t line;
} Scanner;

Token *new_token(Compiler *compiler, const Token *like)
{
    if (++compiler->tokens > MOST_TOKENS) {
        compiler->is_hopeless = true;
        refuse(compiler, like->at, "the program has more than %d tokens", MOST_TOKENS);
    }
    Token *token = NEW(compiler, Token);
    *token = *like;
    token->next = NULL;
    return token;
}

static void splice_lines(Scanner *scanner)
{
    const char *from = scanner->file->text;
    scanner->text = from;
    if (strstr(from, "\\\n") == NULL)
        return;
    char *text = allocate(scanner->compiler, strlen(from) + 1);
    scanner->splices = new_array(scanner->compiler, sizeof(size_t));
    for (size_t length = 0; *from != '\0';) {
        if (from[0] == '\\' && from[1] == '\n') {
            g_array_append_val(scanner->splices, length);
            from += 2;
        } else {
            text[length++] = *from++;
        }
    }
    scanner->text = text;
}

static Position position_of(Scanner *scanner, const char *place)
{
    const size_t offset = (size_t)(place - scanner->text);
    for (;; scanner->counted++) {
        while (scanner->splices != NULL && scanner->next_splice < scanner->splices->len &&
               g_array_index(scanner->splices, size_t, scanner->next_splice) == scanner->counted) {
            scanner->next_splice++;
            scanner->line++;
            scanner->line_start = scanner->counted;
        }
        if (scanner->counted == offset)
            return (Position){scanner->file, scanner->line,
                              (int32_t)(offset - scanner->line_start + 1)};
        if (scanner->text[scanner->counted] == '\n') {
            scanner->line++;
            scanner->line_start = scanner->counted + 1;
        }
    }
}

static const char *skip_comment(Scanner *scanner, const char *start)
{
    for (const char *p = start + 2; *p != '\0'; p++)
        if (p[0] == '*' && p[1] == '/')
            return p + 2;
    refuse(scanner->compiler, position_of(scanner, start), "this comment has no end");
}

static const char *skip_space(Scanner *scanner, const char *p, Token *token)
{
    for (;; token->follows_space = true) {
        if (g_ascii_isspace(*p) || *p == '\v')
            token->starts_line |= *p++ == '\n';
        else if (p[0] == '/' && p[1] == '/')
            p += strcspn(p, "\n");
        else if (p[0] == '/' && p[1] == '*')
            p = skip_comment(scanner, p);
        else if ((uint8_t)*p >= 0x80 && text_plain_sign(g_utf8_get_char(p)) == ' ')
            p = g_utf8_next_char(p);
        else
            return p;
    }
}

bool is_name_character(char c)
{
    return g_ascii_isalnum(c) || c == '_';
}

static size_t punctuator_length(const char *p)
{
    static const char *const longer[] = {
        "<<=", ">>=", "...", "->", "++", "--", "<<", ">>", "<=", ">=", "==", "!=",
        "&&",  "||",  "+=",  "-=", "*=", "/=", "%=", "&=", "|=", "^=", "##",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(longer); i++)
        if (p[0] == longer[i][0] && strncmp(p, longer[i], strlen(longer[i])) == 0)
            return strlen(longer[i]);
    return strchr("[](){}.&*+-~!/%<>^|?:;=,#", *p) != NULL;
}

/* Sets the kind of the token that starts at p, and gives its end. */
static const char *scan(const char *p, TokenKind *kind)
{
    if (g_ascii_isdigit(p[0]) || (p[0] == '.' && g_ascii_isdigit(p[1]))) {
        *kind = TOKEN_NUMBER;
        while (is_name_character(*p) || *p == '.' ||
               ((*p == '+' || *p == '-') && strchr("eEpP", p[-1]) != NULL))
            p++;
        return p;
    }
    if (is_name_character(*p)) {
        *kind = TOKEN_NAME;
        while (is_name_character(*p))
            p++;
        return p;
    }
    if (*p == '"' || *p == '\'') {
        const char *end = p + 1;
        while (*end != *p && *end != '\n' && *end != '\0')
            end += end[0] == '\\' && end[1] != '\0' && end[1] != '\n' ? 2 : 1;
        *kind = *end != *p ? TOKEN_STRAY : *p == '"' ? TOKEN_STRING : TOKEN_CHARACTER;
        return end + (*end == *p);
    }
    const size_t length = punctuator_length(p);
    *kind = length > 0 ? TOKEN_PUNCTUATOR : TOKEN_STRAY;
    return length > 0 ? p + length : g_utf8_next_char(p);
}

Token *tokenize(Compiler *compiler, const SourceFile *file)
{
    Scanner scanner = {.compiler = compiler, .file = file, .line = 1};
    splice_lines(&scanner);

    Token head = {.at = {file, 1, 1}, .text = ""};
    Token *last = &head;
    for (const char *p = scanner.text;;) {
        Token token = {.starts_line = last == &head};
        p = skip_space(&scanner, p, &token);
        if (*p == '\0')
            break;
        const char *end = scan(p, &token.kind);
        token.at = position_of(&scanner, p);
        token.text = keep_text(compiler, p, (size_t)(end - p));
        if (token.kind == TOKEN_STRAY && text_c_operator(g_utf8_get_char(p)) != NULL) {
            token.kind = TOKEN_PUNCTUATOR;
            token.text = text_c_operator(g_utf8_get_char(p));
        }
        last = last->next = new_token(compiler, &token);
        p = end;
    }
    Token end = {.text = "", .at = last->at, .starts_line = true};
    end.at.column += (int32_t)strlen(last->text);
    last->next = new_token(compiler, &end);
    return head.next;
}

/* numeral = ("0x" hex-digits | "0b" binary-digits | "0" octal-digits | digits) ("u" | "l")* */
Numeral read_numeral(Compiler *compiler, const Token *token)
{
    const char *p = token->text;
    unsigned base = p[0] == '0' ? 8 : 10;
    if (p[0] == '0' && g_ascii_isalpha(p[1]) && g_ascii_isxdigit(p[2])) {
        base = g_ascii_tolower(p[1]) == 'x' ? 16 : g_ascii_tolower(p[1]) == 'b' ? 2 : 8;
        p += base == 8 ? 0 : 2;
    }
    if (strpbrk(p, base == 16 ? ".pP" : ".eE") != NULL)
        refuse(compiler, token->at, "floating point is not supported");

    Numeral numeral = {.is_decimal = base == 10};
    for (; (unsigned)g_ascii_xdigit_value(*p) < base; p++)
        if (!g_uint64_checked_mul(&numeral.value, numeral.value, base) ||
            !g_uint64_checked_add(&numeral.value, numeral.value, (guint)g_ascii_xdigit_value(*p)))
            refuse(compiler, token->at, "this number does not fit in a 48-bit word");
    for (; *p != '\0'; p++) {
        if (g_ascii_tolower(*p) == 'u' && !numeral.has_u)
            numeral.has_u = true;
        else if (g_ascii_tolower(*p) != 'l' || ++numeral.longs > 2)
            refuse(compiler, token->at, "'%s' is not a number", token->text);
    }
    return numeral;
}

/* `*text` is just after the backslash. */
static int64_t read_escape(Compiler *compiler, const Token *token, const char **text)
{
    static const char letters[] = "abfnrtv\\'\"?", meanings[] = "\a\b\f\n\r\t\v\\'\"?";
    const char *letter = strchr(letters, **text);
    if (letter != NULL) {
        ++*text;
        return meanings[letter - letters];
    }
    const bool is_hex = **text == 'x';
    const unsigned base = is_hex ? 16 : 8;
    const char *first = *text + is_hex, *p = first;
    int64_t value = 0;
    for (; (unsigned)g_ascii_xdigit_value(*p) < base && p - first < (is_hex ? 11 : 3); p++)
        value = value * base + g_ascii_xdigit_value(*p);
    if (p == first || (is_hex && g_ascii_isxdigit(*p)))
        refuse(compiler, token->at, "%s has an escape that is not supported", token->text);
    *text = p;
    return value;
}

void read_characters(Compiler *compiler, const Token *token, GArray *characters)
{
    const char *end = token->text + strlen(token->text) - 1;
    for (const char *p = token->text + 1; p < end;) {
        int64_t character = (unsigned char)*p++;
        if (character == '\\')
            character = read_escape(compiler, token, &p);
        g_array_append_val(characters, character);
    }
}

int64_t read_character_constant(Compiler *compiler, const Token *token)
{
    GArray *characters = new_array(compiler, sizeof(int64_t));
    read_characters(compiler, token, characters);
    if (characters->len == 0 || characters->len > PACKED_CHARACTERS)
        refuse(compiler, token->at, "a character constant holds from 1 to %d characters",
               PACKED_CHARACTERS);
    Word value = 0;
    for (guint i = 0; i < characters->len; i++) {
        const Word character = (Word)g_array_index(characters, int64_t, i);
        if (characters->len > 1 && character >> PACKED_BITS != 0)
            refuse(compiler, token->at, "a packed character has only %d bits", PACKED_BITS);
        value = value << PACKED_BITS | character;
    }
    return word_to_signed(value);
}

int precedence_of(const Token *token)
{
    static const struct {
        const char *text;
        int precedence;
    } operators[] = {
        {"||", 1}, {"&&", 2}, {"|", 3}, {"^", 4},  {"&", 5},  {"==", 6},
        {"!=", 6}, {"<", 7},  {">", 7}, {"<=", 7}, {">=", 7}, {"<<", 8},
        {">>", 8}, {"+", 9},  {"-", 9}, {"*", 10}, {"/", 10}, {"%", 10},
    };
    for (size_t i = 0; token->kind == TOKEN_PUNCTUATOR && i < G_N_ELEMENTS(operators); i++)
        if (token_is(token, operators[i].text))
            return operators[i].precedence;
    return 0;
}
