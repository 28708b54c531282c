/* The devices of `kdf9 run`, on ee9's default buffers, and the files that they are attached to. */
#pragma once

#include "emu/run/outputs.h"

typedef struct Equipment Equipment;

/* Fits every device. An attachment is "DEVICE=FILE" or "DEVICE=FILE:raw"; the list may be NULL, or
 * else ends with NULL. Naming GP0, DR0 or SI0 puts it in place of TP1, FD0 or ST0. Set
 * `names_buffers` for a program that may use a buffer without having been given it; for any other,
 * the devices that are left out take the place of idle decks. */
Equipment *equipment_new(Computer *computer, const char *const *attachments, bool names_buffers,
                         GError **error);

/* The FILE of an attachment; empty if it has none. The caller frees it. */
char *attachment_path(const char *attachment);

bool equipment_has_file(const Equipment *equipment, const char *device);

/* Bit n is set if buffer n is that of a deck with no file, and so with a blank tape. */
unsigned equipment_scratch_decks(const Equipment *equipment);

/* Loads the attached input, after whatever the readers already hold, and then opens the output, so
 * that bad input spoils no file. `sources` are the run's other files, which are not to be written
 * on; that list too ends with NULL. */
bool equipment_open(Equipment *equipment, Outputs *outputs, const char *const *sources,
                    GError **error);

/* Frees it, before the computer goes. False if a medium could not be written. */
bool equipment_close(Equipment *equipment, GError **error);
