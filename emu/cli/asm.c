/* kdf9 asm: Usercode to a program tape. */
#include "tools/asm/asm.h"
#include "emu/base/file.h"
#include "emu/base/text.h"
#include "emu/cli/cli.h"

#include <stdlib.h>

static bool write_listing(const Assembly *assembly, const AsmSource sources[], size_t count,
                          const char *path, GError **error)
{
    g_autofree char *listing = assembly_listing(assembly, sources, count);
    return file_write_text(path, listing, error);
}

static int run(const Command *command, int argc, char **argv)
{
    const char *output = NULL, *listing = NULL;
    gboolean object = false;
    const GOptionEntry options[] = {
        cli_letter('o', cli_text("output", "OUT", &output, "Write the program here")),
        cli_letter('l', cli_text("listing", "FILE", &listing, "Write a listing here")),
        cli_switch("object", &object,
                   "Write an object file, which keeps labels and lines, in place of a tape"),
        G_OPTION_ENTRY_NULL,
    };
    cli_parse(command, options, 1, INT_MAX, &argc, argv);
    cli_check_files((NamedFile[]){{"--output", output}, {"--listing", listing}}, 2, 2);

    g_autoptr(GError) error = NULL;
    const size_t count = (size_t)argc - 1;
    g_autoptr(GArray) array = g_array_sized_new(false, true, sizeof(AsmSource), (guint)count);
    AsmSource *sources = (AsmSource *)g_array_set_size(array, (guint)count)->data;
    g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(g_free);
    for (size_t i = 0; i < count; i++) {
        const char *path = argv[i + 1];
        cli_spare_source(path, output);
        cli_spare_source(path, listing);
        char *text = text_read(path, &error);
        if (text == NULL)
            return cli_report(error);
        g_ptr_array_add(texts, text);
        sources[i] = (AsmSource){path, text};
    }

    g_autoptr(Assembly) assembly = asm_assemble(sources, count, &error);
    if (assembly == NULL)
        return cli_report(error);
    if (assembly->warnings->len > 0)
        cli_warn(assembly->warnings->str);
    if ((output != NULL && !program_write(assembly->program, output, object, &error)) ||
        (listing != NULL && !write_listing(assembly, sources, count, listing, &error)))
        return cli_report(error);
    return EXIT_SUCCESS;
}

const Command asm_command = {
    .name = "asm",
    .operands = "FILE.k3...",
    .summary = "Assemble Usercode to a binary in paper-tape code.",
    .examples = "  kdf9 asm hello.k3 -o HELLO\n"
                "  kdf9 asm hello.k3 --listing -\n"
                "\n"
                "With no -o, the program is only checked.\n",
    .run = run,
};
