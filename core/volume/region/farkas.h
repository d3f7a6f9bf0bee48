/* Farkas' lemma: a vector lies in the cone of some others, or a form separates it from them. */
#pragma once

#include "core/search/search.h"

typedef struct {
    bool *
        is_used; /* if it lies in the cone: the generators with a positive coefficient. Else NULL */
    fmpz *coefficients; /* with `is_used`: those of the generators, and then their denominator */
    fmpz *form;         /* otherwise: negative on the target, and on no generator */
} pd_farkas;

/* The generators are rows, and need not span their space. */
pd_status pd_decide_cone(pd_arena *arena, const pd_runner *runner, const fmpz_mat_t generators,
                         const fmpz *target, pd_farkas *answer, pd_error *error);
