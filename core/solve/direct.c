/* Gaussian elimination; or a gcd, its squarefree factors and their roots. */
#include "core/solve/direct.h"

#include "core/numeric/scaling.h"
#include "core/solve/algebraic.h"

#include <flint/fmpq_mat.h>
#include <flint/fmpq_poly.h>

enum { MOST_ENTRIES = 1 << 20, ENCLOSURE_BITS = 128 };

static slong highest_degree(const pd_system *system) {
    slong degree = 0;
    for (int i = 0; i < pd_equation_count(system); i++)
        degree = FLINT_MAX(degree, pd_total_degree(pd_polynomial_at(system, i)));
    return degree;
}

static void clear_rational_matrix(void *matrix) {
    fmpq_mat_clear(matrix);
}

/* Over the reals, with `parts` rows for an equation and columns for a variable. The constants are
 * last. */
static void write_matrix(const pd_system *system, slong parts, fmpq_mat_t matrix) {
    slong last = fmpq_mat_ncols(matrix) - 1;
    for (int i = 0; i < pd_equation_count(system); i++)
        for (size_t t = 0; t < pd_polynomial_at(system, i)->count; t++) {
            const pd_term *term = pd_polynomial_at(system, i)->items + t;
            slong row = parts * i,
                  column = term->powers.count ? parts * term->powers.items->variable : last;
            fmpq_set(fmpq_mat_entry(matrix, row, column), &term->coefficient.re);
            if (parts == 2)
                fmpq_set(fmpq_mat_entry(matrix, row + 1, column), &term->coefficient.im);
            if (parts == 2 && column < last) {
                fmpq_neg(fmpq_mat_entry(matrix, row, column + 1), &term->coefficient.im);
                fmpq_set(fmpq_mat_entry(matrix, row + 1, column + 1), &term->coefficient.re);
            }
        }
}

/* Free unknowns are random, so that only what is always zero is. False if there is no
 * solution. */
static bool substitute_back(const fmpq_mat_t echelon, slong rank, slong parts, pd_gaussian *x) {
    slong last = fmpq_mat_ncols(echelon) - 1;
    pd_random random = {0};
    fmpq *values[2];
    for (slong v = 0; v < last / parts; v++)
        fmpq_set_si(&x[v].re, (slong)(pd_random_bits(&random) >> 14) + 1, (ulong)1 << 50);
    for (slong row = 0, pivot = 0; row < rank; row++) {
        while (fmpq_is_zero(fmpq_mat_entry(echelon, row, pivot)))
            pivot++;
        if (pivot == last)
            return false;
        values[0] = pivot % parts ? &x[pivot / parts].im : &x[pivot / parts].re;
        fmpq_neg(values[0], fmpq_mat_entry(echelon, row, last));
        for (slong column = pivot + 1; column < last; column++) {
            values[1] = column % parts ? &x[column / parts].im : &x[column / parts].re;
            if (!fmpq_is_zero(fmpq_mat_entry(echelon, row, column)))
                fmpq_submul(values[0], values[1], fmpq_mat_entry(echelon, row, column));
        }
    }
    return true;
}

static pd_status solve_linear(pd_arena *arena, const pd_locus *locus, pd_solutions *solutions,
                              pd_error *error) {
    int n = pd_variable_count(locus->system), m = pd_equation_count(locus->system);
    slong parts = pd_has_real_coefficients(locus->system) ? 1 : 2;
    fmpq_mat_struct *matrix = PD_OWNED(arena, fmpq_mat_struct, 1, clear_rational_matrix);
    PD_ARENA_OK(arena, error);
    fmpq_mat_init(matrix, parts * m, parts * n + 1);
    pd_gaussian *x = pd_gaussians(arena, (size_t)n);
    acb_ptr enclosure = pd_balls(arena, (size_t)n);
    pd_solution solution = {
        .point = PD_NEW(arena, pd_complex, n), .enclosure = enclosure, .reality = PD_REAL};
    pd_certifier certifier;
    pd_certifier_init(arena, locus->system, NULL, &certifier);
    PD_ARENA_OK(arena, error);

    write_matrix(locus->system, parts, matrix);
    slong rank = fmpq_mat_rref(matrix, matrix);
    if (!substitute_back(matrix, rank, parts, x))
        return PD_OK;
    for (int v = 0; v < n; v++) {
        if (locus->torus && pd_gaussian_is_zero(x + v))
            return PD_OK;
        pd_ball_of_gaussian(enclosure + v, x + v, ENCLOSURE_BITS);
        solution.reality = fmpq_is_zero(&x[v].im) ? solution.reality : PD_NOT_REAL;
    }

    solution.multiplicity = rank == parts * n;
    solution.certified = solution.multiplicity && m == n;
    pd_solution_of_enclosure(&solution, enclosure, n);
    PD_TRY(pd_set_residual(&certifier, &solution, error));
    PD_ALLOCATED(
        PD_PUSH(solution.multiplicity ? solutions->isolated : solutions->nonisolated, solution),
        error);
    return PD_OK;
}

/* Up to a constant, and with `torus` up to a power of the variable. False if the degree is too
 * high. */
static bool to_integer_polynomial(const pd_polynomial *polynomial, bool torus, fmpz_poly_t result) {
    slong low = torus ? WORD_MAX : 0, high = WORD_MIN;
    for (size_t t = 0; t < polynomial->count; t++) {
        low = FLINT_MIN(low, pd_term_degree(polynomial->items + t));
        high = FLINT_MAX(high, pd_term_degree(polynomial->items + t));
    }
    if (high - low > PD_HIGHEST_ROOT_DEGREE)
        return false;

    fmpq_poly_t rational;
    fmpq_poly_init(rational);
    for (size_t t = 0; t < polynomial->count; t++)
        fmpq_poly_set_coeff_fmpq(rational, pd_term_degree(polynomial->items + t) - low,
                                 &polynomial->items[t].coefficient.re);
    fmpq_poly_get_numerator(result, rational);
    fmpq_poly_clear(rational);
    return true;
}

/* Without the zeros of the denominators. */
static bool find_common_factor(const pd_locus *locus, fmpz_poly_t common, fmpz_poly_struct *work) {
    for (int i = 0; i < pd_equation_count(locus->system); i++) {
        if (!to_integer_polynomial(pd_polynomial_at(locus->system, i), locus->torus, work))
            return false;
        fmpz_poly_gcd(common, common, work);
    }
    for (int i = 0; i < pd_equation_count(locus->denominators); i++) {
        if (!to_integer_polynomial(pd_polynomial_at(locus->denominators, i), false, work))
            return false;
        for (fmpz_poly_gcd(work, work, common); fmpz_poly_degree(work) > 0;
             fmpz_poly_gcd(work, work, common))
            fmpz_poly_div(common, common, work);
    }
    return true;
}

static pd_status solve_univariate(pd_arena *arena, const pd_runner *runner, const pd_locus *locus,
                                  bool *is_solved, pd_solutions *solutions, pd_error *error) {
    fmpz_poly_struct *common = pd_integer_polynomials(arena, 1),
                     *work = pd_integer_polynomials(arena, 1);
    fmpz_poly_factor_struct *factors = pd_integer_factors(arena);
    PD_ARENA_OK(arena, error);
    *is_solved = find_common_factor(locus, common, work);
    if (!*is_solved || fmpz_poly_degree(common) < 1)
        return PD_OK;

    fmpz_poly_factor_squarefree(factors, common);
    pd_point_groups groups = {(int)factors->num, 1, PD_NEW(arena, pd_point_group, factors->num)};
    PD_ARENA_OK(arena, error);
    for (int k = 0; k < groups.count; k++)
        groups.groups[k] =
            (pd_point_group){.multiplicity = (int)factors->exp[k], .roots = factors->p + k};
    pd_effort effort = {.runner = runner, .allowed = INFINITY};
    pd_algebraic_points points;
    PD_TRY(pd_enclose_points(arena, &groups, false, &effort, &points, error));
    return pd_add_algebraic_solutions(&points, locus->system, PD_ARE_PROVEN, solutions->isolated,
                                      error);
}

pd_status pd_solve_directly(pd_arena *arena, const pd_runner *runner, const pd_locus *locus,
                            bool *is_solved, pd_solutions *solutions, pd_error *error) {
    const pd_system *system = locus->system;
    PD_TRY(pd_check_exponents(system, error));
    PD_TRY(pd_check_exponents(locus->denominators, error));
    PD_TRY(pd_solutions_init(arena, solutions, error));
    solutions->completeness = PD_PROVEN;
    *is_solved = highest_degree(system) <= 1 && !pd_system_has_negative_exponent(system) &&
                 !pd_equation_count(locus->denominators) &&
                 (double)pd_equation_count(system) * pd_variable_count(system) <= MOST_ENTRIES;
    if (*is_solved)
        return solve_linear(arena, locus, solutions, error);
    if (pd_variable_count(system) == 1 && pd_has_real_coefficients(system) &&
        pd_has_real_coefficients(locus->denominators))
        return solve_univariate(arena, runner, locus, is_solved, solutions, error);
    return PD_OK;
}
