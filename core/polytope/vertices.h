/* The vertices of a polytope that inequalities give. It works in slices, as the hull does. */
#pragma once

#include "core/polytope/double_description.h"
#include "core/polytope/polytope.h"

typedef struct {
    pd_arena *arena;
    pd_description *dual; /* its facets are the rays (t, t y) through the vertices y */
    int counted;          /* the vertices whose denominators are in the polytope's */
    double work;          /* in nanoseconds of a nominal core */

    pd_polytope polytope; /* with its span */
    pd_description
        *hull; /* of its points (1, a), with every one a vertex; NULL until all is done */
} pd_vertices;

/* The rows (b, a), for b + a y >= 0, must bound a polytope of full dimension, which is at least 1.
 */
pd_status pd_begin_vertices(pd_arena *arena, const pd_runner *runner, const fmpz_mat_t inequalities,
                            pd_vertices *vertices, pd_error *error);
pd_status pd_advance_vertices(pd_vertices *vertices, double budget, pd_error *error);
/* A guess at the work to come, and at the least that a method will then need. */
double pd_vertex_work_ahead(const pd_vertices *vertices);
