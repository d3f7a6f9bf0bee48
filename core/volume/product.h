/* The degree of a system of independent blocks, from the volume of each. */
#pragma once

#include "core/binomial/blocks.h"
#include "core/volume/method.h"

/* For a task without files, and sets of lattice points in place of its polytope. The result's
 * method is that of the set with most cells. */
pd_status pd_find_volume_product(const pd_volume_task *task, const pd_point_sets *factors,
                                 pd_volume_result *result, pd_error *error);
