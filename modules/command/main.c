/* COMMAND's main loop. */
#include "modules/command/command.h"

int main(void)
{
    call_operator();
    tend_stream(0);
    for (int result = 0;;) {
        Request request;
        reply_and_receive(result, &request);
        const Call *call = &request.call;
        if (call->number == REQUEST_NOTICES) {
            if (call->a & NOTICE_LINES)
                attend_to_lines();
            if (call->a & NOTICE_WAKE)
                start_waiting_jobs();
            tend_stream(call->a);
        } else if (call->number == REQUEST_ENDED) {
            job_ended(request.owner, call->a, call->b);
            tend_stream(0);
        } else if (call->number == OUT_CONSOLE && request.owner == OWNER_OF(SERVICE_OPERATOR)) {
            result = serve_console(call);
        } else {
            result = serve_client(&request);
        }
    }
}
