#include "emu/base/error.h"

#include <errno.h>

GQuark error_domain(void)
{
    return g_quark_from_static_string("kdf9");
}

void error_from_errno(GError **error, const char *what)
{
    const char *cause = g_strerror(errno);
    if (*what == '\0')
        g_set_error(error, KDF9_ERROR, ERROR_INPUT, "the name of a file is empty");
    else
        g_set_error(error, KDF9_ERROR, ERROR_INPUT, "%s: %s", what, cause);
}
