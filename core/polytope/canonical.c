/* Of the points and the facets, the fewer are the lines, and the others the items.
 *
 * Lines are coloured by how many items they share with each other line. Where colours still tie,
 * one line is singled out, and the others are told apart by what they share with it. Each item then
 * is a set of line ranks, and the items are sorted by their hashes. */
#include "core/polytope/canonical.h"

#include "core/base/random.h"
#include "core/base/simd.h"
#include "core/polytope/small_key.h"

enum { ROUNDS = 2, LANES = 8 };

#define INLINE static inline __attribute__((always_inline))

typedef uint32_t lanes __attribute__((vector_size(LANES * 4), aligned(4), may_alias));

typedef struct {
    int count;
    size_t stride; /* the count, padded to whole vectors */
    uint32_t
        *shared; /* for each two lines, a hash of the number of items in both; 0 in the padding */
    uint32_t *colours, *fresh, *ranks;
} colouring;

void pd_canonizer_clear(void *canonizer) {
    pd_canonizer *self = canonizer;
    void *arrays[] = {&self->key,     &self->lines,  &self->items, &self->item_hashes,
                      &self->numbers, &self->ranked, &self->order};
    for (size_t k = 0; k < PD_COUNT(arrays); k++)
        pd_array_clear(arrays[k]);
}

INLINE void scramble(lanes *x) {
    *x = (*x ^ *x >> 15) * 0x85ebca6bU;
    *x = (*x ^ *x >> 13) * 0xc2b2ae35U;
    *x ^= *x >> 16;
}

INLINE void count_shared(colouring *self, const uint64_t *lines, size_t words) {
    const size_t count = (size_t)self->count, stride = self->stride;
    memset(self->shared, 0, count * stride * sizeof(uint32_t));
    for (size_t a = 0; a < count; a++)
        for (size_t b = 0; b <= a; b++) {
            uint32_t both = 1;
            for (size_t word = 0; word < words; word++)
                both += (uint32_t)__builtin_popcountll(lines[a * words + word] &
                                                       lines[b * words + word]);
            self->shared[a * stride + b] = self->shared[b * stride + a] = both;
        }
    for (size_t k = 0; k < count * stride; k += LANES)
        scramble((lanes *)(self->shared + k));
}

INLINE void refine(colouring *self) {
    for (size_t k = 0; k < self->stride; k += LANES) {
        lanes sum = *(lanes *)(self->colours + k);
        for (size_t other = 0; other < (size_t)self->count; other++)
            sum += *(lanes *)(self->shared + other * self->stride + k) * self->colours[other];
        scramble(&sum);
        *(lanes *)(self->fresh + k) = sum;
    }
    memcpy(self->colours, self->fresh, self->stride * sizeof(uint32_t));
}

/* Sets the ranks. Returns the first line of the least colour that several have, or -1. */
INLINE int rank_lines(colouring *self) {
    for (size_t k = 0; k < self->stride; k += LANES) {
        lanes own = *(lanes *)(self->colours + k), below = {0}, equal = {0};
        for (int other = 0; other < self->count; other++) {
            below -= (lanes)(self->colours[other] < own);
            equal -= (lanes)(self->colours[other] == own);
        }
        *(lanes *)(self->ranks + k) = below;
        *(lanes *)(self->fresh + k) = equal;
    }

    int tied = -1;
    for (int line = 0; line < self->count; line++)
        if (self->fresh[line] > 1 && (tied < 0 || self->colours[line] < self->colours[tied]))
            tied = line;
    return tied;
}

PD_CLONED static void order_lines(colouring *self, const uint64_t *lines, size_t words) {
    if (words == 1)
        count_shared(self, lines, 1);
    else
        count_shared(self, lines, words);
    memset(self->colours, 0, self->stride * sizeof(uint32_t));
    for (size_t line = 0; line < (size_t)self->count; line++)
        self->colours[line] = self->shared[line * self->stride + line];
    for (int round = 0; round < ROUNDS; round++)
        refine(self);

    int singled = 0;
    for (int line; (line = rank_lines(self)) >= 0; singled++) {
        for (size_t k = 0; k < self->stride; k += LANES) {
            lanes *colours = (lanes *)(self->colours + k);
            *colours += *(lanes *)(self->shared + (size_t)line * self->stride + k);
            scramble(colours);
        }
        self->colours[line] ^= 0x9e3779b9U + (uint32_t)singled;
    }
}

/* Nearly sorts by a count of the hashes' top bits, and then inserts. */
static bool append_sorted_items(pd_canonizer *self, size_t count, size_t words) {
    int bits = (int)FLINT_BIT_COUNT(count) + 1;
    size_t buckets = (size_t)1 << bits;
    if (!PD_RESIZE(&self->item_hashes, count) || !PD_RESIZE(&self->order, count + buckets + 1) ||
        !PD_RESERVE(&self->key, count * words))
        return false;
    uint64_t *hashes = self->item_hashes.items;
    int32_t *order = self->order.items,
            *starts = memset(order + count, 0, (buckets + 1) * sizeof *order);

    for (size_t item = 0; item < count; item++) {
        uint64_t hash = 0;
        for (size_t word = 0; word < words; word++)
            hash = pd_mix(hash + self->items.items[item * words + word]);
        hashes[item] = hash;
        self->hash += hash;
        starts[1 + (hash >> (64 - bits))]++;
    }
    for (size_t bucket = 0; bucket < buckets; bucket++)
        starts[bucket + 1] += starts[bucket];
    for (size_t item = 0; item < count; item++)
        order[starts[hashes[item] >> (64 - bits)]++] = (int32_t)item;

    for (size_t k = 1; k < count; k++) {
        int32_t item = order[k];
        size_t at = k;
        for (; at > 0 && hashes[order[at - 1]] > hashes[item]; at--)
            order[at] = order[at - 1];
        order[at] = item;
    }
    for (size_t k = 0; k < count; k++)
        for (size_t word = 0; word < words; word++)
            self->key.items[self->key.count++] = self->items.items[(size_t)order[k] * words + word];
    return true;
}

static bool points_are_lines(int points, int facets) {
    return points <= facets;
}

/* Keeps the rows of these numbers, in place. */
static void keep_rows(uint64_t *rows, size_t words, const uint64_t *numbers, size_t number_words) {
    uint64_t *next = rows;
    for (size_t at = 0; at < number_words; at++)
        for (uint64_t bits = numbers[at]; bits; bits &= bits - 1)
            for (size_t word = 0; word < words; word++)
                *next++ = rows[(size_t)pd_lowest_member(at, bits) * words + word];
}

static bool transpose_into(pd_bit_words *target, const uint64_t *rows, int count, size_t words) {
    if (!PD_RESIZE(target, 64 * words * pd_words_for(count)))
        return false;
    pd_transpose_bits(rows, count, words, target->items, pd_words_for(count));
    return true;
}

static bool canonize_small(pd_canonizer *self, const uint64_t *rows, int facets,
                           const uint64_t *points, size_t words) {
    uint32_t sets[PD_SMALL_SIDE] = {0}, items[PD_SMALL_SIDE];
    int count = 0;
    for (size_t word = 0; word < words; count += __builtin_popcountll(points[word++]))
        for (size_t facet = 0; points[word] && facet < (size_t)facets; facet++)
            sets[facet] |= (uint32_t)pd_pack_bits(rows[facet * words + word], points[word])
                           << count;
    if (!PD_RESIZE(&self->key, 1 + PD_SMALL_SIDE / 2))
        return false;
    self->key.items[0] = (uint64_t)count << 32 | (uint64_t)facets;
    self->hash = self->key.items[0] + pd_find_small_key(sets, facets, count, items);
    memcpy(self->key.items + 1, items, sizeof items);
    self->key.count = 1 + ((size_t)count + 1) / 2;
    return true;
}

bool pd_canonize(pd_canonizer *self, const uint64_t *rows, int facets, const uint64_t *points,
                 size_t words) {
    int point_count = pd_count_members(points, words);
    if (point_count <= PD_SMALL_SIDE && facets <= PD_SMALL_SIDE)
        return canonize_small(self, rows, facets, points, words);
    bool by_points = points_are_lines(point_count, facets);
    const uint64_t *lines = rows;
    size_t line_words = words;
    if (by_points) {
        line_words = pd_words_for(facets);
        if (!transpose_into(&self->lines, rows, facets, words))
            return false;
        keep_rows(self->lines.items, line_words, points, words);
        lines = self->lines.items;
    }

    colouring order = {.count = FLINT_MIN(point_count, facets)};
    size_t count = (size_t)order.count, item_words = pd_words_for(order.count);
    order.stride = (count + LANES - 1) / LANES * LANES;
    if (!PD_RESIZE(&self->numbers, (count + 3) * order.stride) ||
        !PD_RESIZE(&self->ranked, count * line_words))
        return false;
    order.colours = self->numbers.items;
    order.fresh = order.colours + order.stride;
    order.ranks = order.fresh + order.stride;
    order.shared = order.ranks + order.stride;
    order_lines(&order, lines, line_words);

    for (size_t line = 0; line < count; line++)
        for (size_t word = 0; word < line_words; word++)
            self->ranked.items[order.ranks[line] * line_words + word] =
                lines[line * line_words + word];
    if (!transpose_into(&self->items, self->ranked.items, order.count, line_words))
        return false;
    if (!by_points)
        keep_rows(self->items.items, item_words, points, words);

    size_t item_count = (size_t)FLINT_MAX(point_count, facets);
    self->hash = (uint64_t)point_count << 32 | (uint64_t)facets;
    self->key.count = 0;
    return PD_PUSH(&self->key, self->hash) && append_sorted_items(self, item_count, item_words);
}
