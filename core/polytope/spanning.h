/* The few facets that determine a compressed polytope.
 *
 * Its facets' forms are 0 or 1 on each vertex, so each is the set of the vertices off it. Any of
 * them that span the linear forms fix all relations among the vertices, and so the polytope. Modulo
 * 2 they have the same rank, since those of a flag are triangular on a simplex.
 *
 * The spanning facets are those whose sets are no sum of strictly smaller ones. That depends on no
 * numbering, and leaves hardly more than the rank, where all facets may be thousands. */
#pragma once

#include "core/base/bits.h"

/* Sets are offered by size. All zero is ready for pd_begin_spanning. */
typedef struct {
    size_t words;
    int count, rank;
    pd_bit_words sets;               /* those that were kept */
    pd_bit_words echelon;            /* sets that each start at a point of their own, its lead */
    pd_words places;                 /* in the echelon form, by lead */
    uint64_t *leads, *earlier_leads; /* all, and those from smaller sets */
    uint64_t *rest;
    pd_bit_words by_size;
} pd_spanning_sets;

void pd_spanning_sets_clear(void *spanning);
/* For at most this many sets. These two are false without memory. */
bool pd_begin_spanning(pd_spanning_sets *self, int most, size_t words);
/* From all facets, in any order. */
bool pd_choose_spanning(pd_spanning_sets *self, const uint64_t *rows, int facets, size_t words);

static inline uint64_t *pd_echelon_set(const pd_spanning_sets *self, int lead, size_t words) {
    return self->echelon.items + (size_t)(words == 1 ? lead : self->places.items[lead]) * words;
}

/* The first point that is left, or -1. `words` is passed so that a caller can make it a constant.
 */
static inline __attribute__((always_inline)) int
pd_reduce_set(const pd_spanning_sets *self, const uint64_t *leads, size_t words) {
    uint64_t *rest = self->rest;
    int first = -1;
    for (size_t word = 0; word < words; word++) {
        uint64_t own = rest[word];
        while (own & leads[word]) {
            const uint64_t *set =
                pd_echelon_set(self, pd_lowest_member(word, own & leads[word]), words);
            own ^= set[word];
            for (size_t later = word + 1; later < words; later++)
                rest[later] ^= set[later];
        }
        rest[word] = own;
        first = first < 0 && own ? pd_lowest_member(word, own) : first;
    }
    return first;
}

/* The points of `row` that are not `gone`. */
static inline __attribute__((always_inline)) void
pd_offer_set(pd_spanning_sets *self, const uint64_t *row, const uint64_t *gone, size_t words) {
    uint64_t *kept = self->sets.items + (size_t)self->count * words;
    for (size_t word = 0; word < words; word++)
        self->rest[word] = kept[word] = row[word] & ~gone[word];
    if (pd_reduce_set(self, self->earlier_leads, words) < 0)
        return;
    self->count++;
    int lead = pd_reduce_set(self, self->leads, words);
    if (lead < 0)
        return;
    self->places.items[lead] = self->rank;
    for (size_t word = 0; word < words; word++)
        pd_echelon_set(self, lead, words)[word] = self->rest[word];
    pd_set_bit(self->leads, lead);
    self->rank++;
}

/* Before larger sets are offered. */
static inline void pd_end_size(pd_spanning_sets *self) {
    for (size_t word = 0; word < self->words; word++)
        self->earlier_leads[word] = self->leads[word];
}
