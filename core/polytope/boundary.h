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

/* Goes on from where it was stopped. */
pd_status pd_find_boundary(pd_polytope *polytope, pd_error *error);
/* A guess, as a multiple of the time so far. */
double pd_boundary_time_ahead(const pd_polytope *polytope);
/* Whether the points are so many that Quickhull should have the first turn. */
static inline bool pd_is_cloud(const pd_polytope *polytope) {
    return pd_may_have_boundary(polytope) &&
           pd_point_count(polytope) >= 8 * (slong)(polytope->dimension + 1);
}
