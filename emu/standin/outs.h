/* What the stand-in's files share. Each OUT is a function that is given its operands, which are
 * still in the nest, so that an OUT that must wait for a device can simply be obeyed again. */
#pragma once

#include "emu/standin/stand_in.h"

enum {
    DISC_SETS = 2,
    COMPLAINT_LENGTH = 256,
};

typedef struct {
    uint8_t first, count;
} Platters;

/* The latest time that an order had to wait for a buffer. */
typedef struct {
    Microseconds from, until;
} Queueing;

typedef struct {
    uint16_t claimed; /* bit n is set while the program has buffer n */
    uint16_t drum_sectors;
    Platters sets[DISC_SETS];
    uint8_t set_count, chosen_set;
    bool overlaid;
    char program[PROGRAM_NAME_LENGTH + 1]; /* if so, the name of the latest overlay */

    uint64_t held_at; /* the count of orders when one last met a lock-out */
    uint16_t held_by; /* the buffers whose lock-outs that order has met */
    Queueing queued[BUFFERS];

    Link failed_order;
    char complaint[COMPLAINT_LENGTH];
} Holdings;

struct StandIn {
    Holdings holdings; /* all that changes */
    Computer *computer;
    Machine *machine;
    char *library;
    unsigned spare_decks;
};

typedef enum {
    OUT_DONE,
    OUT_MUST_WAIT, /* nothing has been done; it will be tried again after the next event */
    OUT_FAILED,
} OutResult;

typedef struct {
    StandIn *stand_in;
    Holdings *holdings;
    Machine *machine;
    unsigned number;
    Word n2, n3;
    Word results[2]; /* the new N1 and N2 */
    bool locked_out; /* it must wait for `area` */
    QStore area;
} Call;

typedef OutResult Out(Call *call);

OutResult out_fail(Call *call, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* An OUT changes core only by this, or by a transfer. */
void out_store(const Call *call, unsigned address, Word word);

/* The first device of this type, or NULL. */
Device *out_device(const Call *call, const DeviceType *type);

/* Whether a transfer of area.i to area.m could start now. The device may be NULL. */
OutResult out_check_transfer(Call *call, const Device *device, QStore area);
OutResult out_start(Call *call, Device *device, OrderKind kind, QStore q);

/* counting.c. `first` and `last` are groups. */
void count_lock_out(StandIn *stand_in, unsigned first, unsigned last);
void note_queueing(StandIn *stand_in, unsigned buffer);

/* Takes back all devices and backing store. */
void out_release_all(Call *call);

Out out_claim_tape, out_claim_device, out_release_device;
Out out_spool;
Out out_drum_transfer, out_drum_reserve, out_drum_space;
Out out_disc_transfer, out_disc_choose, out_disc_reserve, out_disc_release, out_disc_check;
