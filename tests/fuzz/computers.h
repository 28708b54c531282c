/* Computers for the fuzzer to give things to. */
#pragma once

#include "emu/probe/installation.h"
#include "emu/run/run.h"
#include "tests/fuzz/target.h"
#include "tools/disc/image.h"

/* All the state of a computer. Going back to it is far quicker than making the computer again. */
typedef GArray Bookmark;

Bookmark *bookmark_new(const Computer *computer);

/* The computer may be another one, that has the same parts. */
void bookmark_restore(const Bookmark *bookmark, Computer *computer);

/* The name of the first part that is not as it was, or NULL. */
const char *bookmark_difference(const Bookmark *bookmark, const Computer *computer);

/* For so many more orders, unless that takes more than a few simulated seconds. */
ComputerStop run_briefly(Computer *computer, uint64_t orders);

/* A seed that is a byte of choices, and then a program's syllables. */
void sow_image(Seeds *seeds, const Program *program, uint8_t choices);

/* Six syllables to a word, as far as the input goes. */
void input_to_words(Input input, Word words[], size_t most);

/* A program for the Time Sharing Director, which makes most of its OUTs. */
const Program *old_program(void);

/* A program that uses every kind of device. */
const Program *exercise_program(void);
/* The program is privileged. `attachment` is "DEVICE=FILE", or NULL. */
Run *exercise_new(const Program *program, const char *attachment, GError **error);
/* Runs it briefly, and asks how it ended. */
void exercise_run(Run *run);

/* The default session, with modules in core and users on the lines. */
Installation *busy_installation_new(void);
/* The same every time: it is put back as it was. */
Installation *busy_installation(void);

/* Runs it briefly, and shows it in each way. */
void installation_exercise(Installation *installation);

/* Frees it, and gives the signals back to libFuzzer's user. */
void loop_finish(Loop *loop);

/* An image with these contents, whose writes stay in memory. */
Image *memory_image(const Medium *contents);
