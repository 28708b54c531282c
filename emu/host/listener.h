/* A TCP socket that takes calls, as a source of GLib's default main context. */
#pragma once

#include "emu/base/error.h"

typedef struct Listener Listener;

/* The socket is the callee's to close. It does not block. */
typedef void TakeCall(void *context, int socket);

/* `where` is "PORT", on the loopback address, or "ADDRESS:PORT". Port 0 is any that is free. */
Listener *listener_new(const char *where, TakeCall *take, void *context, GError **error);
void listener_free(Listener *listener);

/* "127.0.0.1 2323", as telnet takes it. */
const char *listener_address(const Listener *listener);

void socket_set_option(int socket, int level, int option, int value);
