/* The homotopy in as many digits as its Jacobian asks, and with no limit on the exponents. */
#pragma once

#include "core/numeric/balls.h"
#include "core/numeric/homotopy.h"

typedef struct {
    slong precision, target_precision;
    acb_ptr targets, monomials, work;
    acb_mat_struct *jacobian, *sides, *solution;
} pd_unlimited;

void pd_unlimited_init(pd_arena *arena, const pd_homotopy *homotopy, pd_unlimited *unlimited);
/* Like pd_linearize, and also takes Newton's step in z, which holds no radius. */
bool pd_correct_without_limit(pd_unlimited *unlimited, pd_evaluator *evaluator, acb_ptr z,
                              pd_complex s);
