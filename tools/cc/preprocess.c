/* The preprocessor's directives: included files and conditional groups. */
#include "tools/cc/macro.h"

typedef struct {
    Macros macros;
    GPtrArray *read_once; /* of the texts of files that said #pragma once */
    Token head, *last;
    int depth;
} Preprocessor;

/* One #if, up to its #endif. */
typedef struct {
    Position at;
    bool is_taken, was_taken, has_else;
} Group;

typedef struct {
    const SourceFile *source;
    Token *rest;
    GArray *groups;
} OpenFile;

static void read_file(Preprocessor *pp, const SourceFile *source);

static bool is_skipping(const OpenFile *file)
{
    return file->groups->len > 0 &&
           !g_array_index(file->groups, Group, file->groups->len - 1).is_taken;
}

/* Cuts off the directive that starts here, and gives what follows its #. */
static Token *take_line(Compiler *compiler, OpenFile *file)
{
    Token *hash = file->rest, *last = hash;
    while (!last->next->starts_line)
        last = last->next;
    file->rest = last->next;
    last->next = new_token(compiler, &(Token){.text = "", .at = last->at});
    last->next->at.column += (int32_t)strlen(last->text);
    return hash->next;
}

static const char *spell(Compiler *compiler, const Token *first, const char *until)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (const Token *t = first; t->kind != TOKEN_END && !token_is(t, until); t = t->next)
        g_string_append_printf(text, "%s%s", t != first && t->follows_space ? " " : "", t->text);
    return keep_text(compiler, text->str, text->len);
}

static const SourceFile *find_in_tree(Compiler *compiler, const char *folder, const char *name)
{
    g_autofree char *path = g_build_filename("/", folder, name, NULL);
    g_autofree char *canonical = g_canonicalize_filename(path, NULL);
    return find_built_in(compiler, canonical + 1);
}

static const SourceFile *find_on_file(Compiler *compiler, const char *folder, const char *name,
                                      Position at)
{
    const bool stands_alone = g_path_is_absolute(name) || strcmp(folder, ".") == 0;
    const char *path = stands_alone ? name : keep_format(compiler, "%s/%s", folder, name);
    if (compiler->options.no_files || !g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return NULL;
    return read_source(compiler, path, at);
}

static const SourceFile *find_header(Compiler *compiler, const SourceFile *from, const char *name,
                                     bool is_quoted, Position at)
{
    const SourceFile *found = NULL;
    if (is_quoted) {
        char *folder = g_path_get_dirname(from->name);
        g_ptr_array_add(compiler->blocks, folder);
        found = from->built_in ? find_in_tree(compiler, folder, name)
                               : find_on_file(compiler, folder, name, at);
    }
    const char *const *folder = compiler->options.include_folders;
    for (; found == NULL && folder != NULL && *folder != NULL; folder++)
        found = find_on_file(compiler, *folder, name, at);
    if (found == NULL && is_quoted)
        found = find_in_tree(compiler, "", name);
    return found != NULL ? found : find_in_tree(compiler, "modules/lib/include", name);
}

/* include = "#include" (string | "<" name ">"), or macros that give one of these */
static void include(Preprocessor *pp, const OpenFile *file, const Token *line)
{
    Compiler *compiler = pp->macros.compiler;
    if (line->kind == TOKEN_NAME)
        line = macro_expand_all(&pp->macros, line);
    const bool is_quoted = line->kind == TOKEN_STRING;
    const Token *last = line;
    while (last->kind != TOKEN_END && last->next->kind != TOKEN_END)
        last = last->next;
    if (is_quoted ? last != line : !token_is(line, "<") || !token_is(last, ">"))
        refuse(compiler, line->at, "expected \"FILE\" or <FILE>");

    const char *name = is_quoted ? keep_text(compiler, line->text + 1, strlen(line->text) - 2)
                                 : spell(compiler, line->next, ">");
    const SourceFile *header = find_header(compiler, file->source, name, is_quoted, line->at);
    if (header == NULL)
        refuse(compiler, line->at, "cannot find '%s'%s", name,
               is_quoted ? "" : ": it is not in the KDF9's C library, or in a folder given by -I");
    /* Texts are compared, as one header may be reached both on file and built in. */
    if (g_ptr_array_find_with_equal_func(pp->read_once, header->text, g_str_equal, NULL))
        return;
    if (++pp->depth > MOST_INCLUDE_DEPTH)
        refuse(compiler, line->at, "files are included more than %d deep", MOST_INCLUDE_DEPTH);
    read_file(pp, header);
    pp->depth--;
}

static bool test_holds(Preprocessor *pp, Token *line)
{
    if (token_is(line, "ifdef") || token_is(line, "ifndef"))
        return macro_is_defined(&pp->macros, line->next) == token_is(line, "ifdef");
    return condition_holds(&pp->macros, line->next);
}

/* group = ("#if" | "#ifdef" | "#ifndef") text ("#elif" text)* ("#else" text)? "#endif" */
static bool obey_conditional(Preprocessor *pp, OpenFile *file, Token *line)
{
    Compiler *compiler = pp->macros.compiler;
    if (token_is(line, "if") || token_is(line, "ifdef") || token_is(line, "ifndef")) {
        Group group = {.at = line->at, .is_taken = !is_skipping(file) && test_holds(pp, line)};
        group.was_taken = group.is_taken || is_skipping(file);
        g_array_append_val(file->groups, group);
        return true;
    }
    if (!token_is(line, "elif") && !token_is(line, "else") && !token_is(line, "endif"))
        return false;
    if (file->groups->len == 0)
        refuse(compiler, line->at, "#%s has no #if", line->text);
    if (token_is(line, "endif")) {
        g_array_set_size(file->groups, file->groups->len - 1);
        return true;
    }
    Group *group = &g_array_index(file->groups, Group, file->groups->len - 1);
    if (group->has_else)
        refuse(compiler, line->at, "#%s comes after #else", line->text);
    group->has_else = token_is(line, "else");
    group->is_taken = !group->was_taken && (group->has_else || test_holds(pp, line));
    group->was_taken |= group->is_taken;
    return true;
}

static void obey_directive(Preprocessor *pp, OpenFile *file)
{
    Compiler *compiler = pp->macros.compiler;
    Token *line = take_line(compiler, file);
    if (line->kind == TOKEN_END || obey_conditional(pp, file, line) || is_skipping(file))
        return;
    if (token_is(line, "include")) {
        include(pp, file, line->next);
    } else if (token_is(line, "define")) {
        macro_define(&pp->macros, line->next);
    } else if (token_is(line, "undef")) {
        if (macro_is_defined(&pp->macros, line->next))
            g_hash_table_remove(pp->macros.table, line->next->text);
    } else if (token_is(line, "pragma")) {
        if (token_is(line->next, "push_macro") || token_is(line->next, "pop_macro"))
            refuse(compiler, line->at, "#pragma %s is not supported", line->next->text);
        if (token_is(line->next, "once"))
            g_ptr_array_add(pp->read_once, (char *)file->source->text);
    } else if (token_is(line, "error")) {
        refuse(compiler, line->at, "#%s", spell(compiler, line, ""));
    } else {
        refuse(compiler, line->at, "#%s is not supported", line->text);
    }
}

static bool is_keyword(const Token *token)
{
    static const char *const keywords[] = {
        "auto",       "break",     "case",           "char",
        "const",      "continue",  "default",        "do",
        "double",     "else",      "enum",           "extern",
        "float",      "for",       "goto",           "if",
        "inline",     "int",       "long",           "register",
        "restrict",   "return",    "short",          "signed",
        "sizeof",     "static",    "struct",         "switch",
        "typedef",    "union",     "unsigned",       "void",
        "volatile",   "while",     "_Alignas",       "_Alignof",
        "_Atomic",    "_Bool",     "_Complex",       "_Generic",
        "_Imaginary", "_Noreturn", "_Static_assert", "_Thread_local",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(keywords); i++)
        if (token_is(token, keywords[i]))
            return true;
    return false;
}

static void pass_on(Preprocessor *pp, Token *token)
{
    if (token->kind == TOKEN_STRAY && (token->text[0] == '"' || token->text[0] == '\''))
        refuse(pp->macros.compiler, token->at, "this quotation has no end");
    if (token->kind == TOKEN_STRAY)
        refuse(pp->macros.compiler, token->at, "'%s' (U+%04X) has no meaning in C%s", token->text,
               g_utf8_get_char(token->text),
               strstr("“”‘’", token->text) != NULL ? ": its quotation marks are \" and '" : "");
    if (token->kind == TOKEN_NAME && is_keyword(token))
        token->kind = TOKEN_KEYWORD;
    pp->last = pp->last->next = token;
}

static void read_file(Preprocessor *pp, const SourceFile *source)
{
    Compiler *compiler = pp->macros.compiler;
    OpenFile file = {source, tokenize(compiler, source), new_array(compiler, sizeof(Group))};
    while (file.rest->kind != TOKEN_END) {
        Token *token = file.rest;
        if (token->starts_line && token_is(token, "#")) {
            obey_directive(pp, &file);
        } else if (is_skipping(&file)) {
            file.rest = token->next;
        } else if (!macro_replace(&pp->macros, &file.rest)) {
            file.rest = token->next;
            pass_on(pp, token);
        }
    }
    if (file.groups->len > 0)
        refuse(compiler, g_array_index(file.groups, Group, file.groups->len - 1).at,
               "this has no #endif");
    pp->last->next = file.rest;
}

static const SourceFile *predefinitions(Compiler *compiler)
{
    g_autoptr(GString) text = g_string_new("#define __KDF9__ 1\n"
                                           "#define __STDC__ 1\n"
                                           "#define __STDC_VERSION__ 201112L\n"
                                           "#define __STDC_HOSTED__ 0\n"
                                           "#define __STDC_NO_VLA__ 1\n"
                                           "#define __builtin_va_list int *\n");
    if (compiler->options.target == CC_MODULE)
        g_string_append(text, "#define __DEMOCRAT__ 1\n");
    for (const char *const *d = compiler->options.definitions; d != NULL && *d != NULL; d++) {
        const int length = (int)strcspn(*d, "=");
        g_string_append_printf(text, "#define %.*s %s\n", length, *d,
                               (*d)[length] == '=' ? *d + length + 1 : "1");
    }
    g_autofree char *valid = g_utf8_make_valid(text->str, -1);
    return add_source(compiler, "(command line)", valid);
}

Token *preprocess(Compiler *compiler, const SourceFile *file)
{
    Preprocessor pp = {.macros = {compiler, new_table(compiler)}, .read_once = new_list(compiler)};
    pp.last = &pp.head;
    read_file(&pp, predefinitions(compiler));
    read_file(&pp, file);
    return pp.head.next;
}
