/* kdf9 cc: C, and any Usercode that goes with it, to a program. */
#include "tools/cc/cc.h"
#include "emu/base/file.h"
#include "emu/cli/cli.h"

#include <stdlib.h>

typedef struct {
    const char *output, *map;
    gboolean usercode, object;
    CcOptions settings;
} Flags;

static void parse_flags(const Command *command, Flags *flags, int *argc, char **argv)
{
    const char *stack = NULL;
    gboolean module = false, bare = false, debuggable = false;
    const GOptionEntry options[] = {
        cli_letter('o', cli_text("output", "OUT", &flags->output, "Write the program here")),
        cli_letter('S', cli_switch("usercode", &flags->usercode, "Write Usercode, not a binary")),
        cli_switch("object", &flags->object,
                   "Write an object file, which keeps lines and variables, in place of a tape"),
        cli_letter(
            'g', cli_switch("debug", &debuggable, "Keep each variable for the whole of its scope")),
        cli_letter('I', cli_texts("include", "DIR", &flags->settings.include_folders,
                                  "Look for headers here")),
        cli_letter('D', cli_texts("define", "NAME[=TEXT]", &flags->settings.definitions,
                                  "Define a macro")),
        cli_switch("module", &module, "Make a module for time-sharing"),
        cli_switch("bare", &bare, "Leave out the start-up code and the library"),
        cli_text("name", "NAME", &flags->settings.name, "The program's identifier"),
        cli_text("stack", "WORDS", &stack, "The room for recursion"),
        cli_text("map", "FILE", &flags->map, "Write each part's place and size here"),
        G_OPTION_ENTRY_NULL,
    };
    cli_parse(command, options, 1, INT_MAX, argc, argv);
    if (module && bare)
        cli_usage_error("a program cannot be both a --module and --bare");
    flags->settings.target = module ? CC_MODULE : bare ? CC_BARE : CC_STANDALONE;
    flags->settings.stack_words = (uint32_t)cli_number("--stack", stack, 1, PROGRAM_MOST_WORDS, 0);
    flags->settings.debuggable = debuggable;
}

static bool write_results(const Flags *flags, const Compilation *made, GError **error)
{
    for (char *const *path = made->paths; *path != NULL; path++) {
        cli_spare_source(*path, flags->output);
        cli_spare_source(*path, flags->map);
    }
    if (flags->map != NULL && !file_write_text(flags->map, made->map, error))
        return false;
    if (flags->usercode)
        return file_write_text(flags->output != NULL ? flags->output : "-", made->usercode, error);
    return flags->output == NULL ||
           program_write(made->program, flags->output, flags->object, error);
}

static int run(const Command *command, int argc, char **argv)
{
    Flags flags = {0};
    parse_flags(command, &flags, &argc, argv);
    cli_check_files((NamedFile[]){{"--output", flags.output}, {"--map", flags.map}}, 2, 2);

    g_autofree CcSource *sources = g_new0(CcSource, (size_t)argc);
    for (int i = 1; i < argc; i++)
        sources[i - 1].name = argv[i];
    g_autoptr(GError) error = NULL;
    g_autoptr(Compilation) made = cc_compile(sources, (size_t)argc - 1, &flags.settings, &error);
    return made != NULL && write_results(&flags, made, &error) ? EXIT_SUCCESS : cli_report(error);
}

const Command cc_command = {
    .name = "cc",
    .operands = "FILE.c...",
    .summary = "Compile and link C and Usercode to a binary in paper-tape code.",
    .examples = "  kdf9 cc main.c sort.c fast.k3 -o SORT\n"
                "  kdf9 cc -S hello.c\n"
                "\n"
                "With no -o, the program is only checked, and -S writes to standard output.\n",
    .run = run,
};
