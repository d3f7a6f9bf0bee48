/* From binomials to the degree of their solutions in the torus. */
#pragma once

#include "core/binomial/binomial.h"
#include "core/volume/method.h"

/* The Smith transforms that the binomials must be analysed with. */
int pd_transforms_for_degree(const pd_volume_task *task);
/* The result's volume is the degree of one component. The task needs no polytope. */
pd_status pd_find_degree(pd_arena *arena, const pd_volume_task *task, const pd_binomials *binomials,
                         pd_volume_result *result, pd_error *error);
