/* The solution set of a system over the rationals, by computing modulo primes of 54 bits.
 *
 * The first prime is drawn by a hash of the system. All that is said here is wrong only if that is
 * one of the few that divide a certain integer, which depends on the system and is not 0. */
#pragma once

#include "core/base/random.h"
#include "core/groebner/points.h"
#include "core/groebner/polynomials.h"
#include "core/poly/system.h"

typedef struct {
    const pd_system *system;
    int dimension; /* -1 if there is no solution */
    size_t degree; /* the isolated solutions, with their multiplicities */

    pd_projection projection;
    pd_modular_points *first; /* NULL until they are needed */
    pd_random random;
} pd_variety;

/* The system is as for pd_find_groebner_basis. Its first `coordinates` variables must determine the
 * rest. Sets the dimension even if it then gives up on the degree; before that it is INT_MIN. */
pd_status pd_find_variety(pd_arena *arena, const pd_system *system, int coordinates, uint64_t seed,
                          pd_effort *effort, pd_variety *variety, pd_error *error);
pd_status pd_count_distinct_points(pd_arena *arena, pd_variety *variety, size_t *count,
                                   pd_error *error);
/* Spends the effort that pd_find_variety was given. */
pd_status pd_find_isolated_points(pd_arena *arena, pd_variety *variety, pd_point_groups *points,
                                  pd_error *error);
