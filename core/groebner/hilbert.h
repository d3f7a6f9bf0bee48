/* The Hilbert series of a monomial ideal. */
#pragma once

#include "core/groebner/macaulay.h"

#include <flint/fmpz_poly.h>

/* Sets the numerator of the series of the quotient ring, over (1 - t) for each of the n variables.
 * The generators are monomials as in a ring: each its degree and then its exponents. */
pd_status pd_find_hilbert_numerator(const pd_exponent *generators, size_t count, int n,
                                    pd_effort *effort, fmpz_poly_t numerator, pd_error *error);
