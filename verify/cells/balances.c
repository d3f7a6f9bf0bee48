/* A hash table with linear probing. It compares whole keys, so nothing rests on the hash. */
#include "verify/cells/balances.h"

#include <stdlib.h>

static uint32_t *key_at(const vf_balances *self, size_t slot) {
    return self->keys + slot * self->shape.words;
}

static size_t home_slot(const vf_balances *self, const uint32_t *key) {
    uint64_t hash = self->salt;
    for (size_t word = 0; word < self->shape.words; word++) {
        hash = (hash + key[word]) * 0xD6E8FEB86659FD93U;
        hash ^= hash >> 32;
    }
    return (size_t)(hash * 0xD6E8FEB86659FD93U >> 20) & (self->slot_count - 1);
}

/* The slot that holds this key, or the first free one. */
static size_t find(const vf_balances *self, const uint32_t *key) {
    size_t slot = home_slot(self, key);
    for (; self->amounts[slot]; slot = (slot + 1) & (self->slot_count - 1)) {
        uint32_t difference = 0;
        for (size_t word = 0; word < self->shape.words; word++)
            difference |= key[word] ^ key_at(self, slot)[word];
        if (!difference)
            break;
    }
    return slot;
}

/* The keys behind a freed slot may have been pushed past it, so each is placed again. */
static void close_gap(vf_balances *self, size_t slot) {
    while (self->amounts[slot = (slot + 1) & (self->slot_count - 1)]) {
        int64_t balance = self->amounts[slot];
        self->amounts[slot] = 0;
        size_t place = find(self, key_at(self, slot));
        vf_copy_key(&self->shape, key_at(self, place), key_at(self, slot));
        self->amounts[place] = balance;
    }
}

static bool grow(vf_verdict *verdict, vf_balances *self) {
    vf_balances grown = {self->shape, self->salt, self->count,
                         self->slot_count ? 2 * self->slot_count : 1024};
    grown.keys = calloc(grown.slot_count, self->shape.words * sizeof *grown.keys);
    grown.amounts = calloc(grown.slot_count, sizeof *grown.amounts);
    if (!grown.keys || !grown.amounts) {
        vf_balances_clear(&grown);
        vf_no_memory(verdict);
        return false;
    }

    for (size_t slot = 0; slot < self->slot_count; slot++)
        if (self->amounts[slot]) {
            size_t place = find(&grown, key_at(self, slot));
            vf_copy_key(&self->shape, key_at(&grown, place), key_at(self, slot));
            grown.amounts[place] = self->amounts[slot];
        }
    vf_balances_clear(self);
    self->keys = grown.keys;
    self->amounts = grown.amounts;
    self->slot_count = grown.slot_count;
    return true;
}

bool vf_add_balance(vf_verdict *verdict, vf_balances *balances, const uint32_t *key,
                    int64_t amount) {
    if (8 * balances->count >= 5 * balances->slot_count && !grow(verdict, balances))
        return false;
    size_t slot = find(balances, key);
    balances->count += !balances->amounts[slot];
    vf_copy_key(&balances->shape, key_at(balances, slot), key);
    balances->amounts[slot] += amount;
    if (!balances->amounts[slot]) {
        balances->count--;
        close_gap(balances, slot);
    }
    return true;
}

bool vf_transfer(vf_verdict *verdict, vf_balances *to, vf_balances *from) {
    for (size_t slot = 0; slot < from->slot_count; slot++) {
        if (from->amounts[slot] &&
            !vf_add_balance(verdict, to, key_at(from, slot), from->amounts[slot]))
            return false;
        from->amounts[slot] = 0;
    }
    from->count = 0;
    return true;
}

void vf_balances_clear(vf_balances *balances) {
    free(balances->keys);
    free(balances->amounts);
}
