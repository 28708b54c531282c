/* Reads the sources and the library, and joins their external names. */
#include "tools/cc/linker.h"

#include "emu/base/file.h"
#include "emu/base/resource.h"
#include "tools/cc/token.h"

#include <string.h>

static const char RUNTIME[] = "tools/cc/guest/runtime.k3";

static bool is_tentative(const Symbol *symbol)
{
    return symbol->is_weak && symbol->function == NULL;
}

static void define_external(Linker *linker, Symbol *symbol)
{
    GHashTable *names = symbol->in_library ? linker->library_names : linker->names;
    Symbol *earlier = g_hash_table_lookup(names, symbol->name);
    if (earlier != NULL && !earlier->is_weak && !symbol->is_weak)
        report(linker->compiler, symbol->at, "'%s' is already defined at %s:%d", symbol->name,
               earlier->at.file->name, earlier->at.line);
    if (earlier == NULL || (earlier->is_weak && !symbol->is_weak) ||
        (is_tentative(earlier) && is_tentative(symbol) &&
         words_of(symbol->type) > words_of(earlier->type)))
        g_hash_table_insert(names, (char *)symbol->name, symbol);
}

static void define_externals(Linker *linker, const GPtrArray *symbols, bool in_library)
{
    FOR_EACH (Symbol, symbol, symbols) {
        symbol->in_library = in_library;
        if (symbol->is_defined && symbol->storage == STORAGE_EXTERNAL && symbol->name != NULL)
            define_external(linker, symbol);
    }
}

static void add_file(Linker *linker, const SourceFile *file, bool in_library)
{
    if (file_has_suffix(file->name, ".k3")) {
        GPtrArray *symbols = new_list(linker->compiler);
        Usercode *usercode = read_usercode(linker->compiler, file, symbols);
        usercode->in_library = in_library;
        g_ptr_array_add(linker->usercode, usercode);
        define_externals(linker, symbols, in_library);
    } else {
        Unit *unit = parse_unit(linker->compiler, file);
        if (!in_library)
            g_ptr_array_add(linker->units, unit);
        define_externals(linker, unit->symbols, in_library);
    }
}

static const SourceFile *open_source(Compiler *compiler, const CcSource *source)
{
    if (source->text != NULL)
        return add_source(compiler, source->name, source->text);
    const SourceFile *built_in = find_built_in(compiler, source->name);
    if (built_in != NULL &&
        (compiler->options.from_tree || !g_file_test(source->name, G_FILE_TEST_EXISTS)))
        return built_in;
    return read_source(compiler, source->name, (Position){0});
}

static bool is_in_library(const char *name, CcTarget target)
{
    g_autofree char *folder = g_path_get_dirname(name);
    const char *own = target == CC_MODULE ? "modules/lib/module" : "modules/lib/standalone";
    return target != CC_BARE && !g_str_has_suffix(name, ".h") &&
           (strcmp(folder, "modules/lib") == 0 || strcmp(folder, own) == 0);
}

static void add_library(Linker *linker)
{
    Compiler *compiler = linker->compiler;
    for (const Resource *resource = resources; resource->name != NULL; resource++) {
        const char *name = resource->name;
        if (!is_in_library(name, compiler->options.target) && strcmp(name, RUNTIME) != 0)
            continue;
        if (file_has_suffix(name, ".k3"))
            add_file(linker, find_built_in(compiler, name), true);
        else
            g_ptr_array_add(linker->unread, (SourceFile *)find_built_in(compiler, name));
    }
}

/* The library is laid out so that the line of a definition, unlike that of a use, is not indented.
 */
static bool may_define(const SourceFile *file, const char *name)
{
    for (const char *at = file->text; (at = strstr(at, name)) != NULL; at++) {
        const char *line = at;
        while (line > file->text && line[-1] != '\n')
            line--;
        if (is_name_character(*line) && (at == line || !is_name_character(at[-1])) &&
            !is_name_character(at[strlen(name)]))
            return true;
    }
    return false;
}

/* A file of the library is parsed only when a name is sought in it, and then as it was written,
 * whatever the user defines or includes. */
static Symbol *find_in_library(Linker *linker, const char *name)
{
    Compiler *compiler = linker->compiler;
    const CcOptions options = compiler->options;
    compiler->options.definitions = compiler->options.include_folders = NULL;
    for (guint i = linker->unread->len; i-- > 0;)
        if (!g_hash_table_contains(linker->library_names, name) &&
            may_define(linker->unread->pdata[i], name))
            add_file(linker, g_ptr_array_remove_index(linker->unread, i), true);
    compiler->options = options;
    return g_hash_table_lookup(linker->library_names, name);
}

/* A program may use a name of the library's for its own ends, and the library keeps its own. Only
 * the names that start with two underscores, which are the library's hooks, can be replaced. */
static Symbol *find_external(Linker *linker, const char *name, bool for_library)
{
    Symbol *own = g_hash_table_lookup(linker->names, name);
    const bool prefers_library = for_library && !g_str_has_prefix(name, "__");
    Symbol *library = own == NULL || prefers_library ? find_in_library(linker, name) : NULL;
    return library != NULL ? library : own;
}

static void check_agreement(Linker *linker, const Symbol *symbol, const Symbol *definition)
{
    if (symbol->type == NULL || symbol == definition)
        return;
    /* Old programs declare the library's functions loosely. Each call is still checked. */
    if (definition->in_library && is_code(symbol) && is_code(definition))
        return;
    const bool agrees = !definition->in_usercode
                            ? types_agree(symbol->type, definition->type)
                            : symbol->type->kind != TYPE_FUNCTION || definition->function != NULL;
    if (!agrees)
        report(linker->compiler, symbol->at, "'%s' is defined differently at %s:%d", symbol->name,
               definition->at.file->name, definition->at.line);
}

Symbol *definition_of(Linker *linker, Symbol *symbol, Position at)
{
    if (symbol->definition != NULL)
        return symbol->definition;
    Symbol *found = symbol->is_defined || symbol->storage == STORAGE_LOCAL ? symbol : NULL;
    if (symbol->storage == STORAGE_EXTERNAL && symbol->name != NULL)
        found = find_external(linker, symbol->name, symbol->in_library);
    if (found == NULL) {
        report(linker->compiler, at, "'%s' is not defined in any file", symbol->name);
        return symbol->definition = symbol;
    }
    check_agreement(linker, symbol, found);
    if (found->type == NULL)
        found->type = symbol->type;
    found->address_taken |= symbol->address_taken;
    found->definition = found;
    return symbol->definition = found;
}

Symbol *library_symbol(Linker *linker, const char *name)
{
    Symbol *symbol = find_external(linker, name, true);
    if (symbol == NULL)
        refuse(linker->compiler, (Position){0}, "the library has no '%s'", name);
    reach(linker, symbol);
    return symbol;
}

static void define_end(Linker *linker)
{
    Symbol *end = NEW(linker->compiler, Symbol);
    *end = (Symbol){
        .name = "__end",
        .label = "__end",
        .at = {add_source(linker->compiler, "(the linker)", ""), 1, 1},
        .storage = STORAGE_EXTERNAL,
        .is_defined = true,
        .in_usercode = true,
    };
    define_external(linker, end);
}

/* `exit` flushes the output, so a program that has none is spared it. */
static void reach_main(Linker *linker)
{
    linker->main = g_hash_table_lookup(linker->names, "main");
    if (linker->main == NULL || linker->main->function == NULL)
        refuse(linker->compiler, (Position){0}, "%s: the program has no function 'main'",
               linker->compiler->options.name);
    const Type *type = linker->main->type;
    if (type != NULL && type->parameters != NULL && type->parameters->len == 2)
        linker->main = library_symbol(linker, "__start");
    reach(linker, linker->main);
    follow_references(linker);
    const Symbol *flush = g_hash_table_lookup(linker->library_names, "fflush");
    linker->exit = library_symbol(linker, flush != NULL && flush->is_reached ? "exit" : "__stop");
}

/* So that the monitor can show them. A module is spared them, since its core is shared. */
static void reach_unused_variables(Linker *linker)
{
    FOR_EACH (const Unit, unit, linker->units)
        FOR_EACH (Symbol, symbol, unit->symbols)
            if (symbol->is_defined && symbol->name != NULL && symbol->owner == NULL &&
                !is_code(symbol))
                reach(linker, definition_of(linker, symbol, symbol->at));
}

Linker *link_sources(Compiler *compiler, const CcSource sources[], size_t count)
{
    Linker *linker = NEW(compiler, Linker);
    *linker = (Linker){
        .compiler = compiler,
        .units = new_list(compiler),
        .unread = new_list(compiler),
        .usercode = new_list(compiler),
        .names = new_table(compiler),
        .library_names = new_table(compiler),
        .reached = new_list(compiler),
        .indirect = new_list(compiler),
        .functions = new_list(compiler),
        .constants = new_array(compiler, sizeof(int64_t)),
    };
    define_end(linker);
    for (size_t i = 0; i < count; i++)
        add_file(linker, open_source(compiler, &sources[i]), false);
    if (compiler->options.target == CC_BARE && linker->usercode->len == 0)
        refuse(compiler, (Position){0}, "a bare program needs a Usercode file for its word 0");
    FOR_EACH (const Usercode, usercode, linker->usercode)
        FOR_EACH (const Piece, piece, usercode->pieces)
            reach(linker, piece->symbol);
    add_library(linker);

    if (compiler->options.debuggable && compiler->options.target == CC_STANDALONE)
        reach_unused_variables(linker);
    if (compiler->options.target != CC_BARE)
        reach_main(linker);
    follow_references(linker);
    stop_if_faulty(compiler);
    order_functions(linker);
    return linker;
}
