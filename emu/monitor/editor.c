/* Sections are those of the GNU Readline Library's manual, version 8.2. */
#include "emu/monitor/editor.h"

#include "emu/host/tty.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include <readline/history.h>
#include <readline/readline.h>

#define PASTE_BEGIN "\033[200~"
#define PASTE_END   "\033[201~"

enum {
    USUAL_HISTORY_LINES = 1000,
};

typedef enum {
    LINE_OPEN,
    LINE_ENTERED,
    LINE_DROPPED, /* by Ctrl-C */
    LINE_LOST,    /* with the terminal, or because the loop has quit */
} LineState;

/* Readline's callbacks are given no context. */
static struct {
    EditorSetup setup;
    LineState state;
    char *line;
    GPtrArray *completions;
    bool history_fails;
} editor;

/* History. Each line is appended as it is typed, so runs at the same time share the file. */

static char *history_path(void)
{
    return g_build_filename(g_get_user_state_dir(), "kdf9", "history", NULL);
}

/* append_history makes no file. Gives an errno, or 0. */
static int make_history_file(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    const int file = g_mkdir_with_parents(folder, 0700) == 0
                         ? open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0600)
                         : -1;
    return file >= 0 && close(file) == 0 ? 0 : errno;
}

/* An inputrc's history-size may raise the file's limit, or lower that of the list in memory. */
static void load_history(void)
{
    g_autofree char *path = history_path();
    history_truncate_file(path, MAX(history_max_entries, USUAL_HISTORY_LINES));
    read_history(path);
}

static void save_last_line(void)
{
    g_autofree char *path = history_path();
    int failure = make_history_file(path);
    if (failure == 0)
        failure = append_history(1, path);
    if (failure != 0 && !editor.history_fails)
        fprintf(stderr, "%s: %s, so history is not being saved\n", path, g_strerror(failure));
    editor.history_fails = failure != 0;
}

void editor_remember(const char *line, bool is_secret)
{
    const HIST_ENTRY *last = history_get(history_base + history_length - 1);
    if (line[strspn(line, " \t")] == '\0' || (last != NULL && strcmp(last->line, line) == 0))
        return;
    add_history(line);
    if (!is_secret && history_length > 0)
        save_last_line();
}

/* Completion. Readline frees each match, so it must come from malloc (2.6.1). */

static char *next_completion(G_GNUC_UNUSED const char *word, G_GNUC_UNUSED int state)
{
    if (editor.completions->len == 0)
        return NULL;
    g_autofree char *next = g_ptr_array_steal_index_fast(editor.completions, 0);
    if (g_str_has_suffix(next, ":"))
        rl_completion_suppress_append = 1;
    return strdup(next);
}

static char **complete(const char *word, int start, G_GNUC_UNUSED int end)
{
    g_autofree char *before = g_strndup(rl_line_buffer, (size_t)start);
    g_autoptr(GPtrArray) words = editor.setup.complete(editor.setup.context, before, word);
    if (words == NULL)
        return NULL;
    rl_attempted_completion_over = 1;
    editor.completions = words;
    char **matches = rl_completion_matches(word, next_completion);
    editor.completions = NULL;
    return matches;
}

/* Keys. */

static bool line_is_open(void)
{
    if (loop_has_quit(editor.setup.input.loop))
        editor.state = LINE_LOST;
    else if (editor.state == LINE_OPEN && loop_take_interruption(editor.setup.input.loop))
        editor.state = LINE_DROPPED;
    return editor.state == LINE_OPEN;
}

static int key_is_waiting(void)
{
    return true;
}

/* Readline tells Escape from an arrow by whether more is waiting, and by itself it would look only
 * at the terminal (2.3, rl_input_available_hook). */
static int take_key_typed_ahead(GString *keys)
{
    const int key = (uint8_t)keys->str[0];
    g_string_erase(keys, 0, 1);
    rl_input_available_hook = keys->len > 0 ? key_is_waiting : NULL;
    return key;
}

/* Readline may ask for a key that has yet to come, as in a paste; rl_getc would then be deaf to the
 * loop's signals. */
static int await_key(void)
{
    while (line_is_open()) {
        GString *keys = input_typed_ahead(editor.setup.input);
        if (keys != NULL)
            return take_key_typed_ahead(keys);
        if (!input_is_ready()) {
            input_await(editor.setup.input);
            continue;
        }
        uint8_t key;
        const ssize_t count = read(STDIN_FILENO, &key, 1);
        if (count == 1)
            return key;
        if (count == 0 || (errno != EINTR && errno != EAGAIN))
            editor.state = LINE_LOST;
    }
    return EOF;
}

/* Readline 8.2 reads past the end of its buffer if EOF comes within a paste, so we end it first. */
static int get_key(G_GNUC_UNUSED FILE *stream)
{
    static char recent[sizeof PASTE_BEGIN];
    static const char *owed = "";
    const int key = await_key();
    if (key == EOF)
        return *owed != '\0' ? *owed++ : EOF;

    const size_t last = strlen(PASTE_BEGIN) - 1;
    memmove(recent, recent + 1, last);
    recent[last] = (char)key;
    if (strcmp(recent, PASTE_BEGIN) == 0)
        owed = PASTE_END;
    else if (strcmp(recent, PASTE_END) == 0)
        owed = "";
    return key;
}

/* Readline takes EOF as the end of a line (2.1), but half a command must not be obeyed. */
static void take_line(char *line)
{
    rl_callback_handler_remove();
    if (editor.state == LINE_OPEN) {
        editor.state = LINE_ENTERED;
        editor.line = g_strdup(line);
    }
    free(line);
}

/* Signals. Readline's own handlers last only while it reads a key (2.5), and its functions are not
 * for use in ours. So each signal is noted, and dealt with between keys. */

typedef struct {
    const int number;
    volatile sig_atomic_t pending;
    struct sigaction usual;
} Signal;

enum {
    RESIZED,
    CONTINUED,
    SUSPENDED,
    ABORTED,
    SIGNALS
};

static Signal signals[SIGNALS] = {[RESIZED] = {.number = SIGWINCH},
                                  [CONTINUED] = {.number = SIGCONT},
                                  [SUSPENDED] = {.number = SIGTSTP},
                                  [ABORTED] = {.number = SIGQUIT}};

static void note_signal(int number)
{
    for (Signal *each = signals; each < signals + SIGNALS; each++) {
        if (each->number == number)
            each->pending = true;
    }
    loop_wake();
}

static void catch_signal(Signal *signal)
{
    struct sigaction action = {.sa_handler = note_signal, .sa_flags = SA_RESTART};
    sigemptyset(&action.sa_mask);
    if (sigaction(signal->number, NULL, &signal->usual) == 0 && signal->usual.sa_handler != SIG_IGN)
        sigaction(signal->number, &action, NULL);
}

static bool take_signal(Signal *signal)
{
    if (!signal->pending)
        return false;
    signal->pending = false;
    return true;
}

/* One that has not been dealt with goes to its usual handler. */
static void release_signal(Signal *signal)
{
    sigaction(signal->number, &signal->usual, NULL);
    if (take_signal(signal))
        raise(signal->number);
}

/* The shell has had the terminal, and may have changed its settings, its size and what it shows. */
static void take_terminal_again(void)
{
    input_await_foreground(editor.setup.input);
    signals[CONTINUED].pending = signals[RESIZED].pending = false;
    if (!line_is_open())
        return;
    rl_cleanup_after_signal();
    rl_reset_after_signal();
    rl_reset_screen_size();
    fputc('\r', rl_outstream);
    rl_forced_update_display();
}

/* Besides the settings, readline may have put the terminal's keypad and pasting in other modes. */
static void give_terminal_back_for(Signal *signal)
{
    rl_echo_signal_char(signal->number);
    rl_cleanup_after_signal();
    fflush(rl_outstream);
    release_signal(signal);
    catch_signal(signal);
    take_terminal_again();
}

static bool attend_to_signal(void)
{
    if (signals[ABORTED].pending)
        give_terminal_back_for(&signals[ABORTED]);
    else if (signals[SUSPENDED].pending)
        give_terminal_back_for(&signals[SUSPENDED]);
    else if (take_signal(&signals[CONTINUED]))
        take_terminal_again();
    else if (take_signal(&signals[RESIZED]))
        rl_resize_terminal();
    else
        return false;
    return true;
}

/* Lines. */

static void close_unfinished_line(void)
{
    rl_free_line_state();
    rl_callback_sigcleanup();
    if (editor.state == LINE_DROPPED) {
        rl_point = rl_end; /* or the next prompt would be written over a long line */
        rl_redisplay();
        rl_echo_signal_char(SIGINT);
    }
    rl_callback_handler_remove();
}

static void edit_line(void)
{
    editor.state = LINE_OPEN;
    rl_reset_screen_size();
    rl_callback_handler_install(editor.setup.prompt, take_line);
    while (line_is_open()) {
        if (attend_to_signal())
            continue;
        if (input_typed_ahead(editor.setup.input) != NULL || input_is_ready())
            rl_callback_read_char();
        else
            input_await(editor.setup.input);
    }
    if (RL_ISSTATE(RL_STATE_CALLBACK))
        close_unfinished_line();
    if (editor.line == NULL)
        rl_crlf();
}

char *editor_read(void)
{
    Loop *loop = editor.setup.input.loop;
    input_await_foreground(editor.setup.input);
    loop_glance(loop); /* which uses up an old Ctrl-C, and lets the keyboard settle its mode */
    if (loop_has_quit(loop))
        return NULL;
    tty_set_mode(tty_mode()); /* so that it is put back, whatever happens */
    for (Signal *each = signals; each < signals + SIGNALS; each++)
        catch_signal(each);
    do {
        edit_line();
    } while (editor.state == LINE_DROPPED);
    for (Signal *each = signals; each < signals + SIGNALS; each++)
        release_signal(each);
    return g_steal_pointer(&editor.line);
}

void editor_start(const EditorSetup *setup)
{
    editor.setup = *setup;
    rl_readline_name = "kdf9";
    rl_outstream = setup->screen;
    rl_catch_signals = rl_catch_sigwinch = 0;
    rl_change_environment = 0;
    rl_getc_function = get_key;
    rl_attempted_completion_function = complete;
    rl_completer_word_break_characters = " \t\"";
    rl_completer_quote_characters = "\"";
    rl_filename_quote_characters = " \t'";
    /* Pasted commands are obeyed as they come, unless the inputrc, which is read next, says not. */
    rl_variable_bind("enable-bracketed-paste", "off");
    input_await_foreground(setup->input);
    if (!loop_has_quit(setup->input.loop))
        rl_initialize();
    load_history();
}
