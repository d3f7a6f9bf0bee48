/* An exact point has its dual space found modulo a prime. A rough one stands for the one solution
 * near it, which is found by a proof that it is simple, or by elimination. Floating point decides
 * only where the user has given a tolerance. */
#include "core/solve/multiplicity.h"

#include "core/poly/fractions.h"
#include "core/solve/elimination.h"
#include "core/solve/local_factors.h"
#include "core/solve/residue_point.h"
#include "core/solve/square.h"

enum { NEAR_BITS = 16 };
static const double EFFORT = 2e10, CLEAR_LEAD = 30;

typedef struct {
    pd_arena *arena;
    const pd_multiplicity_task *task;
    const pd_system *system, *polynomials; /* the latter with no negative exponent */
    int n;
    pd_scaling scaling;
    double bound;
    pd_random random;
    pd_effort effort;
    pd_local_structure *local;
    pd_error *error;
} finder;

/* No isolated solution has a multiplicity above the product of the n highest degrees. */
static pd_status find_bound(pd_arena *arena, const pd_system *system, double *bound,
                            pd_error *error) {
    fmpz *paths = pd_arena_integers(arena, 1);
    PD_ARENA_OK(arena, error);
    PD_TRY(pd_bezout_number(system, false, paths, error));

    if (pd_equation_count(system) < pd_variable_count(system))
        *bound = 0;
    else if (fmpz_bits(paths) > 60)
        *bound = INFINITY;
    else
        *bound = fmpz_get_d(paths);
    return PD_OK;
}

static pd_status find_modulo_prime(finder *self, const pd_modular_point *point) {
    pd_local_structure *local = self->local;
    bool is_done;
    local->hilbert.count = 0;
    self->effort.allowed = self->effort.spent + EFFORT;
    pd_status status =
        pd_find_local_hilbert_function(self->arena, self->polynomials, point, self->bound,
                                       &self->effort, &local->hilbert, self->error);
    PD_TRY(pd_forgive(&self->effort, status, &is_done));
    local->multiplicity = 0;
    for (size_t depth = 0; depth < local->hilbert.count; depth++)
        local->multiplicity += local->hilbert.items[depth];
    local->verdict = local->multiplicity > self->bound ? PD_BEYOND_BOUND : PD_ISOLATED;
    if (!is_done)
        local->verdict = PD_TOO_DEEP;
    return PD_OK;
}

static pd_status try_as_written(finder *self, bool *is_solution) {
    const pd_locus *locus = &self->task->locus;
    pd_modular_point point;
    PD_TRY(pd_reduce_rational_point(self->arena, self->task->point, self->n, &self->random, &point,
                                    self->error));
    bool is_pole = false;
    for (int v = 0; v < self->n; v++)
        is_pole |= !point.coordinates[v] && pd_has_negative_power_of(self->system, v);
    for (int i = 0; i < pd_equation_count(locus->denominators); i++)
        is_pole |= pd_vanishes_at(pd_polynomial_at(locus->denominators, i), &point);
    if (is_pole)
        return PD_FAIL(self->error, PD_BAD_INPUT,
                       "the point is not a solution: a denominator is zero there");

    *is_solution = !self->task->inexact;
    for (int i = 0; *is_solution && i < pd_equation_count(self->system); i++)
        *is_solution = pd_vanishes_at(pd_polynomial_at(self->polynomials, i), &point);
    return *is_solution ? find_modulo_prime(self, &point) : PD_OK;
}

static pd_status find_numerically(finder *self) {
    pd_complex *scaled = PD_NEW(self->arena, pd_complex, self->n);
    PD_ARENA_OK(self->arena, self->error);
    for (int v = 0; v < self->n; v++)
        scaled[v] = pd_round_gaussian(self->task->point + v, -self->scaling.variables[v], NULL);
    return pd_dual_space_at(self->system, &self->scaling, scaled, self->bound, self->task->ranker,
                            self->local, self->error);
}

/* The largest difference of a coordinate, relative to the given one, or if that is 0 to its unit.
 */
static double distance_to(const finder *self, acb_srcptr given, acb_srcptr solution, acb_ptr work) {
    double distance = 0;
    for (int v = 0; v < self->n; v++) {
        bool has_zero = acb_is_zero(given + v) || acb_is_zero(solution + v);
        acb_sub(work, given + v, solution + v, 53);
        acb_mul_2exp_si(work, work,
                        has_zero ? -self->scaling.variables[v] : -pd_ball_exponent(given + v));
        distance = fmax(distance, pd_size_of(pd_ball_centre(work)));
    }
    return distance;
}

static pd_status find_by_elimination(finder *self, const pd_locus *locus, acb_srcptr given,
                                     double distances[static 2]) {
    self->effort.allowed = self->effort.spent + EFFORT;
    pd_elimination elimination = {self->arena, locus, self->task->seed, &self->effort};
    pd_algebraic_points points;
    acb_ptr work = pd_balls(self->arena, 1);
    PD_TRY(pd_count_solutions(&elimination, self->error));
    PD_TRY(pd_enclose_solutions(&elimination, &points, self->error));
    size_t nearest = 0;
    for (size_t k = 0; k < points.count; k++) {
        double distance = distance_to(self, given, points.points[k].x, work);
        nearest = distance < distances[0] ? k : nearest;
        distances[1] = fmin(distances[1], fmax(distances[0], distance));
        distances[0] = fmin(distances[0], distance);
    }
    if (distances[0] > ldexp(1, -NEAR_BITS))
        return PD_OK;

    pd_modular_point point;
    PD_TRY(pd_reduce_algebraic_point(&points, nearest, elimination.ideal.has_unit, &self->random,
                                     &point, self->error));
    return find_modulo_prime(self, &point);
}

/* The box holds every solution that could be taken for the point, or be its rival. */
static pd_status find_by_local_factors(finder *self, acb_srcptr given, double distances[static 2]) {
    enum { BOX_BITS = NEAR_BITS - 6 };
    acb_ptr box = pd_balls(self->arena, (size_t)self->n);
    PD_ARENA_OK(self->arena, self->error);
    for (int v = 0; v < self->n; v++) {
        const slong unit = self->scaling.variables[v],
                    size = acb_is_zero(given + v) ? unit : pd_ball_exponent(given + v);
        acb_set(box + v, given + v);
        const slong radius = (size < unit - BOX_BITS ? unit : size) - BOX_BITS; /* a power of 2 */
        arb_add_error_2exp_si(acb_realref(box + v), radius);
        arb_add_error_2exp_si(acb_imagref(box + v), radius);
    }
    pd_locus near = self->task->locus;
    PD_TRY(pd_keep_local_factors(self->arena, self->polynomials, box, &near.system, self->error));
    return find_by_elimination(self, &near, given, distances);
}

static pd_status confirm(finder *self, bool *is_exact) {
    acb_ptr given = pd_balls(self->arena, (size_t)self->n);
    pd_certifier certifier;
    pd_certifier_init(self->arena, self->system, self->scaling.variables, &certifier);
    PD_ARENA_OK(self->arena, self->error);
    for (int v = 0; v < self->n; v++)
        pd_ball_of_gaussian(given + v, self->task->point + v, certifier.most_precision);
    *is_exact = pd_equation_count(self->system) == self->n &&
                !pd_equation_count(self->task->locus.denominators) &&
                pd_certify_within(&certifier, given, certifier.most_precision, NEAR_BITS);
    if (*is_exact) {
        self->local->verdict = PD_ISOLATED;
        self->local->multiplicity = 1;
        self->local->hilbert.count = 0;
        PD_ALLOCATED(PD_PUSH(&self->local->hilbert, 1), self->error);
        return PD_OK;
    }

    double distances[] = {INFINITY, INFINITY};
    bool seems_isolated = self->local->verdict == PD_ISOLATED;
    PD_TRY(pd_forgive(&self->effort, find_by_local_factors(self, given, distances), is_exact));
    if (!*is_exact)
        return PD_FAIL(
            self->error, PD_INCOMPLETE,
            "the system is too large to find exactly which solution this rounded point stands for; "
            "give the point exactly, or let floating point decide with `--tolerance`");
    if (distances[0] > ldexp(1, -NEAR_BITS))
        return seems_isolated ? PD_FAIL(self->error, PD_INCOMPLETE,
                                        "the point nearly solves the system, but no isolated "
                                        "solution shares its first "
                                        "digits; give more of them, or `--tolerance` if the "
                                        "coefficients are rounded")
                              : PD_OK;
    if (distances[1] <= CLEAR_LEAD * distances[0])
        return PD_FAIL(self->error, PD_INCOMPLETE,
                       "several solutions are within %.2g of the point; give more digits, or "
                       "`--tolerance` to count them as one",
                       distances[1]);
    return PD_OK;
}

static pd_status explain(const finder *self) {
    const pd_local_structure *local = self->local;
    const pd_ranker *ranker = self->task->ranker;
    pd_error *error = self->error;
    double bound = self->bound;
    if (local->verdict == PD_NO_SOLUTION)
        return PD_FAIL(error, PD_BAD_INPUT,
                       "the point is not a solution: its relative residual is %.2g, above the "
                       "tolerance %g; for a rough point, raise `--tolerance`",
                       local->residual, ranker->tolerance);
    if (local->verdict == PD_BEYOND_BOUND)
        return PD_FAIL(error, PD_BAD_INPUT,
                       "the point is not isolated: its dual space has more than %.0f dimensions, "
                       "the most that these equations allow an isolated solution",
                       bound);
    if (local->verdict == PD_TOO_DEEP)
        return PD_FAIL(error, PD_INCOMPLETE,
                       "the point is not isolated, or its multiplicity is at least %d: its dual "
                       "space was still growing at depth %zu",
                       local->multiplicity, local->hilbert.count - 1);
    return PD_OK;
}

pd_status pd_multiplicity_at(pd_arena *arena, const pd_multiplicity_task *task,
                             pd_local_structure *local, bool *is_exact, pd_error *error) {
    finder self = {.arena = arena,
                   .task = task,
                   .system = task->locus.system,
                   .n = pd_variable_count(task->locus.system),
                   .random = {pd_mix(task->seed)},
                   .effort = {.runner = task->runner},
                   .local = local,
                   .error = error};
    PD_TRY(pd_check_exponents(task->locus.denominators, error));
    PD_TRY(pd_find_scaling(arena, self.system, &self.scaling, error));
    PD_TRY(pd_clear_negative_exponents(arena, self.system, &self.polynomials, error));
    PD_TRY(find_bound(arena, self.polynomials, &self.bound, error));
    PD_TRY(try_as_written(&self, is_exact));
    if (*is_exact)
        return explain(&self);

    PD_TRY(find_numerically(&self));
    if (!task->inexact && local->verdict != PD_NO_SOLUTION)
        PD_TRY(confirm(&self, is_exact));
    if (!*is_exact)
        pd_warn_of_small_gap(task->ranker, task->notes);
    return explain(&self);
}
