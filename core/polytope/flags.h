/* An order of many points that suits the double description, in whatever coordinates they came. */
#pragma once

#include "core/polytope/polytope.h"

/* A row of whole numbers for each point, to be taken in lexicographic order. */
pd_status pd_find_sorting_keys(const pd_polytope *polytope, const fmpz_mat_struct **keys,
                               pd_error *error);
