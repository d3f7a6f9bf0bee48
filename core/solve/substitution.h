/* Linear equations, solved exactly and put into the others. */
#pragma once

#include "core/solve/ideal.h"
#include "core/solve/solutions.h"

typedef struct {
    const pd_system *original;
    pd_locus locus; /* in the variables that are left; its system is NULL if none went */
    pd_system *smaller, *no_denominators; /* of that locus */
    pd_polynomial *values;                /* of each original variable, in those */
} pd_substitution;

/* Only where there are several with real coefficients, and the system gets no more terms by it: a
 * denser one would have more paths. */
pd_status pd_eliminate_linear_equations(pd_arena *arena, const pd_locus *locus,
                                        pd_substitution *substitution, pd_error *error);

typedef enum {
    PD_CARRIED_OVER,
    PD_SOLVE_AGAIN, /* coordinates lost their digits, and are now unknowns of the smaller system too
                     */
    PD_CANNOT_CARRY /* a solution is missing, or has no enclosure */
} pd_way_back;

/* Turns solutions of the smaller system into those of the original, or else spoils them. */
pd_status pd_substitute_back(pd_arena *arena, pd_substitution *substitution,
                             pd_solutions *solutions, pd_way_back *outcome, pd_error *error);
