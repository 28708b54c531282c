#include "emu/run/equipment.h"

#include "emu/base/file.h"
#include "emu/base/text.h"
#include "emu/devices/cards.h"
#include "emu/devices/code.h"
#include "emu/devices/disc.h"
#include "emu/devices/drum.h"
#include "emu/devices/flexowriter.h"
#include "emu/devices/paper_tape.h"
#include "emu/devices/plotter.h"
#include "emu/devices/printer.h"
#include "emu/devices/reel.h"
#include "emu/devices/tape_deck.h"
#include "emu/host/operator_keys.h"
#include "emu/run/loading.h"
#include "emu/run/medium_file.h"

#define RAW_SUFFIX  ":raw"
#define CALL_SUFFIX ":call"

/* What a device does with its file. */
enum {
    READS = 1 << 0,
    WRITES = 1 << 1,
    KEEPS = 1 << 2, /* its medium there */
    MAY_BE_RAW = 1 << 3,
};

typedef struct {
    const char *name;
    const DeviceType *type;
    unsigned buffer;
    unsigned use;
} Station;

/* Where two share a buffer, the first has it unless the second is attached. */
static const Station stations[] = {
    {"FW0", &flexowriter_type, BUFFER_FLEXOWRITER, READS},
    {"TR0", &reader_type, BUFFER_READER, READS | MAY_BE_RAW},
    {"TR1", &reader_type, BUFFER_READER + 1, READS | MAY_BE_RAW},
    {"TP0", &punch_type, BUFFER_PUNCH, WRITES | MAY_BE_RAW},
    {"TP1", &punch_type, BUFFER_PUNCH + 1, WRITES | MAY_BE_RAW},
    {"GP0", &plotter_type, BUFFER_PUNCH + 1, WRITES},
    {"LP0", &printer_type, BUFFER_PRINTER, WRITES},
    {"CR0", &card_reader_type, BUFFER_CARD_READER, READS},
    {"CP0", &card_punch_type, BUFFER_CARD_PUNCH, WRITES},
    {"MT0", &tape_deck_type, BUFFER_TAPE, KEEPS},
    {"MT1", &tape_deck_type, BUFFER_TAPE + 1, KEEPS},
    {"MT2", &tape_deck_type, BUFFER_TAPE + 2, KEEPS},
    {"MT3", &tape_deck_type, BUFFER_TAPE + 3, KEEPS},
    {"MT4", &tape_deck_type, BUFFER_TAPE + 4, KEEPS},
    {"MT5", &tape_deck_type, BUFFER_TAPE + 5, KEEPS},
    {"FD0", &disc_type, BUFFER_DISC, KEEPS},
    {"DR0", &drum_type, BUFFER_DISC, KEEPS},
    {"ST0", &seven_track_type, BUFFER_SEVEN_TRACK, KEEPS},
    {"SI0", &standard_interface_type, BUFFER_SEVEN_TRACK, READS | WRITES | MAY_BE_RAW},
};

typedef struct {
    const Station *station;
    char *path;
    bool raw;
    bool call; /* it is a program for a Director, and so raw too */
    Device *device;
    MediumFile *kept;
} Attachment;

struct Equipment {
    Computer *computer;
    GArray *attachments;
    Device *devices[G_N_ELEMENTS(stations)]; /* NULL if it is not fitted */
};

#define attachment_at(equipment, index)                                                            \
    (&g_array_index((equipment)->attachments, Attachment, index))

static const Station *station_named(const char *name)
{
    for (size_t index = 0; index < G_N_ELEMENTS(stations); index++)
        if (g_ascii_strcasecmp(stations[index].name, name) == 0)
            return &stations[index];
    return NULL;
}

static const Attachment *attachment_to(const Equipment *equipment, const Station *station)
{
    for (unsigned index = 0; index < equipment->attachments->len; index++)
        if (attachment_at(equipment, index)->station == station)
            return attachment_at(equipment, index);
    return NULL;
}

bool equipment_has_file(const Equipment *equipment, const char *device)
{
    return attachment_to(equipment, station_named(device)) != NULL;
}

unsigned equipment_scratch_decks(const Equipment *equipment)
{
    unsigned decks = 0;
    for (const Station *station = stations; station < stations + G_N_ELEMENTS(stations); station++)
        if (station->type == &tape_deck_type && equipment->devices[station - stations] != NULL &&
            attachment_to(equipment, station) == NULL)
            decks |= 1U << station->buffer;
    return decks;
}

static const char *suffix_of(const char *attachment)
{
    if (g_str_has_suffix(attachment, CALL_SUFFIX))
        return CALL_SUFFIX;
    return g_str_has_suffix(attachment, RAW_SUFFIX) ? RAW_SUFFIX : "";
}

char *attachment_path(const char *attachment)
{
    const char *sign = strchr(attachment, '=');
    const char *path = sign != NULL ? sign + 1 : suffix_of(attachment);
    return g_strndup(path, strlen(path) - strlen(suffix_of(attachment)));
}

static bool add_attachment(Equipment *equipment, const char *text, GError **error)
{
    g_auto(GStrv) parts = g_strsplit(text, "=", 2);
    const bool call = g_str_has_suffix(text, CALL_SUFFIX);
    const char *suffix = suffix_of(text);
    if (g_strv_length(parts) != 2 || strcmp(parts[1], suffix) == 0)
        return fail_input(error, "--attach %s: give DEVICE=FILE, as in TR1=data.txt", text);

    Attachment attachment = {.station = station_named(parts[0]), .raw = *suffix, .call = call};
    if (attachment.station == NULL) {
        g_autoptr(GString) names = g_string_new(NULL);
        for (size_t index = 0; index < G_N_ELEMENTS(stations); index++)
            g_string_append_printf(names, " %s", stations[index].name);
        return fail_input(error, "--attach %s: there is no such device; there are%s", text,
                          names->str);
    }
    /* A disc, drum or tape has only one form of file, so there the suffix does no harm. */
    const unsigned use = attachment.station->use;
    if (call && attachment.station->type != &reader_type)
        return fail_input(error, "--attach %s: a program is called from TR0 or TR1", text);
    if (attachment.raw && (use & (MAY_BE_RAW | KEEPS)) == 0)
        return fail_input(error, "--attach %s: only paper tape can be raw", text);
    if (use != READS && use != (READS | MAY_BE_RAW) &&
        attachment_to(equipment, attachment.station) != NULL)
        return fail_input(error, "--attach %s: the device already has a file", text);
    attachment.path = attachment_path(text);
    g_array_append_val(equipment->attachments, attachment);
    return true;
}

static void fit(Equipment *equipment, const Station *station, unsigned buffer)
{
    const unsigned unit = (unsigned)g_ascii_digit_value(station->name[2]);
    Device *device = device_new(station->type, unit, buffer, NULL);
    if (device_is_tape_deck(device) && attachment_to(equipment, station) == NULL) {
        g_autofree char *serial_number = g_strdup_printf("-00-00%02u", buffer);
        reel_write_label(device->medium, &(TapeLabel){.serial_number = code_word(serial_number)});
    }
    equipment->devices[station - stations] = computer_attach(equipment->computer, device);
}

/* A program that claims its devices by OUTs cannot tell where they are. So one that would have been
 * left off its buffer gets the last of the decks that have no file. */
static void lodge(const Equipment *equipment, const Station *fitted[BUFFERS], const Station *lodger)
{
    if (fitted[lodger->buffer] == lodger)
        return;
    for (unsigned buffer = BUFFERS - 1; buffer >= BUFFER_TAPE; buffer--) {
        const DeviceType *type = fitted[buffer]->type;
        if ((type == &tape_deck_type || type == &seven_track_type) &&
            attachment_to(equipment, fitted[buffer]) == NULL) {
            fitted[buffer] = lodger;
            return;
        }
    }
}

static bool fit_devices(Equipment *equipment, bool names_buffers, GError **error)
{
    const Station *fitted[BUFFERS] = {NULL};
    for (size_t index = 0; index < G_N_ELEMENTS(stations); index++) {
        const Station *station = &stations[index];
        const Station *rival = fitted[station->buffer];
        if (rival == NULL ||
            (attachment_to(equipment, station) != NULL && attachment_to(equipment, rival) == NULL))
            fitted[station->buffer] = station;
    }
    static const char *const lodgers[] = {"GP0", "DR0", "FD0", "SI0"};
    for (size_t index = 0; index < G_N_ELEMENTS(lodgers) && !names_buffers; index++)
        lodge(equipment, fitted, station_named(lodgers[index]));
    for (unsigned buffer = 0; buffer < BUFFERS; buffer++)
        fit(equipment, fitted[buffer], buffer);
    operator_keys_add(equipment->computer);

    for (unsigned index = 0; index < equipment->attachments->len; index++) {
        Attachment *attachment = attachment_at(equipment, index);
        const Station *station = attachment->station;
        attachment->device = equipment->devices[station - stations];
        if (attachment->device == NULL)
            return fail_input(error, "--attach: %s and %s share buffer %u, so choose one",
                              fitted[station->buffer]->name, station->name, station->buffer);
        if (attachment->raw && (station->use & MAY_BE_RAW) != 0)
            paper_tape_set_raw(attachment->device);
    }
    return true;
}

Equipment *equipment_new(Computer *computer, const char *const *attachments, bool names_buffers,
                         GError **error)
{
    Equipment *equipment = g_new(Equipment, 1);
    *equipment = (Equipment){.computer = computer,
                             .attachments = g_array_new(FALSE, FALSE, sizeof(Attachment))};
    bool sound = true;
    for (; sound && attachments != NULL && *attachments != NULL; attachments++)
        sound = add_attachment(equipment, *attachments, error);
    if (sound && fit_devices(equipment, names_buffers, error))
        return equipment;
    equipment_close(equipment, NULL);
    return NULL;
}

/* A plotter's codes are control characters, and a tape of them has no last line to end. */
static char *read_tape_text(const char *path, GError **error)
{
    char *text = text_read(path, error);
    const size_t length = text != NULL ? strlen(text) : 0;
    if (length >= 2 && g_ascii_iscntrl(text[length - 2]) && !g_ascii_isspace(text[length - 2]))
        text[length - 1] = '\0';
    return text;
}

static bool load_input(const Attachment *attachment, GError **error)
{
    Device *device = attachment->device;
    const char *path = attachment->path;
    if ((attachment->station->use & WRITES) != 0 && !g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return true;
    if (attachment->raw) {
        g_autoptr(GBytes) frames = attachment->call ? load_call_tape(path, error)
                                                    : file_read(path, TEXT_LIMIT_BYTES, error);
        return frames != NULL && paper_tape_load_frames(device, g_bytes_get_data(frames, NULL),
                                                        g_bytes_get_size(frames), error);
    }
    g_autofree char *text = read_tape_text(path, error);
    if (text == NULL)
        return false;
    if (device->type == &flexowriter_type)
        return flexowriter_load_answers(device, path, text, error);
    if (device->type == &card_reader_type)
        return cards_load(device, path, text, error);
    return paper_tape_load_text(device, path, text, error);
}

static bool check_sole_use(const Equipment *equipment, const Attachment *writer,
                           const char *const *sources, GError **error)
{
    bool shared = false;
    for (; *sources != NULL; sources++)
        shared |= file_would_replace(writer->path, *sources);
    for (unsigned index = 0; index < equipment->attachments->len; index++) {
        const Attachment *other = attachment_at(equipment, index);
        shared |= other != writer && file_would_replace(writer->path, other->path);
    }
    return !shared || fail_input(error, "%s: %s would write on a file that has another use",
                                 writer->path, writer->station->name);
}

static bool open_output(const Equipment *equipment, const Station *station, Outputs *outputs,
                        GError **error)
{
    Device *device = equipment->devices[station - stations];
    if (station->type == &flexowriter_type)
        return outputs_connect(outputs, device, NULL, false, error);
    if (device == NULL || (station->use & WRITES) == 0)
        return true;
    const Attachment *attachment = attachment_to(equipment, station);
    return outputs_connect(outputs, device, attachment != NULL ? attachment->path : NULL,
                           attachment != NULL && attachment->raw, error);
}

bool equipment_open(Equipment *equipment, Outputs *outputs, const char *const *sources,
                    GError **error)
{
    for (unsigned index = 0; index < equipment->attachments->len; index++) {
        const Attachment *attachment = attachment_at(equipment, index);
        const unsigned use = attachment->station->use;
        if ((use & (WRITES | KEEPS)) != 0 && !check_sole_use(equipment, attachment, sources, error))
            return false;
        if ((use & READS) != 0 && !load_input(attachment, error))
            return false;
    }
    for (unsigned index = 0; index < equipment->attachments->len; index++) {
        Attachment *attachment = attachment_at(equipment, index);
        if ((attachment->station->use & KEEPS) == 0)
            continue;
        attachment->kept = medium_file_open(attachment->device, attachment->path, error);
        if (attachment->kept == NULL)
            return false;
    }
    for (size_t index = 0; index < G_N_ELEMENTS(stations); index++)
        if (!open_output(equipment, &stations[index], outputs, error))
            return false;
    return true;
}

bool equipment_close(Equipment *equipment, GError **error)
{
    bool sound = true;
    for (unsigned index = 0; index < equipment->attachments->len; index++) {
        Attachment *attachment = attachment_at(equipment, index);
        if (attachment->kept != NULL)
            sound &= medium_file_close(attachment->kept, sound ? error : NULL);
        g_free(attachment->path);
    }
    g_array_unref(equipment->attachments);
    g_free(equipment);
    return sound;
}
