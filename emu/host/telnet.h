/* Lines over TCP, for telnet or for a plain client such as nc. No socket is ever waited for, so no
 * client can hold up another, and a client reaches nothing but its line. */
#pragma once

#include "emu/host/loop.h"
#include "emu/host/port.h"

typedef struct TelnetServer TelnetServer;

/* `where`, and the address that comes of it, are as in listener.h. */
TelnetServer *telnet_server_new(Loop *loop, Ports *ports, const char *where, GError **error);
void telnet_server_free(TelnetServer *server);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TelnetServer, telnet_server_free)

const char *telnet_server_address(const TelnetServer *server);
