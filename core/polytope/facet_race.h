/* The two ways to a polytope's facets, in a race. */
#pragma once

#include "core/polytope/polytope.h"

/* Afterwards it has its facets or its boundary, whichever came sooner. */
pd_status pd_find_facets_or_boundary(pd_polytope *polytope, pd_error *error);
