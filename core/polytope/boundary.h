/* The boundary of a polytope in simplices, by Quickhull. That is the quick way to many points in
 * few dimensions, where most facets are simplices. */
#pragma once

#include "core/polytope/polytope.h"

static inline bool pd_may_have_boundary(const pd_polytope *polytope) {
    return pd_has_points(polytope) && polytope->dimension >= 1 &&
           polytope->dimension <= PD_MOST_CLOUD_DIMENSION;
}

static inline bool pd_has_boundary(const pd_polytope *polytope) {
    return polytope->boundary && polytope->boundary->is_complete;
}

/* Does about this much more work, in nanoseconds of a nominal core. */
pd_status pd_advance_boundary(pd_polytope *polytope, double budget, pd_error *error);
/* The work so far, and a guess at that to come. */
double pd_boundary_work(const pd_polytope *polytope);
double pd_boundary_work_ahead(const pd_polytope *polytope);
/* The share of its simplices that lie in one hyperplane with a neighbour. The first guess is the
 * larger, the shorter the numbers are. */
double pd_degeneracy(const pd_polytope *polytope);
