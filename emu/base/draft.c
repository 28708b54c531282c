#include "emu/base/draft.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MOST_LINKS = 40
};

static bool stands_for_descriptor(const char *path)
{
    return g_str_has_prefix(path, "/dev/std") || g_str_has_prefix(path, "/dev/fd/") ||
           g_str_has_prefix(path, "/proc/");
}

char *draft_target(const char *path)
{
    char *target = g_strdup(path);
    for (int links = 0; links < MOST_LINKS && !stands_for_descriptor(target); links++) {
        g_autofree char *next = g_file_read_link(target, NULL);
        if (next == NULL)
            break;
        g_autofree char *folder = g_path_get_dirname(target);
        g_free(target);
        target = g_path_is_absolute(next) ? g_strdup(next) : g_build_filename(folder, next, NULL);
    }
    return target;
}

static void hold_signals(sigset_t *before)
{
    static const int endings[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};
    sigset_t held;
    sigemptyset(&held);
    for (size_t i = 0; i < G_N_ELEMENTS(endings); i++)
        sigaddset(&held, endings[i]);
    pthread_sigmask(SIG_BLOCK, &held, before);
}

/* Only root may give a file away, and some file systems have neither owners nor modes. */
static void take_after(int descriptor, const struct stat *old)
{
    const bool same_group = fchown(descriptor, old->st_uid, old->st_gid) == 0 ||
                            fchown(descriptor, (uid_t)-1, old->st_gid) == 0;
    const mode_t for_others = old->st_mode & S_IRWXO;
    const mode_t for_group = same_group ? old->st_mode & S_IRWXG : for_others << 3;
    fchmod(descriptor, (old->st_mode & S_IRWXU) | for_group | for_others);
}

bool draft_begin(Draft *draft, const char *path)
{
    *draft = (Draft){.target = draft_target(path)};
    hold_signals(&draft->blocked_before);
    struct stat old;
    draft->replaces = stat(draft->target, &old) == 0;

    g_autofree char *folder = g_path_get_dirname(draft->target);
    g_autofree char *name = g_build_filename(folder, ".kdf9-XXXXXX", NULL);
    draft->descriptor = g_mkstemp_full(name, O_WRONLY | O_CLOEXEC, draft->replaces ? 0600 : 0666);
    if (draft->descriptor < 0)
        return false;
    draft->name = g_steal_pointer(&name);
    if (draft->replaces)
        take_after(draft->descriptor, &old);
    return true;
}

bool draft_publish(Draft *draft, bool exclusive)
{
    if (exclusive && !draft->replaces) {
        if (link(draft->name, draft->target) == 0)
            return true;
        if (errno == EEXIST) /* any other cause may be a file system that has no links */
            return false;
    }
    if (rename(draft->name, draft->target) != 0)
        return false;
    g_clear_pointer(&draft->name, g_free);
    return true;
}

bool sync_descriptor(int descriptor)
{
    while (fsync(descriptor) != 0) {
        if (errno != EINTR)
            return errno == EINVAL;
    }
    return true;
}

bool draft_sync_name(const Draft *draft)
{
    g_autofree char *folder = g_path_get_dirname(draft->target);
    const int descriptor = open(folder, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return true; /* a folder can be writable without being readable */
    const bool synced = sync_descriptor(descriptor);
    const int cause = errno;
    close(descriptor);
    errno = cause;
    return synced;
}

void draft_end(Draft *draft)
{
    const int cause = errno;
    if (draft->descriptor >= 0)
        close(draft->descriptor);
    if (draft->name != NULL)
        unlink(draft->name);
    g_free(draft->name);
    g_free(draft->target);
    pthread_sigmask(SIG_SETMASK, &draft->blocked_before, NULL);
    errno = cause;
}
