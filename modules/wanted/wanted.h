/* WANTED: finds room for modules and reads them down (Knight, sections 3 and 4).
 *
 * It is resident and reaches all of core, but runs in program state, above every module that it
 * could move. Others run only while it waits for the disc.
 *
 * To follow the paper, read attempt() in wanted.c, which plans, clears and loads; then
 * place_knight() in place/knight.c, which has a line for each stage of section 3. */
#pragma once

#include "director/orders.h"
#include "director/system.h"
#include "modules/wanted/place/place.h"

extern Label label;      /* the last one read */
extern Placement plan;   /* the attempt in hand; each module's tag is its task */
extern int queue_length; /* as at the last look through the tasks */

/* label.c */
int examine(Task *task);
int read_label(Task *task);
int has_label(const Task *task);
void flag_dumped_copy(const Task *task, int sector);

/* chain.c */
void latch(Task *task);
void unlatch(Task *task);
void survey(const Task *request);

/* policy.c: leaves in `plan` a way to make room, or STAGE_FAIL. Gives 0 if it has abandoned the
 * attempt already. */
int make_plan(Task *request);

/* steps.c */
int carry_out_plan(void);
int carry_out(Task *task, int to);
void load(Task *task, Header *header);

#define READ_DISC(sector, to, words)    out(OUT_READ_DISC, sector, IN_CORE + (int)(to), words)
#define WRITE_DISC(sector, from, words) out(OUT_WRITE_DISC, sector, IN_CORE + (int)(from), words)
