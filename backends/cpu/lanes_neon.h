/* Part of lanes.h, for ARM64. */
#pragma once

#include <arm_neon.h>

INLINE uint64_t byte_mask(bytes x) {
    uint8x16_t bits =
        (uint8x16_t)((unsigned_bytes)(x < 0) &
                     (unsigned_bytes){1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128});
    return vaddvq_u16((uint16x8_t)vzip1q_u8(bits, vextq_u8(bits, bits, 8)));
}

INLINE uint64_t short_mask(shorts x) {
    return vaddvq_u16((uint16x8_t)((keys)(x < 0) & (keys){1, 2, 4, 8, 16, 32, 64, 128}));
}

INLINE uint32_t int_mask(ints x) {
    return vaddvq_u32((uint32x4_t)((unsigned_ints)(x < 0) & (unsigned_ints){1, 2, 4, 8}));
}

INLINE uint32_t long_mask(longs x) {
    return (uint32_t)vaddvq_s64((int64x2_t)((x < 0) & (longs){1, 2}));
}

INLINE shorts widen(const int8_t *entries) {
    return (shorts)vmovl_s8(vld1_s8(entries));
}

INLINE ints gather(const int8_t *first, size_t stride) {
    return (ints){first[0], first[stride], first[2 * stride], first[3 * stride]};
}

INLINE keys lesser_keys(keys a, keys b) {
    return (keys)vminq_u16((uint16x8_t)a, (uint16x8_t)b);
}

INLINE keys least_key(keys x) {
    return (keys)vdupq_n_u16(vminvq_u16((uint16x8_t)x));
}

INLINE reals greater_reals(reals a, reals b) {
    return (reals)vbslq_f64(vcgtq_f64((float64x2_t)a, (float64x2_t)b), (float64x2_t)a,
                            (float64x2_t)b);
}

INLINE reals multiply_add(reals a, reals b, reals c) {
    return (reals)vfmaq_f64((float64x2_t)c, (float64x2_t)a, (float64x2_t)b);
}

INLINE ints widen_to_ints(const int8_t *entries) {
    uint32_t word;
    memcpy(&word, entries, sizeof word);
    return (ints)vmovl_s16(vget_low_s16(vmovl_s8(vreinterpret_s8_u32(vdup_n_u32(word)))));
}

INLINE unsigned_bytes greater_bytes(unsigned_bytes a, unsigned_bytes b) {
    return (unsigned_bytes)vmaxq_u8((uint8x16_t)a, (uint8x16_t)b);
}

INLINE unsigned_bytes greatest_byte(unsigned_bytes x) {
    return (unsigned_bytes)vdupq_n_u8(vmaxvq_u8((uint8x16_t)x));
}

INLINE unsigned_bytes byte_magnitude(bytes x) {
    return (unsigned_bytes)vabsq_s8((int8x16_t)x);
}

INLINE unsigned_bytes excess_over(unsigned_bytes a, unsigned_bytes b) {
    return (unsigned_bytes)vqsubq_u8((uint8x16_t)a, (uint8x16_t)b);
}

INLINE unsigned_bytes look_up(unsigned_bytes table, bytes indices) {
    return (unsigned_bytes)vqtbl1q_u8((uint8x16_t)table, (uint8x16_t)indices);
}

INLINE bytes combine_bytes(bytes x, int a, bytes y, int b, int16_t reciprocal) {
    int8x16_t first = vdupq_n_s8((int8_t)a), second = vdupq_n_s8((int8_t)b);
    int16x8_t low = vmlal_s8(vmull_s8(vget_low_s8((int8x16_t)x), vget_low_s8(first)),
                             vget_low_s8((int8x16_t)y), vget_low_s8(second));
    int16x8_t high = vmlal_high_s8(vmull_high_s8((int8x16_t)x, first), (int8x16_t)y, second);
    return (bytes)vqmovn_high_s16(vqmovn_s16(vqrdmulhq_n_s16(low, reciprocal)),
                                  vqrdmulhq_n_s16(high, reciprocal));
}

INLINE unsigned_bytes narrow_to_bytes(const ints *four) {
    int16x8_t low = vmovn_high_s32(vmovn_s32((int32x4_t)four[0]), (int32x4_t)four[1]);
    int16x8_t high = vmovn_high_s32(vmovn_s32((int32x4_t)four[2]), (int32x4_t)four[3]);
    return (unsigned_bytes)vqmovun_high_s16(vqmovun_s16(low), high);
}
