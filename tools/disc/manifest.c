#include "tools/disc/manifest.h"

#include "emu/base/quantity.h"
#include "emu/devices/disc.h"
#include "tools/asm/asm.h"
#include "tools/cc/cc.h"
#include "tools/disc/module_image.h"
#include "tools/disc/release.h"

#include <glob.h>
#include <string.h>

typedef struct {
    Medium *disc;
    GVariantBuilder *parts;
    SystemProgram catalogue[CATALOGUE_LIMIT];
    size_t programs;
    Word next_sector; /* for a command or job */
} Builder;

/* What a line of the manifest says, after its kind. */
typedef struct {
    const char *name;
    Label label;
    Word stack_words;
    GPtrArray *definitions;
    GPtrArray *paths;
} Recipe;

/* In the order of Service. */
static const char *const services[] = {"TSD", "COMMAND", "FILER", "OPERATOR", "PLANNER", NULL};
_Static_assert(G_N_ELEMENTS(services) - 1 <= (SERVICE_DUMP_SECTOR - SERVICE_SECTOR) / SLOT_SECTORS,
               "the disc has no slot for another service");

/* Reading a line */

static bool take_paths(Recipe *recipe, const char *pattern, GError **error)
{
    glob_t matches;
    if (glob(pattern, 0, NULL, &matches) != 0)
        return fail_input(error, "'%s' is neither an option nor a source", pattern);
    for (size_t i = 0; i < matches.gl_pathc; i++)
        g_ptr_array_add(recipe->paths, g_strdup(matches.gl_pathv[i]));
    globfree(&matches);
    return true;
}

static bool take_number(const char *word, int64_t most, Word *value, GError **error)
{
    int64_t number;
    if (!parse_number(strchr(word, '=') + 1, 1, most, &number, error))
        return false;
    *value = (Word)number;
    return true;
}

static bool take_word(Recipe *recipe, const char *word, GError **error)
{
    if (g_str_has_prefix(word, "priority="))
        return take_number(word, PRIORITY_LIMIT, &recipe->label.priority, error);
    if (g_str_has_prefix(word, "space="))
        return take_number(word, PRIORITY_LIMIT, &recipe->label.space, error);
    if (g_str_has_prefix(word, "stack="))
        return take_number(word, MODULE_WORDS_LIMIT, &recipe->stack_words, error);
    if (g_str_has_prefix(word, "-D"))
        g_ptr_array_add(recipe->definitions, g_strdup(word + 2));
    else if (strcmp(word, "stretches") == 0)
        recipe->label.traits |= TRAIT_STRETCHES;
    else if (strcmp(word, "pure") == 0)
        recipe->label.traits |= TRAIT_PURE;
    else
        return take_paths(recipe, word, error);
    return true;
}

static Program *compile(const Recipe *recipe, CcTarget target, GError **error)
{
    CcSource *sources = g_new0(CcSource, recipe->paths->len);
    for (guint i = 0; i < recipe->paths->len; i++)
        sources[i].name = recipe->paths->pdata[i];
    const CcOptions options = {
        .target = target,
        .name = recipe->name,
        .debuggable = true,
        .from_tree = true,
        .definitions = (const char *const *)recipe->definitions->pdata,
        .stack_words = (uint32_t)recipe->stack_words,
    };
    g_autoptr(Compilation) compilation = cc_compile(sources, recipe->paths->len, &options, error);
    g_free(sources);
    return compilation != NULL ? g_steal_pointer(&compilation->program) : NULL;
}

/* Laying out */

static void add_part(Builder *builder, const char *key, GBytes *bytes)
{
    g_variant_builder_add(builder->parts, "{s@ay}", key,
                          g_variant_new_from_bytes(G_VARIANT_TYPE_BYTESTRING, bytes, TRUE));
}

static void add_object(Builder *builder, const char *key, const Program *program)
{
    g_autoptr(GBytes) object = program_to_object(program);
    add_part(builder, key, object);
}

static bool lay(Builder *builder, Word sector, Word end, const void *words, size_t count,
                GError **error)
{
    if (sector + SECTORS_FOR(count) > end)
        return fail_input(error, "its %zu words do not fit their place on the disc", count);
    write_words(builder->disc, sector, words, count);
    return true;
}

static bool find_slot(const char *const names[], const char *name, Word first, Word *sector,
                      GError **error)
{
    for (*sector = first; *names != NULL; names++, *sector += SLOT_SECTORS) {
        if (strcmp(*names, name) == 0)
            return true;
    }
    return fail_input(error, "there is no slot for '%s'", name);
}

static bool add_boot(Builder *builder, const Recipe *recipe, GError **error)
{
    g_autoptr(Program) program = asm_file(recipe->paths->pdata[0], error);
    if (program == NULL)
        return false;
    if (program->word_count > BOOT_WORDS)
        return fail_input(error, "its %u words do not fit the boot tape", program->word_count);
    add_object(builder, RELEASE_BOOT, program);
    return true;
}

static bool add_resident(Builder *builder, const Recipe *recipe, GError **error)
{
    Word sector;
    if (!find_slot(release_wanteds, recipe->name, RESIDENT_SECTOR, &sector, error))
        return false;
    g_autoptr(Program) program = compile(recipe, CC_BARE, error);
    if (program == NULL)
        return false;
    g_autofree char *key = g_strconcat(RELEASE_RESIDENT, recipe->name, NULL);
    add_object(builder, key, program);
    return lay(builder, sector, sector + SLOT_SECTORS, program->words, program->word_count, error);
}

/* Gives the sector after the module, or 0. */
static Word lay_module(Builder *builder, const Recipe *recipe, Word sector, Word end,
                       GError **error)
{
    g_autoptr(Program) program = compile(recipe, CC_MODULE, error);
    g_autoptr(GArray) words = program != NULL ? module_image(recipe->label, program, error) : NULL;
    if (words == NULL || !lay(builder, sector, end, words->data, words->len, error))
        return 0;
    add_object(builder, name_text(recipe->label.name).text, program);
    return sector + SECTORS_FOR(words->len);
}

static bool add_service(Builder *builder, const Recipe *recipe, GError **error)
{
    Word sector;
    return find_slot(services, recipe->name, SERVICE_SECTOR, &sector, error) &&
           lay_module(builder, recipe, sector, sector + SLOT_SECTORS, error) != 0;
}

static bool add_program(Builder *builder, const Recipe *recipe, GError **error)
{
    if (builder->programs == CATALOGUE_LIMIT)
        return fail_input(error, "the catalogue holds only %d programs", CATALOGUE_LIMIT);
    const Word sector = builder->next_sector;
    builder->catalogue[builder->programs++] = (SystemProgram){recipe->label.name, sector};
    /* Starting on a block, a small module is read with one seek. */
    const Word end = lay_module(builder, recipe, sector, HEAD_SECTOR, error);
    builder->next_sector = WHOLE_BLOCKS(end);
    return end != 0;
}

static const struct {
    const char *word;
    ModuleKind kind;
    bool (*add)(Builder *builder, const Recipe *recipe, GError **error);
} kinds[] = {
    {"boot", KIND_SERVICE, add_boot},       {"resident", KIND_SERVICE, add_resident},
    {"service", KIND_SERVICE, add_service}, {"command", KIND_COMMAND, add_program},
    {"job", KIND_JOB, add_program},
};

/* line: kind name (option | source)+ */
static bool build_line(Builder *builder, const char *line, GError **error)
{
    g_auto(GStrv) words = g_regex_split_simple("\\s+", line, 0, 0);
    size_t kind = 0;
    while (kind < G_N_ELEMENTS(kinds) && strcmp(kinds[kind].word, words[0]) != 0)
        kind++;
    if (kind == G_N_ELEMENTS(kinds) || words[1] == NULL)
        return fail_input(error, "expected boot, resident, service, command or job, and a name");

    g_autoptr(GPtrArray) definitions = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);
    Recipe recipe = {words[1], label_of_kind(kinds[kind].kind), 0, definitions, paths};
    if (!name_parse(recipe.name, &recipe.label.name, error))
        return false;
    for (char **word = words + 2; *word != NULL; word++) {
        if (!take_word(&recipe, *word, error))
            return false;
    }
    g_ptr_array_add(definitions, NULL);
    return paths->len > 0 ? kinds[kind].add(builder, &recipe, error)
                          : fail_input(error, "%s has no sources", recipe.name);
}

static GBytes *written_sectors(const Medium *disc)
{
    GByteArray *bytes = g_byte_array_new();
    for (uint32_t place = 0; medium_next_written(disc, &place); place++) {
        uint8_t record[BYTES_PER_WORD + BYTES_PER_SECTOR];
        unpack_bytes(record, &(Word){sector_from_medium(place)}, BYTES_PER_WORD);
        unpack_bytes(record + BYTES_PER_WORD, medium_read(disc, place), BYTES_PER_SECTOR);
        g_byte_array_append(bytes, record, sizeof record);
    }
    return g_byte_array_free_to_bytes(bytes);
}

/* The stamp is a digest of all the rest, so any change to the guest makes a new one. */
static void stamp(Medium *disc)
{
    g_autoptr(GBytes) sectors = written_sectors(disc);
    g_autofree char *digest = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, sectors);
    g_autoptr(GBytes) bytes = g_bytes_new_static(digest, strlen(digest));
    write_bytes(disc, STAMP_SECTOR, bytes);
}

GBytes *manifest_build(const char *name, const char *text, GError **error)
{
    g_autoptr(Medium) disc = medium_new(FD_DRIVE_SECTORS, WORDS_PER_SECTOR);
    g_autoptr(GVariantBuilder) parts = g_variant_builder_new(G_VARIANT_TYPE(RELEASE_TYPE));
    Builder builder = {.disc = disc, .parts = parts, .next_sector = PROGRAMS_SECTOR};
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    for (int i = 0; lines[i] != NULL; i++) {
        const char *line = g_strstrip(lines[i]);
        if (*line != '\0' && *line != '#' && !build_line(&builder, line, error)) {
            g_prefix_error(error, "%s:%d: ", name, i + 1);
            return NULL;
        }
    }
    write_words(disc, CATALOGUE_SECTOR, builder.catalogue,
                builder.programs * WORDS_IN(SystemProgram));
    stamp(disc);
    g_autoptr(GBytes) sectors = written_sectors(disc);
    add_part(&builder, RELEASE_SECTORS, sectors);
    g_autoptr(GVariant) whole = g_variant_ref_sink(g_variant_builder_end(parts));
    return g_variant_get_data_as_bytes(whole);
}
