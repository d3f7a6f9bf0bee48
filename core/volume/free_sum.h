/* The volume of a free sum, from that of each summand. */
#pragma once

#include "core/volume/method.h"

/* Sets *is_sum, and then the result, if the points lie in independent subspaces through their
 * centroid. A sum has the product of its summands' numbers of facets, which soon no hull can list.
 */
pd_status pd_find_volume_of_free_sum(pd_arena *arena, const pd_volume_task *task, bool *is_sum,
                                     pd_volume_result *result, pd_error *error);
