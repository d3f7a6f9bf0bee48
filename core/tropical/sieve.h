/* Rules out most empty intersections from the signs at a cone's rays, without forming them. */
#pragma once

#include "core/tropical/hypersurface.h"

typedef PD_ARRAY(int64_t) pd_sieve;

/* Clears in `candidates` edges whose cones surely miss this one. It may leave any that it likes. */
void pd_sift(pd_sieve *sieve, const pd_cone *cone, const pd_hypersurface *surface,
             uint64_t *candidates);
