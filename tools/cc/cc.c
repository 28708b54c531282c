/* The compiler's passes, from the sources to the program. */
#include "emu/program/debug_info.h"
#include "tools/cc/linker.h"

#include <string.h>

typedef struct {
    Compiler *compiler;
    const CcSource *sources;
    size_t count;
    Linker *linker;
    GArray *texts; /* of AsmSource: the heading, the Usercode files, the code and the data */
    Assembly *assembly;
    Compilation *compilation;
} Job;

static const char *identifier_of(Compiler *compiler)
{
    g_autofree char *base = g_path_get_basename(compiler->options.name);
    char identifier[PROGRAM_NAME_LENGTH + 1] = "";
    size_t length = 0;
    for (const char *p = base; *p != '\0' && *p != '.' && length < PROGRAM_NAME_LENGTH; p++)
        if (g_ascii_isalnum(*p))
            identifier[length++] = g_ascii_toupper(*p);
    return length > 0 ? keep_text(compiler, identifier, length) : "PROGRAM";
}

static void add_text(const Job *job, AsmSource text)
{
    g_array_append_val(job->texts, text);
}

static void assemble(Job *job)
{
    Compiler *compiler = job->compiler;
    add_text(job,
             (AsmSource){"(start-up code)", write_heading(job->linker, identifier_of(compiler))});
    FOR_EACH (Usercode, usercode, job->linker->usercode)
        add_text(job, usercode_source(usercode));
    add_text(job, (AsmSource){"(compiled code)", write_code(job->linker)});
    add_text(job, (AsmSource){"(compiled data)", write_data(job->linker)});

    GError *error = NULL;
    job->assembly = asm_assemble((AsmSource *)job->texts->data, job->texts->len, &error);
    if (job->assembly == NULL) {
        const char *message = keep_format(compiler, "%s", error->message);
        g_error_free(error);
        const bool is_ours = message[0] == '(';
        const char *cause = is_ours ? strstr(message, ": ") + 2 : message;
        refuse(compiler, (Position){0}, "%s%s%.*s", is_ours ? compiler->options.name : "",
               is_ours ? ": " : "", (int)strcspn(cause, is_ours ? "\n" : ""), cause);
    }
    const uint32_t words = assembly_find(job->assembly, "__end")->address.word + 1;
    if (words > MOST_STORE_WORDS)
        refuse(compiler, (Position){0}, "%s: the program needs %u words, and may have only %d",
               compiler->options.name, words, MOST_STORE_WORDS);
}

static char *join_texts(const Job *job)
{
    GString *whole = g_string_new(NULL);
    bool follows_blank = false;
    for (guint i = 0; i < job->texts->len; i++) {
        g_auto(GStrv) lines = g_strsplit(g_array_index(job->texts, AsmSource, i).text, "\n", -1);
        for (char **line = lines; *line != NULL; line++) {
            const bool is_blank = *g_strchomp(*line) == '\0';
            if (!is_blank || !follows_blank)
                g_string_append_printf(whole, "%s\n", *line);
            follows_blank = is_blank;
        }
    }
    return g_string_free(whole, false);
}

static char *draw_map(const Assembly *assembly)
{
    GString *map = g_string_new("Address   Words  Name\n");
    for (guint i = 0; i < assembly->symbols->len; i++) {
        const AsmSymbol *symbol = &g_array_index(assembly->symbols, AsmSymbol, i);
        const bool is_routine = symbol->kind == ASM_ROUTINE;
        const uint32_t words = is_routine
                                   ? (symbol->size + SYLLABLES_PER_WORD - 1) / SYLLABLES_PER_WORD
                                   : symbol->size;
        if (words > 0)
            g_string_append_printf(map, "%7u %7u  %s%s\n", symbol->address.word, words,
                                   symbol->name, is_routine ? "()" : "");
    }
    return g_string_free(map, false);
}

static void compile(void *context)
{
    Job *job = context;
    Linker *linker = job->linker = link_sources(job->compiler, job->sources, job->count);
    translate_functions(linker);
    label_symbols(linker);
    assemble(job);

    DebugInfo *debug = describe_program(linker, job->assembly, job->texts->len - 2);
    Program *program = g_steal_pointer(&job->assembly->program);
    debug_info_free(program->debug);
    program->debug = debug;
    job->compilation = g_new(Compilation, 1);
    *job->compilation =
        (Compilation){program, join_texts(job), draw_map(job->assembly), files_read(job->compiler)};
}

Compilation *cc_compile(const CcSource sources[], size_t count, const CcOptions *options,
                        GError **error)
{
    g_autoptr(Compiler) compiler = compiler_new(options);
    if (options->name == NULL)
        compiler->options.name = sources[0].name;
    Job job = {compiler, sources, count, .texts = new_array(compiler, sizeof(AsmSource))};
    if (!attempt(compiler, compile, &job))
        g_set_error_literal(error, KDF9_ERROR, ERROR_INPUT, compiler->faults->str);
    assembly_free(job.assembly);
    return job.compilation;
}

void compilation_free(Compilation *compilation)
{
    if (compilation == NULL)
        return;
    program_free(compilation->program);
    g_free(compilation->usercode);
    g_free(compilation->map);
    g_strfreev(compilation->paths);
    g_free(compilation);
}

Program *cc_file(const char *path, GError **error)
{
    g_autoptr(Compilation) compilation =
        cc_compile(&(CcSource){.name = path}, 1, &(CcOptions){.debuggable = true}, error);
    return compilation != NULL ? g_steal_pointer(&compilation->program) : NULL;
}
