/* A polytope's vertices, facets and affine hull, in the user's coordinates.
 *
 * The order does not depend on the way in which they were found. What the user gave stays in that
 * order. Vertices that were found are in lexicographic order, and facets in that of their vertices.
 */
#pragma once

#include "core/base/lists.h"
#include "core/polytope/polytope.h"

typedef struct {
    int ambient, dimension;
    fmpz_mat_struct *vertices;  /* primitive rows (t, t x), with t positive */
    fmpz_mat_struct *facets;    /* primitive rows (b, a), for b + a x >= 0; a point has none */
    fmpz_mat_struct *equations; /* likewise for b + a x = 0; the empty set has 1 = 0 */
    pd_lists *incidence;        /* for each facet its vertices, ascending */
    /* For each vertex the first point that is it, or for each facet a constraint. */
    int32_t *sources;
} pd_convex_hull;

/* It lasts as long as the polytope. */
pd_status pd_find_hull(pd_polytope *polytope, pd_convex_hull *hull, pd_error *error);
/* Lists the variables, counted from 0, whose points are off each facet of a binomial system's
 * polytope. False without memory. */
bool pd_list_variables_off(const pd_polytope *polytope, const pd_convex_hull *hull,
                           pd_lists *variables);
