/* Gaussian rationals as products of powers of pairwise coprime Gaussian integers. Such a base makes
 * multiplicative relations linear, and needs no factoring. */
#pragma once

#include "core/lattice/sparse.h"
#include "core/poly/gaussian.h"

typedef struct {
    int count;
    pd_gaussian *base;
    fmpz *units;         /* for each number, its power of i */
    pd_sparse exponents; /* a row for each base element, a column for each number */
} pd_factorization;

/* No number may be zero. */
pd_status pd_factor_coprime(pd_arena *arena, const pd_gaussian *numbers, int count,
                            pd_factorization *result, pd_error *error);
