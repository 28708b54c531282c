/* What --help prints. The man page and bash completion are made from it (tools/package). */
#pragma once

#include "emu/cli/cli.h"

#include <stdio.h>

/* For a command that only leads to others. NULL ends their table. */
void help_list_commands(FILE *out, const Command *parent, const Command *const commands[]);

/* G_OPTION_ENTRY_NULL ends the table. */
void help_explain(const Command *command, const GOptionEntry options[]);
