/* A recursive-descent parser that works out each part as it goes. */
#include "emu/monitor/expression.h"

#include "emu/base/text.h"
#include "emu/monitor/operators.h"

#include <errno.h>

enum {
    MOST_NESTING = 100
};

typedef struct {
    const Scope *scope;
    const char *next;
    bool dry; /* the value is not needed, so nothing is read */
    int nesting;
    GError **error;
} Parser;

static bool parse_conditional(Parser *parser, Value *value);
static bool parse_unary(Parser *parser, Value *value);

/* Scanning. */

static char peek(Parser *parser)
{
    while (g_ascii_isspace(*parser->next))
        parser->next++;
    return *parser->next;
}

static bool accept(Parser *parser, const char *sign)
{
    peek(parser);
    const bool found = g_str_has_prefix(parser->next, sign);
    parser->next += found ? strlen(sign) : 0;
    return found;
}

static bool expected(Parser *parser, const char *what)
{
    if (peek(parser) == '\0')
        return fail_input(parser->error, "%s is missing at the end", what);
    return fail_input(parser->error, "%s is expected at '%.40s'", what, parser->next);
}

static bool expect(Parser *parser, const char *sign, const char *what)
{
    return accept(parser, sign) || expected(parser, what);
}

/* NULL if no name comes next. */
static char *scan_name(Parser *parser)
{
    const char first = peek(parser);
    if (!g_ascii_isalpha(first) && first != '_' && first != '$')
        return NULL;
    const char *start = parser->next++;
    while (g_ascii_isalnum(*parser->next) || *parser->next == '_')
        parser->next++;
    return g_strndup(start, (size_t)(parser->next - start));
}

static bool read_word(const Parser *parser, const Value *value, Word *word)
{
    *word = 0;
    return parser->dry || value_read(parser->scope->target, value, word, parser->error);
}

/* Primaries. */

static bool parse_real(Parser *parser, Value *value)
{
    char *end;
    const double real = g_ascii_strtod(parser->next, &end);
    parser->next = end;
    value->is_real = true;
    return word_from_real(real, &value->word) ||
           fail_input(parser->error, "the number is too large for a KDF9");
}

/* number: digits | '#' octal digits | '0x' hexadecimal digits | ['-'] digits '.' digits... */
static bool parse_number_literal(Parser *parser, Value *value)
{
    const char *start = parser->next;
    const unsigned radix = accept(parser, "#") ? 8 : accept(parser, "0x") ? 16 : 10;
    char *end;
    errno = 0;
    value->word = g_ascii_strtoull(parser->next, &end, radix);
    if (!g_ascii_isxdigit(*parser->next) || end == parser->next || g_ascii_isalnum(*end))
        return fail_input(parser->error, "'%.*s' is not a number", (int)strcspn(start, " "), start);
    parser->next = end;
    return (errno == 0 && value->word <= WORD_MASK) ||
           fail_input(parser->error, "%.*s does not fit in 48 bits", (int)(end - start), start);
}

static bool is_at_real(Parser *parser)
{
    const char *digits = parser->next + (peek(parser) == '-');
    const char *after = digits + strspn(digits, "0123456789");
    return after > digits && (*after == '.' || (*after == 'e' && after[1] != '\0' &&
                                                strchr("+-0123456789", after[1]) != NULL));
}

static bool parse_character(Parser *parser, Value *value)
{
    const char *start = parser->next;
    const bool escaped = *start == '\\';
    if (start[escaped] == '\0')
        return expected(parser, "a character");
    const size_t digits = escaped ? strspn(start + 1, "01234567") : 0;
    parser->next += escaped + CLAMP(digits, 1, 3);
    g_autofree char *written = g_strndup(start, (size_t)(parser->next - start));
    g_autofree char *plain = g_strcompress(written);
    value->word = (uint8_t)plain[0];
    return expect(parser, "'", "a closing quote");
}

static bool look_up(const Parser *parser, const Scope *scope, const char *name, Value *value)
{
    const NameSearch found = name_value(scope, name, value, parser->dry ? NULL : parser->error);
    if (found == NAME_UNKNOWN)
        return fail_input(parser->error, "there is no '%s' here", name);
    return found == NAME_FOUND || parser->dry;
}

/* name: [module ':'] identifier */
static bool parse_name(Parser *parser, const char *name, Value *value)
{
    Module module;
    Target *target = parser->scope->target;
    if (*parser->next != ':' || !target_find_module(target, name, &module))
        return look_up(parser, parser->scope, name, value);
    parser->next += strspn(parser->next, ":");
    g_autofree char *inner = scan_name(parser);
    if (inner == NULL)
        return expected(parser, "a name");
    const Module *own = &parser->scope->thread.module;
    const Scope scope =
        strcmp(own->name, module.name) == 0 ? *parser->scope : scope_of_code(target, &module, 0);
    return look_up(parser, &scope, inner, value);
}

/* primary: number | character | name | '(' expression ')' */
static bool parse_primary(Parser *parser, Value *value)
{
    *value = value_of_number(&parser->scope->thread.module, 0);
    if (is_at_real(parser))
        return parse_real(parser, value);
    if (g_ascii_isdigit(peek(parser)) || peek(parser) == '#')
        return parse_number_literal(parser, value);
    if (accept(parser, "'"))
        return parse_character(parser, value);
    if (accept(parser, "("))
        return parse_conditional(parser, value) && expect(parser, ")", "')'");
    g_autofree char *name = scan_name(parser);
    return name != NULL ? parse_name(parser, name, value) : expected(parser, "a value");
}

/* Postfix and unary operators. */

/* A plain number is taken as the address of a word. */
static bool dereference(const Parser *parser, Value *value, int64_t index)
{
    Word address;
    if (!read_word(parser, value, &address))
        return false;
    const DebugFunction *owner = type_kind(value->type) == DEBUG_ARRAY ? value->owner : NULL;
    Type type = value_is_pointer(value) ? type_target(value->module.debug, value->type) : (Type){0};
    if (type_kind(type) == DEBUG_VOID)
        type = (Type){0};
    const Word offset = (Word)index * (Word)type_words(type);
    *value = value_in_core(&value->module, type, word_to_signed(address + offset));
    value->owner = owner;
    return true;
}

/* As in gdb, '.' and '->' both do for either a struct or a pointer to one. */
static bool select_field(Parser *parser, Value *value)
{
    g_autofree char *name = scan_name(parser);
    if (name == NULL)
        return expected(parser, "a field's name");
    if (value_is_pointer(value) && !dereference(parser, value, 0))
        return false;
    DebugMember field;
    if (!type_is_aggregate(value->type) ||
        !debug_find_field(value->module.debug, value->type.base, name, &field))
        return fail_input(parser->error, "there is no field '%s' in that", name);
    value->type = type_at(value->module.debug, field.type);
    value->where += (int32_t)field.value;
    return true;
}

static bool select_element(Parser *parser, Value *value)
{
    Value index;
    Word word;
    if (!value_is_pointer(value))
        return fail_input(parser->error, "only an array or a pointer has elements");
    return parse_conditional(parser, &index) && expect(parser, "]", "']'") &&
           read_word(parser, &index, &word) && dereference(parser, value, word_to_signed(word));
}

/* postfix: primary { '[' expression ']' | '.' field | '->' field } */
static bool parse_postfix(Parser *parser, Value *value)
{
    bool sound = parse_primary(parser, value);
    while (sound) {
        if (accept(parser, "["))
            sound = select_element(parser, value);
        else if (accept(parser, "->") || accept(parser, "."))
            sound = select_field(parser, value);
        else
            break;
    }
    return sound;
}

/* Every C integer is one word, so any run of these words names one of two types. */
static bool scan_integer_type(Parser *parser, Type *type)
{
    static const char *const words[] = {"int", "long", "short", "signed", "unsigned", NULL};
    static const DebugType natural = {"", "", DEBUG_UNSIGNED, 1, DEBUG_NONE, 0, 0, 0};
    *type = (Type){0};
    for (bool any = false;; any = true) {
        const char *start = parser->next;
        g_autofree char *name = scan_name(parser);
        if (name == NULL || !(g_strv_contains(words, name) || (any && strcmp(name, "char") == 0))) {
            parser->next = start;
            return any;
        }
        if (strcmp(name, "unsigned") == 0)
            type->base = &natural;
    }
}

/* A variable hides a typedef of the same name, but not a tag. */
static bool scan_named_type(Parser *parser, Type *type)
{
    const DebugInfo *debug = scope_debug(parser->scope);
    const bool tagged =
        accept(parser, "struct ") || accept(parser, "union ") || accept(parser, "enum ");
    g_autofree char *name = scan_name(parser);
    if (name == NULL ||
        (!tagged && debug_find_variable(debug, name, &parser->scope->frame) != NULL))
        return false;
    *type = (Type){debug_find_type(debug, name), 0};
    return type->base != NULL;
}

/* type: '(' (integer words | ['struct'] name) { '*' } ')'
 * If that does not come next, nothing is consumed. */
static bool scan_type(Parser *parser, Type *type)
{
    const char *start = parser->next;
    if (accept(parser, "(") && (scan_integer_type(parser, type) || scan_named_type(parser, type))) {
        while (accept(parser, "*"))
            type->pointers++;
        if (accept(parser, ")"))
            return true;
    }
    parser->next = start;
    return false;
}

static bool parse_cast(Parser *parser, Type type, Value *value)
{
    Word word;
    if (type_is_aggregate(type))
        return fail_input(parser->error, "cast to a pointer to that type instead");
    if (!parse_unary(parser, value) || !read_word(parser, value, &word))
        return false;
    if (value->is_real)
        return fail_input(parser->error, "a real number cannot be cast");
    *value = (Value){.type = type, .module = parser->scope->thread.module, .word = word};
    return true;
}

static bool parse_size(Parser *parser, Value *value)
{
    Parser dry = *parser;
    dry.dry = true;
    if (!scan_type(&dry, &value->type) && !parse_unary(&dry, value))
        return false;
    parser->next = dry.next;
    *value = value_of_number(&parser->scope->thread.module, type_words(value->type));
    return true;
}

static bool apply_unary(const Parser *parser, char sign, Value *value)
{
    Word word;
    if (sign == '*')
        return dereference(parser, value, 0);
    if (sign == '&') {
        if (value->kept != KEPT_IN_CORE && !parser->dry)
            return fail_input(parser->error, "that is not in core, so it has no address");
        *value = (Value){.type = {value->type.base, value->type.pointers + 1},
                         .module = value->module,
                         .word = word_from_signed(value->where)};
        return true;
    }
    return read_word(parser, value, &word) &&
           operator_apply_prefix(sign, &(Term){*value, word}, value, parser->error);
}

/* unary: ('-' | '+' | '!' | '~' | '*' | '&' | type) unary | 'sizeof' (type | unary) | postfix */
static bool parse_prefixed(Parser *parser, Value *value)
{
    Type type;
    const char sign = peek(parser);
    if (sign != '\0' && strchr("-+!~*&", sign) != NULL && !is_at_real(parser)) {
        parser->next++;
        return parse_unary(parser, value) && apply_unary(parser, sign, value);
    }
    if (g_str_has_prefix(parser->next, "sizeof(") || g_str_has_prefix(parser->next, "sizeof "))
        return accept(parser, "sizeof") && parse_size(parser, value);
    return scan_type(parser, &type) ? parse_cast(parser, type, value)
                                    : parse_postfix(parser, value);
}

static bool parse_nested(Parser *parser, bool (*parse)(Parser *, Value *), Value *value)
{
    if (parser->nesting == MOST_NESTING)
        return fail_input(parser->error, "the expression is nested too deeply");
    parser->nesting++;
    const bool sound = parse(parser, value);
    parser->nesting--;
    return sound;
}

static bool parse_unary(Parser *parser, Value *value)
{
    return parse_nested(parser, parse_prefixed, value);
}

/* Binary operators. */

/* binary: unary { operator unary }, for operators that bind at least so tightly */
static bool parse_binary(Parser *parser, int precedence, Value *left)
{
    if (!parse_unary(parser, left))
        return false;
    for (;;) {
        peek(parser);
        const Operator *op = operator_at(parser->next);
        if (op == NULL || op->precedence < precedence)
            return true;

        Term a = {.value = *left}, b;
        if (!read_word(parser, left, &a.word))
            return false;
        Parser rest = *parser;
        rest.next += strlen(op->sign);
        rest.dry |= operator_is_settled(op, a.word);
        if (!parse_binary(&rest, op->precedence + 1, &b.value) ||
            !read_word(&rest, &b.value, &b.word))
            return false;
        if (operator_divides(op) && b.word == 0 && !parser->dry)
            return fail_input(parser->error, "division by zero");
        if (!operator_apply(op, &a, &b, left, parser->error))
            return false;
        parser->next = rest.next;
    }
}

static bool parse_branch(Parser *parser, bool taken, Value *value)
{
    Parser branch = *parser;
    Value ignored;
    branch.dry |= !taken;
    const bool sound = parse_nested(&branch, parse_conditional, taken ? value : &ignored);
    parser->next = branch.next;
    return sound;
}

/* expression: binary ['?' expression ':' expression] */
static bool parse_conditional(Parser *parser, Value *value)
{
    Word condition;
    if (!parse_binary(parser, 1, value))
        return false;
    if (!accept(parser, "?"))
        return true;
    return read_word(parser, value, &condition) && parse_branch(parser, condition != 0, value) &&
           expect(parser, ":", "':'") && parse_branch(parser, condition == 0, value);
}

static char *in_plain_signs(const char *text)
{
    GString *plain = g_string_new(NULL);
    for (; *text != '\0'; text = g_utf8_next_char(text)) {
        const gunichar sign = g_utf8_get_char(text);
        if (text_c_operator(sign) != NULL)
            g_string_append(plain, text_c_operator(sign));
        else
            g_string_append_unichar(plain, text_plain_sign(sign));
    }
    return g_string_free(plain, FALSE);
}

static bool parse_whole(Parser *parser, Value *value)
{
    g_autofree char *valid = g_utf8_make_valid(parser->next, -1);
    g_autofree char *plain = in_plain_signs(valid);
    parser->next = plain;
    if (!parse_conditional(parser, value))
        return false;
    if (peek(parser) == '=')
        return fail_input(parser->error, "use '==' to compare, or 'deposit' to change a value");
    return peek(parser) == '\0' || expected(parser, "an operator");
}

bool expression_value(const Scope *scope, const char *text, const char **rest, Value *value,
                      GError **error)
{
    Parser parser = {.scope = scope, .next = text, .error = error};
    if (rest == NULL)
        return parse_whole(&parser, value);
    const bool sound = parse_conditional(&parser, value);
    *rest = parser.next;
    return sound;
}

bool expression_word(const Scope *scope, const char *text, Word *word, GError **error)
{
    Value value;
    return expression_value(scope, text, NULL, &value, error) &&
           value_read(scope->target, &value, word, error);
}

bool expression_check(const Scope *scope, const char *text, GError **error)
{
    Value value;
    return parse_whole(&(Parser){.scope = scope, .next = text, .dry = true, .error = error},
                       &value);
}
