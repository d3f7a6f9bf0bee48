#include "core/lattice/span.h"

#include "core/base/vector.h"
#include "core/lattice/diagonal.h"

static pd_status smith_of_dense(pd_arena *arena, const fmpz_mat_t matrix, int transforms,
                                pd_smith *smith, pd_error *error) {
    pd_sparse sparse;
    PD_TRY(pd_sparse_of_dense(arena, matrix, &sparse, error));
    return pd_smith_form(arena, &sparse, transforms, smith, error);
}

pd_status pd_integer_kernel(pd_arena *arena, const fmpz_mat_t matrix, fmpz_mat_struct **kernel,
                            pd_error *error) {
    pd_smith smith;
    PD_TRY(smith_of_dense(arena, matrix, PD_RIGHT_TRANSFORM, &smith, error));
    *kernel = pd_smith_right_columns(arena, &smith, smith.rank);
    PD_ARENA_OK(arena, error);
    pd_shorten_rows(*kernel);
    return PD_OK;
}

int pd_independent_rows(pd_arena *arena, const fmpz_mat_t matrix, int **rows) {
    slong most = FLINT_MIN(matrix->r, matrix->c), width = matrix->c;
    fmpz_mat_struct *echelon = pd_arena_matrix(arena, most, width);
    int *leads = PD_NEW(arena, int, most), rank = 0;
    fmpz *factor = pd_arena_integers(arena, 1);
    *rows = PD_NEW(arena, int, most);
    if (arena->failed)
        return -1;
    for (int row = 0; row < matrix->r && rank < most; row++) {
        fmpz *reduced = echelon->rows[rank];
        _fmpz_vec_set(reduced, matrix->rows[row], width);
        for (int k = 0; k < rank; k++)
            if (reduced[leads[k]]) {
                fmpz_neg(factor, reduced + leads[k]);
                pd_combine(reduced, echelon->rows[k] + leads[k], reduced, factor, echelon->rows[k],
                           NULL, width);
                pd_make_primitive(reduced, width);
            }
        for (leads[rank] = 0; leads[rank] < width && !reduced[leads[rank]];)
            leads[rank]++;
        if (leads[rank] < width)
            (*rows)[rank++] = row;
    }
    return rank;
}

static pd_status change_basis(pd_arena *arena, const fmpz_mat_t differences, const int *rows,
                              int rank, pd_span *span, pd_error *error) {
    fmpz_mat_struct *spanning = pd_arena_matrix(arena, rank, differences->c);
    span->coordinates = pd_arena_matrix(arena, differences->r, rank);
    PD_ARENA_OK(arena, error);
    for (int k = 0; k < rank; k++)
        _fmpz_vec_set(spanning->rows[k], differences->rows[rows[k]], differences->c);
    pd_smith smith;
    PD_TRY(smith_of_dense(arena, spanning, PD_RIGHT_TRANSFORM, &smith, error));
    span->basis_change = pd_smith_right_columns(arena, &smith, 0);
    PD_ARENA_OK(arena, error);
    for (slong point = 0; point < differences->r; point++)
        for (int k = 0; k < rank; k++)
            pd_dot(span->coordinates->rows[point] + k, span->basis_change->rows[k],
                   differences->rows[point], differences->c);
    return PD_OK;
}

pd_status pd_affine_span(pd_arena *arena, const fmpz_mat_t points, pd_span *span, pd_error *error) {
    fmpz_mat_struct *differences = pd_arena_matrix(arena, points->r, points->c);
    PD_ARENA_OK(arena, error);
    for (slong point = 0; point < points->r && points->c; point++)
        _fmpz_vec_sub(differences->rows[point], points->rows[point], points->rows[0], points->c);
    int *rows, rank = pd_independent_rows(arena, differences, &rows);
    PD_ARENA_OK(arena, error);
    if (rank < points->c)
        return change_basis(arena, differences, rows, rank, span, error);
    *span = (pd_span){pd_arena_matrix(arena, rank, rank), differences};
    PD_ARENA_OK(arena, error);
    fmpz_mat_one(span->basis_change);
    return PD_OK;
}

static pd_status find_index(pd_arena *arena, const fmpz_mat_t generators, fmpz_t index,
                            pd_error *error) {
    pd_smith smith;
    PD_TRY(smith_of_dense(arena, generators, 0, &smith, error));
    pd_smith_product(index, &smith);
    return PD_OK;
}

pd_status pd_lattice_index(const fmpz_mat_t generators, fmpz_t index, pd_error *error) {
    PD_RETURN_WITH_ARENA(arena, find_index(&arena, generators, index, error));
}
