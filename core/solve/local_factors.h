/* A smaller system that has the same solutions near a point, with the same local structure. */
#pragma once

#include "core/numeric/balls.h"

/* Leaves out each factor that has no zero in the box. Equations that are not real, or too large to
 * factor quickly, stay whole. The system must have no negative exponent. */
pd_status pd_keep_local_factors(pd_arena *arena, const pd_system *system, acb_srcptr box,
                                const pd_system **local, pd_error *error);
