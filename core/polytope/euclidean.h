/* The Euclidean volume within the affine span, from the normalized one. */
#pragma once

#include "core/polytope/polytope.h"

/* For a polytope of full dimension, where it is rational. */
void pd_find_euclidean(fmpq_t euclidean, const fmpq_t volume, int dimension);
/* Rounded to 15 digits. */
pd_status pd_print_euclidean(pd_bytes *text, const pd_polytope *polytope, const fmpq_t volume,
                             pd_error *error);
