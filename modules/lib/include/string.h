/* Strings and blocks. A character is a word, and so every count is of words. */
#pragma once

#include <stddef.h>

void *memchr(const void *block, int word, size_t count);
int memcmp(const void *one, const void *other, size_t count);
void *memcpy(void *to, const void *from, size_t count);
void *memmove(void *to, const void *from, size_t count);
void *memset(void *block, int word, size_t count);

char *strcat(char *to, const char *from);
char *strchr(const char *text, int c);
int strcmp(const char *one, const char *other);
size_t strcspn(const char *text, const char *stops);
char *strcpy(char *to, const char *from);
size_t strlen(const char *text);
char *strncat(char *to, const char *from, size_t count);
int strncmp(const char *one, const char *other, size_t count);
char *strncpy(char *to, const char *from, size_t count);
char *strpbrk(const char *text, const char *stops);
char *strrchr(const char *text, int c);
size_t strspn(const char *text, const char *allowed);
char *strstr(const char *text, const char *part);
char *strtok(char *text, const char *separators);
