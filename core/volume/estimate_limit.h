/* An estimate samples the walk, which needs whole points. For measured data their common
 * denominator has no bound. */
#pragma once

#include "core/polytope/polytope.h"

/* Gives the polytope its points, or returns PD_INCOMPLETE if an estimate would be far from quick.
 */
pd_status pd_prepare_estimate(pd_polytope *polytope, pd_error *error);
