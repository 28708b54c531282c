/* The disc that `kdf9 boot` runs from, and everything else that it needs to start the supervisor.
 */
#pragma once

#include "emu/devices/medium.h"
#include "emu/program/program.h"

typedef struct SystemDisc SystemDisc;

/* With no path, a throw-away copy of the built-in disc. Otherwise the image is locked and checked,
 * and given this release's system part if it has another's. `wanted` is "knight", "thrifty" or
 * "split". */
SystemDisc *system_disc_open(const char *path, const char *wanted, GError **error);
void system_disc_close(SystemDisc *disc);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SystemDisc, system_disc_close)

/* These belong to the disc. What is written to the medium reaches an image file at once. */
Medium *system_disc_medium(const SystemDisc *disc);
const Program *system_disc_resident(const SystemDisc *disc);

/* A job of the background stream. */
typedef struct {
    uint32_t wait_seconds; /* after the one before */
    const char *command;   /* "SORT 42", at most STREAM_COMMAND_LENGTH characters */
} StreamJob;

enum {
    STREAM_COMMAND_LENGTH = 41
};

typedef struct {
    bool lines;       /* the multiplexor is fitted */
    uint32_t streams; /* background jobs to run at once; 0 for no stream */
    const StreamJob *jobs;
    size_t job_count;
} BootSettings;

/* Paper-tape frames for TR0, which the caller frees. */
GBytes *system_disc_boot_tape(const SystemDisc *disc, const BootSettings *settings);

/* The module whose label is at a sector, or that has a name, with its debug information if it was
 * kept; NULL if there is none. By name, the system's modules come first. */
const Program *system_disc_module_at(SystemDisc *disc, uint32_t label_sector);
const Program *system_disc_module(SystemDisc *disc, const char *name);

/* The names by which that finds one. The caller frees them. */
GStrv system_disc_module_names(SystemDisc *disc);

/* A snapshot carries the system's modules, since it may be restored by a release whose own are
 * different. The bytes belong to the disc. */
GBytes *system_disc_modules(SystemDisc *disc);
void system_disc_adopt_modules(SystemDisc *disc, GBytes *modules);

/* Not NULL once the image file has stopped taking writes, as when the host's disk is full. The run
 * must then stop before the guest can tell anyone that a file is saved. It costs nothing to ask. */
const GError *system_disc_failure(const SystemDisc *disc);

/* Call it however the run ends. It fails if any write has. */
bool system_disc_flush(SystemDisc *disc, GError **error);
