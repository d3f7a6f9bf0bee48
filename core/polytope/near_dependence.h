/* Equations that follow from earlier ones but for rounding. Taken exactly, each costs the polytope
 * a dimension, or leaves it empty. */
#pragma once

#include "core/polytope/polytope.h"

typedef struct {
    int32_t row;
    double distance; /* from the span of the earlier ones, relative to its size */
    bool is_new;     /* it does not follow exactly */
} pd_near_equation;

typedef PD_ARRAY(pd_near_equation) pd_near_equations;

/* Lists those within the tolerance, as floating point tells. */
pd_status pd_find_near_equations(const pd_polytope *polytope, double tolerance,
                                 pd_near_equations *found, pd_error *error);
/* Before the constraints are solved. The others keep their numbers. */
pd_status pd_drop_equations(pd_polytope *polytope, const pd_near_equations *dropped,
                            pd_error *error);
