/* Part of lanes.h. */
#pragma once

#include <immintrin.h>

INLINE uint64_t byte_mask(bytes x) {
    return (uint32_t)_mm256_movemask_epi8((__m256i)x);
}

INLINE uint64_t short_mask(shorts x) {
    return (uint32_t)_mm_movemask_epi8(_mm_packs_epi16(_mm256_castsi256_si128((__m256i)x),
                                                       _mm256_extracti128_si256((__m256i)x, 1)));
}

INLINE uint32_t int_mask(ints x) {
    return (uint32_t)_mm256_movemask_ps((__m256)x);
}

INLINE uint32_t long_mask(longs x) {
    return (uint32_t)_mm256_movemask_pd((__m256d)x);
}

INLINE shorts widen(const int8_t *entries) {
    return (shorts)_mm256_cvtepi8_epi16(_mm_load_si128((const __m128i *)entries));
}

INLINE __m256i spread_word_ending_at(const int8_t *last) {
    int32_t word;
    memcpy(&word, last - 3, sizeof word);
    return _mm256_set1_epi32(word);
}

INLINE __m256i spread_pair(const int8_t *first, size_t stride) {
    return _mm256_blend_epi32(spread_word_ending_at(first), spread_word_ending_at(first + stride),
                              0xAA);
}

/* Broadcast loads and blends are several times as fast as the gather instruction. */
INLINE ints gather(const int8_t *first, size_t stride) {
    __m256i low = _mm256_blend_epi32(spread_pair(first, stride),
                                     spread_pair(first + 2 * stride, stride), 0xCC);
    __m256i high = _mm256_blend_epi32(spread_pair(first + 4 * stride, stride),
                                      spread_pair(first + 6 * stride, stride), 0xCC);
    return (ints)_mm256_blend_epi32(low, high, 0xF0) >> 24;
}

INLINE keys lesser_keys(keys a, keys b) {
    return (keys)_mm256_min_epu16((__m256i)a, (__m256i)b);
}

INLINE keys least_key(keys x) {
    __m128i half =
        _mm_min_epu16(_mm256_castsi256_si128((__m256i)x), _mm256_extracti128_si256((__m256i)x, 1));
    return (keys)_mm256_broadcastw_epi16(_mm_minpos_epu16(half));
}

INLINE reals greater_reals(reals a, reals b) {
    return (reals)_mm256_max_pd((__m256d)a, (__m256d)b);
}

INLINE reals multiply_add(reals a, reals b, reals c) {
    return (reals)_mm256_fmadd_pd((__m256d)a, (__m256d)b, (__m256d)c);
}

INLINE ints widen_to_ints(const int8_t *entries) {
    return (ints)_mm256_cvtepi8_epi32(_mm_loadl_epi64((const __m128i *)entries));
}

INLINE unsigned_bytes greater_bytes(unsigned_bytes a, unsigned_bytes b) {
    return (unsigned_bytes)_mm256_max_epu8((__m256i)a, (__m256i)b);
}

INLINE unsigned_bytes greatest_byte(unsigned_bytes x) {
    keys pairs = (keys)greater_bytes(x, (unsigned_bytes)((keys)x << 8));
    return (unsigned_bytes)_mm256_shuffle_epi8((__m256i)~least_key(~pairs), _mm256_set1_epi8(1));
}

INLINE unsigned_bytes byte_magnitude(bytes x) {
    return (unsigned_bytes)_mm256_abs_epi8((__m256i)x);
}

INLINE unsigned_bytes excess_over(unsigned_bytes a, unsigned_bytes b) {
    return (unsigned_bytes)_mm256_subs_epu8((__m256i)a, (__m256i)b);
}

INLINE unsigned_bytes look_up(unsigned_bytes table, bytes indices) {
    return (unsigned_bytes)_mm256_shuffle_epi8((__m256i)table, (__m256i)indices);
}

INLINE bytes combine_bytes(bytes x, int a, bytes y, int b, int16_t reciprocal) {
    __m256i weights = _mm256_set1_epi16((int16_t)(a | b << 8)),
            scale = _mm256_set1_epi16(reciprocal);
    __m256i low = _mm256_maddubs_epi16(weights, _mm256_unpacklo_epi8((__m256i)x, (__m256i)y));
    __m256i high = _mm256_maddubs_epi16(weights, _mm256_unpackhi_epi8((__m256i)x, (__m256i)y));
    return (bytes)_mm256_packs_epi16(_mm256_mulhrs_epi16(low, scale),
                                     _mm256_mulhrs_epi16(high, scale));
}

INLINE unsigned_bytes narrow_to_bytes(const ints *four) {
    __m256i mixed = _mm256_packus_epi16(_mm256_packs_epi32((__m256i)four[0], (__m256i)four[1]),
                                        _mm256_packs_epi32((__m256i)four[2], (__m256i)four[3]));
    return (unsigned_bytes)_mm256_permutevar8x32_epi32(mixed,
                                                       (__m256i)(ints){0, 4, 1, 5, 2, 6, 3, 7});
}
