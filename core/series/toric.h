/* The series of the sums of a cone's generators, where those are not all its lattice points. */
#pragma once

#include "core/groebner/effort.h"
#include "core/series/cone.h"
#include "core/series/series.h"

/* May give up, as the effort then tells. */
pd_status pd_find_toric_series(const pd_graded_cone *cone, pd_effort *effort, pd_series *series,
                               fmpz_t period, pd_error *error);
