/* Ends at which Newton's method did not converge: multiple solutions, close ones, or larger
 * components. */
#pragma once

#include "core/solve/ends.h"

/* Those that turn out to be regular become so. The others are added to the solutions, or to their
 * counts. */
pd_status pd_judge_singular_ends(pd_arena *arena, const pd_runner *runner, pd_ends *ends,
                                 pd_solutions *solutions, pd_error *error);
