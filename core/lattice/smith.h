/* The Smith form U M V = D. The transforms are kept as logs, to be applied to vectors. */
#pragma once

#include "core/lattice/chain.h"
#include "core/lattice/elimination.h"

enum { PD_LEFT_TRANSFORM = 1, PD_RIGHT_TRANSFORM = 2 };

/* Rows and columns that the sparse phase left, and that meet no others. */
typedef struct {
    int first_row, rows, first_column, columns; /* in the orders below */
    fmpz_mat_struct *left, *right;              /* the second transposed */
} pd_dense_block;

typedef struct {
    int row_count, column_count, rank;
    fmpz *factors; /* positive, each dividing the next */

    pd_sparse_elimination *sparse;
    int pivots, block_count;
    pd_dense_block *blocks;
    int *row_order, *column_order; /* the pivots, the blocks, the rest */
    int *row_place, *column_place; /* in those orders, of each row and column of D */
    pd_exchanges *exchanges;
    fmpz *scratch;
} pd_smith;

/* `transforms` says which of the two will be applied. */
pd_status pd_smith_form(pd_arena *arena, const pd_sparse *matrix, int transforms, pd_smith *smith,
                        pd_error *error);
/* vector = U vector. These two use the scratch space, so threads may not share a form. */
void pd_smith_left(const pd_smith *smith, fmpz *vector);
/* vector = V vector. */
void pd_smith_right(const pd_smith *smith, fmpz *vector);
fmpz_mat_struct *pd_smith_left_matrix(pd_arena *arena, const pd_smith *smith);
/* Columns `first` and up of V, as rows. From the rank on, they are a basis of the kernel of M. */
fmpz_mat_struct *pd_smith_right_columns(pd_arena *arena, const pd_smith *smith, int first);
void pd_smith_product(fmpz_t product, const pd_smith *smith);
/* U and V as matrices. If M was itself reached by transforms, they are included; else both are
 * NULL. */
pd_status pd_smith_transforms(pd_arena *arena, const pd_smith *smith,
                              const fmpz_mat_struct *earlier_left,
                              const fmpz_mat_struct *earlier_right, fmpz_mat_struct **left,
                              fmpz_mat_struct **right, pd_error *error);
