/* Part of lanes.h. The tests also build it on an emulation of these intrinsics. */
#pragma once

#ifndef EMULATED_INTRINSICS
#include <immintrin.h>
#endif

INLINE uint64_t byte_mask(bytes x) {
    return _mm512_movepi8_mask((__m512i)x);
}

INLINE uint64_t short_mask(shorts x) {
    return _mm512_movepi16_mask((__m512i)x);
}

INLINE uint32_t int_mask(ints x) {
    return _mm512_movepi32_mask((__m512i)x);
}

INLINE uint32_t long_mask(longs x) {
    return _mm512_movepi64_mask((__m512i)x);
}

INLINE shorts widen(const int8_t *entries) {
    return (shorts)_mm512_cvtepi8_epi16(_mm256_load_si256((const __m256i *)entries));
}

INLINE ints gather(const int8_t *first, size_t stride) {
    __m512i words = _mm512_setzero_si512();
#pragma GCC unroll 16
    for (size_t lane = 0; lane < INT_LANES; lane++) {
        int32_t word;
        memcpy(&word, first + lane * stride - 3, sizeof word);
        words = _mm512_mask_set1_epi32(words, (uint16_t)(1U << lane), word);
    }
    return (ints)words >> 24;
}

INLINE keys lesser_keys(keys a, keys b) {
    return (keys)_mm512_min_epu16((__m512i)a, (__m512i)b);
}

INLINE keys least_key(keys x) {
    __m256i half = _mm256_min_epu16(_mm512_castsi512_si256((__m512i)x),
                                    _mm512_extracti64x4_epi64((__m512i)x, 1));
    __m128i quarter =
        _mm_min_epu16(_mm256_castsi256_si128(half), _mm256_extracti128_si256(half, 1));
    return (keys)_mm512_broadcastw_epi16(_mm_minpos_epu16(quarter));
}

INLINE reals greater_reals(reals a, reals b) {
    return (reals)_mm512_max_pd((__m512d)a, (__m512d)b);
}

INLINE reals multiply_add(reals a, reals b, reals c) {
    return (reals)_mm512_fmadd_pd((__m512d)a, (__m512d)b, (__m512d)c);
}
