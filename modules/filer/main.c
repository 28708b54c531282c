/* FILER's requests. What each takes and gives is in democrat/files.h and democrat/service.h. */
#include "filer.h"

Request request;
int user;

static int serve(void)
{
    const int from_service = request.owner < 0;
    user = USER_OF(request.owner);
    switch (request.call.number) {
    case OUT_OPEN:
        return open_file();
    case OUT_SCRATCH:
        return open_scratch();
    case OUT_REMOVE:
        return remove_file();
    case OUT_LIST:
        return list_file();
    case OUT_LOG_IN:
    case OUT_ENROL:
        return from_service ? log_in() : NOT_ALLOWED;
    case OUT_FIND:
        return from_service ? find_program() : NOT_ALLOWED;
    default:
        return use_handle();
    }
}

int main(void)
{
    read_head();
    read_catalogue();
    survey();
    for (int result = 0;;) {
        reply_and_receive(result, &request);
        if (request.call.number != REQUEST_NOTICES)
            result = serve();
        forget_password();
    }
}
