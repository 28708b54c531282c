/* The Kidsgrove Algol compiler, as restored by David Holdsworth. It is run on a KDF9 of its own:
 * first MKSYS2 writes the compiler's bricks on a tape, and then the compiler turns the program into
 * Usercode. */
#pragma once

#include "emu/base/error.h"

/* Gives the Usercode. If the compiler rejects the text, the error holds its report. */
char *kidsgrove_compile(const char *name, const char *text, const char *library, bool optimise,
                        GError **error);
