#include "emu/run/algol/kidsgrove.h"

#include "emu/base/big_endian.h"
#include "emu/base/file.h"
#include "emu/base/text.h"
#include "emu/devices/code.h"
#include "emu/devices/paper_tape.h"
#include "emu/devices/reel.h"
#include "emu/run/algol/post_text.h"
#include "emu/run/algol/symbols.h"
#include "emu/run/equipment.h"
#include "emu/standin/library.h"
#include "emu/standin/stand_in.h"

enum {
    TAPES = 6,
    OPTION_OPTIMISE = 040, /* options are the last syllable of word 0 */
    MOST_ORDERS = 2000000000,
};

/* Each file has one name in an installation of ee9, and another in its source. */
typedef struct {
    const char *installed, *original;
} Names;

static const Names tape_writer = {"MKSYS2", "mksys2.bin"};
static const Names compiler = {"KAB00DH--USU", "KAB00.bin"};
static const Names bricks = {"systape_kalgol.txt", "systape.txt"};

/* One program's run. */
typedef struct {
    Computer *computer;
    Equipment *equipment;
    GString *printed, *punched; /* in UTF-8 */
} Pass;

static char *find(const char *library, Names names, GError **error)
{
    char *path = library_find(library, names.installed);
    if (path == NULL)
        path = library_find(library, names.original);
    if (path == NULL)
        fail_input(error,
                   "Kidsgrove Algol needs %s, which is not in %s; --library says where to look",
                   names.installed, library);
    return path;
}

/* The original is a program tape with six syllables to a word. */
static Program *load(const char *library, Names names, GError **error)
{
    g_autofree char *path = find(library, names, error);
    if (path == NULL)
        return NULL;
    if (!g_str_has_suffix(path, names.original))
        return program_read(path, error);

    g_autoptr(GBytes) file = file_read(path, PROGRAM_LIMIT_BYTES, error);
    if (file == NULL)
        return NULL;
    g_autoptr(GString) frames = g_string_new(NULL);
    const uint8_t *bytes = g_bytes_get_data(file, NULL);
    for (size_t at = 0; at + 3 <= g_bytes_get_size(file); at += 3) {
        const unsigned half = (unsigned)big_endian_get(bytes + at, 3);
        for (int shift = HALFWORD_BITS - CHARACTER_BITS; shift >= 0; shift -= CHARACTER_BITS)
            g_string_append_c(frames, (char)frame_of_code(half >> shift & 077));
    }
    return program_from_tape(path, frames->str, frames->len, error);
}

static void collect(void *text, G_GNUC_UNUSED const Device *device, const uint8_t *glyphs,
                    size_t count)
{
    text_append_latin1(text, glyphs, count);
}

static GString *collect_from(Computer *computer, unsigned buffer)
{
    Device *device = computer_device(computer, buffer);
    device->output = collect;
    device->output_context = g_string_new(NULL);
    return device->output_context;
}

static Pass pass_new(void)
{
    Computer *computer = computer_new("run");
    Pass pass = {.computer = computer, .equipment = equipment_new(computer, NULL, true, NULL)};
    pass.printed = collect_from(computer, BUFFER_PRINTER);
    pass.punched = collect_from(computer, BUFFER_PUNCH);
    return pass;
}

static void pass_clear(Pass *pass)
{
    equipment_close(pass->equipment, NULL);
    computer_free(pass->computer);
    g_string_free(pass->printed, TRUE);
    g_string_free(pass->punched, TRUE);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Pass, pass_clear)

static Medium *reel_of(const Pass *pass, unsigned deck)
{
    return computer_device(pass->computer, BUFFER_TAPE + deck)->medium;
}

static bool pass_run(Pass *pass, const Program *program, const char *input, GError **error)
{
    if (!paper_tape_load_text(computer_device(pass->computer, BUFFER_READER + 1), program->name,
                              input, error))
        return false;
    const StandIn *stand_in = stand_in_add(pass->computer, program, ".");
    computer_run(pass->computer, (Budget){NEVER, MOST_ORDERS});
    if (computer_ending(pass->computer) != NULL && !computer_has_failed(pass->computer))
        return true;
    Link order = 0;
    const char *complaint = stand_in_complaint(stand_in, &order);
    return fail_check(error, "the Kidsgrove compiler broke down: %s\n%s",
                      complaint != NULL ? complaint : "it did not end",
                      g_strchomp(pass->printed->str));
}

static bool write_bricks(Pass *pass, const char *library, GError **error)
{
    g_autoptr(Program) program = load(library, tape_writer, error);
    g_autofree char *path = program != NULL ? find(library, bricks, error) : NULL;
    g_autofree char *text = path != NULL ? text_read(path, error) : NULL;
    return text != NULL && pass_run(pass, program, text, error);
}

/* Every block after the label, as a Flexowriter would type it. */
static char *text_on_reel(const Medium *reel)
{
    GString *text = g_string_new(NULL);
    bool shifted = false;
    uint32_t position = 0;
    for (bool is_label = true, found = true; found; is_label = false) {
        const Block block = reel_pass_block(reel, &position, false);
        for (unsigned index = 0; index < block.codes->len && !is_label; index++) {
            const uint8_t glyph = code_typed(block.codes->data[index], &shifted);
            if (glyph != 0)
                g_string_append_unichar(text, glyph);
        }
        g_byte_array_unref(block.codes);
        found = block.found;
    }
    return g_string_free(text, FALSE);
}

static bool compile(Pass *pass, const char *text, const char *library, bool optimise,
                    GError **error)
{
    g_auto(Pass) first = pass_new();
    g_autoptr(Program) program = load(library, compiler, error);
    if (program == NULL || !write_bricks(&first, library, error))
        return false;
    for (unsigned deck = 0; deck < TAPES; deck++)
        medium_restore(reel_of(pass, deck), reel_of(&first, deck));

    g_autoptr(GByteArray) symbols = symbols_from_text(text);
    g_autofree char *tape = post_text_from_symbols(symbols);
    program->words[0] = (program->words[0] & ~(Word)0xff) | (optimise ? OPTION_OPTIMISE : 0);
    return pass_run(pass, program, tape, error);
}

/* The compiler prints its tables first, and a procedure in them may be called anything. */
static const char *first_failure(const char *printed)
{
    for (const char *at = strstr(printed, "FAIL "); at != NULL; at = strstr(at + 1, "FAIL ")) {
        const char *number = at + strlen("FAIL") + strspn(at + strlen("FAIL"), " ");
        if (strspn(number, "0123456789") >= 3)
            return at;
    }
    return NULL;
}

char *kidsgrove_compile(const char *name, const char *text, const char *library, bool optimise,
                        GError **error)
{
    g_auto(Pass) pass = pass_new();
    if (!compile(&pass, text, library, optimise, error)) {
        g_prefix_error(error, "%s: ", name);
        return NULL;
    }
    const char *report = first_failure(g_strchomp(pass.printed->str));
    if (report != NULL) {
        fail_input(error, "%s: the Kidsgrove compiler did not accept it:\n%s", name, report);
        return NULL;
    }
    return optimise ? g_strdup(pass.punched->str) : text_on_reel(reel_of(&pass, 0));
}
