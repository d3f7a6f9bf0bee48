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

INLINE ints widen_to_ints(const int8_t *entries) {
#ifdef EMULATED_INTRINSICS /* which lack this one */
    return __builtin_convertvector(*(const VECTOR_OF(int8_t, INT_LANES) *)entries, ints);
#else
    return (ints)_mm512_cvtepi8_epi32(_mm_load_si128((const __m128i *)entries));
#endif
}

INLINE unsigned_bytes greater_bytes(unsigned_bytes a, unsigned_bytes b) {
    return (unsigned_bytes)_mm512_max_epu8((__m512i)a, (__m512i)b);
}

INLINE unsigned_bytes greatest_byte(unsigned_bytes x) {
    keys pairs = (keys)greater_bytes(x, (unsigned_bytes)((keys)x << 8));
    return (unsigned_bytes)_mm512_shuffle_epi8((__m512i)~least_key(~pairs), _mm512_set1_epi8(1));
}

INLINE unsigned_bytes byte_magnitude(bytes x) {
    return (unsigned_bytes)_mm512_abs_epi8((__m512i)x);
}

INLINE unsigned_bytes excess_over(unsigned_bytes a, unsigned_bytes b) {
    return (unsigned_bytes)_mm512_subs_epu8((__m512i)a, (__m512i)b);
}

INLINE unsigned_bytes look_up(unsigned_bytes table, bytes indices) {
    return (unsigned_bytes)_mm512_shuffle_epi8((__m512i)table, (__m512i)indices);
}

INLINE bytes combine_bytes(bytes x, int a, bytes y, int b, int16_t reciprocal) {
    __m512i weights = _mm512_set1_epi16((int16_t)(a | b << 8)),
            scale = _mm512_set1_epi16(reciprocal);
    __m512i low = _mm512_maddubs_epi16(weights, _mm512_unpacklo_epi8((__m512i)x, (__m512i)y));
    __m512i high = _mm512_maddubs_epi16(weights, _mm512_unpackhi_epi8((__m512i)x, (__m512i)y));
    return (bytes)_mm512_packs_epi16(_mm512_mulhrs_epi16(low, scale),
                                     _mm512_mulhrs_epi16(high, scale));
}

INLINE unsigned_bytes narrow_to_bytes(const ints *four) {
    __m512i mixed = _mm512_packus_epi16(_mm512_packs_epi32((__m512i)four[0], (__m512i)four[1]),
                                        _mm512_packs_epi32((__m512i)four[2], (__m512i)four[3]));
    ints order = {0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15};
    return (unsigned_bytes)_mm512_permutexvar_epi32((__m512i)order, mixed);
}
