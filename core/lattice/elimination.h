/* The sparse phase of the Smith form: elimination on entries that divide their row and column,
 * or that Euclid's algorithm makes of a column's only two. */
#pragma once

#include "core/lattice/sparse.h"

typedef struct {
    int target, source;
    fmpz multiplier; /* target += multiplier * source */
} pd_row_operation;

typedef struct {
    pd_sparse matrix; /* a pivot's row is left as it was when the pivot was taken */
    pd_words pivot_rows, pivot_columns;
    PD_ARRAY(pd_row_operation) log;
} pd_sparse_elimination;

pd_status pd_eliminate(pd_arena *arena, const pd_sparse *matrix, pd_sparse_elimination **result,
                       pd_error *error);
