#include "emu/host/keyboard.h"

#include "emu/base/encoding.h"
#include "emu/base/file.h"
#include "emu/host/tty.h"

#include <errno.h>
#include <glib-unix.h>

enum {
    MOST_UNCLAIMED = 65536
};

struct Keyboard {
    Loop *loop;
    KeyboardGuest guest;
    bool is_terminal, taken, reads_lines;
    bool ended; /* for the present: more can be typed at a terminal after Ctrl-D */
    bool lost;  /* for good */
    EncodedStream stream;
    GString *unclaimed;
    guint source;
};

static void pass_on(Keyboard *keyboard, const char *keys, size_t count)
{
    const char *stop = keyboard->is_terminal ? memchr(keys, KEY_STOP, count) : NULL;
    const size_t before = stop != NULL ? (size_t)(stop - keys) : count;
    if (keyboard->guest.take != NULL)
        keyboard->guest.take(keyboard->guest.context, keys, before);
    else if (keyboard->unclaimed->len < MOST_UNCLAIMED)
        g_string_append_len(keyboard->unclaimed, keys, (gssize)before);
    if (stop == NULL)
        return;
    g_string_append_len(g_string_truncate(keyboard->unclaimed, 0), stop + 1,
                        (gssize)(count - before - 1));
    loop_interrupt(keyboard->loop);
}

/* A file of commands is text, however it was saved. */
static void pass_on_decoded(Keyboard *keyboard, const char *bytes, size_t count)
{
    g_autoptr(GString) keys = g_string_sized_new(count);
    for (size_t i = 0; i < count; i++)
        encoded_stream_take(&keyboard->stream, bytes[i], keys);
    pass_on(keyboard, keys->str, keys->len);
}

/* A job in the background that reads its terminal is stopped, with SIGTTIN. */
static bool is_in_background(const Keyboard *keyboard)
{
    return keyboard->is_terminal && tty_is_anothers(STDIN_FILENO);
}

static gboolean on_keys(int descriptor, GIOCondition condition, void *context)
{
    Keyboard *keyboard = context;
    if (is_in_background(keyboard))
        return G_SOURCE_CONTINUE;
    char keys[4096];
    const ssize_t count = read(descriptor, keys, sizeof keys);
    if (count < 0 && (errno == EINTR || file_would_block()))
        return G_SOURCE_CONTINUE;
    keyboard->ended = count <= 0;
    keyboard->lost = count < 0 || (count == 0 && (!keyboard->is_terminal || condition & G_IO_HUP));
    if (count > 0)
        (keyboard->is_terminal ? pass_on : pass_on_decoded)(keyboard, keys, (size_t)count);
    return G_SOURCE_CONTINUE;
}

static void take_terminal(Keyboard *keyboard, bool taken)
{
    const TtyMode mode = keyboard->guest.take != NULL ? TTY_GUEST
                         : keyboard->reads_lines      ? TTY_LINES
                                                      : TTY_KEYS;
    if (taken != keyboard->taken)
        tty_set_mode(taken ? mode : TTY_AS_FOUND);
    keyboard->taken = taken;
}

static void follow_loop(void *context)
{
    Keyboard *keyboard = context;
    const KeyboardGuest *guest = &keyboard->guest;
    const bool running = loop_is_running(keyboard->loop);
    /* `fg` sends no signal to a job that is running, so we must keep looking. */
    const bool ours = !is_in_background(keyboard);
    take_terminal(keyboard, ours && (running || keyboard->reads_lines));

    /* A terminal is always read, since Ctrl-E must get through. */
    const bool wanted =
        keyboard->is_terminal || (guest->take != NULL && guest->has_room(guest->context));
    if (!running || !ours || !wanted || keyboard->lost)
        g_clear_handle_id(&keyboard->source, g_source_remove);
    else if (keyboard->source == 0)
        keyboard->source = g_unix_fd_add(STDIN_FILENO, G_IO_IN, on_keys, keyboard);
}

Keyboard *keyboard_new(Loop *loop, const KeyboardGuest *guest)
{
    Keyboard *keyboard = g_new(Keyboard, 1);
    *keyboard = (Keyboard){
        .loop = loop, .is_terminal = isatty(STDIN_FILENO), .unclaimed = g_string_new(NULL)};
    if (guest != NULL)
        keyboard->guest = *guest;
    loop_add_chore(loop, follow_loop, keyboard);
    return keyboard;
}

void keyboard_free(Keyboard *keyboard)
{
    loop_remove_chore(keyboard->loop, follow_loop, keyboard);
    g_clear_handle_id(&keyboard->source, g_source_remove);
    take_terminal(keyboard, false);
    g_string_free(keyboard->unclaimed, TRUE);
    g_free(keyboard);
}

void keyboard_read_lines(Keyboard *keyboard)
{
    keyboard->reads_lines = true;
    take_terminal(keyboard, !is_in_background(keyboard));
}

GString *keyboard_unclaimed(const Keyboard *keyboard)
{
    return keyboard->unclaimed;
}

bool keyboard_has_ended(const Keyboard *keyboard)
{
    return keyboard->ended;
}
