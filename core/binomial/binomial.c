/* Exponents and right sides of binomials, and their consistency. */
#include "core/binomial/binomial.h"

/* The exponents of one term divided by another. */
static bool set_quotient(pd_row *row, const pd_term *above, const pd_term *below) {
    fmpz_t difference = {0};
    bool fits = true;
    for (size_t a = 0, b = 0; fits && (a < above->powers.count || b < below->powers.count);) {
        int up = a < above->powers.count ? above->powers.items[a].variable : INT32_MAX;
        int down = b < below->powers.count ? below->powers.items[b].variable : INT32_MAX;
        fmpz_set(difference, up <= down ? &above->powers.items[a++].exponent : &(fmpz){0});
        if (down <= up)
            fmpz_sub(difference, difference, &below->powers.items[b++].exponent);
        fits = pd_row_push(row, FLINT_MIN(up, down), difference);
    }
    fmpz_clear(difference);
    return fits;
}

pd_status pd_binomials_of(pd_arena *arena, const pd_system *system, pd_binomials *binomials,
                          pd_error *error) {
    static const pd_term zero = {.coefficient = {{0, 1}, {0, 1}}};
    *binomials = (pd_binomials){.variables = pd_variable_count(system),
                                .rhs = pd_gaussians(arena, system->equations.count),
                                .single_term = -1,
                                .violated = -1};
    PD_TRY(pd_sparse_init(arena, pd_equation_count(system), binomials->variables,
                          &binomials->exponents, error));

    for (int i = 0; i < pd_equation_count(system); i++) {
        const pd_polynomial *polynomial = pd_polynomial_at(system, i);
        assert(polynomial->count <= 2);
        if (!polynomial->count)
            continue;
        const pd_term *first = polynomial->items;
        const pd_term *second = polynomial->count > 1 ? first + 1 : &zero;
        int row = binomials->equations++;
        PD_ALLOCATED(set_quotient(binomials->exponents.rows + row, first, second), error);
        pd_gaussian_divide(binomials->rhs + row, &second->coefficient, &first->coefficient);
        pd_gaussian_negate(binomials->rhs + row);
        if (polynomial->count == 1 && binomials->single_term < 0)
            binomials->single_term = row;
    }
    binomials->exponents.row_count = binomials->equations;
    return PD_OK;
}

void pd_binomials_transform_rhs(const pd_binomials *binomials, int element, fmpz *vector) {
    if (element < 0) {
        _fmpz_vec_set(vector, binomials->factored.units, binomials->equations);
    } else {
        const pd_row *row = binomials->factored.exponents.rows + element;
        _fmpz_vec_zero(vector, binomials->equations);
        for (size_t i = 0; i < row->count; i++)
            fmpz_set(vector + row->items[i].column, &row->items[i].value);
    }
    pd_smith_left(&binomials->smith, vector);
}

static void find_violation(pd_binomials *binomials, fmpz *vector) {
    for (int element = -1; element < binomials->factored.count; element++) {
        pd_binomials_transform_rhs(binomials, element, vector);
        for (int row = binomials->smith.rank; row < binomials->equations; row++)
            if (element < 0 ? fmpz_fdiv_ui(vector + row, 4) != 0 : !fmpz_is_zero(vector + row)) {
                binomials->violated = row;
                return;
            }
    }
}

pd_status pd_binomials_analyse(pd_arena *arena, pd_binomials *binomials, int transforms,
                               pd_error *error) {
    bool all_one = true, wants_left = transforms & PD_LEFT_TRANSFORM;
    for (int row = 0; row < binomials->equations; row++)
        all_one = all_one && pd_gaussian_is_one(binomials->rhs + row);
    PD_TRY(pd_smith_form(arena, &binomials->exponents,
                         transforms | (all_one ? 0 : PD_LEFT_TRANSFORM), &binomials->smith, error));
    if (binomials->single_term >= 0)
        return PD_OK;

    if (wants_left || (!all_one && binomials->smith.rank < binomials->equations)) {
        fmpz *vector = pd_arena_integers(arena, (size_t)binomials->equations);
        PD_TRY(pd_factor_coprime(arena, binomials->rhs, binomials->equations, &binomials->factored,
                                 error));
        find_violation(binomials, vector);
    }
    binomials->consistent = binomials->violated < 0;
    return PD_OK;
}

fmpz_mat_struct *pd_binomials_points(pd_arena *arena, const pd_binomials *binomials) {
    const fmpz_mat_struct *kernel =
        pd_smith_right_columns(arena, &binomials->smith, binomials->smith.rank);
    fmpz_mat_struct *points =
        kernel ? pd_arena_matrix(arena, pd_column_count(kernel) + 1, pd_row_count(kernel)) : NULL;
    for (slong v = 0; points && v < pd_column_count(kernel); v++)
        for (slong k = 0; k < pd_row_count(kernel); k++)
            fmpz_set(fmpz_mat_entry(points, v + 1, k), fmpz_mat_entry(kernel, k, v));
    return points;
}

pd_status pd_polytope_of_binomials(pd_arena *arena, const pd_runner *runner,
                                   const pd_binomials *binomials, pd_polytope **polytope,
                                   pd_error *error) {
    fmpz_mat_struct *points = binomials->consistent ? pd_binomials_points(arena, binomials) : NULL;
    PD_ARENA_OK(arena, error);
    return pd_polytope_of_lattice_points(arena, runner, points, polytope, error);
}
