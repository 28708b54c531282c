#include "emu/host/telnet.h"

#include "emu/base/file.h"
#include "emu/host/listener.h"
#include "emu/host/nvt.h"

#include <errno.h>
#include <glib-unix.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>

enum {
    MOST_CLIENTS = 2 * LINE_COUNT, /* beyond the lines, room for those who are being turned away */
    READ_BYTES = 4096,
    BEHIND_BYTES = 16384,     /* unsent, at which the guest is told to stop printing */
    HOPELESS_BYTES = 1 << 20, /* unsent, at which the client is no longer listened to */
    SOCKET_BUFFER_BYTES = 32768,
    PROBE_INTERVAL_US = 250000,
    PARTING_US = 5000000,
};

typedef struct {
    int socket;
    guint source;
    GIOCondition watched;
    Nvt *nvt;
    Port *port;         /* NULL once it is parting */
    bool input_ended;   /* it has closed its half, or all */
    bool gone;          /* the connection has failed */
    int64_t next_probe; /* host time */
    int64_t parting_by;
} Client;

struct TelnetServer {
    Loop *loop;
    Ports *ports;
    Listener *listener;
    GPtrArray *clients;
};

static void print(void *client, const char *text, size_t size)
{
    nvt_print(((const Client *)client)->nvt, text, size);
}

static void echo(void *client, const char *text, size_t size)
{
    nvt_echo(((const Client *)client)->nvt, text, size);
}

static void take_keys(void *client, const char *keys, size_t size)
{
    port_type(((const Client *)client)->port, keys, size);
}

static bool is_passing_trouble(void)
{
    return file_would_block() || errno == EINTR;
}

static void send_what_fits(Client *client)
{
    const NvtOutput output = nvt_output(client->nvt);
    if (output.size == 0)
        return;
    const ssize_t count =
        send(client->socket, output.bytes, output.size, output.urgent ? MSG_OOB : 0);
    if (count > 0)
        nvt_sent(client->nvt, (size_t)count);
    else if (!is_passing_trouble())
        client->gone = true;
}

static void receive_some(Client *client)
{
    char bytes[READ_BYTES];
    const ssize_t count = read(client->socket, bytes, sizeof bytes);
    if (count > 0 && client->port != NULL)
        client->gone |= !nvt_receive(client->nvt, bytes, (size_t)count);
    else if (count == 0)
        client->input_ended = true;
    else if (count < 0 && !is_passing_trouble())
        client->gone = true;
}

static gboolean on_socket(G_GNUC_UNUSED int socket, GIOCondition condition, void *context)
{
    Client *client = context;
    if (condition & G_IO_PRI)
        nvt_begin_synch(client->nvt);
    if (condition & (G_IO_IN | G_IO_PRI))
        receive_some(client);
    if (condition & G_IO_OUT)
        send_what_fits(client);
    if (condition & (G_IO_ERR | G_IO_HUP))
        client->gone = true;
    return G_SOURCE_CONTINUE;
}

static void watch(Client *client, GIOCondition wanted)
{
    if (client->source != 0 && wanted == client->watched)
        return;
    g_clear_handle_id(&client->source, g_source_remove);
    client->watched = wanted;
    client->source = g_unix_fd_add(client->socket, wanted, on_socket, client);
}

static void free_client(void *data)
{
    Client *client = data;
    send_what_fits(client);
    g_clear_handle_id(&client->source, g_source_remove);
    g_clear_pointer(&client->port, port_close);
    nvt_free(client->nvt);
    close(client->socket);
    g_free(client);
}

/* The line is given up at once. The socket stays a little, so that the last words arrive. */
static void part(Client *client)
{
    g_clear_pointer(&client->port, port_close);
    client->parting_by = g_get_monotonic_time() + PARTING_US;
}

static void follow_line(Client *client)
{
    static const char engaged[] = "All lines are engaged. Please try again later.\n";
    const PortStatus status = port_status(client->port);
    port_hold(client->port, nvt_unsent(client->nvt) > BEHIND_BYTES);
    if (status == PORT_ENGAGED)
        print(client, engaged, strlen(engaged));
    if (status == PORT_ENGAGED || status == PORT_HUNG_UP ||
        (client->input_ended && port_is_awaited(client->port)))
        part(client);
}

/* A client that we do not read from may have gone, or may have sent all it has and be waiting for
 * the answers. Only sending something tells which, and a NUL prints as nothing (RFC 854). */
static void probe(Client *client)
{
    const int64_t now = g_get_monotonic_time();
    if (nvt_unsent(client->nvt) == 0 && client->next_probe != 0 && now >= client->next_probe)
        print(client, "", 1);
    if (now >= client->next_probe)
        client->next_probe = now + PROBE_INTERVAL_US;
}

/* A Synch is how a user gets a break past keys that the guest has no room for. */
static GIOCondition input_wanted(const Client *client)
{
    if (client->input_ended || nvt_unsent(client->nvt) >= HOPELESS_BYTES)
        return 0;
    const bool has_room = client->port == NULL || port_keys_waiting(client->port) < PORT_KEYS;
    return has_room || nvt_is_in_synch(client->nvt) ? G_IO_IN | G_IO_PRI : G_IO_PRI;
}

/* False when the client is finished with. */
static bool serve_client(Client *client)
{
    if (client->port != NULL)
        follow_line(client);
    const GIOCondition input = input_wanted(client);
    if (!(input & G_IO_IN) && client->port != NULL)
        probe(client);
    if (!(client->watched & G_IO_OUT))
        send_what_fits(client);
    watch(client, input | (nvt_unsent(client->nvt) > 0 ? G_IO_OUT : 0));

    if (client->port != NULL)
        return !client->gone;
    if (nvt_unsent(client->nvt) == 0)
        shutdown(client->socket, SHUT_WR);
    return !client->gone && g_get_monotonic_time() < client->parting_by;
}

static void serve_clients(void *context)
{
    TelnetServer *server = context;
    for (unsigned i = server->clients->len; i-- > 0;) {
        if (!serve_client(server->clients->pdata[i]))
            g_ptr_array_remove_index(server->clients, i);
    }
}

static void welcome(void *context, int socket)
{
    TelnetServer *server = context;
    if (server->clients->len == MOST_CLIENTS) {
        close(socket);
        return;
    }
    socket_set_option(socket, IPPROTO_TCP, TCP_NODELAY, 1);
    socket_set_option(socket, SOL_SOCKET, SO_KEEPALIVE, 1);
    socket_set_option(socket, SOL_SOCKET, SO_OOBINLINE, 1); /* or a Synch would lose a byte */
    socket_set_option(socket, SOL_SOCKET, SO_SNDBUF, SOCKET_BUFFER_BYTES);

    Client *client = g_new(Client, 1);
    *client = (Client){.socket = socket, .nvt = nvt_new(take_keys, client)};
    client->port = port_open(server->ports, CALLER_STRANGER, &(PortClient){client, print, echo});
    g_ptr_array_add(server->clients, client);
}

TelnetServer *telnet_server_new(Loop *loop, Ports *ports, const char *where, GError **error)
{
    g_autofree TelnetServer *server = g_new(TelnetServer, 1);
    *server = (TelnetServer){.loop = loop, .ports = ports};
    server->listener = listener_new(where, welcome, server, error);
    if (server->listener == NULL)
        return NULL;
    server->clients = g_ptr_array_new_with_free_func(free_client);
    loop_add_chore(loop, serve_clients, server);
    return g_steal_pointer(&server);
}

void telnet_server_free(TelnetServer *server)
{
    loop_remove_chore(server->loop, serve_clients, server);
    g_ptr_array_unref(server->clients);
    listener_free(server->listener);
    g_free(server);
}

const char *telnet_server_address(const TelnetServer *server)
{
    return listener_address(server->listener);
}
