/* The graded cone whose lattice points a series counts. */
#pragma once

#include "core/binomial/binomial.h"

typedef struct {
    const fmpz_mat_struct *generators; /* in a basis of the lattice, which they span */
    const int32_t *degrees;            /* positive, and linear in the generators */
    /* If all degrees are 1 and the generators generate the lattice: their polytope. Else NULL. */
    pd_polytope *polytope;
} pd_graded_cone;

static inline int pd_rank_of_cone(const pd_graded_cone *cone) {
    return (int)pd_column_count(cone->generators);
}

/* Its lattice points of degree n are those of n times the polytope, which must not be empty. */
pd_status pd_cone_of_polytope(pd_polytope *polytope, pd_graded_cone *cone, pd_error *error);
/* The first equation that is not homogeneous, or -1. NULL gives each variable the weight 1. */
int pd_find_inhomogeneous(const pd_binomials *binomials, const int32_t *weights);
/* A generator for each variable of a consistent system, whose right transform is known. Without
 * weights, a system that is not homogeneous gets one more, which comes first. */
pd_status pd_cone_of_binomials(pd_arena *arena, const pd_runner *runner,
                               const pd_binomials *binomials, const int32_t *weights,
                               pd_graded_cone *cone, pd_error *error);
