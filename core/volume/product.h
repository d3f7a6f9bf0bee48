/* The product of the volumes of several polytopes. */
#pragma once

#include "core/binomial/blocks.h"
#include "core/volume/method.h"

typedef pd_status pd_polytope_maker(pd_arena *arena, const pd_runner *runner, fmpz_mat_struct *rows,
                                    pd_polytope **polytope, pd_error *error);

/* For a task without files, with the polytopes of these matrices in place of its own. The result's
 * method is that of the one with most cells. After a stop it is a lower bound if all are whole. */
pd_status pd_find_volume_product(const pd_volume_task *task, const pd_point_sets *factors,
                                 pd_polytope_maker *make, pd_volume_result *result,
                                 pd_error *error);
