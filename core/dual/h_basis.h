/* An H-basis of a zero-dimensional system, from the dual spaces of its homogenization. */
#pragma once

#include "core/dual/linear.h"
#include "core/poly/system.h"
#include "core/search/search.h"

/* How each dual space is found. */
typedef enum { PD_BY_THE_SMALLER, PD_BY_MACAULAY_MATRIX, PD_BY_CLOSEDNESS } pd_dual_way;

typedef struct {
    pd_dual_way way;
    int iterations; /* the most degrees to work through, or 0 */
    pd_ranker ranker;

    pd_system *basis;    /* by rising degree */
    int generator_count; /* this many of the first already generate the ideal */
    pd_words *hilbert;   /* the dimension of the dual space in degree 0, 1, ... */
    bool complete;       /* the dimensions have settled */
} pd_h_basis;

pd_status pd_find_h_basis(pd_arena *arena, const pd_runner *runner, const pd_system *system,
                          pd_h_basis *result, pd_error *error);

/* Borrows from the basis. */
static inline pd_system pd_generators_of(const pd_h_basis *found) {
    pd_system generators = *found->basis;
    generators.equations.count = (size_t)found->generator_count;
    return generators;
}
