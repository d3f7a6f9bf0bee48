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

pd_status pd_find_boundary(pd_polytope *polytope, pd_error *error);
/* A guess, as a multiple of the time so far. */
double pd_boundary_time_ahead(const pd_polytope *polytope);

static inline bool pd_has_many_points(const pd_polytope *polytope) {
    return pd_point_count(polytope) >= 8 * (slong)(polytope->dimension + 1);
}

/* Whether Quickhull should have the first turn: the points are many, and too long to tie often. */
static inline bool pd_is_cloud(const pd_polytope *polytope) {
    return pd_may_have_boundary(polytope) && pd_has_many_points(polytope) &&
           polytope->moved.bits > 4;
}

/* The seconds of the first turn, about those of reading them. Most racers begin by sorting the
 * points, which cannot be stopped. */
static inline double pd_head_start_for_many_points(const pd_polytope *polytope) {
    return 1e-3 + 1e-6 * (double)pd_point_count(polytope) * polytope->dimension;
}
