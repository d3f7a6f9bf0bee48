/* The normals of a polytope's inequalities, lifted by their offsets. The cells are its vertices,
 * once the offsets are perturbed. */
#pragma once

#include "core/base/random.h"
#include "core/triangulation/configuration.h"

typedef struct {
    int offset_bits; /* the offsets are scaled by 2 to this power, before small heights are added */
    int weight_bits; /* of the generic vector */
} pd_dual_sizes;

/* Sizes that are 0 get a first guess. The rows are (b, a), as in a region. */
pd_status pd_configure_dual(pd_arena *arena, const pd_runner *runner, const fmpz_mat_t inequalities,
                            pd_random *random, pd_dual_sizes *sizes,
                            pd_configuration *configuration, pd_error *error);
