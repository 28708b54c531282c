/* Places in programs: as the user names them, and as the monitor shows them. */
#pragma once

#include "emu/monitor/scope.h"

/* An order of a module, wherever that may be, and in every task that runs it. */
typedef struct {
    char module[NAME_CHARACTERS + 1];
    int32_t address; /* in syllables */
} Site;

/* FUNCTION, LABEL, LINE, FILE:LINE, *ADDRESS or WORD/SYLLABLE, each with MODULE: before it if need
 * be. A name is sought in the scope's module, then in the supervisor, and then in every module on
 * the disc. Gives an array of at least one Site. */
GArray *location_sites(const Scope *scope, const char *typed, GError **error);

bool sites_include(const GArray *sites, const char *module, int32_t address);
Scope scope_of_site(const Scope *from, const Site *site);

typedef struct {
    Module module;
    int32_t file, line;
} SourceLine;

/* The scope's line or, where it has none, the start of the program. False if there is no source. */
bool location_nearest_source(const Scope *scope, SourceLine *found);

/* False, with nothing changed, unless the text is a bare line number. */
bool location_line_number(const char *text, int32_t *line);

/* Gives one Site, for this line or else the next that has orders. */
GArray *location_sites_of_line(const SourceLine *line, GError **error);

/* Label 7 of P3 is R7P3 to the assembler, and may be written 7P3, or R7 within its routine. */
const DebugLabel *location_find_label(const Scope *scope, const char *name);

/* location_text.c. Each appends whole lines, unless it says otherwise. */

/* "12/3", with no line end. */
void append_order_address(GString *text, int32_t address);

/* "SIEVE: mark (step=3) at sieve.c:12", with no line end. */
void append_frame(GString *text, const Scope *scope, bool with_arguments);

/* False if there is no such line. */
bool append_source_line(GString *text, const DebugInfo *debug, int32_t file, int32_t line);

/* "12/3  JSP1", with no line end. Gives the order's syllables, or 0 beyond the module. */
int append_order(GString *text, const Target *target, const Module *module, int32_t address);

typedef enum {
    SHOW_FRAME = 1,
    SHOW_ORDER = 2, /* which is shown anyway where there is no source */
} ShowFlags;

/* The scope's line of source, and whatever else the flags ask for. */
void append_position(GString *text, const Scope *scope, unsigned flags);
