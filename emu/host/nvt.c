#include "emu/host/nvt.h"

#include "emu/devices/multiplexor.h"

#include <stddef.h>

#include <libtelnet.h>

enum {
    OPTIONS = 256
};

struct Nvt {
    telnet_t *telnet;
    TakeKeys *take;
    void *context;
    GString *unsent;
    size_t urgent_end; /* of the Data Mark in `unsent`, or 0 */
    bool echoing, in_synch, broken;
    bool refused_to[OPTIONS], refused_from[OPTIONS];
};

/* With the first two, a client sends each key as it is pressed and shows only what we send. The
 * third, which every host must accept (RFC 1123, 3.3.3), lets UTF-8 through a strict client. */
static const telnet_telopt_t options[] = {
    {TELNET_TELOPT_ECHO, TELNET_WILL, TELNET_DONT},
    {TELNET_TELOPT_SGA, TELNET_WILL, TELNET_DO},
    {TELNET_TELOPT_BINARY, TELNET_WILL, TELNET_DO},
    {-1, 0, 0},
};

static bool is_supported(uint8_t option, bool on_our_side)
{
    for (const telnet_telopt_t *row = options; row->telopt >= 0; row++) {
        if (row->telopt == option)
            return on_our_side ? row->us == TELNET_WILL : row->him == TELNET_DO;
    }
    return false;
}

/* A client that answers each refusal by asking again would keep both ends busy for ever. But one
 * that asks for a timing mark shows nothing more until it has the answer. */
static bool is_repeated_refusal(Nvt *nvt, const uint8_t *bytes, size_t size)
{
    if (size != 3 || bytes[0] != TELNET_IAC || (bytes[1] != TELNET_WONT && bytes[1] != TELNET_DONT))
        return false;
    const bool on_our_side = bytes[1] == TELNET_WONT;
    const uint8_t option = bytes[2];
    if (option == TELNET_TELOPT_TM || is_supported(option, on_our_side))
        return false;
    bool *refused = on_our_side ? &nvt->refused_to[option] : &nvt->refused_from[option];
    const bool repeated = *refused;
    *refused = true;
    return repeated;
}

static void type(const Nvt *nvt, const char *keys, size_t size)
{
    if (!nvt->in_synch)
        nvt->take(nvt->context, keys, size);
}

/* The client throws away whatever comes before the mark (RFC 1123, 3.2.4). */
static void send_synch(Nvt *nvt)
{
    telnet_iac(nvt->telnet, TELNET_DM);
    nvt->urgent_end = nvt->unsent->len;
}

static void obey_command(Nvt *nvt, uint8_t command)
{
    if (command == TELNET_IP || command == TELNET_BREAK)
        nvt->take(nvt->context, &(char){KEY_BREAK}, 1);
    else if (command == TELNET_EC)
        type(nvt, &(char){KEY_RUB_OUT}, 1);
    else if (command == TELNET_EL)
        type(nvt, &(char){KEY_RUB_OUT_LINE}, 1);
    else if (command == TELNET_AYT)
        nvt_print(nvt, "\n[yes]\n", strlen("\n[yes]\n"));
    else if (command == TELNET_AO)
        send_synch(nvt);
    else if (command == TELNET_DM)
        nvt->in_synch = false;
}

/* Ctrl-C is our own form of Interrupt Process, so it too is heeded during a Synch. */
static void take_data(const Nvt *nvt, const char *bytes, size_t size)
{
    if (nvt->in_synch && memchr(bytes, KEY_BREAK, size) != NULL)
        nvt->take(nvt->context, &(char){KEY_BREAK}, 1);
    type(nvt, bytes, size);
}

static void on_event(G_GNUC_UNUSED telnet_t *telnet, telnet_event_t *event, void *context)
{
    Nvt *nvt = context;
    switch (event->type) {
    case TELNET_EV_DATA:
        take_data(nvt, event->data.buffer, event->data.size);
        break;
    case TELNET_EV_SEND:
        if (!is_repeated_refusal(nvt, (const uint8_t *)event->data.buffer, event->data.size))
            g_string_append_len(nvt->unsent, event->data.buffer, (gssize)event->data.size);
        break;
    case TELNET_EV_IAC:
        obey_command(nvt, event->iac.cmd);
        break;
    case TELNET_EV_DO:
    case TELNET_EV_DONT:
        if (event->neg.telopt == TELNET_TELOPT_ECHO)
            nvt->echoing = event->type == TELNET_EV_DO;
        break;
    case TELNET_EV_COMPRESS: /* libtelnet would inflate it, though we never agreed to that */
    case TELNET_EV_ERROR:
        nvt->broken = true;
        break;
    default:
        break;
    }
}

Nvt *nvt_new(TakeKeys *take, void *context)
{
    Nvt *nvt = g_new(Nvt, 1);
    *nvt = (Nvt){.take = take, .context = context, .unsent = g_string_new(NULL)};
    nvt->telnet = telnet_init(options, on_event, 0, nvt);
    telnet_negotiate(nvt->telnet, TELNET_WILL, TELNET_TELOPT_ECHO);
    telnet_negotiate(nvt->telnet, TELNET_WILL, TELNET_TELOPT_SGA);
    return nvt;
}

void nvt_free(Nvt *nvt)
{
    telnet_free(nvt->telnet);
    g_string_free(nvt->unsent, TRUE);
    g_free(nvt);
}

bool nvt_receive(Nvt *nvt, const char *bytes, size_t size)
{
    if (!nvt->broken)
        telnet_recv(nvt->telnet, bytes, size);
    return !nvt->broken;
}

void nvt_begin_synch(Nvt *nvt)
{
    nvt->in_synch = true;
}

bool nvt_is_in_synch(const Nvt *nvt)
{
    return nvt->in_synch;
}

void nvt_print(Nvt *nvt, const char *text, size_t size)
{
    for (const char *end; (end = memchr(text, '\n', size)) != NULL; text = end + 1) {
        telnet_send(nvt->telnet, text, (size_t)(end - text));
        telnet_send(nvt->telnet, "\r\n", 2);
        size -= (size_t)(end - text) + 1;
    }
    telnet_send(nvt->telnet, text, size);
}

void nvt_echo(Nvt *nvt, const char *text, size_t size)
{
    if (nvt->echoing)
        nvt_print(nvt, text, size);
}

NvtOutput nvt_output(const Nvt *nvt)
{
    const size_t end = nvt->urgent_end;
    if (end == 0)
        return (NvtOutput){nvt->unsent->str, nvt->unsent->len, false};
    return (NvtOutput){nvt->unsent->str, end > 1 ? end - 1 : 1, end == 1};
}

void nvt_sent(Nvt *nvt, size_t size)
{
    g_string_erase(nvt->unsent, 0, (gssize)size);
    nvt->urgent_end -= MIN(nvt->urgent_end, size);
}

size_t nvt_unsent(const Nvt *nvt)
{
    return nvt->unsent->len;
}
