/* The multipliers come from one linear program. */
#include "core/polytope/evidence.h"

#include "core/base/vector.h"
#include "core/polytope/farkas.h"

static bool is_tight_everywhere(const fmpz_mat_t vertices, const fmpz *row, fmpz_t value) {
    fmpz_zero(value);
    for (slong vertex = 0; fmpz_is_zero(value) && vertex < pd_row_count(vertices); vertex++)
        pd_dot(value, row, pd_row_at(vertices, vertex), pd_column_count(vertices));
    return fmpz_is_zero(value);
}

/* The generators are the rows, the equations again with the other sign, and the truth 1 > 0. A last
 * coordinate marks the strict ones. A contradiction is a sum of 0 with a strict one in it; and the
 * tight inequalities add up to 0 with multipliers of at least 1 if minus their sum is in the cone.
 */
pd_status pd_find_multipliers(const pd_polytope *polytope, const fmpz_mat_t vertices,
                              fmpz **multipliers, pd_error *error) {
    pd_arena *arena = polytope->arena;
    slong count = pd_row_count(polytope->constraints),
          width = pd_column_count(polytope->constraints);
    fmpz_mat_struct *generators = pd_arena_matrix(arena, 2 * count + 1, width + 1);
    fmpz *target = pd_arena_integers(arena, (size_t)width + 2), *value = target + width + 1;
    bool *is_tight = PD_NEW(arena, bool, count + 1);
    *multipliers = pd_arena_integers(arena, (size_t)count + 1);
    PD_ARENA_OK(arena, error);

    bool is_empty = polytope->dimension < 0;
    fmpz_set_ui(target + width, is_empty);
    fmpz_one(pd_row_at(generators, 2 * count));
    fmpz_one(fmpz_mat_entry(generators, 2 * count, width));
    for (slong k = 0; k < count; k++) {
        const fmpz *row = pd_row_at(polytope->constraints, k);
        bool is_equation = polytope->relations[k] == PD_EQUALS_0;
        is_tight[k] = !is_empty && !is_equation && is_tight_everywhere(vertices, row, value);
        if (is_empty || is_equation || is_tight[k])
            _fmpz_vec_set(pd_row_at(generators, k), row, width);
        if (is_equation)
            _fmpz_vec_neg(pd_row_at(generators, count + k), row, width);
        if (is_tight[k])
            _fmpz_vec_sub(target, target, row, width);
        fmpz_set_ui(fmpz_mat_entry(generators, k, width), polytope->relations[k] == PD_ABOVE_0);
    }

    pd_farkas answer;
    PD_TRY(pd_decide_cone(arena, polytope->runner, generators, target, &answer, error));
    if (!answer.coefficients)
        return PD_FAIL(error, PD_FAILED,
                       "found no multipliers for the constraints, which is a fault in polydeg");
    _fmpz_vec_sub(*multipliers, answer.coefficients, answer.coefficients + count, count);
    for (slong k = 0; k < count; k++)
        if (is_tight[k])
            fmpz_add(*multipliers + k, *multipliers + k, answer.coefficients + 2 * count + 1);
    return PD_OK;
}
