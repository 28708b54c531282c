/* COMMAND runs this in place of any command that has a title ending in "/?". It asks for the
 * passwords, and jumps to the command. */
#include "talk.h"

#include <string.h>

int main(void)
{
    const char *command = with_passwords(first_word());
    if (command)
        refused(out(OUT_JUMP, (int)command, (int)strlen(command), 0), command);
    return 0;
}
