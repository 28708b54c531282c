/* Where compiled code goes when it cannot go on. The machine itself has no trap for either fault.
 */
#include "console.h"

_Noreturn void __fail(void);

static _Noreturn void abandon(const char *message, int length)
{
    __end_line();
    __send(message, length);
    __fail();
}

void __stack_overflow(void)
{
    static const char message[] = "stack overflow\n";
    abandon(message, sizeof message - 1);
}

/* By way of __divisor_is_zero, in the runtime. */
void __division_by_zero(void)
{
    static const char message[] = "division by zero\n";
    abandon(message, sizeof message - 1);
}
