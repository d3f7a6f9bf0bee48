/* Whole numbers held in doubles. While (|a x| + |b y|) / D is below 2^50, the four roundings of
 * (a/D) x + (b/D) y are off by less than 1/2 in all, so the nearest integer is the quotient. */
#pragma once

typedef double number;

typedef struct {
    double determinant, scale;
} divisor;

#define NUMBER_CLEAR NULL

INLINE void number_set(number *x, const number *y) {
    *x = *y;
}
INLINE void number_negate(number *x, const number *y) {
    *x = -*y;
}
INLINE double number_to_real(const number *x) {
    return *x;
}
INLINE void number_to_fmpz(fmpz_t result, const number *x) {
    pd_copy(result, &(fmpz){(slong)*x}, 1);
}
INLINE void number_from_fmpz(number *x, const fmpz_t value) {
    *x = (double)fmpz_get_si(value);
}

INLINE void divisor_set(divisor *by, const number *determinant, const number *next) {
    *by = (divisor){*determinant, *next / *determinant};
}

INLINE double number_limit(const divisor *by) {
    (void)by;
    return 0x1p50;
}

INLINE void number_combine(number *restrict target, const number *x, const number *b,
                           const number *y, divisor *by, int count) {
    const double rounder = 0x1.8p52;
    reals scale = (reals){0} + by->scale, factor = (reals){0} + *b / by->determinant;
    for (int v = 0; v < count / REAL_LANES; v++)
        ((reals *)target)[v] =
            multiply_add(((const reals *)x)[v], scale, ((const reals *)y)[v] * factor) + rounder -
            rounder;
}
