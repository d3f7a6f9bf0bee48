/* The homotopy at several points at once, one in each lane of a vector. */
#pragma once

#include "core/base/simd.h"
#include "core/numeric/homotopy.h"

typedef struct {
    pd_simd re, im;
} pd_lane_complex;

typedef struct {
    const pd_homotopy *homotopy;
    /* For each equation and variable, the terms that hold it, and its exponent in each. */
    int32_t *first_use, *using_terms;
    double *use_exponents;

    bool is_polyhedral;
    const double *known_powers[PD_SIMD_LANES];
    pd_simd *powers, *factors, *left; /* the last is one vector, of exp(-s) */
    pd_lane_complex *monomials, *values, *matrix;
} pd_lanes;

void pd_lanes_init(pd_arena *arena, const pd_homotopy *homotopy, pd_lanes *lanes);
/* Needed whenever the numbers in some evaluator's powers have changed. */
void pd_forget_powers(pd_lanes *lanes);
/* The evaluators must all be in one kind of stage. One may fill several lanes. */
void pd_set_lane_times(pd_lanes *lanes, pd_evaluator *const *evaluators, const double *s);
/* pd_linearize in doubles for each lane whose evaluator is not NULL. No lane's result depends on
 * another's. */
void pd_linearize_lanes(pd_lanes *lanes, pd_evaluator *const *evaluators,
                        const pd_complex *const *z);
