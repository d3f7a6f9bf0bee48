/* What a certificate needs to tie a polytope to the constraints that give it. */
#pragma once

#include "core/polytope/polytope.h"
#include "core/polytope/region.h"

/* The region's vertices, which are given in its own coordinates, in those of the constraints. */
pd_status pd_place_vertices(pd_arena *arena, const pd_region *region, slong ambient,
                            const pd_polytope *own, pd_polytope *placed, pd_error *error);
/* A multiplier for each constraint. They give a contradiction if there are no vertices. Otherwise
 * they give 0, and are positive on each inequality that is tight at all vertices. */
pd_status pd_find_multipliers(pd_arena *arena, const pd_runner *runner,
                              const pd_constraints *constraints, const pd_polytope *placed,
                              fmpz **multipliers, pd_error *error);
