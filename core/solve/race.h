/* The first look at a system: by the paths of a start system, or by elimination. */
#pragma once

#include "core/solve/elimination.h"
#include "core/solve/solve.h"

typedef struct {
    pd_ends *ends; /* of the paths that were tracked; NULL if elimination was faster */
    pd_solutions solutions;
    pd_elimination elimination;
    pd_effort effort;
    bool has_count;
} pd_first_look;

/* The request's own start has a head start, so a small system is always solved in one way. */
pd_status pd_race_first_look(pd_arena *arena, const pd_runner *runner,
                             const pd_solve_request *request, pd_first_look *look, pd_error *error);
