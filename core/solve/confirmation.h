/* Solves a system so that no verdict rests on a threshold alone. */
#pragma once

#include "core/solve/solve.h"

/* For regular solutions that were found another way: false if a count modulo a prime disagrees. */
pd_status pd_confirm_solutions(pd_arena *arena, const pd_runner *runner,
                               const pd_solve_request *request, pd_solutions *solutions,
                               bool *is_confirmed, pd_error *error);
/* Paths that stay undecided are counted as failed, and are no failure here. Names the start that
 * won. */
pd_status pd_solve_and_confirm(pd_arena *arena, const pd_runner *runner,
                               const pd_solve_request *request, pd_solutions *solutions,
                               const char **start, pd_error *error);
