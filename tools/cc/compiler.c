/* The compiler's memory, its source files and its messages. */
#include "tools/cc/compiler.h"

#include "emu/base/resource.h"
#include "emu/base/text.h"

enum {
    BLOCK_BYTES = 64 * 1024,
    SHOWN_EITHER_SIDE = 100, /* characters of a long line, around the caret */
};

Compiler *compiler_new(const CcOptions *options)
{
    Compiler *compiler = g_new(Compiler, 1);
    *compiler = (Compiler){
        .options = *options,
        .blocks = g_ptr_array_new_with_free_func(g_free),
        .arrays = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref),
        .lists = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref),
        .tables = g_ptr_array_new_with_free_func((GDestroyNotify)g_hash_table_unref),
        .strings = g_string_chunk_new(BLOCK_BYTES),
        .faults = g_string_new(NULL),
    };
    compiler->files = new_table(compiler);
    return compiler;
}

void compiler_free(Compiler *compiler)
{
    g_ptr_array_unref(compiler->tables);
    g_ptr_array_unref(compiler->lists);
    g_ptr_array_unref(compiler->arrays);
    g_ptr_array_unref(compiler->blocks);
    g_string_chunk_free(compiler->strings);
    g_string_free(compiler->faults, true);
    g_free(compiler);
}

void *allocate(Compiler *compiler, size_t size)
{
    const size_t rounded = (size / sizeof(uint64_t) + 1) * sizeof(uint64_t);
    if (rounded > compiler->free_bytes) {
        compiler->free_bytes = MAX(rounded, (size_t)BLOCK_BYTES);
        compiler->free_space = g_malloc0(compiler->free_bytes);
        g_ptr_array_add(compiler->blocks, compiler->free_space);
    }
    compiler->free_bytes -= rounded;
    return compiler->free_space + compiler->free_bytes;
}

GArray *new_array(Compiler *compiler, size_t element_size)
{
    GArray *array = g_array_new(false, true, (guint)element_size);
    g_ptr_array_add(compiler->arrays, array);
    return array;
}

GPtrArray *new_list(Compiler *compiler)
{
    GPtrArray *list = g_ptr_array_new();
    g_ptr_array_add(compiler->lists, list);
    return list;
}

GHashTable *new_table(Compiler *compiler)
{
    GHashTable *table = g_hash_table_new(g_str_hash, g_str_equal);
    g_ptr_array_add(compiler->tables, table);
    return table;
}

const char *keep_text(Compiler *compiler, const char *text, size_t length)
{
    return g_string_chunk_insert_len(compiler->strings, text, (gssize)length);
}

const char *keep_format(Compiler *compiler, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return keep_text(compiler, text, strlen(text));
}

const SourceFile *add_source(Compiler *compiler, const char *name, const char *text)
{
    SourceFile *file = NEW(compiler, SourceFile);
    file->name = keep_text(compiler, name, strlen(name));
    file->text = keep_text(compiler, text, strlen(text));
    return file;
}

const SourceFile *find_built_in(Compiler *compiler, const char *name)
{
    const char *key = keep_format(compiler, "built in %s", name);
    SourceFile *file = g_hash_table_lookup(compiler->files, key);
    const Resource *resource = file == NULL ? resource_find(name) : NULL;
    if (resource != NULL) {
        file = NEW(compiler, SourceFile);
        *file = (SourceFile){resource->name, resource->data, true};
        g_hash_table_insert(compiler->files, (char *)key, file);
    }
    return file;
}

const SourceFile *read_source(Compiler *compiler, const char *path, Position wanted_at)
{
    char *canonical = g_canonicalize_filename(path, NULL);
    g_ptr_array_add(compiler->blocks, canonical);
    const SourceFile *file = g_hash_table_lookup(compiler->files, canonical);
    if (file != NULL)
        return file;

    GError *error = NULL;
    char *text = text_read(path, &error);
    if (text == NULL) {
        const char *cause = keep_format(compiler, "%s", error->message);
        g_error_free(error);
        refuse(compiler, wanted_at, "%s", cause);
    }
    file = add_source(compiler, path, text);
    g_free(text);
    g_hash_table_insert(compiler->files, canonical, (SourceFile *)file);
    return file;
}

GStrv files_read(const Compiler *compiler)
{
    g_autoptr(GStrvBuilder) paths = g_strv_builder_new();
    g_autoptr(GList) files = g_hash_table_get_values(compiler->files);
    for (const GList *each = files; each != NULL; each = each->next) {
        const SourceFile *file = each->data;
        if (!file->built_in)
            g_strv_builder_add(paths, file->name);
    }
    return g_strv_builder_end(paths);
}

static void show_line(GString *out, Position at)
{
    const char *line = at.file->text;
    for (int32_t n = 1; n < at.line && strchr(line, '\n') != NULL; n++)
        line = strchr(line, '\n') + 1;
    const char *line_end = line + strcspn(line, "\n");
    const char *fault = line + CLAMP(at.column - 1, 0, line_end - line);

    const char *start = fault, *end = fault;
    for (int n = 0; n < SHOWN_EITHER_SIDE && start > line; n++)
        start = g_utf8_prev_char(start);
    for (int n = 0; n < SHOWN_EITHER_SIDE && end < line_end; n++)
        end = g_utf8_next_char(end);
    g_string_append_printf(out, "\n    %.*s\n    ", (int)(end - start), start);
    for (const char *p = start; p < fault; p = g_utf8_next_char(p))
        g_string_append_c(out, *p == '\t' ? '\t' : ' ');
    g_string_append_c(out, '^');
}

G_GNUC_PRINTF(3, 0)
static void note_fault(Compiler *compiler, Position at, const char *format, va_list arguments)
{
    GString *out = compiler->faults;
    if (compiler->fault_count++ >= MOST_FAULTS)
        return;
    if (out->len > 0)
        g_string_append_c(out, '\n');
    if (at.file != NULL)
        g_string_append_printf(out, "%s:%d: ", at.file->name, at.line);
    g_string_append_vprintf(out, format, arguments);
    if (at.file != NULL)
        show_line(out, at);
}

void report(Compiler *compiler, Position at, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    note_fault(compiler, at, format, arguments);
    va_end(arguments);
}

void refuse(Compiler *compiler, Position at, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    note_fault(compiler, at, format, arguments);
    va_end(arguments);
    longjmp(*compiler->recovery, 1);
}

void stop_if_faulty(Compiler *compiler)
{
    if (compiler->fault_count > 0)
        longjmp(*compiler->recovery, 1);
}

bool attempt(Compiler *compiler, void (*work)(void *context), void *context)
{
    jmp_buf here;
    jmp_buf *const outer = compiler->recovery;
    const int nesting = compiler->nesting;

    compiler->recovery = &here;
    if (setjmp(here) == 0) {
        work(context);
        compiler->recovery = outer;
        return true;
    }
    compiler->recovery = outer;
    if ((compiler->is_hopeless || compiler->fault_count >= MOST_FAULTS) && outer != NULL)
        longjmp(*outer, 1);
    compiler->nesting = nesting;
    return false;
}

void descend(Compiler *compiler, Position at)
{
    if (++compiler->nesting > MOST_NESTING) {
        compiler->is_hopeless = true;
        refuse(compiler, at, "this is nested more than %d deep", MOST_NESTING);
    }
}

void ascend(Compiler *compiler)
{
    compiler->nesting--;
}
