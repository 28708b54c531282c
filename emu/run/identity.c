/* What is saved is a digest of the program's words, and then any debug information. */
#include "emu/run/identity.h"

enum {
    DIGEST_LENGTH = 64 /* SHA-256, in hexadecimal */
};

struct Identity {
    const Program *program;
    GBytes *record;      /* as it was restored, if that was from other orders; otherwise NULL */
    GPtrArray *restored; /* of DebugInfo, the latest last; a monitor may still refer to any */
    bool has_refused;
};

static const DebugInfo *own_debug_info(const Identity *identity)
{
    return identity->program != NULL ? identity->program->debug : NULL;
}

static char *digest_of(const Program *program)
{
    g_autoptr(GBytes) tape =
        program != NULL
            ? program_to_tape(&(Program){
                  .words = program->words, .word_count = program->word_count, .bare = true})
            : g_bytes_new("", 0);
    return g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, tape);
}

static GBytes *save(void *context)
{
    const Identity *identity = context;
    if (identity->record != NULL)
        return g_bytes_ref(identity->record);
    g_autofree char *digest = digest_of(identity->program);
    GString *record = g_string_new(digest);
    if (own_debug_info(identity) != NULL) {
        g_autoptr(GBytes) debug = debug_info_to_bytes(own_debug_info(identity));
        g_string_append_len(record, g_bytes_get_data(debug, NULL), (gssize)g_bytes_get_size(debug));
    }
    return g_string_free_to_bytes(record);
}

static bool has_source(const DebugInfo *info, const char *text)
{
    for (guint i = 0; i < info->files->len; i++) {
        if (g_strcmp0(debug_file(info, i)->text, text) == 0)
            return true;
    }
    return false;
}

/* The library's files have no text here, and may differ. */
static bool have_same_sources(const DebugInfo *ours, const DebugInfo *theirs)
{
    unsigned sources = 0;
    for (guint i = 0; i < ours->files->len; i++) {
        const char *text = debug_file(ours, i)->text;
        if (text != NULL && !has_source(theirs, text))
            return false;
        sources += text != NULL;
    }
    return sources > 0;
}

static bool adopt(Identity *identity, const char *record, size_t size)
{
    if (size < DIGEST_LENGTH)
        return false;
    g_autofree char *digest = digest_of(identity->program);
    if (memcmp(record, digest, DIGEST_LENGTH) == 0) {
        g_clear_pointer(&identity->record, g_bytes_unref);
        return true;
    }
    const DebugInfo *ours = own_debug_info(identity);
    g_autoptr(DebugInfo) theirs =
        debug_info_from_bytes("", record + DIGEST_LENGTH, size - DIGEST_LENGTH, NULL);
    if (ours == NULL || theirs == NULL || !have_same_sources(ours, theirs))
        return false;
    g_ptr_array_add(identity->restored, g_steal_pointer(&theirs));
    g_bytes_unref(identity->record);
    identity->record = g_bytes_new(record, size);
    return true;
}

static bool load(void *context, GBytes *saved)
{
    Identity *identity = context;
    const bool fits = adopt(identity, g_bytes_get_data(saved, NULL), g_bytes_get_size(saved));
    identity->has_refused |= !fits;
    return fits;
}

static void free_identity(void *context)
{
    Identity *identity = context;
    g_bytes_unref(identity->record);
    g_ptr_array_unref(identity->restored);
    g_free(identity);
}

Identity *identity_add(Computer *computer, const Program *program)
{
    Identity *identity = g_new(Identity, 1);
    *identity = (Identity){
        .program = program,
        .restored = g_ptr_array_new_with_free_func((GDestroyNotify)debug_info_free),
    };
    computer_add(computer, &(Part){.name = "program",
                                   .context = identity,
                                   .save = save,
                                   .load = load,
                                   .free = free_identity});
    return identity;
}

const DebugInfo *identity_debug_info(const Identity *identity)
{
    const GPtrArray *restored = identity->restored;
    return identity->record != NULL ? restored->pdata[restored->len - 1] : own_debug_info(identity);
}

bool identity_take_refusal(Identity *identity)
{
    const bool has_refused = identity->has_refused;
    identity->has_refused = false;
    return has_refused;
}
