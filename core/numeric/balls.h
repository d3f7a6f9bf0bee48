/* Arb, which became part of FLINT 3, and an exact system evaluated in it. */
#pragma once

#include "core/poly/system.h"

#if __FLINT_RELEASE >= 30000
#include <flint/acb.h>
#include <flint/acb_mat.h>
#include <flint/arb.h>
#include <flint/arf.h>
#include <flint/mag.h>
#else
#include <acb_mat.h>
#endif

#include "core/numeric/scalar.h"

acb_ptr pd_balls(pd_arena *arena, size_t count);
acb_mat_struct *pd_ball_matrix(pd_arena *arena, slong rows, slong columns);
void pd_ball_of_gaussian(acb_t ball, const pd_gaussian *x, slong precision);
pd_complex pd_ball_centre(acb_srcptr ball);
/* The centre, but 0 for a part that may be. NaN if it is too small for a double. */
pd_complex pd_ball_value(acb_srcptr ball);
/* The larger part of its centre, if that is not 0, is below 2^this and at least half of it. */
slong pd_ball_exponent(acb_srcptr ball);
/* The leading bits in which two points agree, in the coordinate where those are fewest; at most
 * `most`. */
slong pd_shared_bits(acb_srcptr a, acb_srcptr b, int n, slong most);

typedef struct {
    const pd_system *system;
    acb_mat_struct *values;
    acb_ptr coefficients, products, powers;
    slong precision; /* of the coefficients */
} pd_ball_system;

void pd_ball_system_init(pd_arena *arena, const pd_system *system, pd_ball_system *balls);
/* Sets any of: the column of values, the Jacobian, and for each equation the sum of its terms'
 * sizes. */
void pd_ball_evaluate(pd_ball_system *balls, acb_srcptr x, slong precision, acb_mat_struct *values,
                      acb_mat_struct *jacobian, mag_ptr sizes);
/* The polynomials that are proven not to vanish in these balls. */
int pd_count_nonzero_values(pd_ball_system *balls, acb_srcptr x, slong precision);
