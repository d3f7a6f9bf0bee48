/* Kernels, ranks, affine spans and indices. */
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

int pd_find_pivots(pd_arena *arena, const fmpz_mat_t matrix, int **rows, int32_t **columns) {
    slong most = FLINT_MIN(pd_row_count(matrix), pd_column_count(matrix)),
          width = pd_column_count(matrix);
    fmpz_mat_struct *echelon = pd_arena_matrix(arena, most, width);
    int32_t *leads = *columns = PD_NEW(arena, int32_t, most);
    int rank = 0;
    fmpz *factor = pd_arena_integers(arena, 1);

    *rows = PD_NEW(arena, int, most);
    if (arena->failed)
        return -1;
    for (int row = 0; row < pd_row_count(matrix) && rank < most; row++) {
        fmpz *reduced = pd_row_at(echelon, rank);
        _fmpz_vec_set(reduced, pd_row_at(matrix, row), width);
        for (int k = 0; k < rank; k++)
            if (reduced[leads[k]]) {
                fmpz_neg(factor, reduced + leads[k]);
                pd_combine(reduced, fmpz_mat_entry(echelon, k, leads[k]), reduced, factor,
                           pd_row_at(echelon, k), NULL, width);
                pd_make_primitive(reduced, width);
            }
        for (leads[rank] = 0; leads[rank] < width && !reduced[leads[rank]];)
            leads[rank]++;
        if (leads[rank] < width)
            (*rows)[rank++] = row;
    }
    return rank;
}

int pd_independent_rows(pd_arena *arena, const fmpz_mat_t matrix, int **rows) {
    int32_t *columns;
    return pd_find_pivots(arena, matrix, rows, &columns);
}

static pd_status change_basis(pd_arena *arena, const fmpz_mat_t differences, const int *rows,
                              int rank, pd_span *span, pd_error *error) {
    fmpz_mat_struct *spanning = pd_arena_matrix(arena, rank, pd_column_count(differences));
    span->coordinates = pd_arena_matrix(arena, pd_row_count(differences), rank);
    PD_ARENA_OK(arena, error);

    for (int k = 0; k < rank; k++)
        _fmpz_vec_set(pd_row_at(spanning, k), pd_row_at(differences, rows[k]),
                      pd_column_count(differences));
    pd_smith smith;
    PD_TRY(smith_of_dense(arena, spanning, PD_RIGHT_TRANSFORM, &smith, error));
    span->basis_change = pd_smith_right_columns(arena, &smith, 0);
    PD_ARENA_OK(arena, error);

    for (slong point = 0; point < pd_row_count(differences); point++)
        for (int k = 0; k < rank; k++)
            pd_dot(fmpz_mat_entry(span->coordinates, point, k), pd_row_at(span->basis_change, k),
                   pd_row_at(differences, point), pd_column_count(differences));
    return PD_OK;
}

pd_status pd_linear_span(pd_arena *arena, fmpz_mat_t differences, pd_span *span, pd_error *error) {
    int *rows;
    int rank = pd_independent_rows(arena, differences, &rows);
    PD_ARENA_OK(arena, error);

    if (rank < pd_column_count(differences))
        return change_basis(arena, differences, rows, rank, span, error);
    *span = (pd_span){pd_arena_matrix(arena, rank, rank), differences};
    PD_ARENA_OK(arena, error);
    fmpz_mat_one(span->basis_change);
    return PD_OK;
}

pd_status pd_affine_span(pd_arena *arena, const fmpz_mat_t points, pd_span *span, pd_error *error) {
    fmpz_mat_struct *differences =
        pd_arena_matrix(arena, pd_row_count(points), pd_column_count(points));
    PD_ARENA_OK(arena, error);

    for (slong point = 0; point < pd_row_count(points) && pd_column_count(points); point++)
        _fmpz_vec_sub(pd_row_at(differences, point), pd_row_at(points, point), pd_row_at(points, 0),
                      pd_column_count(points));
    return pd_linear_span(arena, differences, span, error);
}

static pd_status find_index(pd_arena *arena, const fmpz_mat_t generators, fmpz_t index,
                            pd_error *error) {
    pd_smith smith;
    PD_TRY(smith_of_dense(arena, generators, 0, &smith, error));
    pd_smith_product(index, &smith);
    return PD_OK;
}

/* Euclid's algorithm on two rows, until the second starts with 0. False on overflow. */
static bool clear_lead(slong *pivot, slong *row, slong length) {
    while (row[0]) {
        slong quotient = pivot[0] / row[0];
        for (slong k = 0; k < length; k++) {
            slong rest;
            if (__builtin_mul_overflow(quotient, row[k], &rest) ||
                __builtin_sub_overflow(pivot[k], rest, &rest) || rest == WORD_MIN)
                return false;
            pivot[k] = row[k];
            row[k] = rest;
        }
    }
    return true;
}

/* The Smith form's set-up is most of the time for a few small vectors, as in lists of polytopes.
 * False unless they have full rank, and all stays in words. */
static bool find_small_index(const fmpz_mat_t generators, fmpz_t index) {
    enum { LONGEST = 8 };
    slong length = pd_column_count(generators), basis[LONGEST][LONGEST] = {{0}}, row[LONGEST];
    if (length > LONGEST)
        return false;
    for (slong next = 0; length && next < pd_row_count(generators); next++) {
        for (slong k = 0; k < length; k++)
            if (row[k] = *fmpz_mat_entry(generators, next, k), COEFF_IS_MPZ(row[k]))
                return false;
        for (slong k = 0; k < length; k++)
            if (!clear_lead(basis[k] + k, row + k, length - k))
                return false;
    }
    fmpz_one(index);
    for (slong k = 0; k < length; k++)
        fmpz_mul_si(index, index, FLINT_ABS(basis[k][k]));
    return !fmpz_is_zero(index);
}

pd_status pd_lattice_index(const fmpz_mat_t generators, fmpz_t index, pd_error *error) {
    if (find_small_index(generators, index))
        return PD_OK;
    PD_RETURN_WITH_ARENA(arena, find_index(&arena, generators, index, error));
}

bool pd_write_in_basis(const fmpz_mat_t basis, fmpz *vector) {
    slong length = pd_column_count(basis);
    for (slong k = 0; k < length; k++) {
        const fmpz *row = pd_row_at(basis, k);
        if (fmpz_is_zero(vector + k))
            continue;
        if (fmpz_is_zero(row + k) || !fmpz_divisible(vector + k, row + k))
            return false;
        fmpz_divexact(vector + k, vector + k, row + k);
        _fmpz_vec_scalar_submul_fmpz(vector + k + 1, row + k + 1, length - k - 1, vector + k);
    }
    return true;
}

void pd_diagonal_product(fmpz_t product, const fmpz_mat_t basis) {
    fmpz_one(product);
    for (slong k = 0; k < pd_column_count(basis); k++)
        fmpz_mul(product, product, fmpz_mat_entry(basis, k, k));
}

/* Adds a vector to a triangular basis of a lattice that holds all multiples of the modulus, and
 * uses the vector up. Returns whether the lattice grew. */
static bool add_generator(fmpz_mat_t basis, fmpz *vector, const fmpz_t modulus, fmpz *work) {
    slong length = pd_column_count(basis);
    fmpz *gcd = work, *s = work + 1, *t = work + 2, *combined = work + 3;
    bool has_grown = false;
    for (slong k = 0; k < length; k++) {
        fmpz *row = fmpz_mat_entry(basis, k, k), *rest = vector + k;
        fmpz_mod(rest, rest, modulus);
        if (fmpz_is_zero(rest))
            continue;
        if (fmpz_divisible(rest, row)) {
            fmpz_divexact(t, rest, row);
            _fmpz_vec_scalar_submul_fmpz(rest, row, length - k, t);
            continue;
        }
        fmpz_xgcd(gcd, s, t, row, rest);
        pd_combine(combined, s, row, t, rest, NULL, length - k);
        fmpz_divexact(s, row, gcd);
        fmpz_divexact(t, rest, gcd);
        fmpz_neg(t, t);
        pd_combine(rest, s, rest, t, row, NULL, length - k);
        _fmpz_vec_scalar_mod_fmpz(rest, rest, length - k, modulus);
        _fmpz_vec_scalar_mod_fmpz(row, combined, length - k, modulus);
        has_grown = true;
    }
    return has_grown;
}

pd_status pd_lattice_basis(pd_arena *arena, const pd_runner *runner, const fmpz_mat_t generators,
                           const fmpz_t modulus, fmpz_mat_struct **basis, pd_error *error) {
    slong length = pd_column_count(generators);
    fmpz_mat_struct *hermite = *basis = pd_arena_matrix(arena, length, length);
    fmpz *vector = pd_arena_integers(arena, (size_t)length);
    fmpz *work = pd_arena_integers(arena, (size_t)length + 3);
    PD_ARENA_OK(arena, error);
    for (slong k = 0; k < length; k++)
        fmpz_set(fmpz_mat_entry(hermite, k, k), modulus);

    for (slong next = 0; length && next < pd_row_count(generators); next++) {
        pd_copy(vector, pd_row_at(generators, next), length);
        bool has_grown = add_generator(hermite, vector, modulus, work);
        PD_TRY(has_grown ? pd_check_stop(runner, error)
                         : pd_check_stop_at(runner, (size_t)next, error));
        if (has_grown)
            pd_diagonal_product(work, hermite);
        if (has_grown && fmpz_is_one(work))
            break;
    }

    for (slong row = length; row-- > 0;) {
        for (slong k = row + 1; k < length; k++) {
            fmpz *entry = fmpz_mat_entry(hermite, row, k), *below = fmpz_mat_entry(hermite, k, k);
            fmpz_fdiv_q(work, entry, below);
            _fmpz_vec_scalar_submul_fmpz(entry, below, length - k, work);
        }
        PD_TRY(pd_check_stop(runner, error));
    }
    return PD_OK;
}
