/* A binomial system whose equations fall into groups with no variable in common. Its solution set
 * is the product of theirs, and so is its degree. */
#pragma once

#include "core/binomial/binomial.h"

typedef PD_ARRAY(fmpz_mat_struct *) pd_point_sets;

/* For each block, the points whose volume is its degree; or none, if there are not two blocks. */
pd_status pd_points_of_blocks(pd_arena *arena, const pd_binomials *binomials, pd_point_sets *sets,
                              pd_error *error);
