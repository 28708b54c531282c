/* Programs, and their object files.
 *
 * An object file is a signature and then sections, each a four-letter tag, a length of four bytes
 * and its contents. Numbers have their most significant byte first. A reader passes over sections
 * that it does not know, and over what follows the fields that it knows in HEAD.
 *
 *   HEAD  store_words (4), 1 if bare (1), the name padded with NULs (12)
 *   CORE  six bytes for each word of the image
 *   DBUG  the debug information, if there is any
 *   DONE  empty, so that a file that was cut short is noticed */
#include "emu/program/program.h"

#include "emu/base/big_endian.h"
#include "emu/base/encoding.h"
#include "emu/base/file.h"
#include "emu/base/text.h"
#include "emu/core/word.h"
#include "emu/program/debug_info.h"

static const char signature[8] = "KDF9OBJ1";

enum {
    TAG_BYTES = 4,
    NUMBER_BYTES = 4,
    HEAD_BYTES = NUMBER_BYTES + 1 + PROGRAM_NAME_LENGTH,
};

Program *program_new(uint32_t word_count)
{
    Program *program = g_new0(Program, 1);
    program->words = g_new0(uint64_t, MAX(word_count, 1));
    program->word_count = program->store_words = word_count;
    return program;
}

void program_free(Program *program)
{
    if (program == NULL)
        return;
    debug_info_free(program->debug);
    g_free(program->words);
    g_free(program);
}

uint32_t program_store_for(const Program *program, uint32_t asked)
{
    return asked == 0 ? PROGRAM_MOST_WORDS : CLAMP(asked, program->word_count, PROGRAM_MOST_WORDS);
}

static void put_number(GString *file, uint64_t number, unsigned bytes)
{
    g_string_set_size(file, file->len + bytes);
    big_endian_put((uint8_t *)file->str + file->len - bytes, bytes, number);
}

static void begin_section(GString *file, const char *tag, size_t size)
{
    g_string_append(file, tag);
    put_number(file, size, NUMBER_BYTES);
}

GBytes *program_to_object(const Program *program)
{
    GString *file = g_string_new_len(signature, sizeof signature);
    char name[PROGRAM_NAME_LENGTH + 1] = {0};
    g_strlcpy(name, program->name, sizeof name);
    begin_section(file, "HEAD", HEAD_BYTES);
    put_number(file, program->store_words, NUMBER_BYTES);
    put_number(file, program->bare, 1);
    g_string_append_len(file, name, PROGRAM_NAME_LENGTH);

    begin_section(file, "CORE", program->word_count * SYLLABLES_PER_WORD);
    for (uint32_t i = 0; i < program->word_count; i++)
        put_number(file, program->words[i], SYLLABLES_PER_WORD);

    if (program->debug != NULL) {
        g_autoptr(GBytes) debug = debug_info_to_bytes(program->debug);
        begin_section(file, "DBUG", g_bytes_get_size(debug));
        g_string_append_len(file, g_bytes_get_data(debug, NULL), (gssize)g_bytes_get_size(debug));
    }
    begin_section(file, "DONE", 0);
    return g_string_free_to_bytes(file);
}

typedef struct {
    const uint8_t *data; /* NULL if the file has no such section */
    size_t size;
} Section;

static Section find_section(const uint8_t *file, size_t size, const char *tag)
{
    for (size_t at = sizeof signature; size - at >= TAG_BYTES + NUMBER_BYTES;) {
        const size_t start = at + TAG_BYTES + NUMBER_BYTES;
        const size_t length = big_endian_get(file + at + TAG_BYTES, NUMBER_BYTES);
        if (length > size - start)
            break;
        if (memcmp(file + at, tag, TAG_BYTES) == 0)
            return (Section){file + start, length};
        at = start + length;
    }
    return (Section){0};
}

static bool is_object(const void *data, size_t size)
{
    return size >= sizeof signature && memcmp(data, signature, sizeof signature) == 0;
}

static bool check_sections(const char *name, Section head, Section core, Section done,
                           GError **error)
{
    if (done.data == NULL || head.data == NULL || head.size < HEAD_BYTES || core.data == NULL ||
        core.size % SYLLABLES_PER_WORD != 0 || core.size > PROGRAM_MOST_WORDS * SYLLABLES_PER_WORD)
        return fail_input(error, "%s: the object file is damaged or cut short", name);
    const bool is_bare = head.data[NUMBER_BYTES] != 0;
    return is_bare || core.size >= B_BLOCK_WORDS * SYLLABLES_PER_WORD ||
           fail_input(error, "%s: the object file is damaged: it has no whole B block", name);
}

Program *program_from_object(const char *name, const void *data, size_t size, GError **error)
{
    if (!is_object(data, size)) {
        fail_input(error, "%s: is not an object file", name);
        return NULL;
    }
    const Section head = find_section(data, size, "HEAD");
    const Section core = find_section(data, size, "CORE");
    if (!check_sections(name, head, core, find_section(data, size, "DONE"), error))
        return NULL;

    Program *program = program_new((uint32_t)(core.size / SYLLABLES_PER_WORD));
    for (uint32_t i = 0; i < program->word_count; i++)
        program->words[i] = big_endian_get(core.data + i * SYLLABLES_PER_WORD, SYLLABLES_PER_WORD);

    program->store_words =
        program_store_for(program, (uint32_t)big_endian_get(head.data, NUMBER_BYTES));
    program->bare = head.data[NUMBER_BYTES] != 0;
    const char *title = (const char *)head.data + NUMBER_BYTES + 1;
    for (int i = 0; i < PROGRAM_NAME_LENGTH && g_ascii_isprint(title[i]); i++)
        program->name[i] = title[i];

    const Section debug = find_section(data, size, "DBUG");
    if (debug.data == NULL)
        return program;
    program->debug = debug_info_from_bytes(name, debug.data, debug.size, error);
    if (program->debug == NULL)
        g_clear_pointer(&program, program_free);
    return program;
}

static bool is_lines_of_text(const char *name, const void *data, size_t size)
{
    g_autofree char *text = text_decode(name, data, size, NULL);
    for (const char *at = text; at != NULL && *at != '\0'; at++)
        if (g_ascii_iscntrl(*at) && !g_ascii_isspace(*at))
            return false;
    return text != NULL && *text != '\0';
}

Program *program_from_bytes(const char *name, const void *data, size_t size, GError **error)
{
    if (is_object(data, size))
        return program_from_object(name, data, size, error);
    g_autoptr(GError) fault = NULL;
    Program *program = program_from_tape(name, data, size, &fault);
    if (program != NULL)
        return program;

    const char *kind = encoding_other_kind(data, size);
    if (kind != NULL)
        fail_input(error, "%s: this is %s, not a program", name, kind);
    else if (is_lines_of_text(name, data, size))
        fail_input(error,
                   "%s: this is text, not a program tape. A source is known by the end of its "
                   "name: .k3, .c or .a60",
                   name);
    else
        g_propagate_error(error, g_steal_pointer(&fault));
    return NULL;
}

Program *program_read(const char *path, GError **error)
{
    g_autoptr(GBytes) file = file_read(path, PROGRAM_LIMIT_BYTES, error);
    if (file == NULL)
        return NULL;
    return program_from_bytes(path, g_bytes_get_data(file, NULL), g_bytes_get_size(file), error);
}

bool program_write(const Program *program, const char *path, bool as_object, GError **error)
{
    g_autoptr(GBytes) bytes = as_object ? program_to_object(program) : program_to_tape(program);
    return file_write_bytes(path, bytes, error);
}
