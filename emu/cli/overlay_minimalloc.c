#include "emu/cli/overlay_minimalloc.h"

#include "emu/cli/cli.h"

#include <stdio.h>

#define TUNING "it tunes MiniMalloc's search, and ours tunes itself"

typedef struct {
    const char *spelling;
    const char *why_ignored; /* NULL if we have it too */
    bool takes_text;
} Flag;

static const Flag flags[] = {
    {"--validate", NULL, false},
    {"--minimize_capacity", NULL, false},
    {"--print_solution", "--svg FILE draws the solution", false},
    {"--canonical_only", TUNING, false},
    {"--check_dominance", TUNING, false},
    {"--dynamic_decomposition", TUNING, false},
    {"--dynamic_ordering", TUNING, false},
    {"--hatless_pruning", TUNING, false},
    {"--monotonic_floor", TUNING, false},
    {"--section_inference", TUNING, false},
    {"--static_preordering", TUNING, false},
    {"--unallocated_floor", TUNING, false},
    {"--preordering_heuristics", TUNING, true},
};

static bool parse_truth(const Flag *flag, const char *text)
{
    static const char *const yes[] = {"true", "t", "yes", "y", "1", NULL};
    static const char *const no[] = {"false", "f", "no", "n", "0", NULL};
    g_autofree char *lower = g_ascii_strdown(text, -1);
    if (!g_strv_contains(yes, lower) && !g_strv_contains(no, lower))
        cli_usage_error("%s: '%s' is not true or false", flag->spelling, text);
    return g_strv_contains(yes, lower);
}

/* The flag that an argument names, or NULL. */
static const Flag *flag_of(const char *argument, bool *on)
{
    if (!g_str_has_prefix(argument, "--"))
        return NULL;
    const char *name = argument + 2, *value = strchr(name, '=');
    g_autofree char *bare = g_strndup(name, strcspn(name, "="));
    for (const Flag *flag = flags; flag < flags + G_N_ELEMENTS(flags); flag++) {
        const char *own = flag->spelling + 2;
        if (strcmp(bare, own) == 0) {
            *on = flag->takes_text || value == NULL || parse_truth(flag, value + 1);
            return flag;
        }
        if (!flag->takes_text && g_str_has_prefix(name, "no") && strcmp(name + 2, own) == 0) {
            *on = false;
            return flag;
        }
    }
    return NULL;
}

void minimalloc_translate(int *argc, char **argv)
{
    int kept = 1;
    bool among_options = true;
    for (int i = 1; i < *argc; i++) {
        among_options &= strcmp(argv[i], "--") != 0;
        bool on = false;
        const Flag *flag = among_options ? flag_of(argv[i], &on) : NULL;
        if (flag == NULL) {
            argv[kept++] = argv[i];
        } else if (flag->why_ignored != NULL) {
            fprintf(stderr, "kdf9 overlay: %s is ignored: %s\n", flag->spelling, flag->why_ignored);
            i += flag->takes_text && strchr(argv[i], '=') == NULL;
        } else if (on) {
            argv[kept++] = (char *)flag->spelling;
        }
    }
    argv[ *argc = kept] = NULL;
}
