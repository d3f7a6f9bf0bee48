/* Gaussian elimination modulo 2, on sets of bits. */
#include "core/polytope/spanning.h"

#include "core/base/simd.h"

void pd_spanning_sets_clear(void *spanning) {
    pd_spanning_sets *self = spanning;
    pd_array_clear(&self->sets);
    pd_array_clear(&self->echelon);
    pd_array_clear(&self->places);
    pd_array_clear(&self->by_size);
    pd_array_clear(&self->order);
}

bool pd_begin_spanning(pd_spanning_sets *self, int most, size_t words) {
    size_t most_rank = words == 1 ? 64 + 1 : FLINT_MIN((size_t)most, 64 * words);
    if (!PD_RESIZE(&self->sets, ((size_t)most + 1) * words) ||
        !PD_RESIZE(&self->echelon, (most_rank + 4) * words) ||
        !PD_RESIZE(&self->places, 64 * words))
        return false;
    self->words = words;
    self->count = self->rank = 0;
    self->rest = self->echelon.items + most_rank * words;
    self->leads = self->rest + words;
    self->earlier_leads = self->leads + words;
    memset(self->leads, 0, 3 * words * sizeof *self->leads);
    return true;
}

/* The usual case, with the echelon form by lead. */
PD_CLONED static void offer_words(pd_spanning_sets *self, const uint64_t *rows,
                                  const int32_t *listed, int count, uint64_t gone) {
    uint64_t *restrict echelon = self->echelon.items, *restrict kept =
                                                          self->sets.items + self->count;
    uint64_t leads = *self->leads, earlier_leads = leads;
    for (int k = 0; k < count; k++) {
        uint64_t rest = *kept = rows[listed[k]] & ~gone;
        while (rest & earlier_leads)
            rest ^= echelon[__builtin_ctzll(rest & earlier_leads)];
        kept += rest != 0;
        while (rest & leads)
            rest ^= echelon[__builtin_ctzll(rest & leads)];
        echelon[rest ? __builtin_ctzll(rest) : 64] = rest;
        leads |= rest & -rest;
    }
    self->count = (int)(kept - self->sets.items);
    self->rank = __builtin_popcountll(*self->leads = leads);
}

/* Returns the first point that is left, or -1. */
static int reduce_rest(pd_spanning_sets *self, const uint64_t *leads) {
    size_t words = self->words;
    uint64_t *rest = self->rest;
    int first = -1;
    for (size_t word = 0; word < words; word++) {
        while (rest[word] & leads[word]) {
            int place = self->places.items[pd_lowest_member(word, rest[word] & leads[word])];
            for (size_t later = word; later < words; later++)
                rest[later] ^= self->echelon.items[(size_t)place * words + later];
        }
        first = first < 0 && rest[word] ? pd_lowest_member(word, rest[word]) : first;
    }
    return first;
}

void pd_offer_sets(pd_spanning_sets *self, const uint64_t *rows, const int32_t *listed, int count,
                   const uint64_t *gone) {
    size_t words = self->words;
    if (words == 1) {
        offer_words(self, rows, listed, count, *gone);
        return;
    }
    memcpy(self->earlier_leads, self->leads, words * sizeof *self->leads);
    for (int k = 0; k < count; k++) {
        uint64_t *kept = self->sets.items + (size_t)self->count * words;
        for (size_t word = 0; word < words; word++)
            self->rest[word] = kept[word] = rows[(size_t)listed[k] * words + word] & ~gone[word];
        if (reduce_rest(self, self->earlier_leads) < 0)
            continue;
        self->count++;
        int lead = reduce_rest(self, self->leads);
        if (lead < 0)
            continue;
        memcpy(self->echelon.items + (size_t)self->rank * words, self->rest,
               words * sizeof *self->rest);
        self->places.items[lead] = self->rank++;
        pd_set_bit(self->leads, lead);
    }
}

static int compare_ascending(const void *left, const void *right) {
    uint64_t a = *(const uint64_t *)left, b = *(const uint64_t *)right;
    return (a > b) - (a < b);
}

bool pd_choose_spanning(pd_spanning_sets *self, const uint64_t *rows, int facets, size_t words) {
    if (!pd_begin_spanning(self, facets, words) || !PD_RESIZE(&self->by_size, facets) ||
        !PD_RESIZE(&self->order, facets))
        return false;
    const uint64_t *none = self->earlier_leads + words;
    uint64_t *order = self->by_size.items;
    bool is_sorted = true;
    for (size_t k = 0; k < (size_t)facets; k++) {
        order[k] = (uint64_t)pd_count_members(rows + k * words, words) << 32 | k;
        is_sorted &= !k || order[k - 1] < order[k];
    }
    if (!is_sorted)
        qsort(order, (size_t)facets, sizeof *order, compare_ascending);

    for (int k = 0, first = 0; k < facets; k++) {
        self->order.items[k] = (int32_t)(order[k] & UINT32_MAX);
        if (k + 1 < facets && order[k] >> 32 == order[k + 1] >> 32)
            continue;
        pd_offer_sets(self, rows, self->order.items + first, k + 1 - first, none);
        first = k + 1;
    }
    return true;
}
