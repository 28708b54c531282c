/* Help with the mistakes that are commonest in using the library. */
#include "emu/base/resource.h"
#include "tools/cc/parser.h"

static const char HEADERS[] = "modules/lib/include/";

static bool declares(Compiler *compiler, const SourceFile *header, const char *name)
{
    int depth = 0;
    bool is_passed_over = false;
    for (const Token *token = tokenize(compiler, header); token->kind != TOKEN_END;
         token = token->next) {
        if (token->starts_line)
            is_passed_over = token_is(token, "#") && !token_is(token->next, "define");
        if (token->starts_line && token_is(token->next, "define")) {
            if (token_is(token->next->next, name))
                return true;
            is_passed_over = true;
        }
        depth += token_is(token, "(") - token_is(token, ")");
        if (depth == 0 && !is_passed_over && token_is(token, name))
            return true;
    }
    return false;
}

const char *advice_on_name(Compiler *compiler, const char *name)
{
    if (g_regex_match_simple("^u?int(8|16|32|64)_t$", name, 0, 0))
        return ": every integer here is one 48-bit word, so use int or unsigned";
    for (const Resource *resource = resources; resource->name != NULL; resource++) {
        if (!g_str_has_prefix(resource->name, HEADERS))
            continue;
        const char *header = resource->name + strlen(HEADERS);
        if (g_str_has_prefix(header, "democrat/") || strcmp(header, "cycle.h") == 0)
            continue;
        if (declares(compiler, find_built_in(compiler, resource->name), name))
            return keep_format(compiler, ": it needs #include <%s>", header);
    }
    return "";
}

/* Formats */

typedef struct {
    const char *name;
    guint format; /* which argument it is */
    bool reads;
} Formatter;

static const Formatter *formatter_called(const Node *callee)
{
    static const Formatter formatters[] = {
        {"printf", 0, false}, {"fprintf", 1, false}, {"sprintf", 1, false}, {"snprintf", 2, false},
        {"scanf", 0, true},   {"fscanf", 1, true},   {"sscanf", 1, true},
    };
    for (size_t i = 0; callee->kind == NODE_ADDRESS && i < G_N_ELEMENTS(formatters); i++)
        if (g_strcmp0(callee->symbol->name, formatters[i].name) == 0)
            return &formatters[i];
    return NULL;
}

/* NULL unless the argument is a string literal. */
static const char *literal_text(Parser *p, Node *argument)
{
    const Node *address = value_of(p, argument);
    if (address->kind != NODE_ADDRESS || address->value != 0 || !address->symbol->is_literal)
        return NULL;
    const GArray *initials = address->symbol->initials;
    char *text = allocate(p->compiler, initials->len);
    for (guint i = 0; i < initials->len; i++) {
        const int64_t character = g_array_index(initials, Initial, i).node->value;
        text[i] = (char)(character >= 0 && character <= '~' ? character : '?');
    }
    return text;
}

/* Passes a conversion, from just after its %, and gives the arguments that it takes. */
static guint pass_conversion(const char **at, bool reads)
{
    const size_t length = strspn(*at, "-+ #0123456789.*hlz");
    guint stars = 0;
    for (size_t i = 0; i < length; i++)
        stars += (*at)[i] == '*';
    *at += length;
    if (**at == '%')
        return 0;
    return reads ? stars == 0 : stars + 1;
}

const char *fault_in_format(Parser *p, const Node *callee, const GPtrArray *arguments)
{
    const Formatter *formatter = formatter_called(callee);
    if (formatter == NULL || arguments->len <= formatter->format)
        return NULL;
    guint last = formatter->format;
    const char *at = literal_text(p, arguments->pdata[last]);
    for (; at != NULL && (at = strchr(at, '%')) != NULL; at++) {
        const char *start = at++;
        const guint taken = pass_conversion(&at, formatter->reads);
        const int length = (int)(at - start) + 1;
        if (!g_ascii_isalpha(*at) && *at != '%' && *at != '[')
            return "this format has a stray %; for a % sign, write %%";
        if (strchr(formatter->reads ? "diuoxXcs%" : "diuoxXpcs%", *at) == NULL)
            return keep_format(p->compiler, "the KDF9's %s has no %.*s", formatter->name, length,
                               start);
        last += taken;
        if (last >= arguments->len)
            return keep_format(p->compiler, "there is no argument for %.*s", length, start);
        const Type *type = value_of(p, arguments->pdata[last])->type;
        if (taken > 0 && (formatter->reads || *at == 's') && type->kind != TYPE_POINTER)
            return keep_format(p->compiler, "%.*s needs a pointer, not '%s'%s", length, start,
                               describe_type(p->compiler, type),
                               formatter->reads ? "; is an & missing?" : "");
    }
    return NULL;
}
