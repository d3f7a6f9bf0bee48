/* The faces of dimension 2 of a small hull, as cycles of vertices. */
#pragma once

#include "core/polytope/hull.h"

/* A polygon gives itself, and a hull of dimension 3 each of its facets. In three coordinates, those
 * go counterclockwise when seen from outside. */
pd_status pd_list_polygons(pd_arena *arena, const pd_convex_hull *hull, pd_lists **polygons,
                           pd_error *error);
