#include "emu/cli/lab_map.h"

#include "emu/display/core_map.h"
#include "emu/display/lab_subject.h"

void lab_map_add_options(LabMapFlags *flags, GArray *entries)
{
    const GOptionEntry options[] = {
        cli_switch("map", &flags->map,
                   "Watch the first seed in the core map, in place of the tables"),
        cli_text("screenshot", "FILE.png", &flags->screenshot,
                 "Save the core map's picture, in place of the tables"),
        cli_text("show", "A,B", &flags->show,
                 "Which one or two the map shows, by name or number (default: 1,2)"),
        cli_text("step", "N", &flags->step,
                 "Pause the map at this step (default for a screenshot: the last)"),
        map_size_option(&flags->map_flags),
        map_scale_option(&flags->map_flags),
    };
    g_array_append_vals(entries, options, G_N_ELEMENTS(options));
}

bool lab_map_is_wanted(const LabMapFlags *flags)
{
    const bool wanted = flags->map || flags->screenshot != NULL;
    if (!wanted && (flags->show != NULL || flags->step != NULL))
        cli_usage_error("--show and --step need --map or --screenshot");
    return wanted;
}

static int find_part(const Design *design, const char *name)
{
    g_autoptr(GString) all = g_string_new(NULL);
    for (int part = 0; part < design_parts(design); part++) {
        if (g_ascii_strcasecmp(design_part(design, part), name) == 0)
            return part;
        g_string_append_printf(all, "%s%d %s", part > 0 ? ", " : "", part + 1,
                               design_part(design, part));
    }
    int64_t number;
    if (!parse_number(name, 1, design_parts(design), &number, NULL))
        cli_usage_error("--show: '%s' is none of: %s", name, all->str);
    return (int)number - 1;
}

static int choose_parts(const Design *design, const char *list, int parts[SCENE_STORES])
{
    if (list == NULL) {
        for (int i = 0; i < SCENE_STORES; i++)
            parts[i] = i;
        return MIN(design_parts(design), SCENE_STORES);
    }
    g_auto(GStrv) names = g_strsplit(list, ",", 0);
    const int count = (int)g_strv_length(names);
    if (count < 1 || count > SCENE_STORES)
        cli_usage_error("--show: give one or two, parted by a comma");
    for (int i = 0; i < count; i++)
        parts[i] = find_part(design, names[i]);
    return count;
}

static bool watch(const LabMapFlags *flags, LabSubject *lab, GError **error)
{
    const int64_t step = cli_number("--step", flags->step, 1, INT64_MAX, INT64_MAX);
    g_autoptr(CoreMap) map =
        core_map_new(lab_subject(lab), map_flags_size(&flags->map_flags), error);
    if (map == NULL || (flags->map && !core_map_open(map, error)))
        return false;
    if (flags->step != NULL || !flags->map)
        lab_subject_go_to(lab, step);
    while (flags->map && !lab_subject_has_quit(lab))
        g_main_context_iteration(NULL, TRUE);
    return flags->screenshot == NULL || core_map_save(map, flags->screenshot, error);
}

int lab_map_run(const LabMapFlags *flags, const Design *design, uint64_t seed)
{
    g_autoptr(GError) error = NULL;
    int parts[SCENE_STORES];
    const int count = choose_parts(design, flags->show, parts);
    g_autoptr(LabSubject) lab = lab_subject_new(design, parts, count, seed, &error);
    if (lab != NULL && watch(flags, lab, &error))
        return 0;
    g_prefix_error(&error, "kdf9 lab: ");
    return cli_report(error);
}
