/* Steps 2 and 3: each cell is a lower facet with its stated determinant, none is listed twice, and
 * each has all its neighbours in the list. The cells of a triangulation are connected through their
 * facets, so the list is then complete. */
#pragma once

#include "verify/cells.h"

bool vf_check_cells(const vf_request *request, const vf_points *points, const vf_cells *cells,
                    vf_verdict *verdict);
