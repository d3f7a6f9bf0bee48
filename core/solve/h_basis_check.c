/* A complete basis tells the number of solutions, which elimination counts too. Any basis must also
 * nearly vanish at each of them. */
#include "core/solve/h_basis_check.h"

#include "core/numeric/balls.h"
#include "core/numeric/scaling.h"
#include "core/solve/elimination.h"

/* Against the sizes of their terms, where no coordinate counts as less than its unit. */
static pd_status check_residuals(pd_arena *arena, const pd_system *generators,
                                 const pd_scaling *scaling, const pd_algebraic_points *points,
                                 bool *is_sound, pd_error *error) {
    enum { PRECISION = 128, SHARED_BITS = 20 };
    const int n = pd_variable_count(generators), count = pd_equation_count(generators);
    pd_ball_system balls;
    pd_ball_system_init(arena, generators, &balls);
    acb_mat_struct *values = pd_ball_matrix(arena, count, 1);
    acb_ptr raised = pd_balls(arena, (size_t)n);
    PD_ARENA_OK(arena, error);
    mag_ptr sizes = _mag_vec_init(count + 1), residual = sizes + count;
    for (size_t k = 0; k < points->count; k++) {
        acb_srcptr x = points->points[k].x;
        for (int v = 0; v < n; v++) {
            const slong unit = scaling->variables[v];
            acb_one(raised + v);
            acb_mul_2exp_si(raised + v, raised + v,
                            acb_contains_zero(x + v) ? unit
                                                     : FLINT_MAX(unit, pd_ball_exponent(x + v)));
        }
        pd_ball_evaluate(&balls, raised, PRECISION, values, NULL, sizes);
        pd_ball_evaluate(&balls, x, PRECISION, values, NULL, NULL);
        for (int i = 0; i < count; i++) {
            acb_get_mag_lower(residual, acb_mat_entry(values, i, 0));
            mag_mul_2exp_si(residual, residual, SHARED_BITS);
            *is_sound &= mag_cmp(residual, sizes + i) <= 0;
        }
    }
    _mag_vec_clear(sizes, count + 1);
    return PD_OK;
}

pd_status pd_check_h_basis(pd_arena *arena, const pd_runner *runner, uint64_t seed,
                           const pd_system *system, const pd_h_basis *found, bool *is_sound,
                           pd_error *error) {
    pd_effort effort = {runner, .allowed = PD_MOST_EFFORT};
    const pd_system none = {0}, generators = pd_generators_of(found);
    const pd_locus locus = {system, &none};
    pd_elimination elimination = {arena, &locus, seed, &effort};
    pd_algebraic_points points;
    pd_scaling scaling;
    bool has_count, has_points = false;
    PD_TRY(pd_find_scaling(arena, system, &scaling, error));
    PD_TRY(pd_forgive(&effort, pd_count_solutions(&elimination, error), &has_count));
    *is_sound = has_count &&
                (!found->complete ||
                 (elimination.variety.dimension <= 0 &&
                  elimination.degree == (size_t)found->hilbert->items[found->hilbert->count - 1]));
    effort.allowed = effort.spent + (found->complete ? PD_LEAST_EFFORT : PD_MOST_EFFORT);
    if (*is_sound)
        PD_TRY(
            pd_forgive(&effort, pd_enclose_solutions(&elimination, &points, error), &has_points));
    if (!has_count || (!found->complete && !has_points))
        return PD_FAIL(error, PD_INCOMPLETE,
                       "the system is too large to check exactly that no solution is lost; with "
                       "`--tolerance`, floating point alone decides");
    return has_points ? check_residuals(arena, &generators, &scaling, &points, is_sound, error)
                      : PD_OK;
}
