#include "emu/base/file.h"

#include "emu/base/draft.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    FIRST_ROOM_BYTES = 65536
};

bool file_is_standard_stream(const char *path)
{
    return g_strcmp0(path, "-") == 0;
}

bool file_would_block(void)
{
#if EWOULDBLOCK != EAGAIN
    if (errno == EWOULDBLOCK)
        return true;
#endif
    return errno == EAGAIN;
}

/* After a failed read or write. Another process may have made a shared pipe non-blocking. */
static bool may_try_again(int descriptor, short readiness)
{
    if (!file_would_block())
        return errno == EINTR;
    poll(&(struct pollfd){.fd = descriptor, .events = readiness}, 1, -1);
    return true;
}

/* The buffer never has more than one byte beyond the limit, which shows that it has been passed. */
static GBytes *read_to_end(int descriptor, const char *path, size_t limit, GError **error)
{
    g_autofree char *bytes = NULL;
    for (size_t size = 0, room = 0; size <= limit;) {
        if (size == room) {
            room = MIN(MAX(2 * room, FIRST_ROOM_BYTES), limit) + 1;
            char *larger = g_try_realloc(bytes, room);
            if (larger == NULL) {
                fail_input(error, "%s: there is not enough memory to read the file", path);
                return NULL;
            }
            bytes = larger;
        }
        const ssize_t count = read(descriptor, bytes + size, room - size);
        if (count == 0) {
            bytes[size] = '\0';
            return g_bytes_new_take(g_realloc(g_steal_pointer(&bytes), size + 1), size);
        }
        if (count < 0 && !may_try_again(descriptor, POLLIN)) {
            fail_errno(error, path);
            return NULL;
        }
        size += (size_t)MAX(count, 0);
    }
    fail_input(error, "%s: the file is larger than the limit of %zu bytes", path, limit);
    return NULL;
}

GBytes *file_read(const char *path, size_t limit, GError **error)
{
    if (file_is_standard_stream(path))
        return read_to_end(STDIN_FILENO, "standard input", limit, error);

    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        fail_errno(error, path);
        return NULL;
    }
    GBytes *bytes = read_to_end(descriptor, path, limit, error);
    close(descriptor);
    return bytes;
}

bool file_is_same(const char *path, const char *other)
{
    struct stat one, two;
    return stat(path, &one) == 0 && stat(other, &two) == 0 && one.st_dev == two.st_dev &&
           one.st_ino == two.st_ino;
}

/* Whether two files that do not exist yet would be one. */
static bool have_one_name(const char *path, const char *other)
{
    g_autofree char *one = draft_target(path), *two = draft_target(other);
    g_autofree char *name = g_path_get_basename(one), *other_name = g_path_get_basename(two);
    g_autofree char *folder = g_path_get_dirname(one), *other_folder = g_path_get_dirname(two);
    return strcmp(name, other_name) == 0 && file_is_same(folder, other_folder);
}

bool file_would_replace(const char *output, const char *other)
{
    if (output == NULL || other == NULL || file_is_standard_stream(output) ||
        file_is_standard_stream(other))
        return false;
    if (g_file_test(output, G_FILE_TEST_EXISTS))
        return g_file_test(output, G_FILE_TEST_IS_REGULAR) && file_is_same(output, other);
    return have_one_name(output, other);
}

bool file_has_suffix(const char *path, const char *suffix)
{
    g_autofree char *folded = g_ascii_strdown(path, -1);
    return g_str_has_suffix(folded, suffix);
}

bool file_write_fully(int descriptor, const void *data, size_t size)
{
    const char *next = data;
    while (size > 0) {
        const ssize_t count = write(descriptor, next, size);
        if (count < 0 && !may_try_again(descriptor, POLLOUT))
            return false;
        if (count > 0) {
            next += count;
            size -= (size_t)count;
        }
    }
    return true;
}

/* Closes the file in any case, and leaves the first cause of failure in errno. */
static bool close_after(int descriptor, bool written)
{
    const int cause = errno;
    const bool closed = close(descriptor) == 0;
    if (!written)
        errno = cause;
    return written && closed;
}

static bool overwrite(const char *path, const void *data, size_t size)
{
    const int descriptor = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    return descriptor >= 0 && close_after(descriptor, file_write_fully(descriptor, data, size));
}

/* Without the fsync, a loss of power could leave neither the old contents nor the new. A file that
 * may be written, in a folder that may not, can only be overwritten. */
static bool replace(const char *path, const void *data, size_t size)
{
    g_auto(Draft) draft;
    if (!draft_begin(&draft, path))
        return draft.replaces && errno == EACCES && overwrite(path, data, size);
    const int descriptor = draft.descriptor;
    draft.descriptor = -1;
    const bool written = file_write_fully(descriptor, data, size) &&
                         (!draft.replaces || sync_descriptor(descriptor));
    if (!close_after(descriptor, written))
        return false;
    /* Nor can one be renamed over that is a mount of its own, or another's in a sticky folder. */
    return draft_publish(&draft, false) ||
           ((errno == EBUSY || errno == EPERM) && overwrite(path, data, size));
}

static bool write_to_stream(FILE *stream, const void *data, size_t size)
{
    return fflush(stream) == 0 && file_write_fully(fileno(stream), data, size);
}

bool file_write(const char *path, const void *data, size_t size, GError **error)
{
    /* Opening one of these afresh would throw away whatever the stream has put in a file. */
    g_autofree char *target = draft_target(path);
    if (file_is_standard_stream(path) || strcmp(target, "/dev/stdout") == 0)
        return write_to_stream(stdout, data, size) || fail_errno(error, "standard output");
    if (strcmp(target, "/dev/stderr") == 0)
        return write_to_stream(stderr, data, size) || fail_errno(error, "standard error");

    struct stat old;
    bool written;
    if (lstat(target, &old) != 0)
        written = replace(target, data, size);
    else if (S_ISREG(old.st_mode))
        written = access(target, W_OK) == 0 && replace(target, data, size);
    else
        written = overwrite(target, data, size);
    return written || fail_errno(error, path);
}

bool file_write_text(const char *path, const char *text, GError **error)
{
    return file_write(path, text, strlen(text), error);
}

bool file_write_bytes(const char *path, GBytes *bytes, GError **error)
{
    return file_write(path, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), error);
}

bool file_check_writable(const char *path, GError **error)
{
    if (file_is_standard_stream(path))
        return true;
    if (g_file_test(path, G_FILE_TEST_IS_DIR))
        return fail_input(error, "%s: %s", path, g_strerror(EISDIR));
    if (*path == '\0')
        return fail_input(error, "the file's name is empty");
    g_autofree char *target = draft_target(path);
    g_autofree char *folder = g_path_get_dirname(target);
    return access(path, W_OK) == 0 || (errno == ENOENT && access(folder, W_OK | X_OK) == 0) ||
           fail_errno(error, path);
}
