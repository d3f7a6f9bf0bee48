/* Part of lanes.h. This version defines what the others must compute. */
#pragma once

INLINE uint64_t byte_mask(bytes x) {
    uint64_t mask = 0;
    for (int half = 0; half < 2; half++) /* the product gathers the eight sign bits at the top */
        mask |= (((uint64_t)((longs)x)[half] & 0x8080808080808080U) * 0x0002040810204081U >> 56)
                << 8 * half;
    return mask;
}

INLINE uint64_t short_mask(shorts x) {
    uint64_t mask = 0;
    for (int half = 0; half < 2; half++)
        mask |= (((uint64_t)((longs)x)[half] & 0x8000800080008000U) * 0x0000200040008001U >> 60)
                << 4 * half;
    return mask;
}

INLINE uint32_t int_mask(ints x) {
    unsigned_ints bits = (unsigned_ints)(x >> 31) & (unsigned_ints){1, 2, 4, 8};
    return bits[0] | bits[1] | bits[2] | bits[3];
}

INLINE uint32_t long_mask(longs x) {
    return (uint32_t)(x[0] < 0) | (uint32_t)(x[1] < 0) << 1;
}

INLINE shorts widen(const int8_t *entries) {
    return __builtin_convertvector(*(const half_bytes *)entries, shorts);
}

/* One byte from each of INT_LANES columns. The three bytes before each must be readable. */
INLINE ints gather(const int8_t *first, size_t stride) {
    return (ints){first[0], first[stride], first[2 * stride], first[3 * stride]};
}

INLINE keys lesser_keys(keys a, keys b) {
    keys less = (keys)(a < b);
    return (a & less) | (b & ~less);
}

/* In every lane. */
INLINE keys least_key(keys x) {
    uint16_t least = x[0];
    for (int lane = 1; lane < SHORT_LANES; lane++)
        if (x[lane] < least)
            least = x[lane];
    return (keys){0} + least;
}

INLINE reals greater_reals(reals a, reals b) {
    return (reals){a[0] > b[0] ? a[0] : b[0], a[1] > b[1] ? a[1] : b[1]};
}

/* a b + c, with one rounding or two. */
INLINE reals multiply_add(reals a, reals b, reals c) {
    return a * b + c;
}

INLINE ints widen_to_ints(const int8_t *entries) {
    return (ints){entries[0], entries[1], entries[2], entries[3]};
}

INLINE unsigned_bytes greater_bytes(unsigned_bytes a, unsigned_bytes b) {
    unsigned_bytes more = (unsigned_bytes)(a > b);
    return (a & more) | (b & ~more);
}

/* In every lane. */
INLINE unsigned_bytes greatest_byte(unsigned_bytes x) {
    uint8_t greatest = 0;
    for (int lane = 0; lane < VECTOR_BYTES; lane++)
        greatest = x[lane] > greatest ? x[lane] : greatest;
    return (unsigned_bytes){0} + greatest;
}

INLINE unsigned_bytes byte_magnitude(bytes x) {
    unsigned_bytes sign = (unsigned_bytes)(x < 0);
    return ((unsigned_bytes)x ^ sign) - sign;
}

/* a - b, or 0. */
INLINE unsigned_bytes excess_over(unsigned_bytes a, unsigned_bytes b) {
    return greater_bytes(a, b) - b;
}

/* Entries of a table of 16, which must fill each 16 lanes. An index is below 16, or negative to
 * give 0. */
INLINE unsigned_bytes look_up(unsigned_bytes table, bytes indices) {
    unsigned_bytes found = {0};
    for (int lane = 0; lane < VECTOR_BYTES; lane++)
        found[lane] = table[indices[lane] & 15];
    return found & (unsigned_bytes)(indices >= 0);
}

/* (a x + b y) times reciprocal / 2^15, rounded, and cut off at the ends of a byte. a and b are from
 * 0 to 127. */
static __attribute__((noinline, unused)) bytes combine_bytes(bytes x, int a, bytes y, int b,
                                                             int16_t reciprocal) {
    /* Compilers turn a loop over arrays into vectors, but not one over lanes. */
    int8_t first[VECTOR_BYTES], second[VECTOR_BYTES], result[VECTOR_BYTES];
    memcpy(first, &x, sizeof x);
    memcpy(second, &y, sizeof y);
#pragma GCC unroll 1
    for (int lane = 0; lane < VECTOR_BYTES; lane++) {
        int16_t sum = (int16_t)(a * first[lane] + b * second[lane]);
        int16_t value = (int16_t)((sum * reciprocal + (1 << 14)) >> 15);
        value = (int16_t)(value > INT8_MAX ? INT8_MAX : value);
        result[lane] = (int8_t)(value < INT8_MIN ? INT8_MIN : value);
    }
    memcpy(&x, result, sizeof x);
    return x;
}

/* The lanes of four vectors in order, each cut off at 0 and 255. They must fit 16 bits. */
INLINE unsigned_bytes narrow_to_bytes(const ints *four) {
    unsigned_bytes result = {0};
    for (int lane = 0; lane < VECTOR_BYTES; lane++) {
        int32_t value = four[lane / INT_LANES][lane % INT_LANES];
        result[lane] = (uint8_t)(value > UINT8_MAX ? UINT8_MAX : value < 0 ? 0 : value);
    }
    return result;
}
