/* The isolated solutions of a system with at least as many equations as unknowns, by tracking
 * paths. Lost paths are counted in the solutions, and are no failure here. */
#pragma once

#include "core/solve/ends.h"

/* Finds the starts of the paths. The ends borrow the request. */
pd_status pd_plan_ends(pd_arena *arena, const pd_runner *runner, const pd_solve_request *request,
                       pd_ends *ends, pd_error *error);
/* Finds the regular solutions that are easy to find, and leaves the rest as diverged or failed. */
pd_status pd_take_first_look(pd_arena *arena, const pd_runner *runner, pd_ends *ends,
                             pd_solutions *solutions, pd_error *error);
/* Follows that rest to its end. */
pd_status pd_look_closer(pd_arena *arena, const pd_runner *runner, pd_ends *ends, pd_look how,
                         pd_solutions *solutions, pd_error *error);
/* Follows every path to its end, for an H-basis or inexact coefficients. */
pd_status pd_solve_system(pd_arena *arena, const pd_runner *runner, const pd_solve_request *request,
                          pd_solutions *solutions, pd_error *error);
