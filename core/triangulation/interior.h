/* Points that are in no cell, since they are not vertices. */
#pragma once

#include "core/search/search.h"

typedef struct {
    double share_done; /* of the points; 0 without a search */
    double share_kept; /* of those */
} pd_inner_search;

/* Marks points that are proven to be repeats or convex combinations of unmarked ones. It may miss
 * some, which costs only time. The points must span their space. A search keeps *progress up to
 * date. */
pd_status pd_mark_redundant(const pd_runner *runner, const fmpz_mat_t points, bool *redundant,
                            pd_inner_search *progress, pd_error *error);
