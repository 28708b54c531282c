#include "tools/disc/files.h"

#include "emu/base/quantity.h"
#include "tools/disc/module_image.h"
#include "tools/disc/release.h"

#include <string.h>

enum {
    BLOCKS = END_SECTOR / BLOCK_SECTORS,
    PASSWORD_LIMIT = 32, /* leaves room for both names in a title that FILER takes */
};

/* The annex's first sector. Each of its two parts starts a sector, and may be empty. */
typedef struct {
    Word has_original;
    Word original_bytes;
    Word object_bytes;
} Annex;

static Word sectors_for_bytes(Word bytes)
{
    return SECTORS_FOR(WORDS_FOR(bytes));
}

static Word annex_sector(const Entry *file)
{
    return file->first + SECTORS_FOR(file->words);
}

static Word annex_sectors(const Annex *annex)
{
    if (!annex->has_original)
        return 0;
    return 1 + sectors_for_bytes(annex->original_bytes) + sectors_for_bytes(annex->object_bytes);
}

/* All zeros if there is none, or if it is not as long as it says. */
static Annex read_annex(const Medium *disc, const Entry *file)
{
    Annex annex = {0};
    const Word sectors = file->sectors - SECTORS_FOR(file->words);
    if (sectors > 0)
        read_words(disc, annex_sector(file), &annex, WORDS_IN(Annex));
    return sectors > 0 && annex_sectors(&annex) == sectors ? annex : (Annex){0};
}

bool title_parse(const char *text, const char *owner, Title *title, GError **error)
{
    *title = (Title){0};
    const char *colon = strchr(text, ':');
    if (colon != NULL && owner != NULL)
        return fail_input(error, "'%s' names its owner, so --owner cannot", text);
    g_autofree char *prefix = colon != NULL ? g_strndup(text, (size_t)(colon - text)) : NULL;
    if (colon != NULL && colon != text)
        owner = prefix;
    return (owner == NULL || name_parse(owner, &title->owner, error)) &&
           name_parse(colon != NULL ? colon + 1 : text, &title->name, error);
}

static bool is_public(Title title)
{
    return title.owner.packed[0] == 0;
}

/* Free space */

static int by_title(const void *one, const void *other, void *disc)
{
    const Entry *a = one, *b = other;
    if ((a->owner == PUBLIC) != (b->owner == PUBLIC))
        return a->owner == PUBLIC ? -1 : 1;
    return strcmp(entry_title(disc, a).text, entry_title(disc, b).text);
}

GArray *files_list(const Medium *disc)
{
    GArray *files = g_array_new(FALSE, FALSE, sizeof(Entry));
    for (uint32_t slot = 1; slot < SLOTS; slot++) {
        const Entry entry = directory_entry(disc, slot);
        if (entry_is_file(&entry))
            g_array_append_val(files, entry);
    }
    g_array_sort_with_data(files, by_title, (void *)disc);
    return files;
}

/* For each block, the number of free blocks in a row from there. */
static void measure_runs(const Medium *disc, uint32_t runs[BLOCKS + 1])
{
    bool claimed[BLOCKS] = {false};
    for (uint32_t slot = 1; slot < SLOTS; slot++) {
        const Entry file = directory_entry(disc, slot);
        if (!entry_is_file(&file) || !entry_is_in_bounds(&file))
            continue;
        for (Word sector = 0; sector < file.sectors; sector += BLOCK_SECTORS)
            claimed[(file.first + sector) / BLOCK_SECTORS] = true;
    }
    memset(runs, 0, (BLOCKS + 1) * sizeof *runs);
    for (uint32_t block = BLOCKS - 1; block >= FILES_SECTOR / BLOCK_SECTORS; block--)
        runs[block] = claimed[block] ? 0 : runs[block + 1] + 1;
}

Room files_room(const Medium *disc)
{
    uint32_t runs[BLOCKS + 1];
    measure_runs(disc, runs);
    Room room = {0};
    for (uint32_t block = 0; block < BLOCKS; block++) {
        room.free_sectors += runs[block] > 0 ? BLOCK_SECTORS : 0;
        room.longest_run = MAX(room.longest_run, runs[block] * BLOCK_SECTORS);
    }
    return room;
}

static bool find_room(const Image *image, Entry *file, GError **error)
{
    uint32_t runs[BLOCKS + 1];
    measure_runs(image_medium(image), runs);
    for (file->first = FILES_SECTOR; file->first < END_SECTOR; file->first += BLOCK_SECTORS) {
        if ((Word)runs[file->first / BLOCK_SECTORS] * BLOCK_SECTORS >= file->sectors)
            return true;
    }
    return fail_check(error,
                      "%s: the disc is full: %s needs a run of %s sectors, and the longest is %s",
                      image_name(image), name_text(file->name).text,
                      show_count((int64_t)WHOLE_BLOCKS(file->sectors)).text,
                      show_count(files_room(image_medium(image)).longest_run).text);
}

/* Putting */

static bool set_password(Entry *file, const char *password, GError **error)
{
    file->salt = file->hash = 0;
    if (password == NULL)
        return true;
    const size_t length = strlen(password);
    Word bytes[PASSWORD_LIMIT + 1] = {0};
    bool fit = length > 0 && length <= PASSWORD_LIMIT;
    for (size_t i = 0; fit && i < length; i++) {
        bytes[i] = (uint8_t)password[i];
        fit = bytes[i] > ' ';
    }
    if (!fit)
        return fail_input(error, "a password is 1 to %d bytes, with no space", PASSWORD_LIMIT);
    file->salt = ((Word)g_random_int() << HALFWORD_BITS ^ g_random_int()) & WORD_MASK;
    file->hash = hash_password(file->salt, bytes);
    return true;
}

static GArray *words_of_text(const char *text)
{
    const size_t size = strlen(text);
    GArray *words = g_array_new(FALSE, FALSE, sizeof(Word));
    g_array_set_size(words, (guint)WORDS_FOR(size));
    pack_bytes((Word *)(void *)words->data, text, size);
    return words;
}

static GArray *words_of_file(const NewFile *file, Word hash, GError **error)
{
    if (file->program == NULL)
        return words_of_text(file->text);
    Label label = file->label;
    label.name = file->title.name;
    label.password = hash;
    return module_image(label, file->program, error);
}

static bool is_its_own_original(const NewFile *file)
{
    if (file->program != NULL)
        return false;
    g_autoptr(GBytes) text = g_bytes_new_static(file->text, strlen(file->text));
    return g_bytes_equal(text, file->original);
}

static bool has_slot(const Image *image, const Found *found, GError **error)
{
    return found->slot != 0 ||
           fail_check(error, "%s: the disc is full: its directory holds %d users and files",
                      image_name(image), SLOTS - 1);
}

static bool can_log_in(Name user, GError **error)
{
    const NameText name = name_text(user);
    for (const char *c = name.text; *c != '\0'; c++) {
        if (!g_ascii_isalnum(*c) && strchr("-_.", *c) == NULL)
            return fail_input(error, "'%s': a user's name has only letters, digits and - _ .",
                              name.text);
    }
    return true;
}

/* If there is none, *account is a new one that is yet to be committed. */
static bool find_account(const Image *image, Name user, Found *account, GError **error)
{
    return directory_look_up(image_medium(image), ACCOUNTS, user, account) ||
           (can_log_in(user, error) && has_slot(image, account, error));
}

static void commit_account(Image *image, Found *account)
{
    account->entry.kind = ENTRY_ACCOUNT;
    directory_commit(image_medium(image), account);
}

bool files_set_user(Image *image, Name user, const char *password, GError **error)
{
    Found account;
    if (!find_account(image, user, &account, error) ||
        !set_password(&account.entry, password, error))
        return false;
    commit_account(image, &account);
    return image_flush(image, error);
}

/* Finds the slot for the file, making its owner's account first if need be. */
static bool find_slot(Image *image, Title title, Found *found, GError **error)
{
    Found account = {.slot = PUBLIC};
    if (!is_public(title) && !find_account(image, title.owner, &account, error))
        return false;
    if (!is_public(title) && account.entry.kind != ENTRY_ACCOUNT)
        commit_account(image, &account);
    directory_look_up(image_medium(image), account.slot, title.name, found);
    return has_slot(image, found, error);
}

bool files_put(Image *image, const NewFile *file, GError **error)
{
    Entry entry = {.kind = file->program ? ENTRY_PROGRAM : ENTRY_DATA, .name = file->title.name};
    if (!set_password(&entry, file->password, error))
        return false;
    g_autoptr(GArray) words = words_of_file(file, entry.hash, error);
    if (words == NULL)
        return false;
    const bool debuggable = file->program != NULL && file->program->debug != NULL;
    g_autoptr(GBytes) object = debuggable ? program_to_object(file->program) : g_bytes_new("", 0);
    const Annex annex = {!is_its_own_original(file), g_bytes_get_size(file->original),
                         g_bytes_get_size(object)};
    entry.words = words->len;
    entry.sectors = SECTORS_FOR(entry.words) + annex_sectors(&annex);

    Found found;
    if (!find_room(image, &entry, error) || !find_slot(image, file->title, &found, error))
        return false;
    Medium *disc = image_medium(image);
    write_words(disc, entry.first, words->data, words->len);
    if (annex.has_original) {
        const Word sector = annex_sector(&entry);
        write_words(disc, sector, &annex, WORDS_IN(Annex));
        write_bytes(disc, sector + 1, file->original);
        write_bytes(disc, sector + 1 + sectors_for_bytes(annex.original_bytes), object);
    }
    entry.owner = found.entry.owner;
    found.entry = entry;
    directory_commit(disc, &found);
    return image_flush(image, error);
}

/* Getting and removing */

static bool no_such_file(const Image *image, Title title, GError **error)
{
    const Medium *disc = image_medium(image);
    g_autoptr(GString) others = g_string_new(NULL);
    g_autoptr(GArray) files = files_list(disc);
    NameText stem = name_text(title.name);
    stem.text[strcspn(stem.text, ".")] = '\0';
    for (guint i = 0; i < files->len && others->len == 0; i++) {
        const Entry *file = &g_array_index(files, Entry, i);
        if (name_equal(file->name, title.name) ||
            strcmp(name_text(file->name).text, stem.text) == 0)
            g_string_printf(others, ", but there is %s", entry_title(disc, file).text);
    }
    if (others->len == 0 && is_public(title) && release_has_program(title.name))
        g_string_assign(others, "; that program is part of the system");
    return fail_input(error, "%s: there is no %sfile %s%s%s%s", image_name(image),
                      is_public(title) ? "public " : "", name_text(title.owner).text,
                      is_public(title) ? "" : ":", name_text(title.name).text, others->str);
}

bool files_find(const Image *image, Title title, Found *found, GError **error)
{
    const Medium *disc = image_medium(image);
    Found account = {.slot = PUBLIC};
    return ((is_public(title) || directory_look_up(disc, ACCOUNTS, title.owner, &account)) &&
            directory_look_up(disc, account.slot, title.name, found)) ||
           no_such_file(image, title, error);
}

bool files_find_loosely(const Image *image, Title title, Found *found, GError **error)
{
    const Medium *disc = image_medium(image);
    g_autoptr(GArray) files = files_list(disc);
    int namesakes = 0;
    Word owner = PUBLIC;
    for (guint i = 0; i < files->len && is_public(title); i++) {
        const Entry *file = &g_array_index(files, Entry, i);
        if (name_equal(file->name, title.name)) {
            namesakes++;
            owner = file->owner;
        }
    }
    return (namesakes == 1 && directory_look_up(disc, owner, title.name, found)) ||
           files_find(image, title, found, error);
}

static bool is_damaged(const Image *image, const Entry *file)
{
    const GArray *damage = image_damage(image);
    for (guint i = 0; i < damage->len; i++) {
        if (sector_from_medium(g_array_index(damage, uint32_t, i)) - file->first < file->sectors)
            return true;
    }
    return !entry_is_in_bounds(file);
}

static size_t size_without_padding(const Medium *disc, const Entry *file)
{
    if (file->words == 0)
        return 0;
    const Word last = file->words - 1;
    Word word = read_sector(disc, file->first + last / WORDS_PER_SECTOR)[last % WORDS_PER_SECTOR];
    size_t size = file->words * BYTES_PER_WORD;
    for (; word != 0 && (word & UINT8_MAX) == 0; word >>= 8)
        size--;
    return size;
}

GBytes *files_get(const Image *image, const Entry *file, GError **error)
{
    const Medium *disc = image_medium(image);
    const TitleText title = entry_title(disc, file);
    if (is_damaged(image, file)) {
        fail_check(error, "%s: %s is damaged", image_name(image), title.text);
        return NULL;
    }
    const Annex annex = read_annex(disc, file);
    if (annex.has_original)
        return read_bytes(disc, annex_sector(file) + 1, annex.original_bytes);
    if (file->kind == ENTRY_DATA)
        return read_bytes(disc, file->first, size_without_padding(disc, file));
    fail_input(error, "%s: %s is a copy of a program, and has no source", image_name(image),
               title.text);
    return NULL;
}

Program *files_program(const Medium *disc, const Entry *file)
{
    const Annex annex = entry_is_in_bounds(file) ? read_annex(disc, file) : (Annex){0};
    if (annex.object_bytes == 0)
        return NULL;
    const Word sector = annex_sector(file) + 1 + sectors_for_bytes(annex.original_bytes);
    g_autoptr(GBytes) object = read_bytes(disc, sector, annex.object_bytes);
    return program_from_object("", g_bytes_get_data(object, NULL), annex.object_bytes, NULL);
}

bool files_remove(Image *image, Found *found, GError **error)
{
    found->entry.kind = ENTRY_REMOVED;
    directory_commit(image_medium(image), found);
    return image_flush(image, error);
}
