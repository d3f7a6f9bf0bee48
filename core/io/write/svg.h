/* A picture of a polytope of dimension 2 or 3. */
#pragma once

#include "core/polytope/hull.h"

/* What a picture shows besides the hull. Either may be NULL. */
typedef struct {
    const char *const *names;       /* of the vertices, in place of their coordinates */
    const fmpz_mat_struct *corners; /* three rows (t, t x) for each cell of a polygon */
} pd_drawing;

/* Few vertices are labelled. */
pd_status pd_draw_hull(pd_arena *arena, const pd_convex_hull *hull, pd_drawing drawing,
                       pd_bytes *text, pd_error *error);
