/* Joins the ideal, its variety and the enclosures of its points. */
#include "core/solve/elimination.h"

pd_status pd_count_solutions(pd_elimination *elimination, pd_error *error) {
    pd_ideal *ideal = &elimination->ideal;
    PD_TRY(pd_ideal_of(elimination->arena, elimination->locus, ideal, error));
    PD_TRY(pd_find_variety(elimination->arena, ideal->system, ideal->coordinates, elimination->seed,
                           elimination->effort, &elimination->variety, error));
    elimination->degree = elimination->variety.degree / (ideal->has_unit ? 2 : 1);
    return PD_OK;
}

pd_status pd_count_distinct_solutions(pd_elimination *elimination, size_t *count, pd_error *error) {
    PD_TRY(pd_count_distinct_points(elimination->arena, &elimination->variety, count, error));
    *count /= elimination->ideal.has_unit ? 2 : 1;
    return PD_OK;
}

pd_status pd_enclose_solutions(pd_elimination *elimination, pd_algebraic_points *points,
                               pd_error *error) {
    pd_point_groups groups;
    PD_TRY(pd_find_isolated_points(elimination->arena, &elimination->variety, &groups, error));
    return pd_enclose_points(elimination->arena, &groups, elimination->ideal.has_unit,
                             elimination->effort, points, error);
}

static pd_status enclose_solutions_of(const pd_elimination *model, const pd_system *system,
                                      pd_algebraic_points *points, pd_error *error) {
    pd_locus locus = *model->locus;
    locus.system = system;
    pd_elimination own = {model->arena, &locus, model->seed, model->effort};
    PD_TRY(pd_count_solutions(&own, error));
    return pd_enclose_solutions(&own, points, error);
}

static size_t count_with_reality(const pd_algebraic_points *points, pd_reality reality) {
    size_t count = 0;
    for (size_t k = 0; k < points->count; k++)
        count += points->points[k].reality == reality;
    return count;
}

/* The real solutions are those of the real and imaginary parts. On a larger component that system
 * can have isolated ones of its own, and then they stay undecided. */
static pd_status decide_reality(const pd_elimination *self, pd_algebraic_points *points,
                                pd_error *error) {
    if (!count_with_reality(points, PD_UNDECIDED) || self->variety.dimension > 0 ||
        !pd_has_real_coefficients(self->locus->denominators))
        return PD_OK;
    const pd_system *parts;
    pd_algebraic_points shared;
    PD_TRY(pd_split_into_parts(self->arena, self->locus->system, &parts, error));
    PD_TRY(enclose_solutions_of(self, parts, &shared, error));
    return pd_find_real_points(points, count_with_reality(&shared, PD_REAL), error);
}

pd_status pd_find_isolated_solutions(pd_elimination *elimination, pd_solution_list *solutions,
                                     pd_error *error) {
    pd_algebraic_points points;
    PD_TRY(pd_enclose_solutions(elimination, &points, error));
    PD_TRY(decide_reality(elimination, &points, error));
    return pd_add_algebraic_solutions(&points, elimination->locus->system, PD_ARE_ISOLATED,
                                      solutions, error);
}

pd_status pd_find_points_on_components(const pd_elimination *elimination,
                                       pd_solution_list *solutions, pd_error *error) {
    const pd_system *system = elimination->locus->system, *sliced;
    pd_algebraic_points points;
    if (elimination->variety.dimension <= 0)
        return PD_OK;
    PD_TRY(pd_slice_system(elimination->arena, system, elimination->variety.dimension,
                           elimination->seed, &sliced, error));
    PD_TRY(enclose_solutions_of(elimination, sliced, &points, error));
    return pd_add_algebraic_solutions(&points, system, PD_ARE_ON_COMPONENTS, solutions, error);
}
