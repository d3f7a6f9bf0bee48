/* Points that are in no cell, since they are not vertices. */
#pragma once

#include "core/search/search.h"

/* Marks points that are proven to be repeats or convex combinations of unmarked ones. It may miss
 * some, which costs only time. The points must span their space. A search keeps *share_done up to
 * date. */
pd_status pd_mark_redundant(const pd_runner *runner, const fmpz_mat_t points, bool *redundant,
                            double *share_done, pd_error *error);
