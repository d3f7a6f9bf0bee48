/* The dense phase of the Smith form. */
#pragma once

#include "core/base/arena.h"

/* Makes `matrix` diagonal, nonzero entries first, as left * matrix * transpose(right). Either
 * transform may be NULL; if not, it starts as the identity. */
void pd_diagonalize(fmpz_mat_t matrix, fmpz_mat_t left, fmpz_mat_t right);
/* Replaces the independent rows by a short basis of their lattice, where that is affordable. */
void pd_shorten_rows(fmpz_mat_t basis);
