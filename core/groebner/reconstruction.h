/* From points modulo one prime to points over the rationals. */
#pragma once

#include "core/groebner/points.h"
#include "core/groebner/polynomials.h"
#include "core/poly/system.h"

/* Replays the trace modulo more primes, until the fractions that they give hold for one more. */
pd_status pd_reconstruct_points(pd_arena *arena, const pd_system *system,
                                const pd_projection *projection, const pd_modular_points *first,
                                pd_point_groups *points, pd_error *error);
