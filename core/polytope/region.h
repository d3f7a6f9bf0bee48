/* The solutions of linear constraints, in coordinates of the lattice of their affine span. */
#pragma once

#include "core/polytope/relation.h"
#include "core/search/search.h"

typedef struct {
    int dimension; /* -1 if it is empty, and then nothing else is set */
    /* Distinct primitive rows (b, a) for b + a y >= 0, where a is not 0. Some y meets all strictly.
     */
    fmpz_mat_struct *inequalities;
    fmpz_mat_struct *axes; /* the rows along which y runs: a basis of the lattice */
    fmpz *origin;          /* (t, t x) for the x at which y is 0 */
    fmpz *ray; /* a direction in which it is unbounded, in the first coordinates; or NULL */
} pd_region;

pd_status pd_find_region(pd_arena *arena, const pd_runner *runner,
                         const pd_constraints *constraints, pd_region *region, pd_error *error);
