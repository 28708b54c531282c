/* kdf9 disc: disc images, and the files on them. */
#include "emu/base/file.h"
#include "emu/cli/cli.h"
#include "emu/host/session.h"
#include "tools/disc/check.h"
#include "tools/disc/export.h"
#include "tools/disc/import.h"
#include "tools/disc/listing.h"
#include "tools/disc/reading.h"
#include "tools/disc/release.h"

#include <stdio.h>
#include <stdlib.h>

static int outcome(bool succeeded, GError *const *error)
{
    return succeeded ? EXIT_SUCCESS : cli_report(*error);
}

static Image *open_to_add(const char *path, GError **error)
{
    g_autoptr(Image) image = image_open(path, IMAGE_WRITE, error);
    return image != NULL && volume_verify(image, error) ? g_steal_pointer(&image) : NULL;
}

static int run_new(const Command *command, int argc, char **argv)
{
    gboolean force = FALSE;
    const GOptionEntry options[] = {
        cli_switch("force", &force, "Replace IMAGE if it exists"),
        G_OPTION_ENTRY_NULL,
    };
    cli_parse(command, options, 1, 1, &argc, argv);
    g_autoptr(GError) error = NULL;
    g_autoptr(Medium) disc = release_disc();
    return outcome(image_create(argv[1], disc, force, &error), &error);
}

static int run_ls(const Command *command, int argc, char **argv)
{
    cli_parse(command, NULL, 1, 1, &argc, argv);
    g_autoptr(GError) error = NULL;
    g_autoptr(Image) image = volume_open(argv[1], IMAGE_READ, &error);
    if (image == NULL)
        return cli_report(error);
    g_autofree char *listing = volume_listing(image_medium(image));
    fputs(listing, stdout);
    return EXIT_SUCCESS;
}

/* It says what the file is called, since that is seldom just what the host calls it. */
static bool put(const char *path, const Import *import, GError **error)
{
    Title title;
    Found found;
    g_autoptr(Image) image = open_to_add(path, error);
    if (image == NULL || !import_title(import, &title, error))
        return false;
    const bool replaces = files_find(image, title, &found, NULL);
    if (!import_file(image, import, error) || !files_find(image, title, &found, error))
        return false;
    printf("%s: %s the %s%s %s\n", path, replaces ? "replaced" : "added",
           found.entry.owner == PUBLIC ? "public " : "",
           found.entry.kind == ENTRY_PROGRAM ? "program" : "text",
           entry_title(image_medium(image), &found.entry).text);
    if (found.entry.kind == ENTRY_PROGRAM && release_has_program(title.name))
        printf("%s: whoever may run it gets it in place of the system's %s\n", path,
               name_text(title.name).text);
    return true;
}

static int run_put(const Command *command, int argc, char **argv)
{
    const char *name = NULL, *owner = NULL, *password = NULL;
    const char *priority = NULL, *space = NULL, *store = NULL, *stack = NULL;
    gboolean text = FALSE, binary = FALSE;
    const GOptionEntry options[] = {
        cli_text("identifier", "NAME", &name, "The same as giving NAME"),
        cli_text("owner", "USER", &owner, "Whose it is; default: public"),
        cli_text("password", "WORD", &password, "What others must give to use it"),
        cli_text("priority", "N", &priority,
                 "A program's share of the processor, 1 to 99; default 10"),
        cli_text("space-priority", "N", &space, "A program's claim on core, 1 to 99; default 60"),
        cli_text("store", "WORDS", &store, "The core to give a program"),
        cli_text("stack", "WORDS", &stack, "A C program's room for recursion; default 1024"),
        cli_switch("text", &text, "Keep FILE as text, even if it is a source"),
        cli_switch("binary", &binary, "FILE is a program in paper-tape code"),
        G_OPTION_ENTRY_NULL,
    };
    cli_parse(command, options, 2, 3, &argc, argv);
    if (text && binary)
        cli_usage_error("--text and --binary cannot both be right");
    if (argc > 3 && name != NULL)
        cli_usage_error("give either NAME or --identifier");
    const Import import = {
        .path = argv[2],
        .form = text     ? IMPORT_TEXT
                : binary ? IMPORT_BINARY
                         : IMPORT_WHATEVER,
        .name = argc > 3 ? argv[3] : name,
        .owner = owner,
        .password = password,
        .priority = (Word)cli_number("--priority", priority, 1, PRIORITY_LIMIT, 0),
        .space = (Word)cli_number("--space-priority", space, 1, PRIORITY_LIMIT, 0),
        .store_words =
            (uint32_t)cli_number("--store", store, 1, MODULE_WORDS_LIMIT - HEADER_WORDS, 0),
        .stack_words =
            (uint32_t)cli_number("--stack", stack, 1, MODULE_WORDS_LIMIT - HEADER_WORDS, 0),
    };
    g_autoptr(GError) error = NULL;
    return outcome(put(argv[1], &import, &error), &error);
}

/* For the commands that take IMAGE and NAME. */
static bool parse_title(const Command *command, int most, int *argc, char **argv, Title *title,
                        GError **error)
{
    const char *owner = NULL;
    const GOptionEntry options[] = {
        cli_text("owner", "USER", &owner, "The same as writing USER:NAME"),
        G_OPTION_ENTRY_NULL,
    };
    cli_parse(command, options, 2, most, argc, argv);
    return title_parse(argv[2], owner, title, error);
}

static int run_get(const Command *command, int argc, char **argv)
{
    g_autoptr(GError) error = NULL;
    Title title;
    if (!parse_title(command, 3, &argc, argv, &title, &error))
        return cli_report(error);
    g_autoptr(GBytes) bytes = volume_read_file(argv[1], title, &error);
    if (bytes == NULL)
        return cli_report(error);
    const char *path = argc > 3 ? argv[3] : "-";
    if (file_is_same(path, argv[1]))
        cli_usage_error("%s is the image itself", path);
    return outcome(file_write_bytes(path, bytes, &error), &error);
}

static int run_rm(const Command *command, int argc, char **argv)
{
    g_autoptr(GError) error = NULL;
    Title title;
    if (!parse_title(command, 2, &argc, argv, &title, &error))
        return cli_report(error);
    Found found;
    g_autoptr(Image) image = volume_open(argv[1], IMAGE_WRITE, &error);
    return outcome(image != NULL && files_find(image, title, &found, &error) &&
                       files_remove(image, &found, &error),
                   &error);
}

static int run_user(const Command *command, int argc, char **argv)
{
    const char *password = NULL;
    gboolean forget = FALSE;
    const GOptionEntry options[] = {
        cli_text("password", "WORD", &password, "What the user is to log in with"),
        cli_switch("no-password", &forget, "Let the next login choose one"),
        G_OPTION_ENTRY_NULL,
    };
    cli_parse(command, options, 2, 2, &argc, argv);
    if ((password != NULL) == forget)
        cli_usage_error("give either --password WORD or --no-password");
    g_autoptr(GError) error = NULL;
    Name user;
    g_autoptr(Image) image = open_to_add(argv[1], &error);
    return outcome(image != NULL && name_parse(argv[2], &user, &error) &&
                       files_set_user(image, user, password, &error),
                   &error);
}

static int run_check(const Command *command, int argc, char **argv)
{
    cli_parse(command, NULL, 1, 1, &argc, argv);
    g_autoptr(GError) error = NULL;
    g_autoptr(Image) image = volume_open_steady(argv[1], &error);
    if (image == NULL)
        return cli_report(error);
    g_autoptr(GPtrArray) faults = volume_faults(image);
    for (guint i = 0; i < faults->len; i++)
        fprintf(stderr, "%s\n", (const char *)faults->pdata[i]);
    if (faults->len > 0)
        return ERROR_FAILED;

    g_autofree char *summary = volume_summary(image_medium(image));
    printf("%s: sound: %s\n", argv[1], summary);
    if (!release_is_installed(image_medium(image)))
        printf("%s: the next boot will put this release's supervisor on it\n", argv[1]);
    return EXIT_SUCCESS;
}

static int run_export(const Command *command, int argc, char **argv)
{
    const char *folder = NULL, *wanted = NULL, *seed_text = NULL;
    const GOptionEntry options[] = {
        cli_text("ee9", "DIR", &folder, "Where to write BOOT and FD0"),
        cli_text("wanted", "WANTED", &wanted, WANTED_CHOICES " (default: knight)"),
        cli_text("seed", "N", &seed_text, "Seeds the workload; default 1"),
        G_OPTION_ENTRY_NULL,
    };
    cli_parse(command, options, 1, 1, &argc, argv);
    if (folder == NULL)
        cli_usage_error("say where the files are to go, with --ee9 DIR");
    const uint64_t seed = (uint64_t)cli_number("--seed", seed_text, 0, INT64_MAX, 1);

    g_autoptr(GError) error = NULL;
    Session session;
    if (!session_load(&session, argv[1], &error))
        return cli_report(error);
    if (session.jobs == 0)
        cli_usage_error("%s has no background jobs, and ee9 has no terminals", argv[1]);
    g_autoptr(SystemDisc) disc = system_disc_open(NULL, wanted ? wanted : "knight", &error);
    if (disc == NULL)
        return cli_report(error);
    g_autoptr(GBytes) tape = session_boot_tape(&session, seed, disc, false);
    return outcome(export_for_ee9(folder, tape, system_disc_medium(disc), &error), &error);
}

static const Command new_command = {
    .name = "new",
    .operands = "IMAGE",
    .summary = "Make a bootable image, with no users yet.",
    .examples = "  kdf9 disc new my.disc\n"
                "  kdf9 boot --disc my.disc --terminal\n",
    .run = run_new,
};

static const Command ls_command = {
    .name = "ls",
    .operands = "IMAGE",
    .summary = "List the system's programs and the users' files.",
    .examples = "  kdf9 disc ls my.disc\n",
    .run = run_ls,
};

static const Command put_command = {
    .name = "put",
    .operands = "IMAGE FILE [NAME]",
    .summary = "Put text on the disc, or C, Usercode or a program tape, ready to run.",
    .examples = "  kdf9 disc put my.disc hello.c\n"
                "  kdf9 disc put my.disc notes.txt NOTES --owner ada\n"
                "  kdf9 disc put my.disc sums.k3 --password sesame --priority 5\n"
                "\n"
                "With no NAME it is called after FILE, less the extension.\n",
    .run = run_put,
};

static const Command get_command = {
    .name = "get",
    .operands = "IMAGE NAME [FILE]",
    .summary = "Copy a file, or a program's source, to FILE or standard output.",
    .examples = "  kdf9 disc get my.disc ada:notes notes.txt\n",
    .run = run_get,
};

static const Command rm_command = {
    .name = "rm",
    .operands = "IMAGE NAME",
    .summary = "Remove a file or a program.",
    .examples = "  kdf9 disc rm my.disc hello\n",
    .run = run_rm,
};

static const Command user_command = {
    .name = "user",
    .operands = "IMAGE USER",
    .summary = "Make a user, or replace a password that has been forgotten.",
    .examples = "  kdf9 disc user my.disc ada --password engine\n"
                "  kdf9 disc user my.disc ada --no-password\n",
    .run = run_user,
};

static const Command check_command = {
    .name = "check",
    .operands = "IMAGE",
    .summary = "Check every sector, the directory and every file. It changes nothing.",
    .examples = "  kdf9 disc check my.disc\n",
    .run = run_check,
};

static const Command export_command = {
    .name = "export",
    .operands = "SESSION --ee9 DIR",
    .summary = "Write a boot tape and a disc on which ee9 runs a session's background jobs.",
    .examples = "  kdf9 disc export batch --ee9 runtime\n"
                "\n"
                "Then, in that folder of ee9's:  ee9 -sb -TRkk +BOOT\n",
    .run = run_export,
};

static int run_disc(const Command *command, int argc, char **argv)
{
    static const Command *const commands[] = {
        &new_command,  &ls_command,    &put_command,    &get_command, &rm_command,
        &user_command, &check_command, &export_command, NULL,
    };
    return cli_dispatch(command, commands, argc, argv);
}

const Command disc_command = {
    .name = "disc",
    .summary = "Make disc images, and move files and programs on and off them.",
    .examples = "  kdf9 disc new my.disc\n"
                "  kdf9 disc put my.disc hello.c\n"
                "  kdf9 disc export batch --ee9 DIR\n",
    .run = run_disc,
};
