/* From a boundary in simplices to the facets that they make up. */
#pragma once

#include "core/base/lists.h"
#include "core/polytope/polytope.h"

/* Adds a list for each facet, of its points that are vertices, and one of the facet's simplices to
 * `simplices`. The boundary must be complete. */
pd_status pd_join_simplices(const pd_polytope *polytope, pd_lists *facets, pd_words *simplices,
                            pd_error *error);
/* A vector in the own coordinates that stands on a simplex and points inwards. `edges` is room for
 * d - 1 rows of d. */
void pd_find_inner_normal(const pd_polytope *polytope, int32_t simplex, fmpz_mat_t edges,
                          fmpz *normal);
