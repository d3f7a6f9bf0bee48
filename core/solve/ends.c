/* A ball without 0 proves that a polynomial does not vanish. One that keeps 0 at the highest
 * precision only suggests that it does, and is left for a count to confirm. */
#include "core/solve/ends.h"

#include "core/numeric/fit.h"
#include "core/solve/grouping.h"

enum { POLISHING_STEPS = 8, FIRST_PRECISION = 128 };
static const double JUNK_RESIDUAL = 1e-9, H_BASIS_JUNK_RESIDUAL = 1e-5;

static bool is_square(const pd_ends *self) {
    return self->request->locus.system->equations.count == self->n;
}

pd_status pd_judge_init(pd_arena *arena, const pd_ends *ends, pd_judge *judge, pd_error *error) {
    const int *units = ends->paths.torus ? NULL : ends->paths.scaling.variables;
    pd_certifier_init(arena, ends->request->locus.system, units, &judge->original);
    pd_certifier_init(arena,
                      ends->request->h_basis ? ends->request->locus.system : ends->paths.system,
                      units, &judge->tracked);
    pd_certifier_init(arena, ends->request->locus.denominators, units, &judge->denominators);
    PD_ARENA_OK(arena, error);
    judge->tracked.most_precision =
        FLINT_MAX(judge->tracked.most_precision, judge->denominators.most_precision);
    return PD_OK;
}

bool pd_is_near_a_pole(pd_judge *judge, const pd_complex *point, double tolerance) {
    pd_certifier_set(&judge->denominators, point, NULL);
    return pd_least_residual(&judge->denominators) <= tolerance;
}

static void judge_enclosure(const pd_ends *self, pd_judge *judge, acb_srcptr enclosure,
                            slong precision, pd_end *end) {
    int denominators = pd_equation_count(self->request->locus.denominators);
    bool misses = !is_square(self) &&
                  pd_count_nonzero_values(&judge->original.balls, enclosure, precision) > 0;
    bool is_excluded =
        pd_count_nonzero_values(&judge->denominators.balls, enclosure, precision) < denominators;
    for (size_t v = 0; self->request->locus.torus && v < self->n; v++)
        is_excluded |= acb_contains_zero(enclosure + v) != 0;
    end->is_junk = misses || is_excluded;
    end->is_proven = misses || (is_square(self) && !is_excluded);
}

/* With inexact coefficients, a solution is any point that satisfies all equations to the tolerance.
 */
static pd_status judge_fit(pd_ends *self, pd_judge *judge, size_t path, pd_error *error) {
    pd_end *end = self->ends + path;
    pd_certifier_set(&judge->original, self->paths.points + path * self->n,
                     self->paths.scaling.variables);
    end->is_junk = pd_residual(&judge->original) > 1e4 * self->request->tolerance;
    if (end->is_junk)
        return PD_OK;

    pd_fit_point(&judge->original);
    end->is_junk = !(pd_residual(&judge->original) <= self->request->tolerance);
    if (end->is_junk)
        return PD_OK;
    for (size_t v = 0; v < self->n; v++)
        end->solution.point[v] = pd_ball_centre(judge->original.x + v);
    pd_round_solution(&end->solution, (int)self->n, 1e-12, true);
    end->is_junk = pd_is_near_a_pole(judge, end->solution.point, self->request->tolerance);
    return pd_set_residual(&judge->original, &end->solution, error);
}

/* An H-basis is inexact, so its solutions are near the original's and must be proven there. */
static bool prove_in_original(pd_ends *self, pd_judge *judge, size_t path) {
    pd_paths *paths = &self->paths;
    pd_certifier_set(&judge->original, paths->points + path * self->n, paths->scaling.variables);
    double residual = pd_residual(&judge->original);
    bool is_proven = residual <= H_BASIS_JUNK_RESIDUAL &&
                     pd_certify(&judge->original, POLISHING_STEPS,
                                paths->enclosures + path * self->n, paths->realities + path);
    self->ends[path].is_junk = !is_proven && residual > JUNK_RESIDUAL;
    paths->ends[path] = is_proven ? PD_PATH_REGULAR : PD_PATH_FAILED;
    paths->residuals[path] = NAN;
    return is_proven;
}

pd_status pd_judge_regular_end(pd_ends *ends, pd_judge *judge, size_t path, pd_error *error) {
    pd_end *end = ends->ends + path;
    acb_ptr enclosure = ends->paths.enclosures + path * ends->n;
    end->solution.multiplicity = 1;
    if (ends->request->h_basis && !prove_in_original(ends, judge, path))
        return PD_OK;
    if (ends->request->inexact && !is_square(ends))
        return judge_fit(ends, judge, path, error);

    judge_enclosure(ends, judge, enclosure, FIRST_PRECISION, end);
    if (!end->is_proven) {
        pd_shrink_enclosure(&judge->tracked, enclosure);
        judge_enclosure(ends, judge, enclosure, 2 * judge->tracked.most_precision, end);
    }
    if (end->is_junk && end->is_proven) {
        _acb_vec_set(judge->original.x, enclosure, (slong)ends->n);
        end->miss = pd_residual(&judge->original);
    }
    if (end->is_junk)
        return PD_OK;

    pd_solution_of_enclosure(&end->solution, enclosure, (int)ends->n);
    end->solution.reality = ends->paths.realities[path];
    end->solution.certified = is_square(ends);
    end->solution.residual = ends->paths.residuals[path];
    if (is_square(ends) && !isnan(end->solution.residual))
        return pd_check_range(&end->solution, (int)ends->n, error);
    return pd_set_residual(&judge->original, &end->solution, error);
}

pd_status pd_drop_repeated_ends(pd_arena *arena, pd_ends *ends, pd_error *error) {
    pd_paths *paths = &ends->paths;
    bool are_fitted = ends->request->inexact && !is_square(ends);
    if (!ends->request->h_basis && !are_fitted)
        return PD_OK;
    size_t *leaders = PD_NEW(arena, size_t, paths->count);
    pd_complex *points = PD_NEW(arena, pd_complex, paths->count * ends->n);
    PD_ARENA_OK(arena, error);

    for (size_t path = 0; are_fitted && path < paths->count; path++)
        for (size_t v = 0; v < ends->n; v++) {
            bool is_kept = paths->ends[path] == PD_PATH_REGULAR && !ends->ends[path].is_junk;
            points[path * ends->n + v] = is_kept
                                             ? pd_scale_complex(ends->ends[path].solution.point[v],
                                                                -paths->scaling.variables[v])
                                             : NAN;
        }
    PD_ALLOCATED(are_fitted ? pd_group_points(
                                  &(pd_grouping){paths->count, (int)ends->n, points, 1e-8}, leaders)
                            : pd_group_regular_ends(paths, leaders),
                 error);
    for (size_t path = 0; path < paths->count; path++)
        ends->ends[path].is_junk |= leaders[path] != path;
    return PD_OK;
}
