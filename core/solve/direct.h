/* Exact short cuts, for linear equations and for one variable. */
#pragma once

#include "core/groebner/polynomials.h"
#include "core/solve/ideal.h"
#include "core/solve/solutions.h"

/* Sets *is_solved, and then the solutions, if a short cut applies. */
pd_status pd_solve_directly(pd_arena *arena, const pd_runner *runner, const pd_locus *locus,
                            bool *is_solved, pd_solutions *solutions, pd_error *error);
