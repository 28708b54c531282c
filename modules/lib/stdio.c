/* Characters and lines, through a buffer each way. */
#include "console.h"

#include <stdio.h>

enum {
    INPUT_WORDS = 256
};

static char output[LINE_WORDS];
static int output_length;

static char input[INPUT_WORDS];
static int input_next;
static FILE keyboard;

int fflush(FILE *stream)
{
    if (output_length > 0)
        __send(output, output_length);
    output_length = 0;
    return 0;
}

int putchar(int c)
{
    output[output_length++] = (char)c;
    if (c == '\n' || output_length == LINE_WORDS)
        fflush(stdout);
    return c;
}

void __end_line(void)
{
    if (output_length > 0)
        putchar('\n');
}

/* A null stream, from an fopen that failed, takes nothing and is at its end. */
int fputc(int c, FILE *stream)
{
    if (stream == stdout)
        return putchar(c);
    return stream == NULL || stream == stdin ? EOF : stream->put(c, stream);
}

int fputs(const char *text, FILE *stream)
{
    while (*text != '\0') {
        if (fputc(*text++, stream) == EOF)
            return EOF;
    }
    return 0;
}

int puts(const char *text)
{
    fputs(text, stdout);
    return putchar('\n');
}

static int get_typed(void)
{
    if (input[input_next] == '\0') {
        fflush(stdout);
        __receive(input, INPUT_WORDS);
        input_next = 0;
        keyboard.is_at_end = input[0] == '\0';
    }
    return input[input_next] != '\0' ? input[input_next++] : EOF;
}

/* Null if the stream cannot be read. */
static FILE *source_of(FILE *stream)
{
    return stream == stdin ? &keyboard : stream == stdout ? NULL : stream;
}

int fgetc(FILE *stream)
{
    FILE *source = source_of(stream);
    if (source == NULL)
        return EOF;
    const int c = source->pushed_back - 1;
    source->pushed_back = 0;
    if (c != EOF)
        return c;
    return stream == stdin ? get_typed() : stream->get(stream);
}

int getchar(void)
{
    return fgetc(stdin);
}

int ungetc(int c, FILE *stream)
{
    FILE *source = source_of(stream);
    if (c < 0 || source == NULL || source->pushed_back != 0)
        return EOF;
    source->pushed_back = c + 1;
    source->is_at_end = 0;
    return c;
}

int feof(FILE *stream)
{
    return stream == NULL || (stream != stdout && source_of(stream)->is_at_end);
}

int ferror(FILE *stream)
{
    return stream == NULL || (stream != stdin && stream != stdout && stream->has_failed);
}

char *fgets(char *line, int size, FILE *stream)
{
    int length = 0, c = 0;
    while (length < size - 1 && c != '\n' && (c = fgetc(stream)) != EOF)
        line[length++] = (char)c;
    if (size < 1 || (length == 0 && c == EOF))
        return NULL;
    line[length] = '\0';
    return line;
}
