/* The heading, which is all that comes before PROGRAM (Manual 16.1), and the B block that is made
 * from it (Manual 15.3.2). */
#include "tools/asm/assembler.h"

enum {
    MOST_SECONDS = (1 << HALFWORD_BITS) - 1,
    RESTART_AT = B_BLOCK_RESTART * SYLLABLES_PER_WORD,
};

static bool read_amount(Scanner *scanner, int64_t most, int64_t *amount)
{
    const Place place = scan_place(scanner);
    int64_t number;
    if (!scan_digits(scanner, 10, &number) || number > most) {
        scan_fault(scanner, place, "a number from 0 to %" PRId64 " should come here", most);
        return false;
    }
    *amount = number;
    return scan_expect_end(scanner);
}

/* reservation = run number, where the number is that of the last store */
static bool try_reservation(Assembler *assembler)
{
    Scanner *scanner = &assembler->scanner;
    const char *name;
    int64_t last;
    if (!try_run_name(assembler, &name))
        return false;
    if (g_hash_table_contains(assembler->areas, name)) {
        scan_fault(scanner, scanner->start, "%s has already been reserved", name);
    } else if (read_amount(scanner, CORE_WORDS - 1, &last)) {
        Area *run = add_area(assembler, name, last + 1);
        if (name[1] == '"')
            g_ptr_array_add(assembler->reserved, run);
    }
    return true;
}

void read_reservation(Assembler *assembler)
{
    if (!try_reservation(assembler))
        scan_fault(&assembler->scanner, scan_place(&assembler->scanner),
                   "the last of the stores should come here, as in RESERVE Y\"table\"99");
}

static void begin_main_program(Assembler *assembler)
{
    Scanner *scanner = &assembler->scanner;
    if (assembler->bare && (assembler->main_constants > 0 || assembler->in_restart))
        scan_fault(scanner, scanner->start, "a BARE program has no RESTART and no main V stores");
    if (!assembler->bare && assembler->start > 0 && assembler->start < B_BLOCK_WORDS)
        scan_fault(scanner, scanner->start, "START must leave room for the B block, E0 to E7");

    const int64_t origin = assembler->start > 0 ? assembler->start
                           : assembler->bare    ? 0
                                                : B_BLOCK_WORDS;
    assembler->in_restart = false;
    move_on_to(assembler, origin * SYLLABLES_PER_WORD);
    begin_routine(assembler, "P0", assembler->main_constants);
    if (assembler->bare)
        return;
    const Patch entry = {
        .reference = {.kind = REFER_ROUTINE, .owner = "P0", .place = scanner->start},
        .order = {.kind = ORDER_J},
    };
    g_array_append_val(assembler->patches, entry);
}

static void read_restart_order(Assembler *assembler)
{
    if (read_order(assembler) && assembler->at > RESTART_AT + SYLLABLES_PER_WORD) {
        scan_fault(&assembler->scanner, assembler->scanner.start,
                   "RESTART takes only six syllables of orders, and then PROGRAM should come");
        begin_main_program(assembler);
    }
}

static bool is_program(const char *item)
{
    return strcmp(item, "PROG") == 0 || strcmp(item, "PROGRAM") == 0 ||
           strcmp(item, "PROGRAMME") == 0;
}

void read_heading_item(Assembler *assembler)
{
    Scanner *scanner = &assembler->scanner;
    if (is_program(scanner->text)) {
        begin_main_program(assembler);
    } else if (assembler->in_restart) {
        read_restart_order(assembler);
    } else if (strcmp(scanner->text, "RESTART") == 0) {
        assembler->in_restart = true;
        assembler->at = RESTART_AT;
    } else if (strcmp(scanner->text, "BARE") == 0) {
        assembler->bare = true;
    } else if (strcmp(scanner->text, "ST") == 0 || strcmp(scanner->text, "TL") == 0) {
        return; /* left blank on the sheet */
    } else if (strcmp(scanner->text, "STEND") == 0) {
        assembler->store_is_fitted = true;
    } else if (scan_take(scanner, "START")) {
        read_amount(scanner, CODE_WORDS - 1, &assembler->start);
    } else if (scan_take(scanner, "ST")) {
        read_amount(scanner, CORE_WORDS, &assembler->store_words);
    } else if (scan_take(scanner, "TL")) {
        read_amount(scanner, MOST_SECONDS, &assembler->seconds);
    } else if (scan_take(scanner, "Y0=E")) {
        read_amount(scanner, CORE_WORDS - 1, &assembler->fixed_y0);
    } else if (scan_take(scanner, "V")) {
        if (read_amount(scanner, CODE_WORDS - 1, &assembler->main_constants))
            assembler->main_constants++;
    } else if (scan_take(scanner, "RESERVE")) {
        read_reservation(assembler);
    } else if (!try_reservation(assembler)) {
        scan_fault(scanner, scanner->start,
                   "this does not belong in the heading, which ends with PROGRAM;");
        begin_main_program(assembler);
    }
}

/* With no heading sheet, the identifier is made from the file's name, as kal3 makes it. */
static void name_after_file(char identifier[PROGRAM_NAME_LENGTH + 1], const char *path)
{
    g_autofree char *name = g_path_get_basename(path);
    g_strlcpy(identifier, "000000000UPU", PROGRAM_NAME_LENGTH + 1);
    const char *extension = strrchr(name, '.');
    size_t length = 0;
    for (const char *p = name; *p != '\0' && identifier[length] == '0'; p++)
        if (extension != NULL && p > extension ? g_ascii_isdigit(*p) : g_ascii_isalnum(*p))
            identifier[length++] = g_ascii_toupper(*p);
}

void write_b_block(Assembler *assembler)
{
    if (assembler->identifier[0] == '\0')
        name_after_file(assembler->identifier, assembler->scanner.sources[0].name);
    if (assembler->bare)
        return;
    assembler->words[B_BLOCK_LIMITS] =
        (Word)assembler->seconds << HALFWORD_BITS | (Word)assembler->store_words;
    program_name_words(assembler->identifier, assembler->words + B_BLOCK_NAME);
}
