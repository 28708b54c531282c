/* Whether a disc keeps the rules of modules/filer/volume.h. */
#pragma once

#include "tools/disc/image.h"

/* Every fault in the users' part and every damaged sector, as messages. Empty if all is well. */
GPtrArray *volume_faults(const Image *image);

/* Whether it is safe to boot or to add to: damage that no file can feel is let pass. */
bool volume_verify(const Image *image, GError **error);
