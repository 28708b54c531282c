#include "emu/host/listener.h"

#include "emu/base/quantity.h"

#include <errno.h>
#include <fcntl.h>
#include <glib-unix.h>
#include <netdb.h>
#include <sys/socket.h>

#define LOOPBACK "127.0.0.1"

enum {
    REST_MILLISECONDS = 100
};

struct Listener {
    int socket;
    guint source;
    char *address;
    TakeCall *take;
    void *context;
};

void socket_set_option(int socket, int level, int option, int value)
{
    setsockopt(socket, level, option, &value, sizeof value);
}

static void prepare(int socket)
{
    fcntl(socket, F_SETFD, FD_CLOEXEC);
    g_unix_set_fd_nonblocking(socket, TRUE, NULL);
}

static gboolean watch(void *context);

/* A call that there is no descriptor for stays in the queue, and would wake us without cease. */
static gboolean on_call(int socket, G_GNUC_UNUSED GIOCondition condition, void *context)
{
    Listener *listener = context;
    const int call = accept(socket, NULL, NULL);
    if (call >= 0) {
        prepare(call);
        listener->take(listener->context, call);
    } else if (errno == EMFILE || errno == ENFILE || errno == ENOBUFS || errno == ENOMEM) {
        listener->source = g_timeout_add(REST_MILLISECONDS, watch, listener);
        return G_SOURCE_REMOVE;
    }
    return G_SOURCE_CONTINUE;
}

static gboolean watch(void *context)
{
    Listener *listener = context;
    listener->source = g_unix_fd_add(listener->socket, G_IO_IN, on_call, listener);
    return G_SOURCE_REMOVE;
}

static int listen_at(const struct addrinfo *address)
{
    const int made = socket(address->ai_family, address->ai_socktype, address->ai_protocol);
    if (made < 0)
        return -1;
    prepare(made);
    socket_set_option(made, SOL_SOCKET, SO_REUSEADDR, 1);
    if (bind(made, address->ai_addr, address->ai_addrlen) == 0 && listen(made, SOMAXCONN) == 0)
        return made;
    const int cause = errno;
    close(made);
    errno = cause;
    return -1;
}

/* A name may have addresses that this host cannot use, as "localhost" has where IPv6 is off. */
static int listen_at_any(const struct addrinfo *address)
{
    int socket = listen_at(address);
    while (socket < 0 && errno != EADDRINUSE && (address = address->ai_next) != NULL)
        socket = listen_at(address);
    return socket;
}

static bool open_socket(const char *where, int *socket, GError **error)
{
    const char *colon = strrchr(where, ':');
    const bool named = colon != NULL && colon != where;
    g_autofree char *host = named ? g_strndup(where, (gsize)(colon - where)) : g_strdup(LOOPBACK);
    g_strstrip(g_strdelimit(host, "[]", ' '));
    int64_t port;
    if (!parse_number(colon != NULL ? colon + 1 : where, 0, UINT16_MAX, &port, error))
        return false;

    g_autofree char *service = g_strdup_printf("%d", (int)port);
    const struct addrinfo hints = {.ai_flags = AI_NUMERICSERV, .ai_socktype = SOCK_STREAM};
    struct addrinfo *addresses;
    const int failure = getaddrinfo(host, service, &hints, &addresses);
    if (failure == EAI_SYSTEM)
        return fail_errno(error, host);
    if (failure != 0)
        return fail_input(error, "%s: %s", host, gai_strerror(failure));
    *socket = listen_at_any(addresses);
    const int cause = errno;
    freeaddrinfo(addresses);
    return *socket >= 0 || fail_input(error, "%s port %s: %s", host, service, g_strerror(cause));
}

static char *describe_address(int socket)
{
    struct sockaddr_storage address;
    socklen_t size = sizeof address;
    char host[NI_MAXHOST] = "?", port[NI_MAXSERV] = "?";
    if (getsockname(socket, (struct sockaddr *)&address, &size) == 0)
        getnameinfo((struct sockaddr *)&address, size, host, sizeof host, port, sizeof port,
                    NI_NUMERICHOST | NI_NUMERICSERV);
    return g_strdup_printf("%s %s", host, port);
}

Listener *listener_new(const char *where, TakeCall *take, void *context, GError **error)
{
    int socket = -1;
    if (!open_socket(where, &socket, error))
        return NULL;
    Listener *listener = g_new(Listener, 1);
    *listener = (Listener){
        .socket = socket, .address = describe_address(socket), .take = take, .context = context};
    watch(listener);
    return listener;
}

void listener_free(Listener *listener)
{
    g_source_remove(listener->source);
    close(listener->socket);
    g_free(listener->address);
    g_free(listener);
}

const char *listener_address(const Listener *listener)
{
    return listener->address;
}
