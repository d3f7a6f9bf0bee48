/* The Macaulay dual space of a system at a point, depth by depth, by the closedness subspace. */
#pragma once

#include "core/dual/linear.h"
#include "core/numeric/scaling.h"

typedef enum {
    PD_ISOLATED,
    PD_NO_SOLUTION,
    PD_BEYOND_BOUND, /* the space grew past what an isolated point could have */
    PD_TOO_DEEP      /* it was still growing when the work allowed was done */
} pd_local_verdict;

typedef struct {
    pd_local_verdict verdict;
    int multiplicity; /* the dimension reached */
    pd_words hilbert; /* new functionals at each depth */
    double residual;
} pd_local_structure;

void pd_local_structure_clear(void *structure);
/* The point is in the scaled variables. */
pd_status pd_dual_space_at(const pd_system *system, const pd_scaling *scaling,
                           const pd_complex *point, double bound, pd_ranker *ranker,
                           pd_local_structure *structure, pd_error *error);
