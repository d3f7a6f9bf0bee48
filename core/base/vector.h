/* Exact vector arithmetic that runs in machine integers while the entries are short, and widens
 * when they are not. A small fmpz is its own value, and a large one never looks short. */
#pragma once

#include "core/base/integers.h"

#include <stdbool.h>
#include <stdint.h>

/* Zero exactly for values in [-2^26, 2^26), so that 1024 products of two such fit a word. */
static inline uint64_t pd_excess(fmpz value) {
    return ((uint64_t)value + (1U << 26)) >> 27;
}

static inline int pd_sign(const fmpz *value) {
    return COEFF_IS_MPZ(*value) ? fmpz_sgn(value) : (*value > 0) - (*value < 0);
}

static inline double pd_to_double(const fmpz *value) {
    return COEFF_IS_MPZ(*value) ? fmpz_get_d(value) : (double)*value;
}

/* Right in sign; past 2^400 in nothing else. */
static inline double pd_to_bounded_double(const fmpz *value) {
    return COEFF_IS_MPZ(*value) && fmpz_bits(value) > 400 ? 0x1p400 * fmpz_sgn(value)
                                                          : pd_to_double(value);
}

/* The inverse of an odd number modulo 2^64. Each Newton step doubles the correct bits. */
static inline uint64_t pd_odd_inverse(uint64_t odd) {
    assert(odd % 2 == 1);
    uint64_t inverse = (3 * odd) ^ 2;
    for (int step = 0; step < 4; step++)
        inverse *= 2 - odd * inverse;
    return inverse;
}

void pd_wide_dot(fmpz_t result, const fmpz *x, const fmpz *y, slong count);

static inline void pd_dot(fmpz_t result, const fmpz *x, const fmpz *y, slong count) {
    uint64_t sum = 0, excess = pd_excess(*result) | (count >= 1024);
    for (slong i = 0; i < count; i++) {
        sum += (uint64_t)x[i] * (uint64_t)y[i];
        excess |= pd_excess(x[i]) | pd_excess(y[i]);
    }
    if (excess)
        pd_wide_dot(result, x, y, count);
    else
        *result = (slong)sum;
}

/* The products of `count` rows, one after another, with one vector. Its zeros cost nothing. */
void pd_dot_all(fmpz *results, const fmpz *rows, slong count, const fmpz *vector, slong length);

static inline void pd_copy(fmpz *target, const fmpz *source, slong count) {
    for (slong i = 0; i < count; i++) {
        if (COEFF_IS_MPZ(target[i]) || COEFF_IS_MPZ(source[i]))
            fmpz_set(target + i, source + i);
        else
            target[i] = source[i];
    }
}

/* target = (a x + b y) / divisor, where the division is exact and the divisor is positive or
 * NULL for 1. The target may be x or y, but holds none of the three scalars. */
void pd_combine(fmpz *target, const fmpz_t a, const fmpz *x, const fmpz_t b, const fmpz *y,
                const fmpz_t divisor, slong count);
/* The sign of a b - c d. */
int pd_cross_sign(const fmpz_t a, const fmpz_t b, const fmpz_t c, const fmpz_t d);
/* Divides by the greatest common divisor. */
void pd_make_primitive(fmpz *vector, slong count);
int pd_compare_vectors(const fmpz *x, const fmpz *y, slong count);
