/* The proof of a well-conditioned solution with no zero coordinate, in hardware arithmetic with
 * bounds on its rounding. What it cannot prove is left to pd_certify. */
#pragma once

#include "core/numeric/certify.h"
#include "core/numeric/homotopy.h"

typedef struct {
    const pd_homotopy *homotopy; /* whose target is the system */
    const int *shifts;           /* from its variables to the original ones, as powers of two */
    bool real_system, torus;
    double degree; /* the largest sum of the absolute exponents of a term */

    struct pd_double_double_complex *monomials;
    pd_complex *values, *jacobian, *inverse, *step;
    double *sizes, *monomial_sizes;
    acb_ptr correction;
} pd_quick_prover;

void pd_quick_prover_init(pd_arena *arena, const pd_homotopy *homotopy, const int *shifts,
                          bool real_system, bool torus, pd_quick_prover *prover);
/* Like pd_certify, for a point in the homotopy's variables that is right to about 12 digits. On
 * success it also gives what pd_residual would, for the enclosure's centre in doubles. */
bool pd_prove_quickly(pd_quick_prover *prover, const pd_complex *x, acb_ptr enclosure,
                      pd_reality *reality, double *residual);
