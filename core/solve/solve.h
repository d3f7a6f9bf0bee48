/* The isolated solutions of a system with at least as many equations as unknowns, by tracking
 * paths. */
#pragma once

#include "core/solve/ideal.h"
#include "core/solve/starts.h"

typedef struct {
    pd_locus locus;
    const pd_system *h_basis; /* optional: its paths are tracked instead */
    pd_start_kind kind;
    uint64_t seed;
    double tolerance; /* of ranks, and if they are inexact of the coefficients */
    bool inexact;
    bool is_first_look; /* finds regular solutions, and leaves what is hard as failed */
    const pd_listener *notes;
} pd_solve_request;

/* Lost paths are counted in the solutions, and are no failure here. */
pd_status pd_solve_system(pd_arena *arena, const pd_runner *runner, const pd_solve_request *request,
                          pd_solutions *solutions, pd_error *error);
