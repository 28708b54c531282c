/* Where a program starts if its main takes argc and argv. */
#include <ctype.h>
#include <democrat/outs.h>
#include <stdlib.h>

int main(int argc, char **argv);

/* A module is not told its own name, so argv[0] is empty, as C allows. */
int __start(void)
{
    static char text[ARGUMENT_CHARACTERS + 1];
    static char *words[(ARGUMENT_CHARACTERS + 1) / 2 + 2] = {""};
    int count = 1;
    get_arguments(text, sizeof text);
    for (char *next = text; *next != '\0'; next++) {
        if (isblank(*next))
            *next = '\0';
        else if (next == text || next[-1] == '\0')
            words[count++] = next;
    }
    return main(count, words);
}
