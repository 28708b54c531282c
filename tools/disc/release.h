/* This release's guest: the system part of the disc, and the programs that it was made from.
 *
 * make compiles disc-images/system.txt into one resource, so that a boot only has to unpack it. The
 * resource is a GVariant of type a{say}. Its keys are these, and each module's name. */
#pragma once

#include "emu/program/program.h"
#include "tools/disc/sectors.h"

#define RELEASE_RESOURCE "guest/system"
#define RELEASE_TYPE     "a{say}"
#define RELEASE_SECTORS  "/sectors"   /* each that is not blank, after its number in one word */
#define RELEASE_BOOT     "/boot"      /* this and all the others are object files */
#define RELEASE_RESIDENT "/resident/" /* and the name of the WANTED */

/* The WANTEDs, in the order of their slots, and as the user is offered them. */
#define WANTED_NAMES   "knight", "thrifty", "split"
#define WANTED_CHOICES "knight, thrifty or split"

/* WANTED_NAMES, ended by NULL. */
extern const char *const release_wanteds[];

/* NULL if there is no such key. */
Program *release_program(const char *key);

/* Just the modules, as a smaller table of the same type. */
GBytes *release_modules(void);

/* These take such a table from any release. The caller frees the names. */
Program *release_program_in(GBytes *modules, const char *key);
GPtrArray *release_names_in(GBytes *modules);

/* The disc as it is shipped: this release's system part, and no users. */
Medium *release_disc(void);

/* Reads the catalogue of commands and jobs from a system part, and gives their number. */
size_t release_catalogue(const Medium *disc, SystemProgram catalogue[CATALOGUE_LIMIT]);
bool release_has_program(Name name);

bool release_is_installed(const Medium *disc);

/* Replaces a disc's system part and leaves the users' part alone. If that is cut short the disc has
 * no stamp, and so is given a system part afresh at the next boot. */
void release_install(Medium *disc);
