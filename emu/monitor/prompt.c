#include "emu/monitor/prompt.h"

#include "emu/base/encoding.h"
#include "emu/base/text.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

struct Prompt {
    InputSource input;
    EditorSetup editor;
    bool is_terminal, has_editor;
    EncodedStream stream;
    bool after_return; /* the last line from a pipe ended with CR, so an LF is part of it */
    GQueue pasted;     /* lines that have been entered, and not yet given out */
};

/* Someone whose answers go to a file must still see what is being typed. */
static FILE *choose_screen(FILE *output)
{
    struct stat status;
    const bool is_seen =
        isatty(fileno(output)) || (fstat(fileno(output), &status) == 0 && S_ISFIFO(status.st_mode));
    return !is_seen && isatty(STDERR_FILENO) ? stderr : output;
}

Prompt *prompt_new(InputSource input, FILE *output, Completer *complete, void *context)
{
    Prompt *prompt = g_new(Prompt, 1);
    *prompt = (Prompt){.input = input,
                       .editor = {input, choose_screen(output), PROMPT, complete, context},
                       .is_terminal = isatty(STDIN_FILENO)};
    return prompt;
}

void prompt_free(Prompt *prompt)
{
    prompt_drop_paste(prompt);
    g_free(prompt);
}

bool prompt_is_terminal(const Prompt *prompt)
{
    return prompt->is_terminal;
}

/* Lines from a pipe or a file. */

static bool must_give_up(const Prompt *prompt, bool interruptible)
{
    if (loop_take_interruption(prompt->input.loop) && interruptible) {
        loop_interrupt(prompt->input.loop);
        return true;
    }
    return loop_has_quit(prompt->input.loop);
}

/* Adds what the byte completes to the line, and says whether that ends it. */
static bool take_byte(Prompt *prompt, char byte, GString *line)
{
    const size_t before = line->len;
    encoded_stream_take(&prompt->stream, byte, line);
    if (line->len == before)
        return false;
    const char last = line->str[line->len - 1];
    const bool ends_last_line = last == '\n' && prompt->after_return;
    prompt->after_return = last == '\r';
    if (ends_last_line || before > LONGEST_COMMAND)
        g_string_truncate(line, before);
    return last == '\r' || (last == '\n' && !ends_last_line);
}

/* A byte at a time, so that what follows is left for whoever reads next. */
static char *read_plain_line(Prompt *prompt, bool interruptible)
{
    g_autoptr(GString) line = g_string_new(NULL);
    for (bool is_whole = false; !is_whole;) {
        if (must_give_up(prompt, interruptible))
            return NULL;
        if (!input_is_ready()) {
            input_await(prompt->input);
            continue;
        }
        char byte = 0;
        const ssize_t count = read(STDIN_FILENO, &byte, 1);
        if (count == 0 || (count < 0 && errno != EINTR && errno != EAGAIN)) {
            if (line->len == 0)
                return NULL;
            break;
        }
        is_whole = count > 0 && take_byte(prompt, byte, line);
    }
    char *text = text_decode("standard input", line->str, line->len, NULL);
    return text != NULL ? text : g_strdup("?\n");
}

/* Lines from a terminal. */

/* A blank line in a paste is not a request to repeat the one before. */
static char *read_edited_line(Prompt *prompt)
{
    if (!prompt->has_editor)
        editor_start(&prompt->editor);
    prompt->has_editor = true;
    while (g_queue_is_empty(&prompt->pasted)) {
        g_autofree char *entered = editor_read();
        if (entered == NULL || strchr(entered, '\n') == NULL)
            return g_steal_pointer(&entered);
        g_auto(GStrv) lines = g_strsplit(entered, "\n", -1);
        for (char **line = lines; *line != NULL; line++) {
            if (*g_strchomp(*line) != '\0')
                g_queue_push_tail(&prompt->pasted, g_strdup(*line));
        }
    }
    return g_queue_pop_head(&prompt->pasted);
}

void prompt_drop_paste(Prompt *prompt)
{
    g_queue_clear_full(&prompt->pasted, g_free);
}

char *prompt_read_command(Prompt *prompt)
{
    char *line = prompt->is_terminal ? read_edited_line(prompt) : read_plain_line(prompt, false);
    return line != NULL && strlen(line) <= LONGEST_COMMAND ? g_strchomp(line) : line;
}

/* Replies. */

bool prompt_has_line(const Prompt *prompt)
{
    const GString *keys = input_typed_ahead(prompt->input);
    return keys != NULL && strcspn(keys->str, "\r\n") < keys->len;
}

char *prompt_read_reply(Prompt *prompt, bool *echoed)
{
    *echoed = false;
    if (!prompt->is_terminal || prompt->input.keyboard == NULL)
        return read_plain_line(prompt, true);
    *echoed = isatty(STDOUT_FILENO) && !prompt_has_line(prompt) && !input_is_ready();
    while (!prompt_has_line(prompt)) {
        input_await_foreground(prompt->input);
        if (must_give_up(prompt, true) || keyboard_has_ended(prompt->input.keyboard))
            return NULL;
        loop_attend(prompt->input.loop);
    }
    GString *keys = input_typed_ahead(prompt->input);
    const size_t length = strcspn(keys->str, "\r\n") + 1;
    char *line = text_decode("standard input", keys->str, length, NULL);
    g_string_erase(keys, 0, (gssize)length);
    return line != NULL ? line : g_strdup("\n");
}
