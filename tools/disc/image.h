/* A disc kept in a host file. docs/discs.md describes the format.
 *
 * Each write to the image's medium reaches the file at once, in order, and whole or not at all. So
 * however the process ends, the file holds the disc as it was between two sector writes. If a write
 * fails no later one is made, which keeps that true; the owner must watch image_failure(). A write
 * to the directory also waits for the host's disk, so a loss of power spares the files too. */
#pragma once

#include "emu/base/error.h"
#include "emu/devices/medium.h"

enum {
    IMAGE_FORMAT = 1,
    IMAGE_SECTORS = 98304,
    IMAGE_SECTOR_WORDS = 40,
    IMAGE_HEADER_BYTES = 4096,
    IMAGE_SLOT_BYTES = 256, /* divides a host page, so that no sector's write is split */
    IMAGE_BYTES = IMAGE_HEADER_BYTES + IMAGE_SECTORS * IMAGE_SLOT_BYTES,
};

typedef enum {
    IMAGE_READ,  /* takes no lock; writes to the medium stay in memory */
    IMAGE_WRITE, /* refused at once if there is another writer */
} ImageAccess;

typedef struct Image Image;

/* Makes the file all at once. Unless `replace` is set, it must not exist or must be empty. */
bool image_create(const char *path, const Medium *contents, bool replace, GError **error);

/* Opening changes nothing in the file. */
Image *image_open(const char *path, ImageAccess access, GError **error);

/* Does not wait for the host's disk: image_flush() does. */
void image_close(Image *image);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Image, image_close)

const char *image_name(const Image *image);

/* It belongs to the image. */
Medium *image_medium(const Image *image);

/* The sectors (uint32_t, ascending) that failed their checksum on opening. They read as blank. */
const GArray *image_damage(const Image *image);

/* Why the file has stopped following the medium, or NULL if it has not. */
const GError *image_failure(const Image *image);

/* Waits until everything written is on the host's disk. Fails if any write has. */
bool image_flush(Image *image, GError **error);
