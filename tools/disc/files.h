/* Putting, getting and removing the users' files from the host, which needs no password.
 *
 * Behind the words that the guest sees, a file may have an annex that only the host reads. It keeps
 * the bytes that were put, if they are not those words, and a program's debug information. */
#pragma once

#include "emu/program/program.h"
#include "tools/disc/directory.h"
#include "tools/disc/image.h"

typedef struct {
    Name owner; /* all zeros for a public file */
    Name name;
} Title;

/* "NOTES" or "ALICE:NOTES". The owner may be given apart instead; otherwise that is NULL. */
bool title_parse(const char *text, const char *owner, Title *title, GError **error);

typedef struct {
    Title title;
    const char *password; /* NULL for none */
    GBytes *original;     /* what files_get() is to give back */

    /* Text as text.h gives it, or else a program and its label. */
    const char *text;
    const Program *program;
    Label label;
} NewFile;

/* Replaces any file of that title, all at once. An owner who has no account is given one, to claim
 * by logging in. The image must have passed volume_verify(). */
bool files_put(Image *image, const NewFile *file, GError **error);

/* Makes a user, or changes one's password. With NULL, the next to log in chooses it. */
bool files_set_user(Image *image, Name user, const char *password, GError **error);

bool files_find(const Image *image, Title title, Found *found, GError **error);

/* For reading: failing a public file, a bare name means the only user's file that has it. */
bool files_find_loosely(const Image *image, Title title, Found *found, GError **error);

GBytes *files_get(const Image *image, const Entry *file, GError **error);
bool files_remove(Image *image, Found *found, GError **error);

/* The program that a file was made from; NULL unless its debug information was kept. */
Program *files_program(const Medium *disc, const Entry *file);

/* Every file (Entry), in order of title. */
GArray *files_list(const Medium *disc);

typedef struct {
    uint32_t free_sectors;
    uint32_t longest_run; /* of free sectors: the largest file that would fit */
} Room;

Room files_room(const Medium *disc);
