/* A hostile user's visit to DEMOCRAT. Ann is logged in beside Mallory, and has a private file.
 * Whatever Mallory does, the supervisor must go on answering both, and keep the file safe. */
#pragma once

#include "emu/probe/installation.h"
#include "tools/disc/files.h"

typedef struct {
    Port *port;
    GString *heard;
} Visitor;

typedef struct {
    Installation *installation;
    Visitor ann, mallory;
    Image *image; /* only to hold the disc while it is checked */
    Medium *start_disc;
    GArray *start;   /* a Bookmark */
    Word *foe_words; /* where Mallory's program lies in core, if there is one */
} Visit;

/* Boots, and logs both in. If there is a program it is Mallory's, and the visit starts when it has
 * been loaded and is about to obey its first order. A visit is never freed. */
Visit *visit_new(const Program *foe, Word traits);

/* Goes back to the start. */
void visit_begin(Visit *visit);

/* Runs until the guest has had all of Mallory's keys and wants more, or for so many orders. */
void visit_run(Visit *visit, uint64_t orders);

/* Presses the break key, and fails unless all is well. */
void visit_end(Visit *visit);
