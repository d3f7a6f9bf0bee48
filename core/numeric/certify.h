/* Krawczyk's test against the exact system: a box X around x holds exactly one solution, and a
 * regular one, if K = x - Y f(x) + (1 - Y J(X)) (X - x) lies inside it. That solution is in K. */
#pragma once

#include "core/numeric/balls.h"

typedef enum { PD_NOT_REAL, PD_REAL, PD_UNDECIDED } pd_reality;

typedef struct {
    pd_ball_system balls;
    int n;
    const int
        *units; /* each variable's natural size as a power of two, or NULL to judge it by itself */
    bool real_system;
    bool thorough; /* tries the most precision before it gives up on a Jacobian */
    slong most_precision;
    acb_ptr x, box, conjugate;
    acb_mat_struct *values, *jacobian, *inverse, *step, *spread, *offsets, *image;
    mag_ptr sizes;
} pd_certifier;

void pd_certifier_init(pd_arena *arena, const pd_system *system, const int *units,
                       pd_certifier *certifier);
/* Sets the point from scaled coordinates; `shifts` may be NULL. */
void pd_certifier_set(pd_certifier *certifier, const pd_complex *x, const int *shifts);
/* Takes at most `steps` of Newton's method, and tries to prove a solution. On success the enclosure
 * is tight enough to give every coordinate in doubles, or else holds 0 at the highest precision. */
bool pd_certify(pd_certifier *certifier, int steps, acb_ptr enclosure, pd_reality *reality);
/* The same for a point that needs this many bits. */
bool pd_certify_from(pd_certifier *certifier, slong least_precision, int steps, acb_ptr enclosure,
                     pd_reality *reality);
/* Whether a solution is proven to agree with the point in about `bits` bits of each natural size.
 */
bool pd_certify_within(pd_certifier *certifier, acb_srcptr point, slong precision, slong bits);
/* Takes a proven enclosure to the highest precision, if it can. */
void pd_shrink_enclosure(pd_certifier *certifier, acb_ptr enclosure);
/* The largest value of an equation at the point, relative to the sum of its terms' sizes.
 * Coordinates below their units count as that large. */
double pd_residual(pd_certifier *certifier);
/* The least such value; infinite if there is no equation. */
double pd_least_residual(pd_certifier *certifier);
