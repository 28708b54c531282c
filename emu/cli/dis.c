/* kdf9 dis: a binary back to Usercode. */
#include "tools/asm/dis.h"
#include "emu/base/file.h"
#include "emu/cli/cli.h"

#include <stdio.h>
#include <stdlib.h>

static Program *read_bare_tape(const char *path, GError **error)
{
    g_autoptr(GBytes) file = file_read(path, PROGRAM_LIMIT_BYTES, error);
    if (file == NULL)
        return NULL;
    return program_from_bare_tape(path, g_bytes_get_data(file, NULL), g_bytes_get_size(file),
                                  error);
}

static int run(const Command *command, int argc, char **argv)
{
    gboolean all = false, bare = false;
    const GOptionEntry options[] = {
        cli_switch("all", &all,
                   "Read every word as orders, not only those that jumps are seen to reach"),
        cli_switch("bare", &bare, "The tape is just words, with no B block, as a boot tape is"),
        G_OPTION_ENTRY_NULL,
    };
    cli_parse(command, options, 1, 1, &argc, argv);

    g_autoptr(GError) error = NULL;
    g_autoptr(Program) program =
        bare ? read_bare_tape(argv[1], &error) : program_read(argv[1], &error);
    if (program == NULL)
        return cli_report(error);
    g_autofree char *text = dis_program(program, all);
    fputs(text, stdout);
    return EXIT_SUCCESS;
}

const Command dis_command = {
    .name = "dis",
    .operands = "FILE",
    .summary = "Disassemble a program tape or an object file.",
    .examples = "  kdf9 dis HELLO\n"
                "  kdf9 dis --bare --all BOOT\n"
                "\n"
                "What it prints assembles to the same words.\n",
    .run = run,
};
