/* The solutions of a binomial system in the torus, without tracking: one point on each component.
 */
#pragma once

#include "core/solve/solutions.h"

#include "core/numeric/torus.h"

/* The system must have no equation that is zero, and the binomials both transforms. */
pd_status pd_solve_binomials(pd_arena *arena, const pd_runner *runner, const pd_system *system,
                             const pd_binomials *binomials, pd_solutions *solutions,
                             pd_error *error);
