/* An H-basis of a zero-dimensional system, from the dual spaces of its homogenization. */
#pragma once

#include "core/dual/linear.h"
#include "core/poly/system.h"
#include "core/search/search.h"

typedef struct {
    bool closedness; /* builds each dual space from the one before, and no Macaulay matrix */
    int iterations;  /* the most degrees to work through, or 0 */
    pd_ranker ranker;

    pd_system *basis;
    pd_words *hilbert; /* the dimension of the dual space in degree 0, 1, ... */
    bool complete;     /* the dimensions have settled */
} pd_h_basis;

pd_status pd_find_h_basis(pd_arena *arena, const pd_runner *runner, const pd_system *system, pd_h_basis *result, pd_error *error);
