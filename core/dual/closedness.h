/* The closedness condition: a functional is given by its shifts, and those must commute. */
#pragma once

#include "core/dual/linear.h"

/* The unknowns are, for each of `count` variables, the coordinates of the shift in a basis of
 * `size` functionals. In `shifts`, column l holds those of basis functional l, `lower` to a
 * variable. Sets `conditions` to one column, conjugated, for each condition, and leaves `extra`
 * columns of zeros first. */
pd_status pd_commutation_conditions(const pd_matrix *shifts, size_t count, size_t lower,
                                    size_t extra, pd_matrix *conditions, pd_error *error);
