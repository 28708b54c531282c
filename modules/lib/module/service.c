/* A service's side of a request. democrat/service.h has the rules. */
#include <democrat/service.h>

void receive(Request *request)
{
    out(OUT_RECEIVE, (int)request, 0, 0);
}

void reply(int result)
{
    out(OUT_REPLY, result, 0, 0);
}

void reply_and_receive(int result, Request *request)
{
    out(OUT_RECEIVE, (int)request, result, 0);
}

int in_client(int address)
{
    if (address < 0 || address >= MODULE_WORDS_LIMIT)
        address = MODULE_WORDS_LIMIT;
    return IN_CLIENT + HEADER_WORDS + address;
}

int fetch(void *to, int address, int words)
{
    return out(OUT_COPY, (int)to, in_client(address), words);
}

int store(int address, const void *from, int words)
{
    return out(OUT_COPY, in_client(address), (int)from, words);
}
