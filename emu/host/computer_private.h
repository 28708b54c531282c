/* The inside of a Computer, for computer.c, history.c and snapshot.c alone. */
#pragma once

#include "emu/host/computer.h"

typedef struct History History;

/* The computer's own share of the state. */
typedef struct {
    bool waiting;
    bool failed;
    char ending[64];
} Progress;

typedef struct {
    Part part;
    void *first_state; /* as it was added: what a snapshot's missing fields are taken from */
} AddedPart;

struct Computer {
    Machine machine;
    Progress progress;
    char *purpose;
    Processor *processor;
    Device *devices[BUFFERS];
    Peripherals peripherals;
    GPtrArray *parts; /* of AddedPart; the first two are the machine and the progress */
    GSList *watchers; /* the parts that have a `stopped` */
    History *history; /* NULL unless it is being kept */
    bool replaying;
    bool break_wanted;
    bool core_is_known; /* the processor has been told of each change to core since it last ran */
};

extern const Field machine_fields[];

/* Whether the processor can run a machine that has come from a file. */
bool machine_is_sound(const Machine *machine);
bool words_are_sound(const Word words[], size_t count);

void computer_give_input(Computer *computer, const Part *part, int channel, const void *bytes,
                         size_t size);
void computer_announce_jump(Computer *computer);

/* What computer.c needs of history.c. Each does nothing when no history is kept. */
void history_free(History *history);
void history_log_input(Computer *computer, const Part *part, int channel, const void *bytes,
                       size_t size);

/* Before each stretch of running: shortens it to end where history_arrive has work to do. */
Budget history_limit(const Computer *computer, Budget budget);

/* After it: gives logged inputs again, notices the end of a replay, and takes checkpoints. */
void history_arrive(Computer *computer);

/* Starts afresh from the present moment. */
void history_forget(Computer *computer);
