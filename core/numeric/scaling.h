/* Powers of two for the variables and equations that bring all coefficients near 1. */
#pragma once

#include "core/numeric/scalar.h"
#include "core/poly/system.h"

typedef struct {
    const int *variables; /* x = 2^this times the scaled variable */
    slong *equations;
    double spread; /* the natural logarithm of the widest ratio left within an equation */
} pd_scaling;

/* Refuses exponents that floating point cannot work with. */
pd_status pd_check_exponents(const pd_system *system, pd_error *error);
pd_status pd_find_scaling(pd_arena *arena, const pd_system *system, pd_scaling *scaling,
                          pd_error *error);
/* The best scaling that has these variables. */
pd_status pd_scale_equations(pd_arena *arena, const pd_system *system, const int *variables,
                             pd_scaling *scaling, pd_error *error);
/* The power of two by which scaling multiplies a coefficient. */
slong pd_coefficient_shift(const pd_scaling *scaling, int equation, const pd_term *term);
pd_complex pd_scaled_coefficient(const pd_scaling *scaling, int equation, const pd_term *term,
                                 pd_complex *rest);
slong pd_term_degree(const pd_term *term);
slong pd_total_degree(const pd_polynomial *polynomial);
