#include "emu/cli/cli.h"

#include <fcntl.h>
#include <locale.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static const Command *const commands[] = {
    &boot_command, &run_command, &asm_command,     &cc_command, &dis_command,
    &disc_command, &lab_command, &overlay_command, NULL,
};

static const Command program = {
    .name = "kdf9",
    .summary = "An English Electric KDF9, and the DEMOCRAT time-sharing system of 1967.",
    .examples = "  kdf9 boot --users 16 --for 1h\n"
                "  kdf9 run hello.c\n",
};

static int run(int argc, char **argv)
{
    if (argc == 2 && strcmp(argv[1], "--version") == 0) {
        puts("kdf9 " KDF9_VERSION);
        return EXIT_SUCCESS;
    }
    return cli_dispatch(&program, commands, argc, argv);
}

/* Were a standard stream closed, the first file to be opened would take its place, and a disc image
 * might be printed on. Each stand-in is open the wrong way, so using it still fails. */
static void fill_closed_streams(void)
{
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (fcntl(stream, F_GETFD) < 0)
            open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

int main(int argc, char **argv)
{
    fill_closed_streams();
    /* Only the character set follows the user's locale: numbers read and print alike everywhere. */
    setlocale(LC_CTYPE, "");
    if (MB_CUR_MAX == 1 && setlocale(LC_CTYPE, "C.UTF-8") != NULL)
        setenv("LC_ALL", "C.UTF-8", 1); /* readline sets the locale again, from the environment */
    g_set_prgname(program.name);
    /* A limit on the size of files is then an error to report, like a full disk. */
    signal(SIGXFSZ, SIG_IGN);

    const int status = run(argc, argv);
    if (fflush(stdout) == 0 && ferror(stdout) == 0)
        return status;
    fputs("kdf9: standard output could not be written\n", stderr);
    return status == EXIT_SUCCESS ? ERROR_INPUT : status;
}
