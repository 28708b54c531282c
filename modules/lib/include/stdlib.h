/* Ending, numbers, sorting, the heap, and other modules. */
#pragma once

#include <stddef.h>

#define EXIT_SUCCESS 0
#define EXIT_FAILURE 1
#define RAND_MAX     16777215

_Noreturn void exit(int result);
_Noreturn void abort(void);

int abs(int n);
long labs(long n);
int atoi(const char *text);
long atol(const char *text);
long strtol(const char *text, char **end, int base);
unsigned long strtoul(const char *text, char **end, int base);
int rand(void);
void srand(unsigned seed);

void qsort(void *array, size_t count, size_t size, int (*compare)(const void *, const void *));
void *bsearch(const void *key, const void *array, size_t count, size_t size,
              int (*compare)(const void *, const void *));

/* The heap has 4,096 words, and is part of any program that calls these. */
void *malloc(size_t words);
void *calloc(size_t count, size_t size);
void *realloc(void *block, size_t words);
void free(void *block);

/* Calls "NAME arguments" as a sub-module. Gives its result, or a negative Refusal; stand-alone, it
 * always gives -1. */
int system(const char *command);

/* Copies what was typed after the module's name, as much as fits; stand-alone, there is nothing. */
void get_arguments(char *text, int size);
