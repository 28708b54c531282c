#include "emu/base/file.h"
#include "emu/base/random.h"
#include "emu/core/word.h"
#include "tests/support/test.h"
#include "tools/disc/image.h"
#include "tools/disc/sectors.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

static void fill_sector(Medium *medium, uint32_t sector, Word word)
{
    Word words[IMAGE_SECTOR_WORDS];
    for (size_t i = 0; i < IMAGE_SECTOR_WORDS; i++)
        words[i] = word;
    medium_write(medium, sector, words);
}

static char *new_image(const char *name)
{
    char *path = test_scratch_path(name);
    g_autoptr(Medium) medium = medium_new(IMAGE_SECTORS, IMAGE_SECTOR_WORDS);
    fill_sector(medium, 7, WORD_MASK);
    ck_assert(image_create(path, medium, false, NULL));
    return path;
}

static Image *must_open(const char *path, ImageAccess access)
{
    g_autoptr(GError) error = NULL;
    Image *image = image_open(path, access, &error);
    assert_no_error(error);
    return image;
}

static void assert_refused(const char *path, ImageAccess access, const char *cause)
{
    g_autoptr(GError) error = NULL;
    ck_assert_ptr_null(image_open(path, access, &error));
    assert_contains(error->message, path);
    assert_contains(error->message, cause);
}

static void poke(const char *path, off_t offset, uint8_t byte)
{
    const int descriptor = open(path, O_WRONLY);
    ck_assert_int_eq(pwrite(descriptor, &byte, 1, offset), 1);
    close(descriptor);
}

TEST(writes_reach_the_file_with_no_flush_and_leave_it_sparse)
{
    g_autofree char *path = new_image("sparse");
    g_autoptr(Image) writer = must_open(path, IMAGE_WRITE);
    fill_sector(image_medium(writer), IMAGE_SECTORS - 1, 0123456701234567);
    fill_sector(image_medium(writer), 7, 0);

    g_autoptr(Image) reader = must_open(path, IMAGE_READ);
    ck_assert_uint_eq(medium_read(image_medium(reader), IMAGE_SECTORS - 1)[39], 0123456701234567);
    ck_assert_uint_eq(medium_read(image_medium(reader), 7)[0], 0);
    ck_assert_uint_eq(image_damage(reader)->len, 0);

    struct stat file;
    ck_assert_int_eq(stat(path, &file), 0);
    ck_assert_int_eq(file.st_size, IMAGE_BYTES);
    ck_assert_int_lt(file.st_blocks * 512, IMAGE_BYTES / 20);
}

TEST(a_second_writer_is_refused_until_the_first_has_gone)
{
    g_autofree char *path = new_image("locked");
    Image *first = must_open(path, IMAGE_WRITE);
    assert_refused(path, IMAGE_WRITE, "in use");
    ck_assert(!image_create(path, image_medium(first), true, NULL));
    image_close(first);
    image_close(must_open(path, IMAGE_WRITE));
}

TEST(cut_foreign_and_later_files_are_refused_by_name)
{
    g_autofree char *path = new_image("cut");
    poke(path, 19, 2);
    assert_refused(path, IMAGE_READ, "format 2, which needs a later kdf9");
    poke(path, 19, 1);
    poke(path, 1000, 1);
    assert_refused(path, IMAGE_READ, "header is damaged");
    poke(path, 1000, 0);

    const struct {
        off_t size;
        const char *cause;
    } cuts[] = {{IMAGE_BYTES + 1, "too long"},
                {IMAGE_BYTES - 1, "cut short"},
                {IMAGE_HEADER_BYTES, "cut short"},
                {100, "cut short"},
                {0, "not a KDF9 disc image"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cuts); i++) {
        ck_assert_int_eq(truncate(path, cuts[i].size), 0);
        assert_refused(path, IMAGE_WRITE, cuts[i].cause);
    }
    assert_refused("Makefile", IMAGE_READ, "not a KDF9 disc image");
    assert_refused("tests", IMAGE_READ, "not a KDF9 disc image");
}

static void flip_bit(const char *path, off_t offset)
{
    const int descriptor = open(path, O_RDWR);
    uint8_t byte;
    ck_assert_int_eq(pread(descriptor, &byte, 1, offset), 1);
    byte ^= 0x10;
    ck_assert_int_eq(pwrite(descriptor, &byte, 1, offset), 1);
    close(descriptor);
}

/* Sector 6 is blank, and sector 7 is not. */
TEST(a_changed_byte_is_noticed_wherever_it_is_in_a_slot)
{
    g_autofree char *path = new_image("damaged");
    for (uint32_t i = 6 * IMAGE_SLOT_BYTES; i < 8 * IMAGE_SLOT_BYTES; i++) {
        flip_bit(path, IMAGE_HEADER_BYTES + i);
        g_autoptr(Image) image = must_open(path, IMAGE_READ);
        ck_assert_uint_eq(image_damage(image)->len, 1);
        ck_assert_uint_eq(g_array_index(image_damage(image), uint32_t, 0), i / IMAGE_SLOT_BYTES);
        flip_bit(path, IMAGE_HEADER_BYTES + i);
    }
}

TEST(after_a_failed_write_no_later_one_is_made)
{
    g_autofree char *path = new_image("full");
    g_autoptr(Image) writer = must_open(path, IMAGE_WRITE);
    struct rlimit limit;
    getrlimit(RLIMIT_FSIZE, &limit);
    signal(SIGXFSZ, SIG_IGN);
    /* The limit falls within the last slot, which must not be torn. */
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){IMAGE_BYTES - 100, limit.rlim_max});
    fill_sector(image_medium(writer), 1, 1);
    fill_sector(image_medium(writer), IMAGE_SECTORS - 1, 2);
    fill_sector(image_medium(writer), 2, 3);
    setrlimit(RLIMIT_FSIZE, &limit);

    g_autoptr(GError) error = NULL;
    ck_assert_ptr_nonnull(image_failure(writer));
    ck_assert(!image_flush(writer, &error));
    assert_contains(error->message, path);
    g_autoptr(Image) reader = must_open(path, IMAGE_READ);
    ck_assert_uint_eq(medium_read(image_medium(reader), 1)[0], 1);
    ck_assert_uint_eq(medium_read(image_medium(reader), 2)[0], 0);
    ck_assert_uint_eq(image_damage(reader)->len, 0);
}

static struct stat status_of(const char *path)
{
    struct stat file;
    ck_assert_int_eq(stat(path, &file), 0);
    return file;
}

TEST(replacing_an_image_keeps_its_links_and_its_privacy)
{
    g_autofree char *path = new_image("private"), *link = test_scratch_path("link");
    ck_assert(chmod(path, 0600) == 0 && symlink("private", link) == 0);
    g_autoptr(Medium) blank = medium_new(IMAGE_SECTORS, IMAGE_SECTOR_WORDS);
    ck_assert(image_create(link, blank, true, NULL));
    g_autoptr(Image) image = must_open(path, IMAGE_READ);
    ck_assert_uint_eq(medium_read(image_medium(image), 7)[0], 0);
    ck_assert_uint_eq(status_of(path).st_mode & 0777, 0600);
}

TEST(going_back_past_a_change_to_the_directory_replaces_the_file_at_once_and_keeps_the_lock)
{
    const uint32_t directory = sector_to_medium(DIRECTORY_SECTOR);
    g_autofree char *path = new_image("rewound");
    g_autoptr(Image) writer = must_open(path, IMAGE_WRITE);
    g_autoptr(Medium) past = medium_copy(image_medium(writer));
    const ino_t first = status_of(path).st_ino;
    fill_sector(image_medium(writer), 8, 1);
    medium_restore(image_medium(writer), past);
    ck_assert_uint_eq(status_of(path).st_ino, first);

    fill_sector(image_medium(writer), directory, 1);
    medium_restore(image_medium(writer), past);
    ck_assert_uint_ne(status_of(path).st_ino, first);
    assert_refused(path, IMAGE_WRITE, "in use");
    fill_sector(image_medium(writer), 9, 2);
    g_autoptr(Image) reader = must_open(path, IMAGE_READ);
    const Word sectors[][2] = {{7, WORD_MASK}, {8, 0}, {9, 2}, {directory, 0}};
    for (size_t i = 0; i < G_N_ELEMENTS(sectors); i++)
        ck_assert_uint_eq(medium_read(image_medium(reader), (uint32_t)sectors[i][0])[0],
                          sectors[i][1]);
}

enum {
    BUSY_SECTORS = 50
};

/* Sector s is written for the nth time with n * BUSY_SECTORS + s. */
_Noreturn static void write_until_killed(const char *path, int started)
{
    Medium *medium = image_medium(image_open(path, IMAGE_WRITE, NULL));
    for (Word count = 0;; count++) {
        fill_sector(medium, (uint32_t)(count % BUSY_SECTORS), count);
        if (count == BUSY_SECTORS)
            close(started);
    }
}

TEST(sigkill_leaves_the_disc_as_it_was_between_two_writes)
{
    g_autofree char *path = new_image("killed");
    Random random = random_seeded(1, 0);
    for (int round = 0; round < 25; round++) {
        int started[2];
        ck_assert_int_eq(pipe(started), 0);
        const pid_t child = fork();
        if (child == 0)
            write_until_killed(path, started[1]);
        close(started[1]);
        ck_assert_int_eq(read(started[0], &(char){0}, 1), 0);
        close(started[0]);
        g_usleep((gulong)random_between(&random, 0, 500));
        kill(child, SIGKILL);
        waitpid(child, NULL, 0);

        g_autoptr(Image) image = must_open(path, IMAGE_WRITE);
        ck_assert_uint_eq(image_damage(image)->len, 0);
        Word least = WORD_MASK, most = 0;
        for (uint32_t sector = 0; sector < BUSY_SECTORS; sector++) {
            least = MIN(least, medium_read(image_medium(image), sector)[0]);
            most = MAX(most, medium_read(image_medium(image), sector)[0]);
        }
        ck_assert_uint_eq(most - least, BUSY_SECTORS - 1);
    }
}
