/* The structure of the solutions of x^A = b in the torus (Chen and Mehta, section 2). */
#pragma once

#include "core/binomial/coprime.h"
#include "core/lattice/smith.h"
#include "core/poly/system.h"
#include "core/polytope/polytope.h"

typedef struct {
    int variables, equations;
    pd_sparse exponents; /* a row for each equation: the transpose of the papers' A */
    pd_gaussian *rhs;    /* 0 for an equation with a single term */
    int single_term;     /* the first such equation, or -1 */

    pd_smith smith;
    pd_factorization factored; /* set wherever the left transform was needed or asked for */
    bool consistent;
    int violated; /* the row u of U with u A = 0 and b^u != 1, or -1 */
} pd_binomials;

/* Leaves out equations that are zero. No equation may have more than two terms. */
pd_status pd_binomials_of(pd_arena *arena, const pd_system *system, pd_binomials *binomials,
                          pd_error *error);
/* Finds the Smith form, with at least the transforms named, and decides consistency. */
pd_status pd_binomials_analyse(pd_arena *arena, pd_binomials *binomials, int transforms,
                               pd_error *error);
/* Whether there is a solution in the torus or outside it, in which these variables are not 0. */
pd_status pd_has_affine_solution(pd_arena *arena, const pd_system *system, const pd_words *nonzero,
                                 bool *found, pd_error *error);
/* The origin, then for each variable its exponents in the parametrization. */
fmpz_mat_struct *pd_binomials_points(pd_arena *arena, const pd_binomials *binomials);
/* The polytope of those points, whose volume is the degree; empty for an inconsistent system. */
pd_status pd_polytope_of_binomials(pd_arena *arena, const pd_runner *runner,
                                   const pd_binomials *binomials, pd_polytope **polytope,
                                   pd_error *error);
/* vector = U times the exponents of one base element in b, or with `element` -1 of the unit i. */
void pd_binomials_transform_rhs(const pd_binomials *binomials, int element, fmpz *vector);
