/* The cells of a polygon, for its picture. */
#pragma once

#include "core/polytope/polytope.h"

/* Three rows (t, t x) for each cell that the walk finds with this seed. The points must be known.
 */
pd_status pd_locate_cells(const pd_polytope *polygon, uint64_t seed, fmpz_mat_struct **corners,
                          pd_error *error);
