/* What FLINT lacks for fractions. */
#pragma once

#include "core/base/integers.h"

#include <stdint.h>

/* Ties go to the even one. The denominator must be positive, and the fraction need not be reduced.
 */
double pd_nearest_double(const fmpz_t numerator, const fmpz_t denominator);

enum { PD_SUM_LEVELS = 64 };

/* A sum of many fractions in a balanced tree, so that few additions are of long numbers. Level k
 * holds the sum of 2^k terms, if bit k of the count is set. All zero bytes are the empty sum. */
typedef struct {
    fmpq levels[PD_SUM_LEVELS];
    uint64_t count;
} pd_fraction_sum;

void pd_fraction_sum_clear(void *sum);
/* Uses up the term, and leaves it 0. */
void pd_add_fraction(pd_fraction_sum *sum, fmpq_t term);
void pd_add_fraction_sum(fmpq_t total, const pd_fraction_sum *sum);
