/* Sparse integer matrices, by rows. */
#pragma once

#include "core/base/array.h"

typedef struct {
    int column;
    fmpz value;
} pd_entry;

/* Columns ascend, and no value is zero. */
typedef PD_ARRAY(pd_entry) pd_row;

typedef struct {
    int row_count, column_count;
    pd_row *rows;
} pd_sparse;

void pd_row_clear(void *row);
bool pd_row_push(pd_row *row, int column, const fmpz_t value);
/* NULL for a zero. */
const fmpz *pd_row_find(const pd_row *row, int column);
pd_status pd_sparse_init(pd_arena *arena, int rows, int columns, pd_sparse *matrix,
                         pd_error *error);
pd_status pd_sparse_of_dense(pd_arena *arena, const fmpz_mat_t dense, pd_sparse *matrix,
                             pd_error *error);
fmpz_mat_struct *pd_dense_of_sparse(pd_arena *arena, const pd_sparse *matrix);
