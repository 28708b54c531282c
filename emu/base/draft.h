/* A draft is a hidden file that is filled and then takes another's name, so that whoever opens that
 * name finds all of the old contents or all of the new.
 *
 * Each function that fails leaves the cause in errno. Signals that would end the process wait while
 * there is a draft, so none is left lying about. */
#pragma once

#include <glib.h>
#include <signal.h>
#include <stdbool.h>

typedef struct {
    int descriptor; /* to write to; a caller that keeps it sets this to -1 */
    bool replaces;  /* the target exists */
    char *name, *target;
    sigset_t blocked_before;
} Draft;

/* Where `path` leads, through any symbolic links; it need not exist. A link that stands for an open
 * descriptor, such as /dev/stderr, is not followed. The caller frees it. */
char *draft_target(const char *path);

/* The draft has the permissions of the file that it is to replace, and its owner if it may. */
bool draft_begin(Draft *draft, const char *path);

/* Gives the draft its target's name. If there was no target at the beginning and `exclusive` is
 * set, one that has appeared since is spared, and the cause is EEXIST. */
bool draft_publish(Draft *draft, bool exclusive);

/* Waits until the new name is on the host's disk, which the file's own fsync omits. */
bool draft_sync_name(const Draft *draft);

/* Call it after draft_begin, whatever has happened. It removes a draft that was not published, and
 * keeps errno. */
void draft_end(Draft *draft);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Draft, draft_end)

/* fsync(2), carried on through signals. A file system that cannot do it is no failure. */
bool sync_descriptor(int descriptor);
