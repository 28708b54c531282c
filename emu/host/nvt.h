/* The telnet protocol's Network Virtual Terminal (RFC 854, and RFC 1123 section 3): it turns what a
 * client sends into keys, and text into bytes to send. It does no I/O of its own. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef struct Nvt Nvt;

typedef void TakeKeys(void *context, const char *keys, size_t size);

/* It begins by offering to echo, and to suppress go-ahead. */
Nvt *nvt_new(TakeKeys *take, void *context);
void nvt_free(Nvt *nvt);

/* False if the client has broken the protocol, so that what follows could not be understood. */
bool nvt_receive(Nvt *nvt, const char *bytes, size_t size);

/* TCP has told of urgent data, which is a Synch: keys are thrown away as far as its Data Mark. */
void nvt_begin_synch(Nvt *nvt);
bool nvt_is_in_synch(const Nvt *nvt);

/* Lines end with '\n'. An echo is sent only to a client that has agreed to it. */
void nvt_print(Nvt *nvt, const char *text, size_t size);
void nvt_echo(Nvt *nvt, const char *text, size_t size);

typedef struct {
    const char *bytes;
    size_t size;
    bool urgent; /* its one byte is to go as TCP's urgent data */
} NvtOutput;

/* What should be sent next, and then how much of that has gone. */
NvtOutput nvt_output(const Nvt *nvt);
void nvt_sent(Nvt *nvt, size_t size);

/* All the bytes that are waiting. */
size_t nvt_unsent(const Nvt *nvt);
