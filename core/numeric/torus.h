/* Numerical points of a consistent binomial system. The Smith transforms are applied to exact
 * exponents, and logarithms come last, at a precision that fits them; so their size costs nothing.
 */
#pragma once

#include "core/binomial/binomial.h"
#include "core/numeric/scalar.h"

typedef struct {
    int n, roots;
    pd_complex *base; /* the logarithm of a point on component 0, of least size */
    const fmpz *orders;
    fmpz_mat_struct *turns; /* root k turns variable v by turns[k][v] / orders[k] of a circle */
} pd_torus_points;

/* Needs both transforms. Refuses a point that doubles cannot hold. */
pd_status pd_torus_points_of(pd_arena *arena, const pd_binomials *binomials,
                             pd_torus_points *points, pd_error *error);
/* The logarithm of a point on the component with this number. */
void pd_component_point(const pd_torus_points *points, const fmpz_t component, pd_complex *z);

/* How far log b is from that of a consistent system (Chen and Li, section 4.2). Needs the left
 * transform. */
pd_status pd_log_distance(const pd_binomials *binomials, double *distance, pd_error *error);
