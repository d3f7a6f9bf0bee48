/* The Euclidean volume within the affine span, from the normalized one. */
#pragma once

#include "core/polytope/polytope.h"

/* For a polytope of full dimension, where it is rational. */
void pd_find_euclidean(fmpq_t euclidean, const fmpq_t volume, int dimension);

typedef struct {
    slong digits;
    bool keeps_zeros; /* at the end */
} pd_rounding;

/* These two round to the nearest. The value must not be negative. */
void pd_print_decimal(pd_bytes *text, const fmpq_t value, pd_rounding rounding);
pd_status pd_print_euclidean(pd_bytes *text, const pd_polytope *polytope, const fmpq_t volume,
                             pd_rounding rounding, pd_error *error);
