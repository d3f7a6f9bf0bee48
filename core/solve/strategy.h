/* Which way a system is solved: directly, by which homotopy, preconditioned, or as inexact. */
#pragma once

#include "core/dual/h_basis.h"
#include "core/solve/ideal.h"
#include "core/solve/solutions.h"
#include "core/triangulation/backend.h"

enum { PD_START_AUTO, PD_START_POLYHEDRAL, PD_START_TOTAL_DEGREE, PD_START_BINOMIAL };
#define PD_START_NAMES "auto|polyhedral|total-degree|binomial"

typedef struct {
    const char *name; /* of the input, for messages */
    pd_locus locus;
    const pd_system
        *unexpanded; /* optional: the system with more variables, which the first ones determine */
    int start;
    bool precondition;
    pd_h_basis h_basis; /* its settings; the ranker's tolerance is that of the whole task */
    bool inexact;       /* the coefficients are known only to that tolerance */
    uint64_t seed;
    const pd_backend *backend;
} pd_solve_task;

typedef struct {
    pd_solutions solutions; /* sorted */
    const char *start;
    bool tried_preconditioning, preconditioned;
} pd_solve_result;

/* Lost paths are counted in the solutions, and are no failure here. */
pd_status pd_find_solutions(pd_arena *arena, const pd_solve_task *task, pd_solve_result *result,
                            pd_error *error);
/* Completes the basis from its settings. The system must have no equation that is zero. */
pd_status pd_precondition_system(pd_arena *arena, const pd_backend *backend, const char *name,
                                 const pd_system *system, pd_h_basis *basis, pd_error *error);
