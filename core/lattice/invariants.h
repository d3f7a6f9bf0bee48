/* The invariant factors of a dense matrix, where no transform is wanted. */
#pragma once

#include "core/base/arena.h"

/* Leaves the factors on the diagonal, and zeros elsewhere. No minor may have more than
 * `minor_bits`. */
pd_status pd_find_invariant_factors(fmpz_mat_t matrix, double minor_bits, pd_error *error);
