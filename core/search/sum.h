/* What the workers of a search add up: a polynomial in t with integer coefficients. A volume is a
 * constant one, and a series counts its terms by their degree. All zero bytes are the sum 0. */
#pragma once

#include "core/base/array.h"

#include <flint/fmpz_poly.h>

/* Its last coefficients may be 0, so that a worker can keep a place in it. */
typedef fmpz_poly_struct pd_sum;

void pd_sum_clear(pd_sum *sum);
void pd_sum_zero(pd_sum *sum);
void pd_sum_merge(pd_sum *total, const pd_sum *part);
void pd_lengthen_sum(pd_sum *sum, slong length);

/* The coefficient of t^power, to be added to. It stays in place until the sum grows. */
static inline fmpz *pd_term_of(pd_sum *sum, slong power) {
    if (power >= sum->length)
        pd_lengthen_sum(sum, power + 1);
    return sum->coeffs + power;
}

static inline void pd_add_constant(pd_sum *sum, const fmpz_t value) {
    fmpz *constant = pd_term_of(sum, 0);
    fmpz_add(constant, constant, value);
}

/* Of a sum that has no other term. */
static inline const fmpz *pd_constant_of(const pd_sum *sum) {
    static const fmpz zero = 0;
    assert(sum->length <= 1);
    return sum->length ? sum->coeffs : &zero;
}

/* The coefficients in decimal, from t^0 on, each after a space. */
void pd_print_sum(pd_bytes *text, const pd_sum *sum);
/* Replaces the sum by one that was printed. False if the text is none, or without memory. */
bool pd_parse_sum(const char *text, pd_sum *sum);
