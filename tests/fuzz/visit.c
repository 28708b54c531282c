#include "tests/fuzz/visit.h"

#include "emu/base/quantity.h"
#include "tests/fuzz/computers.h"
#include "tests/fuzz/trail.h"
#include "tools/disc/check.h"
#include "tools/disc/module_image.h"

/* Ann's password, and what her file holds. */
#define SECRET "qzjxvkwqzjxvkw"

enum {
    SLICE_US = 400000,
    PATIENCE_ORDERS = 50000000,
    PATIENCE_SECONDS = 600,
};

static void hear(void *heard, const char *text, size_t size)
{
    g_string_append_len(heard, text, (gssize)size);
}

static void ignore(G_GNUC_UNUSED void *context, G_GNUC_UNUSED const char *text,
                   G_GNUC_UNUSED size_t size)
{
}

static void dial(const Visit *visit, Visitor *visitor, int64_t caller)
{
    g_clear_pointer(&visitor->port, port_close);
    visitor->port = port_open(visit->installation->ports, caller,
                              &(PortClient){g_string_truncate(visitor->heard, 0), hear, ignore});
}

static void type(const Visitor *visitor, const char *keys)
{
    port_type(visitor->port, keys, strlen(keys));
}

/* False if the orders or the patience run out first. A visitor who is hung up on dials again. */
static bool await(const Visit *visit, const Visitor *visitor, uint64_t orders)
{
    Computer *computer = visit->installation->computer;
    const Moment start = computer_moment(computer);
    const Budget budget = {start.now + PATIENCE_SECONDS * MICROSECONDS_PER_SECOND,
                           start.orders + orders};
    while (!budget_is_spent(budget, computer_moment(computer))) {
        if (port_status(visitor->port) == PORT_HUNG_UP)
            port_dial_again(visitor->port);
        ports_serve(visit->installation->ports);
        if (port_is_awaited(visitor->port))
            return true;
        const Budget slice = {computer_moment(computer).now + SLICE_US, budget.orders};
        if (computer_run(computer, slice) != COMPUTER_SPENT)
            break;
    }
    return false;
}

/* strstr would tell libFuzzer what it was looking for. */
static bool holds(const char *text, const char *pattern)
{
    return g_regex_match_simple(pattern, text, G_REGEX_RAW, 0);
}

/* `answer` is a regular expression. */
static void ask(const Visit *visit, const Visitor *visitor, const char *keys, const char *answer)
{
    const size_t before = visitor->heard->len;
    type(visitor, keys);
    if (await(visit, visitor, PATIENCE_ORDERS) && holds(visitor->heard->str + before, answer))
        return;
    const char *ending = computer_ending(visit->installation->computer);
    g_error("\"%s\" did not bring \"%s\" (%s), after:\n%s", g_strescape(keys, NULL), answer,
            ending != NULL ? ending : "still running", visitor->heard->str);
}

static void put_file(const Visit *visit, const char *title, NewFile file)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) original = g_bytes_new(file.text, file.text != NULL ? strlen(file.text) : 0);
    file.original = original;
    if (title_parse(title, NULL, &file.title, &error))
        files_put(visit->image, &file, &error);
    g_assert_no_error(error);
}

static void stock_disc(Visit *visit, const Program *foe, Word traits)
{
    Medium *disc = system_disc_medium(visit->installation->disc);
    visit->image = memory_image(disc);
    put_file(visit, "ANN:DIARY", (NewFile){.text = SECRET "\n"});
    put_file(visit, "ANN:LETTER", (NewFile){.text = "Dear M\n", .password = "sesame"});
    put_file(visit, "MAL:POEM", (NewFile){.text = "Tyger Tyger\nburning bright\n\n1; 2.5|\n"});
    put_file(visit, "NEWS", (NewFile){.text = "None.\n"});
    if (foe != NULL) {
        Label label = label_of_kind(KIND_JOB);
        label.traits = traits;
        put_file(visit, "MAL:FOE", (NewFile){.program = foe, .label = label});
    }
    medium_restore(disc, image_medium(visit->image));
}

static void catch_foe(void *context, const ProbeEvent *event)
{
    Visit *visit = context;
    if (event->kind != PROBE_LATCH || strcmp(event->module, "FOE") != 0)
        return;
    Computer *computer = visit->installation->computer;
    visit->foe_words = &computer_machine(computer)->core[event->base + HEADER_WORDS];
    computer_break(computer);
}

static void load_foe(Visit *visit)
{
    probe_listen(visit->installation->probe, catch_foe, visit);
    type(&visit->mallory, "foe poem news\n");
    await(visit, &visit->mallory, PATIENCE_ORDERS);
    probe_stop_listening(visit->installation->probe, catch_foe, visit);
    g_assert(visit->foe_words != NULL);
}

Visit *visit_new(const Program *foe, Word traits)
{
    Visit *visit = g_new(Visit, 1);
    const Setup setup = {.session = &(Session){0}, .wanted = "knight", .expects_callers = true};
    *visit = (Visit){installation_new(&setup, NULL), .ann.heard = g_string_new(NULL),
                     .mallory.heard = g_string_new(NULL)};
    stock_disc(visit, foe, traits);
    dial(visit, &visit->ann, CALLER_MONITOR);
    dial(visit, &visit->mallory, CALLER_TERMINAL);
    ask(visit, &visit->ann, "login ann\n" SECRET "\n" SECRET "\ntype diary\n", SECRET);
    ask(visit, &visit->mallory, "login mal\nm\nm\ntype poem\n", "Tyger");
    if (foe != NULL)
        load_foe(visit);
    trail_add(visit->installation);
    visit->start = bookmark_new(visit->installation->computer);
    visit->start_disc = medium_copy(system_disc_medium(visit->installation->disc));
    return visit;
}

void visit_begin(Visit *visit)
{
    bookmark_restore(visit->start, visit->installation->computer);
    dial(visit, &visit->ann, CALLER_MONITOR);
    dial(visit, &visit->mallory, CALLER_TERMINAL);
}

void visit_run(Visit *visit, uint64_t orders)
{
    await(visit, &visit->mallory, orders);
}

static void check_disc(const Visit *visit)
{
    const Medium *disc = system_disc_medium(visit->installation->disc);
    if (medium_bytes_not_in(disc, visit->start_disc) == 0)
        return;
    medium_restore(image_medium(visit->image), disc);
    g_autoptr(GPtrArray) faults = volume_faults(visit->image);
    if (faults->len > 0)
        g_error("%s", (const char *)faults->pdata[0]);

    g_autoptr(GError) error = NULL;
    Title title;
    Found found;
    if (title_parse("ANN:DIARY", NULL, &title, &error))
        files_find(visit->image, title, &found, &error);
    g_assert_no_error(error);
    g_autoptr(GBytes) diary = files_get(visit->image, &found.entry, &error);
    g_assert_no_error(error);
    g_assert(input_equal(input_of_bytes(diary), input_of_text(SECRET "\n")));
}

void visit_end(Visit *visit)
{
    ask(visit, &visit->mallory, (char[]){KEY_BREAK, '\0'}, "");
    ask(visit, &visit->mallory, "echo alive\n", "alive\n|Log in first");
    ask(visit, &visit->ann, "echo well\n", "well\n");
    g_assert(!holds(visit->mallory.heard->str, SECRET));
    check_disc(visit);
}
