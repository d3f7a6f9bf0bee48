/* A hash table with linear probing. It compares whole keys, so nothing rests on the hash. */
#include "verify/ledger.h"

#include <stdlib.h>

static uint32_t *key_at(const vf_ledger *self, size_t slot) {
    return self->keys + slot * self->shape.words;
}

static size_t home_slot(const vf_ledger *self, const uint32_t *key) {
    uint64_t hash = self->salt;
    for (size_t word = 0; word < self->shape.words; word++) {
        hash = (hash + key[word]) * 0xD6E8FEB86659FD93U;
        hash ^= hash >> 32;
    }
    return (size_t)(hash * 0xD6E8FEB86659FD93U >> 20) & (self->slot_count - 1);
}

/* The slot that holds this key, or the first free one. */
static size_t find(const vf_ledger *self, const uint32_t *key) {
    size_t slot = home_slot(self, key);
    for (; self->balances[slot]; slot = (slot + 1) & (self->slot_count - 1)) {
        uint32_t difference = 0;
        for (size_t word = 0; word < self->shape.words; word++)
            difference |= key[word] ^ key_at(self, slot)[word];
        if (!difference)
            break;
    }
    return slot;
}

/* The keys behind a freed slot may have been pushed past it, so each is placed again. */
static void close_gap(vf_ledger *self, size_t slot) {
    while (self->balances[slot = (slot + 1) & (self->slot_count - 1)]) {
        int64_t balance = self->balances[slot];
        self->balances[slot] = 0;
        size_t place = find(self, key_at(self, slot));
        vf_copy_key(&self->shape, key_at(self, place), key_at(self, slot));
        self->balances[place] = balance;
    }
}

static bool grow(vf_verdict *verdict, vf_ledger *self) {
    vf_ledger grown = {self->shape, self->salt, self->count,
                       self->slot_count ? 2 * self->slot_count : 1024};
    grown.keys = calloc(grown.slot_count, self->shape.words * sizeof *grown.keys);
    grown.balances = calloc(grown.slot_count, sizeof *grown.balances);
    if (!grown.keys || !grown.balances) {
        vf_ledger_clear(&grown);
        vf_no_memory(verdict);
        return false;
    }

    for (size_t slot = 0; slot < self->slot_count; slot++)
        if (self->balances[slot]) {
            size_t place = find(&grown, key_at(self, slot));
            vf_copy_key(&self->shape, key_at(&grown, place), key_at(self, slot));
            grown.balances[place] = self->balances[slot];
        }
    vf_ledger_clear(self);
    self->keys = grown.keys;
    self->balances = grown.balances;
    self->slot_count = grown.slot_count;
    return true;
}

bool vf_book(vf_verdict *verdict, vf_ledger *ledger, const uint32_t *key, int64_t amount) {
    if (8 * ledger->count >= 5 * ledger->slot_count && !grow(verdict, ledger))
        return false;
    size_t slot = find(ledger, key);
    ledger->count += !ledger->balances[slot];
    vf_copy_key(&ledger->shape, key_at(ledger, slot), key);
    ledger->balances[slot] += amount;
    if (!ledger->balances[slot]) {
        ledger->count--;
        close_gap(ledger, slot);
    }
    return true;
}

bool vf_transfer(vf_verdict *verdict, vf_ledger *to, vf_ledger *from) {
    for (size_t slot = 0; slot < from->slot_count; slot++) {
        if (from->balances[slot] && !vf_book(verdict, to, key_at(from, slot), from->balances[slot]))
            return false;
        from->balances[slot] = 0;
    }
    from->count = 0;
    return true;
}

void vf_ledger_clear(vf_ledger *ledger) {
    free(ledger->keys);
    free(ledger->balances);
}
