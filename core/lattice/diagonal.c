#include "core/lattice/diagonal.h"

#include <flint/fmpz_lll.h>

static bool is_diagonal(const fmpz_mat_t matrix) {
    for (slong row = 0; row < matrix->r; row++)
        for (slong column = 0; column < matrix->c; column++)
            if (row != column && !fmpz_is_zero(matrix->rows[row] + column))
                return false;
    return true;
}

/* The Hermite form bounds every entry by a minor, where plain Bezout steps let them explode. */
static void reduce_rows(fmpz_mat_t matrix, fmpz_mat_t transform) {
    fmpz_mat_t hermite, step;
    fmpz_mat_init(hermite, matrix->r, matrix->c);
    if (transform) {
        fmpz_mat_init(step, matrix->r, matrix->r);
        fmpz_mat_hnf_transform(hermite, step, matrix);
        fmpz_mat_mul(transform, step, transform);
        fmpz_mat_clear(step);
    } else {
        fmpz_mat_hnf(hermite, matrix);
    }
    fmpz_mat_swap(matrix, hermite);
    fmpz_mat_clear(hermite);
}

void pd_diagonalize(fmpz_mat_t matrix, fmpz_mat_t left, fmpz_mat_t right) {
    if (fmpz_mat_is_empty(matrix))
        return;
    fmpz_mat_t turned;
    fmpz_mat_init(turned, matrix->c, matrix->r);
    do {
        reduce_rows(matrix, left);
        fmpz_mat_transpose(turned, matrix);
        reduce_rows(turned, right);
        fmpz_mat_transpose(matrix, turned);
    } while (!is_diagonal(matrix));
    fmpz_mat_clear(turned);
}

void pd_shorten_rows(fmpz_mat_t basis) {
    if (basis->r < 2 || basis->r > 150 || labs(fmpz_mat_max_bits(basis)) <= 2)
        return;
    fmpz_lll_t settings;
    fmpz_lll_context_init_default(settings);
    fmpz_lll(basis, NULL, settings);
}
