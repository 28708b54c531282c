/* The monitor's commands. One table, in verbs.c, serves the parser, `help` and completion. */
#pragma once

#include "emu/monitor/monitor_private.h"

/* `arguments` has no space at either end. */
typedef bool Action(Monitor *monitor, const char *arguments, GError **error);

/* What Tab offers after the command, apart from its keywords. */
typedef enum {
    TAKES_NOTHING,
    TAKES_VERB,
    TAKES_LOCATION,
    TAKES_EXPRESSION,
    TAKES_MODULE,
    TAKES_FILE,
} Operand;

typedef enum {
    REPEAT_NEVER,
    REPEAT_WHOLE,
    REPEAT_ONWARDS, /* with no arguments, so that it goes on from where it ended */
} Repeat;

typedef struct {
    const char *name;    /* for a heading, its text */
    const char *aliases; /* parted by spaces, as are the keywords */
    const char *usage;
    const char *summary;
    const char *example;
    Action *obey; /* NULL for a heading */
    Operand operand;
    Repeat repeat;
    const char *keywords;
    const char *details;
} Verb;

/* Ended by an entry with no name. */
extern const Verb verbs[];

/* script.c */
bool obey_line(Monitor *monitor, const char *line, GError **error);
bool obey_script(Monitor *monitor, const char *path, bool echoed, GError **error);

/* What is sent to a guest's terminal may be a password. */
bool line_may_be_secret(const char *line);

Action obey_do, obey_echo, obey_assert, obey_quit, obey_save, obey_restore;

/* help.c. By its name, an alias, or the start of just one name. The error suggests the nearest. */
const Verb *find_verb(const char *word, GError **error);

Action obey_help, obey_info;

/* running.c */
Action obey_continue, obey_stepi, obey_advance, obey_speed;

/* stepping.c */
Action obey_step, obey_next, obey_nexti, obey_finish, obey_until, obey_start;

/* reverse.c */
Action obey_reverse_stepi, obey_reverse_step, obey_reverse_next, obey_reverse_continue;
Action obey_history;

/* recent.c */
Action obey_trace, obey_profile;

/* points.c */
Action obey_break, obey_tbreak, obey_watch, obey_catch, obey_breakpoints;
Action obey_delete, obey_clear, obey_enable, obey_disable, obey_condition, obey_ignore;

/* source.c */
Action obey_backtrace, obey_frame, obey_up, obey_down, obey_locals;

/* listing.c */
Action obey_list;

/* print.c */
Action obey_print, obey_display, obey_undisplay;

/* examine.c */
Action obey_examine, obey_disassemble;

/* deposit.c */
Action obey_deposit;

/* hardware.c */
Action obey_registers, obey_devices;

/* scheduler.c */
Action obey_tick, obey_chain, obey_queue, obey_map, obey_module, obey_stats;

/* plan.c */
Action obey_plan;

/* talking.c */
Action obey_send, obey_expect, obey_operator;
