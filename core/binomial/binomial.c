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

static bool is_alive(const pd_term *term, const bool *alive) {
    for (size_t k = 0; k < term->powers.count; k++)
        if (!alive[term->powers.items[k].variable])
            return false;
    return true;
}

/* Marks the variables that divide, and all of a binomial with a term that cannot vanish. Returns
 * whether any is new. */
static bool spread_life(const pd_polynomial *binomial, bool *alive) {
    bool is_forced = false, has_grown = false;
    for (size_t t = 0; t < binomial->count; t++)
        is_forced |= is_alive(binomial->items + t, alive);
    for (size_t t = 0; t < binomial->count; t++)
        for (size_t k = 0; k < binomial->items[t].powers.count; k++) {
            const pd_power *power = binomial->items[t].powers.items + k;
            if (!alive[power->variable] && (is_forced || fmpz_sgn(&power->exponent) < 0))
                alive[power->variable] = has_grown = true;
        }
    return has_grown;
}

/* Every solution meets the equations in the variables that cannot vanish, and one of those, with 0
 * for the rest, meets all. */
pd_status pd_has_affine_solution(pd_arena *arena, const pd_system *system, const pd_words *nonzero,
                                 bool *found, pd_error *error) {
    bool *alive = PD_NEW(arena, bool, pd_variable_count(system));
    pd_system forced = *system;
    forced.equations.items = PD_NEW(arena, pd_equation, system->equations.count);
    forced.equations.count = 0;
    PD_ARENA_OK(arena, error);
    for (size_t k = 0; k < nonzero->count; k++)
        alive[nonzero->items[k]] = true;
    const int count = pd_equation_count(system);
    for (bool has_grown = true; has_grown;) {
        has_grown = false;
        for (int k = 0; k < 2 * count; k++) /* there and back, for chains in either order */
            has_grown |=
                spread_life(pd_polynomial_at(system, FLINT_MIN(k, 2 * count - 1 - k)), alive);
    }
    for (int k = 0; k < count; k++)
        if (pd_polynomial_at(system, k)->count &&
            is_alive(pd_polynomial_at(system, k)->items, alive))
            forced.equations.items[forced.equations.count++] = system->equations.items[k];
    pd_binomials binomials;
    PD_TRY(pd_binomials_of(arena, &forced, &binomials, error));
    PD_TRY(pd_binomials_analyse(arena, &binomials, 0, error));
    *found = binomials.consistent;
    return PD_OK;
}
