/* Vertices in the user's coordinates, and multipliers from one linear program. */
#include "core/polytope/evidence.h"

#include "core/base/vector.h"
#include "core/polytope/farkas.h"

/* x = origin / t + (y / s) axes, over the denominator t s, which is then reduced. */
pd_status pd_place_vertices(pd_arena *arena, const pd_region *region, slong ambient,
                            const pd_polytope *own, pd_polytope *placed, pd_error *error) {
    slong count = pd_row_count(own->points);
    *placed = (pd_polytope){pd_arena_matrix(arena, count, ambient), pd_arena_integers(arena, 1)};
    fmpz *factor = pd_arena_integers(arena, 1);
    PD_ARENA_OK(arena, error);
    fmpz_one(placed->denominator);
    if (!count || !ambient)
        return pd_span_polytope(arena, placed, error);

    for (slong vertex = 0; vertex < count; vertex++) {
        fmpz *x = pd_row_at(placed->points, vertex);
        _fmpz_vec_scalar_mul_fmpz(x, region->origin + 1, ambient, own->denominator);
        for (slong k = 0; k < region->dimension; k++) {
            fmpz_add(factor, fmpz_mat_entry(own->points, vertex, k), own->first + k);
            fmpz_mul(factor, factor, region->origin);
            _fmpz_vec_scalar_addmul_fmpz(x, pd_row_at(region->axes, k), ambient, factor);
        }
    }
    fmpz_mul(placed->denominator, own->denominator, region->origin);
    fmpz_mat_content(factor, placed->points);
    fmpz_gcd(factor, factor, placed->denominator);
    fmpz_mat_scalar_divexact_fmpz(placed->points, placed->points, factor);
    fmpz_divexact(placed->denominator, placed->denominator, factor);
    return pd_span_polytope(arena, placed, error);
}

static bool is_tight_everywhere(const pd_polytope *placed, const fmpz *row, fmpz_t value) {
    slong ambient = pd_column_count(placed->points);
    pd_dot(value, row + 1, placed->first, ambient);
    fmpz_addmul(value, row, placed->denominator);
    for (slong vertex = 1; fmpz_is_zero(value) && vertex < pd_row_count(placed->points); vertex++)
        pd_dot(value, row + 1, pd_row_at(placed->points, vertex), ambient);
    return fmpz_is_zero(value);
}

/* The generators are the rows, the equations again with the other sign, and the truth 1 > 0. A last
 * coordinate marks the strict ones. A contradiction is a sum of 0 with a strict one in it; and the
 * tight inequalities add up to 0 with multipliers of at least 1 if minus their sum is in the cone.
 */
pd_status pd_find_multipliers(pd_arena *arena, const pd_runner *runner,
                              const pd_constraints *constraints, const pd_polytope *placed,
                              fmpz **multipliers, pd_error *error) {
    slong count = pd_row_count(constraints->rows), width = pd_column_count(constraints->rows);
    fmpz_mat_struct *generators = pd_arena_matrix(arena, 2 * count + 1, width + 1);
    fmpz *target = pd_arena_integers(arena, (size_t)width + 2), *value = target + width + 1;
    bool *is_tight = PD_NEW(arena, bool, count + 1);
    *multipliers = pd_arena_integers(arena, (size_t)count + 1);
    PD_ARENA_OK(arena, error);

    bool is_empty = placed->dimension < 0;
    fmpz_set_ui(target + width, is_empty);
    fmpz_one(pd_row_at(generators, 2 * count));
    fmpz_one(fmpz_mat_entry(generators, 2 * count, width));
    for (slong k = 0; k < count; k++) {
        const fmpz *row = pd_row_at(constraints->rows, k);
        bool is_equation = constraints->relations[k] == PD_EQUALS_0;
        is_tight[k] = !is_empty && !is_equation && is_tight_everywhere(placed, row, value);
        if (is_empty || is_equation || is_tight[k])
            _fmpz_vec_set(pd_row_at(generators, k), row, width);
        if (is_equation)
            _fmpz_vec_neg(pd_row_at(generators, count + k), row, width);
        if (is_tight[k])
            _fmpz_vec_sub(target, target, row, width);
        fmpz_set_ui(fmpz_mat_entry(generators, k, width), constraints->relations[k] == PD_ABOVE_0);
    }

    pd_farkas answer;
    PD_TRY(pd_decide_cone(arena, runner, generators, target, &answer, error));
    if (!answer.coefficients)
        return PD_FAIL(error, PD_FAILED,
                       "found no multipliers for the constraints, which is a fault in polydeg");
    _fmpz_vec_sub(*multipliers, answer.coefficients, answer.coefficients + count, count);
    for (slong k = 0; k < count; k++)
        if (is_tight[k])
            fmpz_add(*multipliers + k, *multipliers + k, answer.coefficients + 2 * count + 1);
    return PD_OK;
}
