/* The file is a header and then a slot for each sector. A slot that was never written is a hole. */
#define _GNU_SOURCE /* for SEEK_DATA */

#include "tools/disc/image.h"

#include "emu/base/big_endian.h"
#include "emu/base/draft.h"
#include "emu/base/file.h"
#include "emu/core/word.h"
#include "tools/disc/sectors.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#define MAGIC "KDF9 disc image\n"

enum {
    NUMBER_BYTES = 4,
    HEADER_FORMAT = sizeof MAGIC - 1,
    HEADER_SECTORS = HEADER_FORMAT + NUMBER_BYTES,
    HEADER_SECTOR_WORDS = HEADER_SECTORS + NUMBER_BYTES,
    HEADER_SLOT_BYTES = HEADER_SECTOR_WORDS + NUMBER_BYTES,

    SLOT_SECTOR = IMAGE_SECTOR_WORDS * SYLLABLES_PER_WORD,
    SLOT_CHECKSUM = IMAGE_SLOT_BYTES - NUMBER_BYTES,
    SLOTS_PER_READ = 64,
};

struct Image {
    char *name;
    int descriptor; /* -1 unless it is open for writing */
    Medium *medium;
    GArray *damage;
    GError *failure;
};

static off_t slot_offset(uint32_t sector)
{
    return IMAGE_HEADER_BYTES + (off_t)sector * IMAGE_SLOT_BYTES;
}

static uint64_t slot_checksum(const uint8_t slot[])
{
    return crc32(0, slot, SLOT_CHECKSUM);
}

static void make_header(uint8_t header[IMAGE_HEADER_BYTES])
{
    memset(header, 0, IMAGE_HEADER_BYTES);
    memcpy(header, MAGIC, sizeof MAGIC);
    big_endian_put(header + HEADER_FORMAT, NUMBER_BYTES, IMAGE_FORMAT);
    big_endian_put(header + HEADER_SECTORS, NUMBER_BYTES, IMAGE_SECTORS);
    big_endian_put(header + HEADER_SECTOR_WORDS, NUMBER_BYTES, IMAGE_SECTOR_WORDS);
    big_endian_put(header + HEADER_SLOT_BYTES, NUMBER_BYTES, IMAGE_SLOT_BYTES);
}

/* Writing */

/* POSIX has a write that crosses the limit on a file's size go as far as it may. */
static bool is_within_limit(off_t end)
{
    struct rlimit limit;
    errno = EFBIG;
    return getrlimit(RLIMIT_FSIZE, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY ||
           (rlim_t)end <= limit.rlim_cur;
}

/* Otherwise, a write within one page is cut short only by want of room. */
static bool write_page(int descriptor, const void *data, size_t size, off_t offset)
{
    if (!is_within_limit(offset + (off_t)size))
        return false;
    ssize_t count;
    do
        count = pwrite(descriptor, data, size, offset);
    while (count < 0 && errno == EINTR);
    if (count >= 0 && (size_t)count < size)
        errno = ENOSPC;
    return count == (ssize_t)size;
}

static bool write_slot(int descriptor, uint32_t sector, const uint64_t words[])
{
    /* The kernel copies a page of memory at a time, and can be killed between pages. */
    _Alignas(IMAGE_SLOT_BYTES) uint8_t slot[IMAGE_SLOT_BYTES] = {0};
    for (size_t i = 0; i < IMAGE_SECTOR_WORDS; i++)
        big_endian_put(slot + i * SYLLABLES_PER_WORD, SYLLABLES_PER_WORD, words[i]);
    big_endian_put(slot + SLOT_SECTOR, NUMBER_BYTES, sector);
    big_endian_put(slot + SLOT_CHECKSUM, NUMBER_BYTES, slot_checksum(slot));
    return write_page(descriptor, slot, sizeof slot, slot_offset(sector));
}

static void note_failure(Image *image)
{
    const char *cause = g_strerror(errno);
    fail_input(&image->failure, "%s: the image cannot be written: %s; its closed files are safe",
               image->name, cause);
}

/* The sectors that say what the others hold. */
static bool is_index(uint32_t place)
{
    const Word sector = sector_from_medium(place);
    return sector == STAMP_SECTOR || (sector >= HEAD_SECTOR && sector < FILES_SECTOR);
}

/* The host's disk takes writes in any order, except across an fsync. An index must not get there
 * before what it tells of, nor after the sectors that it has freed are used again. */
static void write_through(void *context, uint32_t sector, const uint64_t words[])
{
    Image *image = context;
    const int file = image->descriptor;
    if (image->failure != NULL)
        return;
    const bool written =
        is_index(sector)
            ? sync_descriptor(file) && write_slot(file, sector, words) && sync_descriptor(file)
            : write_slot(file, sector, words);
    if (!written)
        note_failure(image);
}

bool image_flush(Image *image, GError **error)
{
    if (image->descriptor >= 0 && !sync_descriptor(image->descriptor) && image->failure == NULL)
        note_failure(image);
    if (image->failure != NULL)
        g_propagate_error(error, g_error_copy(image->failure));
    return image->failure == NULL;
}

/* A lock belongs to a file and not to its name, which another kdf9 may just have given to a new
 * image. */
static bool lock(int descriptor, const char *path, GError **error)
{
    struct stat ours, named;
    const bool locked = flock(descriptor, LOCK_EX | LOCK_NB) == 0;
    if (!locked && !file_would_block())
        return fail_errno(error, path);
    if (fstat(descriptor, &ours) != 0 || stat(path, &named) != 0)
        return fail_errno(error, path);
    return (locked && ours.st_dev == named.st_dev && ours.st_ino == named.st_ino) ||
           fail_input(error, "%s: the image is in use: another kdf9 has it locked", path);
}

static bool write_everything(int descriptor, const Medium *contents)
{
    uint8_t header[IMAGE_HEADER_BYTES];
    make_header(header);
    if (ftruncate(descriptor, IMAGE_BYTES) != 0 ||
        !write_page(descriptor, header, sizeof header, 0))
        return false;
    for (uint32_t sector = 0; medium_next_written(contents, &sector); sector++) {
        if (!write_slot(descriptor, sector, medium_read(contents, sector)))
            return false;
    }
    return sync_descriptor(descriptor);
}

static bool have_same_directory(const Medium *one, const Medium *other)
{
    Word sector = HEAD_SECTOR;
    while (sector < FILES_SECTOR && sector_is_same(one, other, sector))
        sector++;
    return sector == FILES_SECTOR;
}

/* When the computer goes back past a change to the files, a whole new image takes the old one's
 * place. If the directory is the same, only dumps and free sectors can differ. */
static bool rewrite(void *context, const Medium *was)
{
    Image *image = context;
    if (image->failure != NULL || have_same_directory(was, image->medium))
        return false;
    g_auto(Draft) draft;
    if (!draft_begin(&draft, image->name) || flock(draft.descriptor, LOCK_EX | LOCK_NB) != 0 ||
        !write_everything(draft.descriptor, image->medium) || !draft_publish(&draft, false))
        return false;
    const int old = image->descriptor;
    image->descriptor = draft.descriptor;
    draft.descriptor = old;
    if (!draft_sync_name(&draft))
        note_failure(image);
    return true;
}

static bool create(const char *path, const Medium *contents, GError **error)
{
    g_auto(Draft) draft;
    return (draft_begin(&draft, path) && write_everything(draft.descriptor, contents) &&
            draft_publish(&draft, true) && draft_sync_name(&draft)) ||
           fail_errno(error, path);
}

static bool may_replace(int descriptor, const char *path, bool replace, GError **error)
{
    struct stat old;
    if (fstat(descriptor, &old) != 0)
        return fail_errno(error, path);
    if (!S_ISREG(old.st_mode))
        return fail_input(error, "%s: this is not an ordinary file", path);
    if (old.st_size > 0 && !replace)
        return fail_input(error, "%s: the file exists; --force would replace it", path);
    return lock(descriptor, path, error);
}

bool image_create(const char *path, const Medium *contents, bool replace, GError **error)
{
    const int old = open(path, O_RDWR | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    if (old < 0)
        return errno == ENOENT ? create(path, contents, error) : fail_errno(error, path);
    const bool made = may_replace(old, path, replace, error) && create(path, contents, error);
    close(old);
    return made;
}

/* Reading */

static Image *image_new(const char *name)
{
    Image *image = g_new0(Image, 1);
    image->name = g_strdup(name);
    image->descriptor = -1;
    image->medium = medium_new(IMAGE_SECTORS, IMAGE_SECTOR_WORDS);
    image->damage = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    return image;
}

static bool check_header(const char *name, const uint8_t *header, size_t size, GError **error)
{
    if (size < HEADER_FORMAT || memcmp(header, MAGIC, HEADER_FORMAT) != 0)
        return fail_input(error, "%s: this is not a KDF9 disc image", name);
    if (size < IMAGE_HEADER_BYTES)
        return fail_input(error, "%s: the image is cut short, within its header", name);
    const uint64_t format = big_endian_get(header + HEADER_FORMAT, NUMBER_BYTES);
    if (format > IMAGE_FORMAT)
        return fail_input(error, "%s: the image is of format %u, which needs a later kdf9", name,
                          (unsigned)format);
    uint8_t proper[IMAGE_HEADER_BYTES];
    make_header(proper);
    return memcmp(header, proper, sizeof proper) == 0 ||
           fail_input(error, "%s: the image's header is damaged", name);
}

static void take_slot(Image *image, uint32_t sector, const uint8_t slot[])
{
    static const uint8_t hole[IMAGE_SLOT_BYTES];
    if (memcmp(slot, hole, sizeof hole) == 0)
        return;
    if (big_endian_get(slot + SLOT_SECTOR, NUMBER_BYTES) != sector ||
        big_endian_get(slot + SLOT_CHECKSUM, NUMBER_BYTES) != slot_checksum(slot)) {
        g_array_append_val(image->damage, sector);
        return;
    }
    uint64_t words[IMAGE_SECTOR_WORDS];
    for (size_t i = 0; i < IMAGE_SECTOR_WORDS; i++)
        words[i] = big_endian_get(slot + i * SYLLABLES_PER_WORD, SYLLABLES_PER_WORD);
    medium_write(image->medium, sector, words);
}

/* Gives the number of slots taken. */
static uint32_t take_slots(Image *image, uint32_t first, const uint8_t *slots, size_t size)
{
    const uint32_t count = (uint32_t)MIN(size / IMAGE_SLOT_BYTES, IMAGE_SECTORS - first);
    for (uint32_t i = 0; i < count; i++)
        take_slot(image, first + i, slots + (size_t)i * IMAGE_SLOT_BYTES);
    return count;
}

/* A host that cannot say where the holes are just has them read. */
static uint32_t skip_holes(int descriptor, uint32_t sector)
{
#ifdef SEEK_DATA
    const off_t data = lseek(descriptor, slot_offset(sector), SEEK_DATA);
    if (data >= 0)
        return (uint32_t)((data - IMAGE_HEADER_BYTES) / IMAGE_SLOT_BYTES);
    if (errno == ENXIO)
        return IMAGE_SECTORS;
#else
    (void)descriptor;
#endif
    return sector;
}

static bool read_slots(Image *image, int descriptor, GError **error)
{
    uint8_t slots[SLOTS_PER_READ * IMAGE_SLOT_BYTES];
    for (uint32_t sector = 0; (sector = skip_holes(descriptor, sector)) < IMAGE_SECTORS;) {
        const ssize_t size = pread(descriptor, slots, sizeof slots, slot_offset(sector));
        if (size < 0 && errno == EINTR)
            continue;
        if (size < 0)
            return fail_errno(error, image->name);
        if (size < IMAGE_SLOT_BYTES)
            return fail_input(error, "%s: the image was cut short as it was read", image->name);
        sector += take_slots(image, sector, slots, (size_t)size);
    }
    return true;
}

static bool check_file(int descriptor, const char *path, GError **error)
{
    struct stat file;
    if (fstat(descriptor, &file) != 0)
        return fail_errno(error, path);
    if (!S_ISREG(file.st_mode))
        return fail_input(error, "%s: this is not a KDF9 disc image", path);
    uint8_t header[IMAGE_HEADER_BYTES];
    const ssize_t size = pread(descriptor, header, sizeof header, 0);
    if (size < 0)
        return fail_errno(error, path);
    if (!check_header(path, header, (size_t)size, error))
        return false;
    return file.st_size == IMAGE_BYTES ||
           fail_input(error, "%s: the image is %s: it has %jd bytes and should have %d", path,
                      file.st_size < IMAGE_BYTES ? "cut short" : "too long", (intmax_t)file.st_size,
                      IMAGE_BYTES);
}

static bool load(Image *image, ImageAccess access, GError **error)
{
    const bool writing = access == IMAGE_WRITE;
    image->descriptor =
        open(image->name, (writing ? O_RDWR : O_RDONLY) | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    if (image->descriptor < 0 && errno == ENOENT)
        return fail_input(error, "%s: there is no such image; 'kdf9 disc new' makes one",
                          image->name);
    if (image->descriptor < 0)
        return fail_errno(error, image->name);
    if (!check_file(image->descriptor, image->name, error) ||
        (writing && !lock(image->descriptor, image->name, error)) ||
        !read_slots(image, image->descriptor, error))
        return false;

    if (writing) {
        medium_write_through(image->medium, write_through, image);
        medium_offer_rewrites(image->medium, rewrite);
    } else {
        close(image->descriptor);
        image->descriptor = -1;
    }
    return true;
}

Image *image_open(const char *path, ImageAccess access, GError **error)
{
    Image *image = image_new(path);
    if (load(image, access, error))
        return image;
    image_close(image);
    return NULL;
}

void image_close(Image *image)
{
    if (image == NULL)
        return;
    if (image->descriptor >= 0)
        close(image->descriptor);
    g_clear_error(&image->failure);
    g_array_unref(image->damage);
    medium_free(image->medium);
    g_free(image->name);
    g_free(image);
}

const char *image_name(const Image *image)
{
    return image->name;
}

Medium *image_medium(const Image *image)
{
    return image->medium;
}

const GArray *image_damage(const Image *image)
{
    return image->damage;
}

const GError *image_failure(const Image *image)
{
    return image->failure;
}
