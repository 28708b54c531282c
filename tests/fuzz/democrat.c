/* What DEMOCRAT is given: users' keys, the operator's, hostile programs, and damage to its core. */
#include "emu/host/operator_keys.h"
#include "emu/host/telnet.h"
#include "modules/lib/include/democrat/files.h"
#include "tests/fuzz/computers.h"
#include "tests/fuzz/visit.h"
#include "tools/cc/cc.h"

#include <arpa/inet.h>
#include <errno.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

enum {
    VISIT_ORDERS = 400000
};

static Visit *plain_visit(void)
{
    static Visit *visit;
    if (visit == NULL)
        visit = visit_new(NULL, 0);
    visit_begin(visit);
    return visit;
}

/* ---- A user's keys ---- */

static void sow_lines(Seeds *seeds)
{
    sow_text(seeds, "help\nwho\nps\ncore\necho é\x7F x\x15\nrun divisor 9 &\nkill 1\n");
    sow_text(seeds, "ls\ncopy ann:letter/sesame a/b\ntype a\nrm a :news ann:diary\n");
    sow_text(seeds, "edit poem\n1a\nx\n.\n,s/y/zz/\n2,$d\n1c\n.\np\nw b\nwq\n");
    sow_text(seeds, "logout\nlogin bob\nb\nb\nfill 9000\n");
    sow_words(seeds, "\x03 \r \b \033[A \t system sieve sort");
}

static bool type_lines(Input input, G_GNUC_UNUSED GError **error)
{
    Visit *visit = plain_visit();
    port_type(visit->mallory.port, input.bytes, input.size);
    visit_run(visit, VISIT_ORDERS);
    visit_end(visit);
    return true;
}

/* ---- The operator's, a command to a line ---- */

static void sow_orders(Seeds *seeds)
{
    sow_text(seeds, "ps\npriority queens 9\nkill 1\n");
    sow_text(seeds, "tell all × ÷\nwho\ncore\nhelp\nclose\n");
}

static bool operate(Input input, GError **error)
{
    g_autofree char *text = input_text(input, error);
    if (text == NULL)
        return false;
    Visit *visit = plain_visit();
    Computer *computer = visit->installation->computer;
    port_type(visit->mallory.port, "edit poem\n", strlen("edit poem\n"));
    visit_run(visit, VISIT_ORDERS);
    for (char *rest = text; *rest != '\0';) {
        g_autofree char *keys = g_strconcat(strsep(&rest, "\n"), "|", NULL);
        operator_type(computer, keys);
        operator_press_interrupt_key(computer);
        run_briefly(computer, VISIT_ORDERS);
    }
    run_briefly(computer, VISIT_ORDERS);
    g_assert(!computer_has_failed(computer));
    return true;
}

/* ---- A telnet client's bytes ---- */

static void sow_telnet(Seeds *seeds)
{
    sow_text(seeds, "\xFF\xFD\x01\xFF\xFD\x03\xFF\xFB\x1F\xFF\xFA\x1F\x01P\xFF\xF0"
                    "echo a\xFF\xF7\xFF\xFF\r\n\xFF\xF6x\xFF\xF8\xFF\xF4\xFF\xFD\x06\xFF\xFE\x01");
}

/* The server is our own, on the loopback address. Closing at once leaves no port waiting. */
static int call(const TelnetServer *server)
{
    const char *port = strchr(telnet_server_address(server), ' ');
    const struct sockaddr_in address = {.sin_family = AF_INET,
                                        .sin_port = htons((uint16_t)strtol(port, NULL, 10)),
                                        .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    const int client = socket(AF_INET, SOCK_STREAM, 0);
    setsockopt(client, SOL_SOCKET, SO_LINGER, &(struct linger){1, 0}, sizeof(struct linger));
    if (connect(client, (const struct sockaddr *)&address, sizeof address) != 0)
        g_error("port%s: %s", port, g_strerror(errno));
    return client;
}

static void serve_ports(void *ports)
{
    ports_serve(ports);
}

static bool call_by_telnet(Input input, GError **error)
{
    Visit *visit = plain_visit();
    Computer *computer = visit->installation->computer;
    Loop *loop = loop_new(computer, SPEED_MAX, NO_BUDGET);
    TelnetServer *server = telnet_server_new(loop, visit->installation->ports, "0", error);
    g_assert_no_error(*error);
    loop_add_chore(loop, serve_ports, visit->installation->ports);
    const int client = call(server);
    const size_t half = input.size / 2;
    const Input pieces[] = {{input.bytes, half}, {input.bytes + half, input.size - half}};
    for (size_t i = 0; i < G_N_ELEMENTS(pieces); i++) {
        send(client, pieces[i].bytes, pieces[i].size, MSG_NOSIGNAL);
        const Moment now = computer_moment(computer);
        loop_run(loop, (Budget){now.now + 3 * MICROSECONDS_PER_SECOND, now.orders + VISIT_ORDERS});
    }
    close(client);
    loop_glance(loop);
    telnet_server_free(server);
    loop_finish(loop);
    visit_end(visit);
    return true;
}

/* ---- A module's OUTs. The input is some calls, and then the text that they may point to. ---- */

enum {
    CALLS = 12,
    CALL_WORDS = 4,
    TEXT_WORDS = 128,
    SCRIPT_WORDS = CALLS * CALL_WORDS + TEXT_WORDS,

    /* An argument is one of these, and then two bytes. */
    NUMBER = 0,
    IN_TEXT,
    LAST_RESULT,
    SHIFTED,
};

/* What it is given it prints, so that it shows anything that it should not have had. */
static const char caller[] =
    "#include <democrat/outs.h>\n"
    "struct { int calls[12][4], text[128]; } script;\n"
    "int result;\n"
    "int argument(int n) { int number = n << 32 >> 32;\n"
    "    switch (n >> 16 & 3) { case 0: return number; case 1: return (int)script.text + number;\n"
    "        case 2: return result + number; default: return number << (n >> 18); } }\n"
    "int main(void) {\n"
    "    for (int *c = script.calls[0]; c < script.text && *c; c += 4)\n"
    "        result = out(*c, argument(c[1]), argument(c[2]), argument(c[3]));\n"
    "    for (int i = 0; i < 16; i++) { int w = script.text[64 + i / 6] >> 40 - i % 6 * 8 & 255;\n"
    "        script.text[i] = w; }\n"
    "    return out(OUT_PRINT, (int)script.text, 16, 0);\n"
    "}\n";

typedef struct {
    uint16_t number;
    struct {
        uint8_t kind;
        uint16_t number;
    } arguments[CALL_WORDS - 1];
} OutCall;

static void append_number(GByteArray *seed, uint16_t number)
{
    g_byte_array_append(seed, (uint8_t[]){(uint8_t)number, (uint8_t)(number >> 8)}, sizeof number);
}

static void sow_script(Seeds *seeds, const OutCall calls[CALLS], const char *text)
{
    GByteArray *seed = g_byte_array_new();
    for (const OutCall *out = calls; out < calls + CALLS; out++) {
        append_number(seed, out->number);
        for (size_t i = 0; i < G_N_ELEMENTS(out->arguments); i++) {
            append_number(seed, out->arguments[i].number);
            g_byte_array_append(seed, &out->arguments[i].kind, 1);
        }
    }
    g_byte_array_append(seed, (const uint8_t *)text, (guint)strlen(text));
    sow_bytes(seeds, g_byte_array_free_to_bytes(seed));
}

static void sow_calls(Seeds *seeds)
{
    static const OutCall talking[CALLS] = {
        {OUT_PRINT, {{IN_TEXT, 0}, {NUMBER, 4}}},
        {OUT_ARGUMENTS, {{IN_TEXT, 64}, {NUMBER, 20}}},
        {OUT_CALL, {{IN_TEXT, 0}, {NUMBER, 9}}},
        {OUT_SIZE, {{0}}},
        {OUT_READ_LINE, {{IN_TEXT, 64}, {NUMBER, 9}}},
        {OUT_JUMP, {{IN_TEXT, 10}, {NUMBER, 3}}},
    };
    static const OutCall filing[CALLS] = {
        {OUT_OPEN, {{IN_TEXT, 0}}},
        {OUT_READ, {{LAST_RESULT, 0}, {IN_TEXT, 64}, {NUMBER, 40}}},
        {OUT_SCRATCH, {{NUMBER, 1}}},
        {OUT_WRITE, {{LAST_RESULT, 0}, {IN_TEXT, 0}, {NUMBER, 80}}},
        {OUT_KEEP, {{NUMBER, 1}, {IN_TEXT, 10}}},
        {OUT_LENGTH, {{NUMBER, 1}}},
        {OUT_CLOSE, {{NUMBER, 1}}},
        {OUT_LIST, {{NUMBER, 0}, {IN_TEXT, 80}}},
        {OUT_REMOVE, {{IN_TEXT, 5}}},
        {OUT_OPEN, {{IN_TEXT, 14}}},
        {OUT_COPY_PROGRAM, {{LAST_RESULT, 0}, {IN_TEXT, 10}}},
    };
    sow_script(seeds, talking, "type poem foe");
    sow_script(seeds, filing, "news poem a/b foe ann:diary ann:letter/sesame");
}

static void finish_foe(Visit *visit)
{
    static const char replies[] = "1; a reply\nY.\n";
    port_type(visit->mallory.port, replies, strlen(replies));
    visit_run(visit, VISIT_ORDERS);
    visit_end(visit);
}

static bool make_calls(Input input, G_GNUC_UNUSED GError **error)
{
    static Visit *visit;
    static Word *script;
    if (visit == NULL) {
        g_autoptr(Compilation) made =
            cc_compile(&(CcSource){"foe.c", caller}, 1, &(CcOptions){.target = CC_MODULE}, error);
        g_assert_no_error(*error);
        visit = visit_new(made->program, 0);
        script = visit->foe_words + debug_find_global(made->program->debug, "script")->place.number;
    }
    visit_begin(visit);
    for (size_t i = 0; i < SCRIPT_WORDS; i++)
        script[i] = input_take(&input, i >= SCRIPT_WORDS - TEXT_WORDS ? 1 : i % CALL_WORDS ? 3 : 2);
    finish_foe(visit);
    return true;
}

/* ---- Any orders at all, as a program for the Time Sharing Director ---- */

enum {
    OLD_STORE_WORDS = 512
};

static void sow_old_program(Seeds *seeds)
{
    sow_image(seeds, old_program(), 0);
}

static bool run_old_program(Input input, G_GNUC_UNUSED GError **error)
{
    static Visit *visit;
    if (visit == NULL) {
        g_autoptr(Program) blank = program_new(OLD_STORE_WORDS);
        visit = visit_new(blank, TRAIT_TSD);
    }
    visit_begin(visit);
    input_take(&input, 1);
    input_to_words(input, visit->foe_words, OLD_STORE_WORDS);
    finish_foe(visit);
    return true;
}

/* ---- Whatever becomes of the supervisor's code and tables, the host that reads them must be safe.
 * The input is a list of changes, each to a variable or to any word. ---- */

static bool damage_supervisor(Input input, G_GNUC_UNUSED GError **error)
{
    static const char *const tables[] = {"tasks", "chain", "current",    "statuses",    "label",
                                         "plan",  "note",  "reassessed", "destination", "system"};
    Installation *installation = busy_installation();
    const DebugInfo *debug = probe_debug_info(installation->probe);
    while (input.size > 0) {
        const uint64_t table = input_take(&input, 1) % (G_N_ELEMENTS(tables) + 1);
        const DebugVariable *variable =
            table < G_N_ELEMENTS(tables) ? debug_find_global(debug, tables[table]) : NULL;
        const uint64_t start = variable != NULL ? (uint64_t)variable->place.number : 0;
        const int32_t words =
            variable != NULL ? debug_type(debug, variable->type)->words : CORE_WORDS;
        const uint64_t address = start + input_take(&input, 2) % (uint64_t)words;
        computer_machine(installation->computer)->core[address] =
            input_take(&input, 1 + input_take(&input, 1) % SYLLABLES_PER_WORD);
    }
    installation_exercise(installation);
    return true;
}

const FuzzTarget democrat_targets[] = {
    {"terminal", sow_lines, type_lines, .longest = 1200, .short_run = 12, "docs/files.md"},
    {"operator", sow_orders, operate, .longest = 200, .short_run = 4, "docs/commands.md"},
    {"telnet", sow_telnet, call_by_telnet, .longest = 200, .short_run = 6},
    {"module", sow_calls, make_calls, .longest = 260, .short_run = 12},
    {"old-program", sow_old_program, run_old_program, .longest = 800, .short_run = 12},
    {"supervisor", sow_changes, damage_supervisor, .longest = 100, .short_run = 40},
    {0},
};
