/* The vectors from the centroid add up to 0, and so do those in each independent subspace. So every
 * summand holds the centroid, and in a basis among the vectors the normalized volumes multiply. */
#include "core/volume/free_sum.h"

#include "core/volume/product.h"

#include <flint/nmod_mat.h>

/* Below these a hull is quick anyway, and above them the test is not. */
enum { LEAST_DIMENSION = 8, MOST_DIMENSION = 200, MOST_POINTS = 2048 };

/* A column for each point: their number, times the vector from the centroid. */
static void center(const fmpz_mat_t points, fmpz_mat_t columns, fmpz_t sum) {
    slong count = pd_row_count(points);
    fmpz_mat_transpose(columns, points);
    for (slong row = 0; row < pd_row_count(columns); row++) {
        fmpz *entries = pd_row_at(columns, row);
        _fmpz_vec_sum(sum, entries, count);
        for (slong point = 0; point < count; point++) {
            fmpz_mul_si(entries + point, entries + point, count);
            fmpz_sub(entries + point, entries + point, sum);
        }
    }
}

/* Rows of a reduced echelon form that share a column get one summand, named by one of them.
 * Returns the number of summands. */
static int find_summands(const fmpz_mat_t echelon, int *summand) {
    int rows = (int)pd_row_count(echelon), count = rows;
    for (int row = 0; row < rows; row++)
        summand[row] = row;
    for (slong column = 0; count > 1 && column < pd_column_count(echelon); column++)
        for (int row = 0, kept = -1; row < rows; row++) {
            int own = summand[row];
            if (fmpz_is_zero(fmpz_mat_entry(echelon, row, column)) || own == kept)
                continue;
            if (kept < 0) {
                kept = own;
                continue;
            }
            for (int other = 0; other < rows; other++)
                if (summand[other] == own)
                    summand[other] = kept;
            count--;
        }
    return count;
}

/* A cheap filter: what it lets through is decided exactly. */
static bool splits_modulo_a_prime(const fmpz_mat_t columns, fmpz_mat_t echelon, int *summand) {
    nmod_mat_t residues;
    nmod_mat_init(residues, pd_row_count(columns), pd_column_count(columns), 268435399);
    fmpz_mat_get_nmod_mat(residues, columns);
    nmod_mat_rref(residues);
    fmpz_mat_set_nmod_mat(echelon, residues);
    nmod_mat_clear(residues);
    return find_summands(echelon, summand) > 1;
}

/* Gives the points of one summand, of which the centroid is the first. Each coordinate is divided
 * by its gcd, which goes into `scale`. */
static fmpz_mat_struct *points_of_summand(pd_arena *arena, const fmpz_mat_t echelon,
                                          const int *summand, int name, fmpz_t scale) {
    slong rows = pd_row_count(echelon), dimension = 0, count = 1;
    int *places = PD_NEW(arena, int, pd_column_count(echelon));
    fmpz *content = pd_arena_integers(arena, 1);
    if (arena->failed)
        return NULL;
    for (slong row = 0; row < rows; row++) {
        dimension += summand[row] == name;
        for (slong column = 0; summand[row] == name && column < pd_column_count(echelon); column++)
            if (!places[column] && !fmpz_is_zero(fmpz_mat_entry(echelon, row, column)))
                places[column] = (int)count++;
    }

    fmpz_mat_struct *points = pd_arena_matrix(arena, count, dimension);
    for (slong row = 0, coordinate = 0; points && row < rows; row++) {
        if (summand[row] != name)
            continue;
        _fmpz_vec_content(content, pd_row_at(echelon, row), pd_column_count(echelon));
        fmpz_mul(scale, scale, content);
        for (slong column = 0; column < pd_column_count(echelon); column++)
            if (places[column])
                fmpz_divexact(fmpz_mat_entry(points, places[column], coordinate),
                              fmpz_mat_entry(echelon, row, column), content);
        coordinate++;
    }
    return points;
}

static void determinant_of_pivots(const fmpz_mat_t columns, const fmpz_mat_t echelon,
                                  fmpz_mat_t basis, fmpz_t determinant) {
    for (slong row = 0, pivot = 0; row < pd_row_count(basis); row++) {
        while (fmpz_is_zero(fmpz_mat_entry(echelon, row, pivot)))
            pivot++;
        for (slong k = 0; k < pd_row_count(basis); k++)
            fmpz_set(fmpz_mat_entry(basis, row, k), fmpz_mat_entry(columns, k, pivot));
    }
    fmpz_mat_det(determinant, basis);
}

pd_status pd_find_volume_of_free_sum(pd_arena *arena, const pd_volume_task *task, bool *is_sum,
                                     pd_volume_result *result, pd_error *error) {
    slong dimension = task->polytope->dimension;
    *is_sum = false;
    if (dimension < LEAST_DIMENSION || dimension > MOST_DIMENSION ||
        pd_point_count(task->polytope) > MOST_POINTS)
        return PD_OK;
    pd_polytope *whole;
    PD_TRY(pd_dilate(task->polytope, &whole, error));
    slong count = pd_point_count(whole);

    fmpz_mat_struct *columns = pd_arena_matrix(arena, dimension, count);
    fmpz_mat_struct *echelon = pd_arena_matrix(arena, dimension, count);
    fmpz_mat_struct *basis = pd_arena_matrix(arena, dimension, dimension);
    int *summand = PD_NEW(arena, int, dimension);
    fmpz *numerator = pd_arena_integers(arena, 1), *denominator = pd_arena_integers(arena, 1);
    pd_point_sets *summands = PD_NEW_ARRAY(arena, pd_point_sets);
    PD_ARENA_OK(arena, error);
    center(whole->own.numerators, columns, numerator);
    if (!splits_modulo_a_prime(columns, echelon, summand))
        return PD_OK;
    fmpz_mat_rref(echelon, denominator, columns);
    *is_sum = find_summands(echelon, summand) > 1;
    if (!*is_sum)
        return PD_OK;

    determinant_of_pivots(columns, echelon, basis, numerator);
    for (int row = 0; row < dimension; row++) {
        if (summand[row] != row)
            continue;
        fmpz_mat_struct *points = points_of_summand(arena, echelon, summand, row, numerator);
        PD_ALLOCATED(points && PD_PUSH(summands, points), error);
    }
    fmpz_mul_si(denominator, denominator, count);
    fmpz_pow_ui(denominator, denominator, (ulong)dimension);

    pd_status status = pd_find_volume_product(task, summands, result, error);
    fmpz_mul(numerator, numerator, fmpq_numref(&result->volume));
    assert(status != PD_OK || fmpz_divisible(numerator, denominator));
    fmpz_tdiv_q(numerator, numerator, denominator);
    fmpz_abs(numerator, numerator);
    pd_set_volume(result, whole, numerator, &(fmpz){1});
    return status;
}
