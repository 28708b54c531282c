#include "emu/base/encoding.h"
#include "emu/cli/cli.h"

#include <fcntl.h>
#include <locale.h>
#include <pwd.h>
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
    const char *const ways_to_ask[] = {"--version", "-V", "version", NULL};
    if (argc == 2 && g_strv_contains(ways_to_ask, argv[1])) {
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

/* In a container a user may have no home and no name, and GLib would complain of it. */
static void find_home(void)
{
    if (getenv("HOME") == NULL && getpwuid(getuid()) == NULL)
        setenv("HOME", "/", true);
}

int main(int argc, char **argv)
{
    fill_closed_streams();
    find_home();
    /* Only the character set follows the user's locale: numbers read and print alike everywhere. */
    setlocale(LC_CTYPE, "");
    if (MB_CUR_MAX == 1 && setlocale(LC_CTYPE, "C.UTF-8") != NULL)
        setenv("LC_ALL", "C.UTF-8", 1); /* readline sets the locale again, from the environment */
    g_set_prgname(program.name);
    encoding_on_doubt(cli_warn);
    /* A limit on the size of files is then an error to report, like a full disk. */
    signal(SIGXFSZ, SIG_IGN);

    cli_exit(run(argc, argv));
}
