/* A problem as the kind of object that a command needs, or the reason why it is not one. */
#pragma once

#include "core/binomial/binomial.h"
#include "core/io/problem.h"
#include "core/polytope/polytope.h"

typedef enum { PD_WITH_COEFFICIENTS, PD_FRACTIONS_TOO, PD_SUPPORTS_SUFFICE } pd_need;

/* The rows of a matrix become x^a - b. */
pd_status pd_as_system(pd_arena *arena, const pd_problem *problem, pd_need need,
                       const pd_system **system, pd_error *error);
/* Constraints are not yet solved. */
pd_status pd_as_polytope(pd_arena *arena, const pd_runner *runner, const pd_problem *problem,
                         pd_polytope **polytope, pd_error *error);
/* The same for a problem of constraints, with its rows taken in this layout. */
pd_status pd_as_region(pd_arena *arena, const pd_runner *runner, const pd_problem *problem,
                       pd_layout layout, pd_polytope **polytope, pd_error *error);
/* Not yet analysed. `command` is for messages, and `system` may be NULL. */
pd_status pd_as_binomials(pd_arena *arena, const pd_problem *problem, const char *command,
                          const pd_system **system, pd_binomials *binomials, pd_error *error);
/* The matrix as it stands in the file, or for polynomials a row for each binomial. */
pd_status pd_as_matrix(pd_arena *arena, const pd_problem *problem, pd_sparse *matrix,
                       pd_error *error);
/* Names the first equation with more than two terms. */
pd_status pd_require_binomials(const pd_problem *problem, const pd_system *system,
                               const char *command, pd_error *error);
