/* The boundary of the hull of many points in few dimensions, cut into simplices.
 *
 * A point on a simplex's hyperplane does not see it. So degenerate points are handled exactly too,
 * but a facet of theirs may then take very many simplices. */
#pragma once

#include "core/polytope/orientation.h"
#include "core/search/search.h"

typedef struct {
    int32_t outside,
        farthest;   /* the first of a list of points that see it, or -1; the highest of them */
    int32_t tested; /* the last point that it was tested against, */
    bool seen;      /* and whether that sees it */
    int8_t sign;    /* of its vertices' order; 0 once it is gone */
    double greatest_height;
} pd_simplex;

typedef struct {
    pd_cloud cloud;
    PD_ARRAY(pd_simplex) simplices;
    pd_words links; /* of each simplex, its d vertices and then the neighbour opposite each */
    bool is_complete;
    double created, coplanar; /* simplices; and those in the hyperplane of an older neighbour */
    double settled;           /* the points that have gone in, or are inside for good */

    const pd_runner *runner;
    pd_status status; /* of its last check */
    pd_error *error;
    size_t steps;
    PD_ARRAY(double) planes;
    int32_t *next_outside;
    uint64_t *marks, mark; /* of each point */
    pd_words unused, waiting, visible, fresh;
    size_t next_waiting;
    PD_ARRAY(struct pd_open_ridge) ridges;
} pd_quickhull;

static inline int32_t *pd_simplex_vertices(const pd_quickhull *hull, int32_t simplex) {
    return hull->links.items + 2 * (size_t)simplex * (size_t)hull->cloud.dimension;
}

static inline int32_t *pd_simplex_neighbours(const pd_quickhull *hull, int32_t simplex) {
    return pd_simplex_vertices(hull, simplex) + hull->cloud.dimension;
}

/* Whether the neighbour opposite this slot lies in the simplex's hyperplane. */
bool pd_is_flat_at(pd_quickhull *hull, int32_t simplex, int slot);

/* The points must span their space, and if they are whole the first must be the origin. */
pd_status pd_begin_quickhull(pd_arena *arena, const pd_runner *runner, const pd_points *points,
                             pd_quickhull **hull, pd_error *error);
/* Fails once it would take more than a third of the memory. After a stop it is of no more use. */
pd_status pd_finish_quickhull(pd_quickhull *hull, pd_error *error);
