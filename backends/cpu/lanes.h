/* Vectors as wide as the instruction set has them, and the few operations that C cannot spell.
 * A mask has bit k set if lane k is negative. */
#pragma once

#include <stdint.h>
#include <string.h>

#ifndef VECTOR_BYTES
#define VECTOR_BYTES 16
#endif

/* A copy for each shape is slow to compile, and pays only in an optimized build. */
#if defined(PD_SANITIZED) || !defined(__OPTIMIZE__)
#define INLINE static inline
#else
#define INLINE static inline __attribute__((always_inline))
#endif
#define VECTOR_OF(type, bytes) type __attribute__((vector_size(bytes), may_alias))

enum {
    SHORT_LANES = VECTOR_BYTES / 2,
    INT_LANES = VECTOR_BYTES / 4,
    REAL_LANES = VECTOR_BYTES / 8
};

typedef VECTOR_OF(int8_t, VECTOR_BYTES) bytes;
typedef VECTOR_OF(uint8_t, VECTOR_BYTES) unsigned_bytes;
typedef VECTOR_OF(int8_t, VECTOR_BYTES / 2) half_bytes;
typedef VECTOR_OF(int16_t, VECTOR_BYTES) shorts;
typedef VECTOR_OF(uint16_t, VECTOR_BYTES) keys;
typedef VECTOR_OF(int32_t, VECTOR_BYTES) ints;
typedef VECTOR_OF(uint32_t, VECTOR_BYTES) unsigned_ints;
typedef VECTOR_OF(int64_t, VECTOR_BYTES) longs;
typedef VECTOR_OF(float, VECTOR_BYTES) floats;
typedef VECTOR_OF(double, VECTOR_BYTES) reals;

#if VECTOR_BYTES == 64
#include "backends/cpu/lanes_avx512.h"
#elif VECTOR_BYTES == 32
#include "backends/cpu/lanes_avx2.h"
#elif defined(__aarch64__) && defined(__ARM_NEON)
#include "backends/cpu/lanes_neon.h"
#else
#include "backends/cpu/lanes_portable.h"
#endif

/* An aligned array as vectors. Like strchr, these leave it to the caller to keep a constant so. */
INLINE bytes *as_bytes(const void *array) {
    return (bytes *)array;
}

INLINE unsigned_bytes *as_unsigned_bytes(const void *array) {
    return (unsigned_bytes *)array;
}

INLINE keys *as_keys(const void *array) {
    return (keys *)array;
}

INLINE ints *as_ints(const void *array) {
    return (ints *)array;
}

INLINE unsigned_ints *as_unsigned_ints(const void *array) {
    return (unsigned_ints *)array;
}

INLINE reals *as_reals(const void *array) {
    return (reals *)array;
}

INLINE reals real_magnitude(reals x) {
    return (reals)((longs)x & INT64_MAX);
}

/* Each lane meets the one at this distance. */
INLINE reals swap_reals(reals x, int distance) {
    reals swapped = x;
#pragma GCC unroll 8
    for (int lane = 0; lane < REAL_LANES; lane++)
        swapped[lane] = x[lane ^ distance];
    return swapped;
}

INLINE double greatest_real(reals x) {
#pragma GCC unroll 3
    for (int distance = REAL_LANES / 2; distance; distance /= 2)
        x = greater_reals(x, swap_reals(x, distance));
    return x[0];
}

INLINE double sum_of_reals(reals x) {
#pragma GCC unroll 3
    for (int distance = REAL_LANES / 2; distance; distance /= 2)
        x += swap_reals(x, distance);
    return x[0];
}
