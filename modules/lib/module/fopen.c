/* C's streams, over the streams of democrat/files.h. */
#include "modules/lib/console.h"

#include <democrat/files.h>
#include <string.h>

enum {
    TITLE_CHARACTERS = 63
};

typedef struct {
    FILE file;                        /* `get` is null while it is free */
    char title[TITLE_CHARACTERS + 1]; /* that it is to be kept under; empty if it is being read */
    Stream stream;
} DiscFile;

static DiscFile files[FILES_PER_TASK];

static int get(FILE *file)
{
    DiscFile *own = (DiscFile *)file;
    const int byte = own->title[0] == '\0' ? stream_get(&own->stream) : NOT_ALLOWED;
    if (byte >= 0)
        return byte;
    *(byte == END_OF_INPUT ? &file->is_at_end : &file->has_failed) = 1;
    return EOF;
}

static int put(int c, FILE *file)
{
    DiscFile *own = (DiscFile *)file;
    if (own->title[0] == '\0' || stream_put(&own->stream, c) < 0)
        file->has_failed = 1;
    return file->has_failed ? EOF : c & 0xFF;
}

int fclose(FILE *stream)
{
    if (stream == stdin || stream == stdout)
        return fflush(stream);
    DiscFile *own = (DiscFile *)stream;
    const int is_lost = own->title[0] != '\0' && (stream_finish(&own->stream) < 0 ||
                                                  file_keep(own->stream.handle, own->title) < 0);
    file_close(own->stream.handle);
    stream->get = NULL;
    return is_lost ? EOF : 0;
}

static void close_all(void)
{
    for (DiscFile *own = files; own < files + FILES_PER_TASK; own++) {
        if (own->file.get != NULL)
            fclose(&own->file);
    }
}

/* Starts a scratch file with the text of an older one, if there is one. Gives 0 if it cannot. */
static int copy_old_text(Stream *to, const char *title)
{
    static Stream from;
    int byte = stream_start(&from, file_open(title));
    if (byte < 0)
        return byte == NOT_FOUND;
    do
        byte = stream_get(&from);
    while (byte >= 0 && stream_put(to, byte) == 0);
    file_close(from.handle);
    return byte == END_OF_INPUT;
}

static int start(DiscFile *own, const char *title, int mode)
{
    strncpy(own->title, mode == 'r' ? "" : title, sizeof own->title);
    if (stream_start(&own->stream, mode == 'r' ? file_open(title) : file_scratch(0)) < 0)
        return 0;
    if (mode != 'a' || copy_old_text(&own->stream, title))
        return 1;
    file_close(own->stream.handle);
    return 0;
}

FILE *fopen(const char *title, const char *mode)
{
    if (*title == '\0' || strlen(title) > TITLE_CHARACTERS || strchr(mode, '+') != NULL ||
        (*mode != 'r' && *mode != 'w' && *mode != 'a'))
        return NULL;
    DiscFile *own = files;
    while (own < files + FILES_PER_TASK && own->file.get != NULL)
        own++;
    if (own == files + FILES_PER_TASK || !start(own, title, *mode))
        return NULL;
    own->file.get = get;
    own->file.put = put;
    own->file.is_at_end = own->file.has_failed = own->file.pushed_back = 0;
    __close_files = close_all;
    return &own->file;
}

int remove(const char *title)
{
    return file_remove(title) < 0 ? -1 : 0;
}
