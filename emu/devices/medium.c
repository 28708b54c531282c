/* A medium is a tree of three levels of branches with sectors for leaves. Nodes count the branches
 * and media that refer to them, and a write copies the shared ones on its path. */
#include "emu/devices/medium.h"

#include <string.h>

enum {
    LEVELS = 3,
    BRANCH_BITS = 7,
    BRANCH_WIDTH = 1 << BRANCH_BITS,
};

typedef struct Node Node;
struct Node {
    size_t references;
    Node **children;  /* of a branch */
    uint64_t words[]; /* of a sector */
};

struct Medium {
    uint32_t sectors;
    uint32_t sector_words;
    Node *root; /* NULL, here and below, is blank */
    WriteThrough *write_through;
    Rewrite *rewrite;
    void *context;
    Medium *deferred; /* while the write-through waits: what it has last been told */
};

static const uint64_t blank[MEDIUM_MOST_SECTOR_WORDS];

static size_t sector_bytes(const Medium *medium)
{
    return medium->sector_words * sizeof(uint64_t);
}

static uint32_t sectors_under(int level)
{
    return UINT32_C(1) << (BRANCH_BITS * level);
}

static uint32_t way_to(uint32_t sector, int level)
{
    return sector / sectors_under(level - 1) % BRANCH_WIDTH;
}

static const Node *child_of(const Node *branch, uint32_t way)
{
    return branch != NULL ? branch->children[way] : NULL;
}

static const uint64_t *words_of(const Node *sector)
{
    return sector != NULL ? sector->words : blank;
}

static Node *share(Node *node)
{
    if (node != NULL)
        node->references++;
    return node;
}

static void release(Node *node)
{
    if (node == NULL || --node->references > 0)
        return;
    for (int way = 0; node->children != NULL && way < BRANCH_WIDTH; way++)
        release(node->children[way]);
    g_free((void *)node->children);
    g_free(node);
}

/* Makes *place a branch that nothing else refers to. */
static void own_branch(Node **place)
{
    Node *old = *place;
    if (old != NULL && old->references == 1)
        return;
    Node *branch = g_new(Node, 1);
    branch->references = 1;
    branch->children = g_new0(Node *, BRANCH_WIDTH);
    for (int way = 0; old != NULL && way < BRANCH_WIDTH; way++)
        branch->children[way] = share(old->children[way]);
    release(old);
    *place = branch;
}

Medium *medium_new(uint32_t sectors, uint32_t sector_words)
{
    g_assert(sectors <= MEDIUM_MOST_SECTORS && sector_words <= MEDIUM_MOST_SECTOR_WORDS);
    Medium *medium = g_new0(Medium, 1);
    medium->sectors = sectors;
    medium->sector_words = sector_words;
    return medium;
}

void medium_free(Medium *medium)
{
    if (medium == NULL)
        return;
    medium_free(medium->deferred);
    release(medium->root);
    g_free(medium);
}

uint32_t medium_sectors(const Medium *medium)
{
    return medium->sectors;
}

uint32_t medium_sector_words(const Medium *medium)
{
    return medium->sector_words;
}

const uint64_t *medium_read(const Medium *medium, uint32_t sector)
{
    g_assert(sector < medium->sectors);
    const Node *node = medium->root;
    for (int level = LEVELS; level > 0; level--)
        node = child_of(node, way_to(sector, level));
    return words_of(node);
}

void medium_write(Medium *medium, uint32_t sector, const uint64_t words[])
{
    g_assert(sector < medium->sectors);
    Node *leaf = NULL;
    if (memcmp(words, blank, sector_bytes(medium)) != 0) {
        leaf = g_malloc0(sizeof *leaf + sector_bytes(medium));
        leaf->references = 1;
        memcpy(leaf->words, words, sector_bytes(medium));
    }
    Node **place = &medium->root;
    for (int level = LEVELS; level > 0; level--) {
        own_branch(place);
        place = &(*place)->children[way_to(sector, level)];
    }
    release(*place);
    *place = leaf;
    if (medium->write_through != NULL && medium->deferred == NULL)
        medium->write_through(medium->context, sector, words_of(leaf));
}

bool medium_next_written(const Medium *medium, uint32_t *sector)
{
    while (*sector < medium->sectors) {
        const Node *node = medium->root;
        int level = LEVELS;
        for (; level > 0 && node != NULL; level--)
            node = child_of(node, way_to(*sector, level));
        if (node != NULL)
            return true;
        *sector = (*sector / sectors_under(level) + 1) * sectors_under(level);
    }
    return false;
}

Medium *medium_copy(const Medium *medium)
{
    Medium *copy = medium_new(medium->sectors, medium->sector_words);
    copy->root = share(medium->root);
    return copy;
}

static void write_changes(const Medium *medium, const Node *was, const Node *now, int level,
                          uint32_t first)
{
    if (was == now)
        return;
    if (level == 0) {
        if (memcmp(words_of(was), words_of(now), sector_bytes(medium)) != 0)
            medium->write_through(medium->context, first, words_of(now));
        return;
    }
    for (uint32_t way = 0; way < BRANCH_WIDTH; way++)
        write_changes(medium, child_of(was, way), child_of(now, way), level - 1,
                      first + way * sectors_under(level - 1));
}

static void bring_file_from(const Medium *medium, const Medium *was)
{
    if (medium->write_through == NULL || was->root == medium->root)
        return;
    if (medium->rewrite == NULL || !medium->rewrite(medium->context, was))
        write_changes(medium, was->root, medium->root, LEVELS, 0);
}

void medium_restore(Medium *medium, const Medium *other)
{
    g_assert(medium->sectors == other->sectors && medium->sector_words == other->sector_words);
    const Medium was = *medium;
    medium->root = share(other->root);
    if (medium->deferred == NULL)
        bring_file_from(medium, &was);
    release(was.root);
}

static size_t bytes_not_in(const Medium *medium, const Node *node, const Node *other, int level)
{
    if (node == NULL || node == other)
        return 0;
    if (level == 0)
        return sizeof *node + sector_bytes(medium);
    size_t bytes = sizeof *node + BRANCH_WIDTH * sizeof(Node *);
    for (uint32_t way = 0; way < BRANCH_WIDTH; way++)
        bytes += bytes_not_in(medium, child_of(node, way), child_of(other, way), level - 1);
    return bytes;
}

size_t medium_bytes_not_in(const Medium *medium, const Medium *other)
{
    return bytes_not_in(medium, medium->root, other->root, LEVELS);
}

void medium_write_through(Medium *medium, WriteThrough *write, void *context)
{
    medium->write_through = write;
    medium->rewrite = NULL;
    medium->context = context;
}

void medium_offer_rewrites(Medium *medium, Rewrite *rewrite)
{
    medium->rewrite = rewrite;
}

void medium_defer_writes(Medium *medium, bool defers)
{
    if (defers && medium->deferred == NULL)
        medium->deferred = medium_copy(medium);
    if (defers || medium->deferred == NULL)
        return;
    bring_file_from(medium, medium->deferred);
    g_clear_pointer(&medium->deferred, medium_free);
}
