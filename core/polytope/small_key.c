/* Sets are coloured by how many points they share with each other set. They are then taken by the
 * least colour, and each changes the colours of the rest by what they share with it. */
#include "core/polytope/small_key.h"

#include "core/base/random.h"
#include "core/base/simd.h"

#include <string.h>

enum { LANES = 8, MOST_VECTORS = PD_SMALL_SIDE / LANES, ROUNDS = 2 };

#define INLINE static inline __attribute__((always_inline))

typedef uint32_t lanes __attribute__((vector_size(LANES * 4), aligned(4), may_alias));

static const lanes first_numbers = {0, 1, 2, 3, 4, 5, 6, 7};

INLINE void count_bits(lanes *x) {
    *x -= *x >> 1 & 0x55555555U;
    *x = (*x & 0x33333333U) + (*x >> 2 & 0x33333333U);
    *x = ((*x + (*x >> 4)) & 0x0f0f0f0fU) * 0x01010101U >> 24;
}

INLINE void scramble(lanes *x) {
    *x *= 0x85ebca6bU;
    *x ^= *x >> 15;
}

INLINE void keep_lesser(lanes *x, const lanes *y) {
    for (int lane = 0; lane < LANES; lane++)
        (*x)[lane] = (*y)[lane] < (*x)[lane] ? (*y)[lane] : (*x)[lane];
}

INLINE uint32_t least_of(const lanes *vectors, int count) {
    lanes least = vectors[0];
    for (int v = 1; v < count; v++)
        keep_lesser(&least, vectors + v);
    lanes other = __builtin_shufflevector(least, least, 4, 5, 6, 7, 0, 1, 2, 3);
    keep_lesser(&least, &other);
    other = __builtin_shufflevector(least, least, 2, 3, 0, 1, 6, 7, 4, 5);
    keep_lesser(&least, &other);
    other = __builtin_shufflevector(least, least, 1, 0, 3, 2, 5, 4, 7, 6);
    keep_lesser(&least, &other);
    return least[0];
}

INLINE void find_colours(const uint32_t *sets, int count, int vectors, lanes shared[][MOST_VECTORS],
                         lanes *colours) {
    for (int v = 0; v < vectors; v++) {
        colours[v] = ((const lanes *)sets)[v];
        count_bits(colours + v);
    }
    for (int set = 0; set < count; set++)
        for (int v = 0; v < vectors; v++) {
            shared[set][v] = ((const lanes *)sets)[v] & sets[set];
            count_bits(shared[set] + v);
            shared[set][v] = (lanes){1, 1, 1, 1, 1, 1, 1, 1} << (shared[set][v] * 3 & 31);
        }

    for (int round = 0; round < ROUNDS; round++) {
        uint32_t old[PD_SMALL_SIDE];
        for (int v = 0; v < vectors; v++) {
            scramble(colours + v);
            scramble(colours + v);
            ((lanes *)old)[v] = colours[v];
        }
        for (int set = 0; set < count; set++)
            for (int v = 0; v < vectors; v++)
                colours[v] += shared[set][v] * old[set];
    }
}

/* Sets bit k of a point's item if it lies in the set that is taken k-th. The low bits of a colour
 * are its set's number, so one minimum gives both. */
INLINE void order_sets(const uint32_t *sets, int count, int vectors, lanes *items) {
    lanes shared[PD_SMALL_SIDE][MOST_VECTORS], colours[MOST_VECTORS], out[MOST_VECTORS];
    find_colours(sets, count, vectors, shared, colours);
    for (int v = 0; v < vectors; v++) {
        lanes numbers = first_numbers + (uint32_t)(LANES * v);
        scramble(colours + v);
        colours[v] = colours[v] * PD_SMALL_SIDE + numbers;
        out[v] = (lanes)(numbers >= (uint32_t)count);
        items[v] = (lanes){0};
    }

    uint32_t factor = 0x9e3779b9U * PD_SMALL_SIDE;
    for (int rank = 0; rank < count; rank++, factor *= 0x2c1b3c6dU) {
        lanes waiting[MOST_VECTORS];
        for (int v = 0; v < vectors; v++)
            waiting[v] = (colours[v] & INT32_MAX) | out[v];
        uint32_t taken = least_of(waiting, vectors) % PD_SMALL_SIDE;
        for (int v = 0; v < vectors; v++) {
            lanes numbers = first_numbers + (uint32_t)(LANES * v);
            out[v] |= (lanes)(numbers == taken);
            colours[v] += shared[taken][v] * factor;
            items[v] |= (sets[taken] >> numbers & 1) << rank;
        }
    }
}

INLINE uint64_t find_key(const uint32_t *sets, int count, int points, int vectors, uint32_t *key) {
    lanes items[MOST_VECTORS], greater[MOST_VECTORS] = {{0}};
    const uint32_t *item = (const uint32_t *)items;
    order_sets(sets, count, vectors, items);
    for (int point = 0; point < points; point++)
        for (int v = 0; v < vectors; v++)
            greater[v] -= (lanes)(item[point] > items[v]);

    uint64_t hash = 0;
    memset(key, 0, PD_SMALL_SIDE * sizeof *key);
    for (int point = 0; point < points; point++) {
        key[((const uint32_t *)greater)[point]] = item[point];
        hash += pd_mix(item[point]);
    }
    return hash;
}

PD_CLONED static uint64_t find_key_of_any_size(const uint32_t *sets, int count, int points,
                                               uint32_t *key) {
    int side = count > points ? count : points;
    return side <= LANES       ? find_key(sets, count, points, 1, key)
           : side <= 2 * LANES ? find_key(sets, count, points, 2, key)
           : side <= 3 * LANES ? find_key(sets, count, points, 3, key)
                               : find_key(sets, count, points, 4, key);
}

uint64_t pd_find_small_key(const uint32_t *sets, int count, int points, uint32_t *key) {
    return find_key_of_any_size(sets, count, points, key);
}
