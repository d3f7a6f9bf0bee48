/* What FLINT lacks for fractions. */
#pragma once

#include "core/base/integers.h"

#include <stdint.h>

#if __FLINT_RELEASE >= 30000
#include <flint/arb.h>
#else
#include <arb.h>
#endif

/* Ties go to the even one. The denominator must be positive, and the fraction need not be reduced.
 */
double pd_nearest_double(const fmpz_t numerator, const fmpz_t denominator);

enum { PD_SUM_LEVELS = 64 };

/* A sum of many fractions: exact, or with a precision in ball arithmetic. The exact one is a
 * balanced tree, so that few additions are of long numbers: level k holds the sum of 2^k terms, if
 * bit k of the count is set. All zero bytes are the empty exact sum. */
typedef struct {
    slong precision; /* in bits; 0 for none */
    arb_struct ball, term;
    fmpq levels[PD_SUM_LEVELS];
    uint64_t count;
} pd_fraction_sum;

void pd_fraction_sum_clear(void *sum);
/* The term need not be reduced. It is used up, and left 0. */
void pd_add_fraction(pd_fraction_sum *sum, fmpq_t term);
/* Adds a sum of the same precision. */
void pd_merge_fraction_sums(pd_fraction_sum *total, const pd_fraction_sum *part);
/* Sets the value, and returns the bits to which it is proven, relative to its size. */
slong pd_value_of_fraction_sum(const pd_fraction_sum *sum, fmpq_t value);
/* The precision for another try, after one that gave too few of the bits that are wanted. */
static inline slong pd_next_precision(slong precision, slong proven, slong wanted) {
    return precision + (proven > 0 ? wanted - proven + 32 : precision);
}
