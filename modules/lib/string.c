/* Strings and blocks. */
#include <string.h>

static int order_of(char one, char other)
{
    if (one == other)
        return 0;
    return (unsigned)one < (unsigned)other ? -1 : 1;
}

void *memchr(const void *block, int word, size_t count)
{
    for (const char *at = block; count != 0; count--, at++)
        if (*at == word)
            return (char *)at;
    return NULL;
}

int memcmp(const void *one, const void *other, size_t count)
{
    for (const char *a = one, *b = other; count != 0; count--, a++, b++)
        if (*a != *b)
            return order_of(*a, *b);
    return 0;
}

void *memcpy(void *to, const void *from, size_t count)
{
    const char *source = from;
    for (char *at = to; count != 0; count--)
        *at++ = *source++;
    return to;
}

void *memmove(void *to, const void *from, size_t count)
{
    if (to <= from)
        return memcpy(to, from, count);
    while (count-- != 0)
        ((char *)to)[count] = ((const char *)from)[count];
    return to;
}

void *memset(void *block, int word, size_t count)
{
    for (char *at = block; count != 0; count--)
        *at++ = (char)word;
    return block;
}

char *strcat(char *to, const char *from)
{
    memcpy(to + strlen(to), from, strlen(from) + 1);
    return to;
}

char *strchr(const char *text, int c)
{
    return memchr(text, c, strlen(text) + 1);
}

int strcmp(const char *one, const char *other)
{
    for (; *one != '\0' && *one == *other; one++)
        other++;
    return order_of(*one, *other);
}

char *strcpy(char *to, const char *from)
{
    return memcpy(to, from, strlen(from) + 1);
}

size_t strcspn(const char *text, const char *stops)
{
    size_t length = 0;
    while (strchr(stops, text[length]) == NULL)
        length++;
    return length;
}

size_t strlen(const char *text)
{
    const char *end = text;
    while (*end != '\0')
        end++;
    return (size_t)(end - text);
}

char *strncat(char *to, const char *from, size_t count)
{
    char *end = to + strlen(to);
    for (; count != 0 && *from != '\0'; count--)
        *end++ = *from++;
    *end = '\0';
    return to;
}

int strncmp(const char *one, const char *other, size_t count)
{
    for (; count != 0; count--, one++, other++)
        if (*one != *other || *one == '\0')
            return order_of(*one, *other);
    return 0;
}

char *strncpy(char *to, const char *from, size_t count)
{
    for (char *at = to; count != 0; count--)
        if ((*at++ = *from) != '\0')
            from++;
    return to;
}

char *strpbrk(const char *text, const char *stops)
{
    text += strcspn(text, stops);
    return *text != '\0' ? (char *)text : NULL;
}

char *strrchr(const char *text, int c)
{
    const char *last = NULL;
    do {
        if (*text == c)
            last = text;
    } while (*text++ != '\0');
    return (char *)last;
}

size_t strspn(const char *text, const char *allowed)
{
    size_t length = 0;
    while (text[length] != '\0' && strchr(allowed, text[length]) != NULL)
        length++;
    return length;
}

char *strstr(const char *text, const char *part)
{
    for (const size_t length = strlen(part); strncmp(text, part, length) != 0; text++)
        if (*text == '\0')
            return NULL;
    return (char *)text;
}

char *strtok(char *text, const char *separators)
{
    static char *rest = "";
    char *token = text != NULL ? text : rest;
    token += strspn(token, separators);
    rest = token + strcspn(token, separators);
    if (*rest != '\0')
        *rest++ = '\0';
    return *token != '\0' ? token : NULL;
}
