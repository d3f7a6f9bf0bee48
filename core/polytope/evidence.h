/* What a certificate needs to tie a polytope to the constraints that give it. */
#pragma once

#include "core/polytope/polytope.h"

/* A multiplier for each constraint, given the vertices as rows (t, t x). They give a contradiction
 * if there are none. Otherwise they give 0, and are positive on each inequality that is tight at
 * all vertices. */
pd_status pd_find_multipliers(const pd_polytope *polytope, const fmpz_mat_t vertices,
                              fmpz **multipliers, pd_error *error);
