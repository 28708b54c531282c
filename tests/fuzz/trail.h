/* libFuzzer sees only the host's branches, which are much the same whatever the guest does. So a
 * trail marks each line of DEMOCRAT that has not yet been obeyed, and reports a discovery when one
 * is. Without libFuzzer it does nothing. */
#pragma once

#include "emu/probe/installation.h"

/* The computer owns the trail. Add it before any bookmark is made. */
void trail_add(Installation *installation);
