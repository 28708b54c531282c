/* Lets a command line that was written for MiniMalloc be given to `kdf9 overlay`. */
#pragma once

/* Rewrites its switches, which may be spelt --NAME, --noNAME or --NAME=BOOL, as ours are spelt, and
 * takes out those that only tune its search, with a note. A bad value exits. */
void minimalloc_translate(int *argc, char **argv);
