/* A picture of a polytope of dimension 2 or 3. */
#pragma once

#include "core/polytope/hull.h"

/* Few vertices are labelled: by `names`, or if that is NULL by their coordinates. */
pd_status pd_draw_hull(pd_arena *arena, const pd_convex_hull *hull, const char *const *names,
                       pd_bytes *text, pd_error *error);
