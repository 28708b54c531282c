#include "emu/host/exchange.h"

#include "emu/host/users.h"

#define PROMPT_SIGN '>'
#define LOGIN       "login"

/* Channels of input: an act and a line, or one of these. */
enum {
    SET_USER_COUNT = -1,
    SEND_VISITOR = -2,
    ACTS_APART = LINE_MASK + 1,
};

/* What has been overheard on a line. */
typedef struct {
    int64_t caller;
    bool at_prompt; /* the last thing printed was the command prompt */
    bool timing;    /* a light command has had no answer yet */
    Microseconds since;
    char name[16];
    char command[COMMAND_SIZE];
} Overheard;

typedef struct {
    Users users;
    Overheard lines[LINE_COUNT];
    Histogram responses;
} State;

struct Exchange {
    State state;
    Computer *computer;
    Machine *machine;
    Device *multiplexor;
    const Part *part;
    LineListener listener;
    const LineListener *outside;
};

static const Field overheard_fields[] = {
    FIELD(Overheard, caller),
    FIELD(Overheard, at_prompt),
    FIELD(Overheard, timing),
    FIELD(Overheard, since),
    FIELD_ARRAY(Overheard, name),
    FIELD_ARRAY(Overheard, command),
    END_OF_FIELDS,
};

static const Field state_fields[] = {
    FIELD_STRUCT(State, users, users_fields),
    FIELD_STRUCTS(State, lines, overheard_fields),
    FIELD_STRUCT(State, responses, histogram_fields),
    END_OF_FIELDS,
};

static Overheard *overheard_on(Exchange *exchange, int line)
{
    Overheard *overheard = &exchange->state.lines[line - 1];
    const int64_t caller = multiplexor_caller(exchange->multiplexor, line);
    if (overheard->caller != caller) {
        memset(overheard, 0, sizeof *overheard);
        overheard->caller = caller;
    }
    return overheard;
}

static const LineListener *audience(const Exchange *exchange)
{
    return computer_is_replaying(exchange->computer) ? NULL : exchange->outside;
}

static void on_print(void *context, int line, const uint8_t *text, size_t size)
{
    Exchange *exchange = context;
    Overheard *overheard = overheard_on(exchange, line);
    if (overheard->timing)
        histogram_add(&exchange->state.responses, exchange->machine->now - overheard->since);
    overheard->timing = false;
    overheard->at_prompt = size >= 2 && text[size - 2] == PROMPT_SIGN && text[size - 1] == ' ';
    const LineListener *outside = audience(exchange);
    if (outside != NULL)
        outside->printed(outside->context, line, text, size);
}

static void on_echo(void *context, int line, const uint8_t *text, size_t size)
{
    const LineListener *outside = audience(context);
    if (outside != NULL)
        outside->echoed(outside->context, line, text, size);
}

static void on_ask(void *context, int line, bool hidden)
{
    Exchange *exchange = context;
    Overheard *overheard = overheard_on(exchange, line);
    overheard->since = exchange->machine->now;
    overheard->timing = false;
    /* Only a login that is going ahead asks for a password. */
    if (hidden && g_str_has_prefix(overheard->command, LOGIN " "))
        g_strlcpy(overheard->name, overheard->command + strlen(LOGIN " "), sizeof overheard->name);
    users_on_ask(&exchange->state.users, exchange->multiplexor, exchange->machine, line, hidden);
}

/* The commands that need under a tenth of a second of processor. */
static bool is_light(const char *verb)
{
    static const char *const light[] = {"help", "echo", "who", "ps",   "core",
                                        "ls",   "type", "rm",  "kill", NULL};
    return g_strv_contains(light, verb);
}

static void on_typed(void *context, int line, const uint8_t *text, size_t size, bool hidden)
{
    Exchange *exchange = context;
    Overheard *overheard = overheard_on(exchange, line);
    overheard->since = exchange->machine->now;
    if (hidden || !overheard->at_prompt)
        return;
    overheard->at_prompt = false;

    char command[COMMAND_SIZE] = {0};
    for (size_t i = 0; i < MIN(size, sizeof command - 1); i++)
        command[i] = g_ascii_isprint(text[i]) ? g_ascii_tolower((char)text[i]) : ' ';
    g_strstrip(command);
    g_auto(GStrv) words = g_strsplit(command, " ", 2);
    if (words[0] == NULL)
        return;
    g_strlcpy(overheard->command, command, sizeof overheard->command);
    overheard->timing = is_light(words[0]);
    /* People try a password after their name, though it is refused. */
    if (strcmp(words[0], LOGIN) == 0 && words[1] != NULL)
        g_snprintf(overheard->command, sizeof overheard->command, LOGIN " %s",
                   g_strdelimit(g_strchug(words[1]), " ", '\0'));
    /* A file's password follows its name after a stroke. */
    overheard->command[strcspn(overheard->command, "/")] = '\0';
}

static void on_hang_up(void *context, int line)
{
    Exchange *exchange = context;
    users_on_hang_up(&exchange->state.users, exchange->multiplexor, exchange->machine, line);
    overheard_on(exchange, line)->caller = 0;
    const LineListener *outside = audience(exchange);
    if (outside != NULL)
        outside->hung_up(outside->context, line);
}

static void on_alarm(void *context)
{
    Exchange *exchange = context;
    users_on_alarm(&exchange->state.users, exchange->multiplexor, exchange->machine);
}

static void act_on_line(Exchange *exchange, ExchangeAct act, int line, const uint8_t *bytes,
                        size_t size)
{
    Device *multiplexor = exchange->multiplexor;
    int64_t caller;
    switch (act) {
    case EXCHANGE_CONNECT:
        memcpy(&caller, bytes, sizeof caller);
        multiplexor_connect(multiplexor, exchange->machine, caller);
        break;
    case EXCHANGE_DROP:
        multiplexor_drop(multiplexor, exchange->machine, line);
        overheard_on(exchange, line);
        break;
    case EXCHANGE_TYPE:
        multiplexor_press_keys(multiplexor, exchange->machine, line, bytes, size);
        break;
    case EXCHANGE_HOLD:
    case EXCHANGE_RELEASE:
        multiplexor_hold(multiplexor, exchange->machine, line, act == EXCHANGE_HOLD);
        break;
    }
}

static void on_input(void *context, int channel, const uint8_t *bytes, size_t size)
{
    Exchange *exchange = context;
    Users *users = &exchange->state.users;
    if (channel == SET_USER_COUNT) {
        int count;
        memcpy(&count, bytes, sizeof count);
        users_set_count(users, exchange->multiplexor, exchange->machine, count);
    } else if (channel == SEND_VISITOR) {
        users_send_visitor(users, exchange->multiplexor, exchange->machine, (const char *)bytes);
    } else {
        act_on_line(exchange, (ExchangeAct)(channel / ACTS_APART), channel % ACTS_APART, bytes,
                    size);
    }
}

static bool on_load(void *context, G_GNUC_UNUSED GBytes *saved)
{
    const State *state = &((const Exchange *)context)->state;
    bool sound = users_are_sound(&state->users) && state->responses.count >= 0 &&
                 state->responses.count < INT64_MAX / 2 && state->responses.largest >= 0;
    for (const Overheard *line = state->lines; line < state->lines + LINE_COUNT; line++) {
        sound = sound && line->name[sizeof line->name - 1] == '\0' &&
                line->command[sizeof line->command - 1] == '\0' && line->since >= 0;
    }
    return sound;
}

Exchange *exchange_new(Computer *computer, const Session *session, uint64_t seed)
{
    Exchange *exchange = g_new0(Exchange, 1);
    exchange->computer = computer;
    exchange->machine = computer_machine(computer);
    exchange->multiplexor =
        computer_attach(computer, device_new(&multiplexor_type, 0, LINES_BUFFER, NULL));
    exchange->listener =
        (LineListener){exchange, on_print, on_echo, on_ask, on_typed, on_hang_up, on_alarm};
    multiplexor_listen(exchange->multiplexor, &exchange->listener);
    users_init(&exchange->state.users, session, seed);
    exchange->part = computer_add(computer, &(Part){.name = "exchange",
                                                    .context = exchange,
                                                    .state = &exchange->state,
                                                    .size = sizeof exchange->state,
                                                    .fields = state_fields,
                                                    .input = on_input,
                                                    .load = on_load,
                                                    .free = g_free});
    exchange_set_user_count(exchange, session->users);
    return exchange;
}

Computer *exchange_computer(const Exchange *exchange)
{
    return exchange->computer;
}

const Device *exchange_multiplexor(const Exchange *exchange)
{
    return exchange->multiplexor;
}

const Histogram *exchange_responses(const Exchange *exchange)
{
    return &exchange->state.responses;
}

int exchange_user_count(const Exchange *exchange)
{
    return exchange->state.users.count;
}

void exchange_set_user_count(Exchange *exchange, int count)
{
    computer_input(exchange->computer, exchange->part, SET_USER_COUNT, &count, sizeof count);
}

void exchange_send_visitor(Exchange *exchange, const char *command)
{
    computer_input(exchange->computer, exchange->part, SEND_VISITOR, command, strlen(command) + 1);
}

LineActivity exchange_line_activity(const Exchange *exchange, int line)
{
    const int64_t caller = multiplexor_caller(exchange->multiplexor, line);
    const Overheard *overheard = &exchange->state.lines[line - 1];
    const bool heard = caller != 0 && caller == overheard->caller;
    return (LineActivity){.connected = caller != 0,
                          .simulated = caller < 0,
                          .thinking = multiplexor_awaits_keys(exchange->multiplexor, line),
                          .name = heard ? overheard->name : "",
                          .command = heard ? overheard->command : "",
                          .since = heard ? overheard->since : exchange->machine->now};
}

void exchange_act(Exchange *exchange, ExchangeAct act, int line, const void *bytes, size_t size)
{
    computer_input(exchange->computer, exchange->part, (int)act * ACTS_APART + line, bytes, size);
}

void exchange_listen(Exchange *exchange, const LineListener *outside)
{
    exchange->outside = outside;
}
