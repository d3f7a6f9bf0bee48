/* Chained hash tables, each under its own lock. One that outgrows its share of memory is emptied.
 */
#include "verify/faces/table.h"

#include <assert.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

enum { PARTS = 256, ALLOCATOR_BYTES = 16 };

typedef struct entry {
    struct entry *next;
    uint64_t hash;
    size_t key_size;
    uint32_t lengths[2];
    mp_limb_t limbs[]; /* of both numbers, and then the key */
} entry;

typedef struct {
    _Alignas(128) pthread_mutex_t lock;
    entry **chains;
    size_t chain_count, count;
    uint64_t bytes;
} part;

struct vf_table {
    part parts[PARTS];
    uint64_t share;
};

vf_table *vf_table_new(uint64_t most_bytes) {
    vf_table *table = aligned_alloc(_Alignof(vf_table), sizeof *table);
    for (size_t k = 0; table && k < PARTS; k++)
        table->parts[k] = (part){PTHREAD_MUTEX_INITIALIZER};
    if (table)
        table->share = most_bytes / PARTS;
    return table;
}

/* Moves all entries into these chains, or frees them if there are none. */
static void replace_chains(part *self, entry **chains, size_t chain_count) {
    for (size_t k = 0; k < self->chain_count; k++)
        for (entry *item = self->chains[k], *next; item; item = next) {
            next = item->next;
            if (!chains) {
                free(item);
                continue;
            }
            item->next = chains[item->hash & (chain_count - 1)];
            chains[item->hash & (chain_count - 1)] = item;
        }
    free(self->chains);
    self->chains = chains;
    self->chain_count = chain_count;
    if (!chains)
        self->count = self->bytes = 0;
}

void vf_table_free(vf_table *table) {
    for (size_t k = 0; table && k < PARTS; k++)
        replace_chains(table->parts + k, NULL, 0);
    free(table);
}

static uint64_t hash_of(const char *key, size_t size) {
    uint64_t hash = size, word;
    for (size_t at = 0; at + sizeof word <= size; at += sizeof word) {
        memcpy(&word, key + at, sizeof word);
        hash = (hash ^ hash >> 29 ^ word) * 0xD6E8FEB86659FD93U;
    }
    return hash ^ hash >> 32;
}

static part *lock_part(vf_table *table, uint64_t hash) {
    part *self = table->parts + (hash >> 56) % PARTS;
    pthread_mutex_lock(&self->lock);
    return self;
}

bool vf_recall(vf_table *table, const void *key, size_t size, mpz_t first, mpz_t second) {
    uint64_t hash = hash_of(key, size);
    part *self = lock_part(table, hash);
    const entry *item = self->chains ? self->chains[hash & (self->chain_count - 1)] : NULL;
    while (item && !(item->hash == hash && item->key_size == size &&
                     memcmp(item->limbs + item->lengths[0] + item->lengths[1], key, size) == 0))
        item = item->next;
    if (item) {
        mpz_t view;
        mpz_set(first, mpz_roinit_n(view, item->limbs, item->lengths[0]));
        mpz_set(second, mpz_roinit_n(view, item->limbs + item->lengths[0], item->lengths[1]));
    }
    pthread_mutex_unlock(&self->lock);
    return item != NULL;
}

void vf_remember(vf_table *table, const void *key, size_t size, const mpz_t first,
                 const mpz_t second) {
    assert(mpz_sgn(first) >= 0 && mpz_sgn(second) >= 0);
    size_t limbs = mpz_size(first) + mpz_size(second);
    size_t bytes = sizeof(entry) + limbs * sizeof(mp_limb_t) + size;
    entry *item = malloc(bytes);
    if (!item)
        return;
    *item = (entry){
        NULL, hash_of(key, size), size, {(uint32_t)mpz_size(first), (uint32_t)mpz_size(second)}};
    memcpy(item->limbs, mpz_limbs_read(first), mpz_size(first) * sizeof(mp_limb_t));
    memcpy(item->limbs + mpz_size(first), mpz_limbs_read(second),
           mpz_size(second) * sizeof(mp_limb_t));
    memcpy(item->limbs + limbs, key, size);

    part *self = lock_part(table, item->hash);
    if (self->bytes + bytes > table->share)
        replace_chains(self, NULL, 0);
    if (self->count == self->chain_count) {
        size_t grown = self->count ? 2 * self->count : 16;
        entry **chains = calloc(grown, sizeof(entry *));
        replace_chains(self, chains, chains ? grown : 0);
    }
    if (self->chains) {
        item->next = self->chains[item->hash & (self->chain_count - 1)];
        self->chains[item->hash & (self->chain_count - 1)] = item;
        self->count++;
        self->bytes += bytes + ALLOCATOR_BYTES + 2 * sizeof(entry *);
    } else {
        free(item);
    }
    pthread_mutex_unlock(&self->lock);
}
