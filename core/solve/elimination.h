/* Counts and finds solutions by elimination modulo primes, where paths leave doubt. */
#pragma once

#include "core/groebner/variety.h"
#include "core/solve/algebraic.h"
#include "core/solve/ideal.h"

typedef struct {
    pd_arena *arena;
    const pd_locus *locus;
    uint64_t seed;
    pd_effort *effort;

    pd_ideal ideal;
    pd_variety variety;
    size_t degree; /* the isolated solutions, with their multiplicities */
} pd_elimination;

/* The first four fields say what to do. All of these may give up, as the effort then tells. */
pd_status pd_count_solutions(pd_elimination *elimination, pd_error *error);
/* The others need that count first. */
pd_status pd_count_distinct_solutions(pd_elimination *elimination, size_t *count, pd_error *error);
pd_status pd_enclose_solutions(pd_elimination *elimination, pd_algebraic_points *points,
                               pd_error *error);
pd_status pd_find_isolated_solutions(pd_elimination *elimination, pd_solution_list *solutions,
                                     pd_error *error);
/* Where a random affine space meets the components of the highest dimension, if that is not 0. */
pd_status pd_find_points_on_components(const pd_elimination *elimination,
                                       pd_solution_list *solutions, pd_error *error);
