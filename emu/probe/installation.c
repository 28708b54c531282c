#include "emu/probe/installation.h"

#include "emu/base/file.h"
#include "emu/base/text.h"
#include "emu/devices/disc.h"
#include "emu/devices/flexowriter.h"
#include "emu/devices/paper_tape.h"
#include "emu/host/operator_keys.h"
#include "emu/host/snapshot.h"

static void add_to_typescript(Installation *installation, const char *text)
{
    g_autofree char *whole = g_strconcat(installation->typescript, text, NULL);
    const char *kept = whole;
    for (const char *end = whole + strlen(whole);
         (size_t)(end - kept) >= sizeof installation->typescript;)
        kept = g_utf8_next_char(kept);
    strncpy(installation->typescript, kept, sizeof installation->typescript - 1);
}

static void on_flexowriter(void *context, G_GNUC_UNUSED const Device *device, const uint8_t *latin1,
                           size_t size)
{
    Installation *installation = context;
    g_autoptr(GString) text = g_string_new(NULL);
    text_append_latin1(text, latin1, size);
    add_to_typescript(installation, text->str);
    if (installation->typist.type != NULL && !computer_is_replaying(installation->computer))
        installation->typist.type(installation->typist.context, text->str);
}

/* The probe stops the processor at each dispatch. So when a write has not reached the image, the
 * run ends before any module can tell a user that a file is saved. */
static void watch_image(void *context, G_GNUC_UNUSED const Stop *stop)
{
    const Installation *installation = context;
    if (system_disc_failure(installation->disc) != NULL)
        computer_finish(installation->computer, "the disc's image could not be written", true);
}

static bool check_typescript(void *context, G_GNUC_UNUSED GBytes *saved)
{
    const Installation *installation = context;
    return installation->typescript[sizeof installation->typescript - 1] == '\0' &&
           g_utf8_validate(installation->typescript, -1, NULL);
}

static void add_flexowriter(Installation *installation)
{
    static const Field fields[] = {
        {.name = "text", .size = 1, .count = sizeof installation->typescript}, END_OF_FIELDS};
    Computer *computer = installation->computer;
    Device *flexowriter =
        computer_attach(computer, device_new(&flexowriter_type, 0, BUFFER_FLEXOWRITER, NULL));
    flexowriter->output = on_flexowriter;
    flexowriter->output_context = installation;
    operator_keys_add(computer);
    computer_add(computer, &(Part){.name = "typescript",
                                   .context = installation,
                                   .state = installation->typescript,
                                   .size = sizeof installation->typescript,
                                   .fields = fields,
                                   .load = check_typescript});
}

static GBytes *save_modules(void *installation)
{
    return g_bytes_ref(system_disc_modules(((const Installation *)installation)->disc));
}

static bool load_modules(void *installation, GBytes *saved)
{
    system_disc_adopt_modules(((const Installation *)installation)->disc, saved);
    return true;
}

static void add_disc(Installation *installation)
{
    Medium *medium = system_disc_medium(installation->disc);
    computer_attach(installation->computer, device_new(&disc_type, 0, BUFFER_DISC, medium));
    computer_add(installation->computer, &(Part){.name = "image",
                                                 .context = installation,
                                                 .stopped = watch_image,
                                                 .save = save_modules,
                                                 .load = load_modules});
}

static bool load_tape(Installation *installation, const Setup *setup, GError **error)
{
    const Session *session = setup->session;
    const bool lines = setup->expects_callers || session->users > 0 || !session->closes_down;
    g_autoptr(GBytes) tape = session_boot_tape(session, setup->seed, installation->disc, lines);
    Computer *computer = installation->computer;
    Device *reader = computer_attach(computer, device_new(&reader_type, 0, BUFFER_READER, NULL));
    return paper_tape_load_frames(reader, g_bytes_get_data(tape, NULL), g_bytes_get_size(tape),
                                  error) &&
           (paper_tape_bootstrap(reader, computer_machine(computer)) ||
            fail_input(error, "the boot tape is too short"));
}

Installation *installation_new(const Setup *setup, GError **error)
{
    SystemDisc *disc = system_disc_open(setup->image, setup->wanted, error);
    if (disc == NULL)
        return NULL;
    g_autoptr(Installation) installation = g_new0(Installation, 1);
    installation->disc = disc;
    installation->image = g_strdup(setup->image);
    installation->computer = computer_new("boot");
    add_disc(installation);
    add_flexowriter(installation);
    installation->exchange = exchange_new(installation->computer, setup->session, setup->seed);
    installation->ports = ports_new(installation->exchange);
    installation->probe =
        probe_new(installation->computer, system_disc_resident(disc)->debug, error);
    if (installation->probe == NULL || !load_tape(installation, setup, error))
        return NULL;
    return g_steal_pointer(&installation);
}

void installation_free(Installation *installation)
{
    ports_free(installation->ports);
    computer_device(installation->computer, BUFFER_DISC)->medium = NULL; /* it was only lent */
    computer_free(installation->computer);
    system_disc_close(installation->disc);
    g_free(installation->image);
    g_free(installation);
}

/* Whether `b` holds everything that has been written to `a`. */
static bool is_within(const Medium *a, const Medium *b)
{
    for (uint32_t sector = 0; medium_next_written(a, &sector); sector++) {
        if (memcmp(medium_read(a, sector), medium_read(b, sector),
                   medium_sector_words(a) * sizeof(Word)) != 0)
            return false;
    }
    return true;
}

static bool check_same_disc(const Installation *installation, const char *path, GBytes *snapshot,
                            GError **error)
{
    g_autoptr(Installation) trial =
        installation_new(&(Setup){.session = &(Session){0}, .wanted = "knight"}, error);
    if (trial == NULL ||
        !snapshot_from_bytes(trial->computer, path, g_bytes_get_data(snapshot, NULL),
                             g_bytes_get_size(snapshot), error))
        return false;
    const Medium *ours = system_disc_medium(installation->disc);
    const Medium *theirs = system_disc_medium(trial->disc);
    if (is_within(ours, theirs) && is_within(theirs, ours))
        return true;
    return fail_input(error,
                      "%s: the snapshot's disc differs from %s, and would overwrite it; "
                      "restore it without --disc",
                      path, installation->image);
}

bool installation_restore(Installation *installation, const char *path, GError **error)
{
    g_autoptr(GBytes) snapshot = file_read(path, SNAPSHOT_LIMIT_BYTES, error);
    if (snapshot == NULL ||
        (installation->image != NULL && !check_same_disc(installation, path, snapshot, error)))
        return false;
    return snapshot_from_bytes(installation->computer, path, g_bytes_get_data(snapshot, NULL),
                               g_bytes_get_size(snapshot), error);
}
