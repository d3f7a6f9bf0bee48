/* A point modulo a prime that has the local structure of a given one. */
#pragma once

#include "core/groebner/local_ring.h"
#include "core/solve/algebraic.h"

pd_status pd_reduce_rational_point(pd_arena *arena, const pd_gaussian *point, int n,
                                   pd_random *random, pd_modular_point *reduced, pd_error *error);
/* It is the image of the point or of a conjugate, which has the same structure. */
pd_status pd_reduce_algebraic_point(const pd_algebraic_points *points, size_t index, bool has_unit,
                                    pd_random *random, pd_modular_point *reduced, pd_error *error);
