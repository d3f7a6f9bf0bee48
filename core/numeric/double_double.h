/* Complex numbers whose parts are each the sum of two doubles. A file that uses them must be
 * compiled without contracting products into sums, which would spoil the error terms. Each
 * operation errs by less than 2^-100 of the size of its operands. */
#pragma once

#include "core/numeric/homotopy.h"

#define INLINE static inline __attribute__((always_inline))

typedef struct {
    double high, low;
} double_double;

typedef struct pd_double_double_complex {
    double_double re, im;
} number;

INLINE double_double exact_sum(double a, double b) {
    double sum = a + b;
    double share = sum - a;
    return (double_double){sum, (a - (sum - share)) + (b - share)};
}

INLINE double_double real_sum(double_double a, double_double b) {
    double_double sum = exact_sum(a.high, b.high);
    return exact_sum(sum.high, sum.low + (a.low + b.low));
}

/* Not normalized, which the sum that follows does. */
INLINE double_double real_product(double_double a, double_double b) {
    double product = a.high * b.high;
    return (double_double){product,
                           fma(a.high, b.high, -product) + (a.high * b.low + a.low * b.high)};
}

INLINE number widen(pd_complex z) {
    return (number){{creal(z), 0}, {cimag(z), 0}};
}

INLINE pd_complex narrow(number z) {
    return pd_make_complex(z.re.high + z.re.low, z.im.high + z.im.low);
}

INLINE number sum(number a, number b) {
    return (number){real_sum(a.re, b.re), real_sum(a.im, b.im)};
}

INLINE number negative(number a) {
    return (number){{-a.re.high, -a.re.low}, {-a.im.high, -a.im.low}};
}

INLINE number scaled(number a, double factor) {
    return (number){real_product(a.re, (double_double){factor, 0}),
                    real_product(a.im, (double_double){factor, 0})};
}

INLINE number product(number a, number b) {
    return (number){real_sum(real_product(a.re, b.re), real_product(negative(a).im, b.im)),
                    real_sum(real_product(a.re, b.im), real_product(a.im, b.re))};
}

/* One Newton step from the inverse in doubles. */
INLINE number inverse(number a) {
    double scale = 1 / pd_size_of(narrow(a));
    number guess = widen(scale / (narrow(a) * scale));
    return product(guess, sum(widen(2), negative(product(a, guess))));
}

INLINE void find_monomials(const pd_homotopy *homotopy, number *monomials) {
    const size_t n = (size_t)homotopy->n;
    monomials[0] = widen(1);
    for (size_t v = 0; homotopy->laurent && v < n; v++)
        monomials[1 + n + v] = inverse(monomials[1 + v]);
    for (size_t node = 2 * n + 1; node < (size_t)homotopy->nodes; node++)
        monomials[node] = product(monomials[homotopy->factors[2 * node]],
                                  monomials[homotopy->factors[2 * node + 1]]);
}

INLINE number target_of(const pd_homotopy *homotopy, int term) {
    pd_complex high = homotopy->target[term], low = homotopy->target_rest[term];
    return (number){{creal(high), creal(low)}, {cimag(high), cimag(low)}};
}
