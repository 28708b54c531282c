/* What the monitor's commands share. */
#pragma once

#include "emu/monitor/guest.h"
#include "emu/monitor/lookout.h"
#include "emu/monitor/monitor.h"
#include "emu/monitor/prompt.h"

typedef struct {
    bool begun;
    Module module;
    int64_t address; /* in syllables */
    Format format;
    int64_t count;
} Examination;

/* What the user has chosen to look at. It lapses when the computer moves. */
typedef struct {
    Moment moment;
    bool has_module; /* otherwise it is the running thread */
    Module module;
    int thread;
    int level;

    /* Where `list` and `examine` go on from. */
    bool has_listing;
    SourceLine listing;
    Examination examining;
} Selection;

typedef struct {
    Loop *loop;
    Computer *computer;
    Installation *installation; /* one of these two is NULL */
    Run *run;
    MonitorOptions options;
    Target *target;
    Lookout *lookout;
    Guest *guest;
    Prompt *prompt;

    GString *text; /* what the command in hand has to say */
    Selection selection;
    GPtrArray *displays; /* the arguments of each `display`; NULL where one has been removed */
    char *repeat;        /* what an empty line does, or NULL */
    int script_depth;
    bool reads_commands; /* so standard input is not the guest's, unless it is a terminal */
    bool interrupted;    /* in the command in hand */
    bool quitting;
    int status;
    LoopStop last_stop;
    Microseconds profile_start;
    int64_t last_glance; /* in the host's time */
} Monitor;

/* monitor.c */

void monitor_say(Monitor *monitor, const char *format, ...) G_GNUC_PRINTF(2, 3);
void monitor_flush(Monitor *monitor);
bool monitor_has_moved_since(const Monitor *monitor, Moment moment);
Selection *monitor_selection(Monitor *monitor);
Scope monitor_scope(Monitor *monitor);

/* Fails if the chosen module has no registers to be seen, as when it is out of core. */
bool monitor_check_thread(Monitor *monitor, GError **error);

/* "12.5 s, after 1,234 orders" */
void monitor_say_moment(Monitor *monitor, Moment moment);

/* arguments.c */

/* Takes the next word off the front; NULL if there is none. Quotes are removed, and within double
 * quotes a backslash is as in C. */
char *take_word(const char **arguments);

/* Takes the next word only if it is this one. */
bool take_keyword(const char **arguments, const char *keyword);

bool no_arguments(const char *arguments, GError **error);

/* A positive number, or `otherwise` if there is none. */
bool parse_count(const char *arguments, int64_t otherwise, int64_t *count, GError **error);

/* All the arguments, quoted or not, with ~/ for the home folder. */
char *parse_path(const char *arguments, GError **error);

/* Splits "SUBJECT if CONDITION". *condition is NULL if there is none. */
char *split_condition(const char *arguments, char **condition);

/* running.c */

typedef enum {
    HALT_ARRIVED, /* at the end of the budget, the goal or a silent point */
    HALT_POINT,   /* at one of the user's */
    HALT_OTHER,   /* see last_stop */
} Halt;

/* Lets the machine go. Unless it arrives, says why it has stopped, and where. */
Halt monitor_go(Monitor *monitor, Budget budget, const Goal *goal);
Budget budget_for(const Monitor *monitor, Microseconds duration);
bool monitor_can_go(const Monitor *monitor, GError **error);
void monitor_say_position(Monitor *monitor, unsigned flags);

/* The same, with the frame only if the step has left the function that it began in. */
void monitor_say_arrival(Monitor *monitor, const Scope *from, unsigned flags);

/* stepping.c */

/* Adds where each line of a function starts, or of the whole module if `function` is NULL. */
void add_line_starts(GArray *addresses, const DebugInfo *debug, const DebugFunction *function);

/* The line that starts at the scope's next order; NULL if none does, or it is in a prologue. */
const DebugLine *line_starting_at(const Scope *scope);

/* reverse.c */

typedef enum {
    STAY_THERE,
    COME_BACK,
} Destination;

/* These enclose any replaying. If that was interrupted, the computer comes back regardless. */
void begin_excursion(Monitor *monitor);
bool end_excursion(Monitor *monitor, Destination destination, GError **error);

/* They run as fast as they can, and give false if they are interrupted. */
bool replay(Monitor *monitor, Budget budget);
bool replay_from_order(Monitor *monitor, uint64_t orders);

/* listing.c. As location_sites, but a bare line is one of the file that was last listed. */
GArray *monitor_sites(Monitor *monitor, const char *typed, GError **error);

/* print.c */
void monitor_say_displays(Monitor *monitor);

/* examine.c */

/* `map` and the events give physical addresses, so a number too large for the module is one. */
void allow_physical(Monitor *monitor, const char *text, Value *value);

/* scheduler.c */

bool monitor_check_scheduler(const Monitor *monitor, GError **error);
void monitor_say_grid(Monitor *monitor, const View *view, int rows);
Shown show_space_priority(Monitor *monitor, int priority);

/* points.c. After a snapshot, finds each breakpoint's place again. */
void relocate_points(Monitor *monitor);

/* complete.c. Gives the words that could stand at the end of a line, of which `before` is the rest;
 * NULL if a file's name could. */
GPtrArray *complete_word(void *monitor, const char *before, const char *word);
