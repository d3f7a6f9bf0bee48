/* Farkas' lemma: a vector lies in the cone of some others, or a form separates it from them. */
#pragma once

#include "core/search/search.h"

typedef struct {
    /* If it lies in the cone: those of the generators, and then their denominator. Else NULL. */
    fmpz *coefficients;
    fmpz *form; /* otherwise: negative on the target, and on no generator */
} pd_farkas;

/* The generators are rows, and need not span their space. */
pd_status pd_decide_cone(pd_arena *arena, const pd_runner *runner, const fmpz_mat_t generators,
                         const fmpz *target, pd_farkas *answer, pd_error *error);
