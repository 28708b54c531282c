/* The heap is a row of blocks, each led by a word that gives its whole length, negated while it is
 * in use. Free neighbours are joined when a search passes over them. */
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum {
    HEAP_WORDS = 4096
};

static int heap[HEAP_WORDS];

/* The length of a block together with the free ones that follow it. */
static int reach_of(int at)
{
    int end = at + abs(heap[at]);
    while (end < HEAP_WORDS && heap[end] > 0)
        end += heap[end];
    return end - at;
}

/* Makes a block this long and in use, if it can reach so far. */
static bool stretch(int at, int length)
{
    const int reach = reach_of(at);
    if (reach < length)
        return false;
    if (reach > length)
        heap[at + length] = reach - length;
    heap[at] = -length;
    return true;
}

void *malloc(size_t words)
{
    if (heap[0] == 0)
        heap[0] = HEAP_WORDS;
    for (int at = 0; at < HEAP_WORDS && words < HEAP_WORDS; at += abs(heap[at])) {
        if (heap[at] < 0)
            continue;
        heap[at] = reach_of(at);
        if (stretch(at, (int)words + 1))
            return &heap[at + 1];
    }
    return NULL;
}

void *realloc(void *block, size_t words)
{
    if (block == NULL)
        return malloc(words);
    const int at = (int)((int *)block - heap) - 1;
    if (words < HEAP_WORDS && stretch(at, (int)words + 1))
        return block;
    void *larger = malloc(words);
    if (larger != NULL) {
        memcpy(larger, block, (size_t)(-heap[at] - 1));
        free(block);
    }
    return larger;
}

void *calloc(size_t count, size_t size)
{
    void *block = count < HEAP_WORDS && size < HEAP_WORDS ? malloc(count * size) : NULL;
    return block != NULL ? memset(block, 0, count * size) : NULL;
}

void free(void *block)
{
    if (block != NULL)
        ((int *)block)[-1] = abs(((int *)block)[-1]);
}
