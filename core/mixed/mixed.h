/* Mixed cells of lifted supports. Their points are numbered through, one support after another, and
 * point j has the height lifting[j] + eps^(j+1). A cell is a list of such numbers, ascending. */
#pragma once

#include "core/poly/system.h"
#include "core/search/search.h"

typedef struct {
    int dimension, count; /* of the space, and of the supports */
    int *first;           /* each support's first point, and then the number of all */
    int *multiplicity;    /* a cell has one point more than this of the support */
    fmpz_mat_struct *points;
    int64_t *lifting;
} pd_mixed_problem;

static inline int pd_mixed_point_count(const pd_mixed_problem *problem) {
    return problem->first[problem->count];
}

static inline int pd_mixed_cell_size(const pd_mixed_problem *problem) {
    return problem->dimension + problem->count;
}

/* Needs as many supports as variables. With `merge`, equal supports become one with a multiplicity.
 * Heights are below `range`. */
pd_status pd_mixed_problem_of(pd_arena *arena, const pd_supports *supports, bool merge,
                              uint64_t seed, int64_t range, pd_mixed_problem *problem,
                              pd_error *error);

/* Each sets up a search, and pushes its first job. The cells are found if the search gets an
 * `encode` or a `commit` before it runs. */
typedef pd_status pd_mixed_method(pd_arena *arena, const pd_runner *runner,
                                  const pd_mixed_problem *problem, pd_search *search,
                                  pd_tally *tally, pd_error *error);

/* Takeda, Kojima and Fujisawa's search by linear programs. */
pd_mixed_method pd_mixed_tree;
/* Jensen's tropical homotopy. Every multiplicity must be 1. */
pd_mixed_method pd_mixed_homotopy;
