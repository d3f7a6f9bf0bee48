/* SplitMix64. Checkpoints depend on this sequence, so it must never change. */
#pragma once

#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t state;
} pd_random;

static inline uint64_t pd_mix(uint64_t bits) {
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31);
}

static inline uint64_t pd_random_bits(pd_random *random) {
    return pd_mix(random->state += 0x9e3779b97f4a7c15U);
}

static inline uint64_t pd_random_below(pd_random *random, uint64_t bound) {
    return pd_random_bits(random) % bound;
}

/* In [0, 1). */
static inline double pd_random_real(pd_random *random) {
    return (double)(pd_random_bits(random) >> 11) * 0x1p-53;
}

static inline uint64_t pd_hash(uint64_t hash, const void *data, size_t size) {
    const unsigned char *bytes = data;
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ bytes[i]) * 0x100000001b3U;
    return pd_mix(hash + size);
}
