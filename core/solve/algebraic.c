/* Each point gets as many digits as it takes to tell it from the others, and no more. */
#include "core/solve/algebraic.h"

enum { LEAST_BITS = 72, MARGIN_BITS = 20, MOST_DOUBLINGS = 6 };

typedef struct pd_enclosed_group {
    const pd_point_group *exact;
    int coordinates;
    pd_roots roots;
    fmpz_poly_struct
        *cofactors; /* for each coordinate, 0 or else the roots at which it is not zero */
    acb_ptr work;
    slong lost; /* the bits that the last point lost in evaluation */
} group;

const pd_point_group *pd_group_of_point(const pd_algebraic_point *point, acb_srcptr *root) {
    *root = point->group->roots.roots[point->index].ball;
    return point->group->exact;
}

static bool is_zero_at(group *self, int v, const acb_t root, slong precision, pd_effort *effort) {
    fmpz_poly_struct *cofactor = self->cofactors + v;
    if (fmpz_poly_is_zero(cofactor)) {
        fmpz_poly_gcd(cofactor, self->exact->roots, self->exact->numerators + v);
        fmpz_poly_div(cofactor, self->exact->roots, cofactor);
    }
    if (fmpz_poly_degree(cofactor) == self->roots.count)
        return false;
    pd_evaluate_polynomial(self->work + 1, cofactor, root, precision, effort);
    return !acb_contains_zero(self->work + 1);
}

/* Returns the least accuracy. */
static slong evaluate_point(pd_algebraic_point *point, slong precision, pd_effort *effort) {
    group *self = point->group;
    const pd_point_group *exact = self->exact;
    acb_srcptr root = self->roots.roots[point->index].ball;
    if (!exact->numerators) {
        acb_set(point->x, root);
        return acb_rel_accuracy_bits(root);
    }

    slong least = WORD_MAX;
    pd_evaluate_polynomial(self->work, self->roots.derivative, root, precision, effort);
    for (int v = 0; v < self->coordinates && least > 0; v++) {
        acb_ptr x = point->x + v;
        pd_evaluate_polynomial(x, exact->numerators + v, root, precision, effort);
        if (acb_contains_zero(x) && is_zero_at(self, v, root, precision, effort))
            acb_zero(x);
        acb_div(x, x, self->work, precision);
        acb_div_fmpz(x, x, exact->scales + v, precision);
        least = FLINT_MIN(least, acb_is_finite(x) ? acb_rel_accuracy_bits(x) : 0);
    }
    return least;
}

static pd_status sharpen(pd_algebraic_point *point, slong bits, pd_effort *effort,
                         pd_error *error) {
    group *self = point->group;
    point->bits = bits;
    for (slong precision = bits + self->lost;;) {
        PD_TRY(pd_refine_root(&self->roots, point->index, precision, effort, error));
        slong accuracy = evaluate_point(point, precision + 16, effort);
        PD_TRY(pd_exert(effort, 0, error));
        if (accuracy >= bits) {
            self->lost =
                self->exact->numerators ? precision - FLINT_MIN(accuracy, precision) + 32 : 0;
            return PD_OK;
        }
        precision += accuracy > 0 ? bits - accuracy + 32 : precision;
    }
}

static pd_status add_group(pd_algebraic_points *self, const pd_point_groups *groups, int index,
                           pd_error *error) {
    group *own = PD_NEW(self->arena, group, 1);
    PD_ARENA_OK(self->arena, error);
    *own = (group){.exact = groups->groups + index,
                   .coordinates = groups->coordinates,
                   .cofactors = pd_integer_polynomials(self->arena, (size_t)groups->coordinates),
                   .work = pd_balls(self->arena, 2)};
    PD_TRY(pd_isolate_roots(self->arena, own->exact->roots, self->effort, &own->roots, error));
    acb_ptr balls = pd_balls(self->arena, (size_t)(own->roots.count * groups->coordinates));
    PD_ARENA_OK(self->arena, error);

    for (slong root = 0; root < own->roots.count; root++) {
        pd_algebraic_point point = {own, root, .x = balls + root * groups->coordinates};
        point.reality = acb_is_real(own->roots.roots[root].ball) ? PD_REAL : PD_NOT_REAL;
        PD_TRY(sharpen(&point, LEAST_BITS, self->effort, error));
        if (groups->coordinates == self->n || arb_is_positive(acb_imagref(point.x + self->n)))
            self->points[self->count++] = point;
    }
    return PD_OK;
}

static pd_status tell_apart(pd_algebraic_points *self, pd_algebraic_point *a, pd_algebraic_point *b,
                            pd_error *error) {
    for (;;) {
        slong bits = FLINT_MIN(a->bits, b->bits);
        if (pd_shared_bits(a->x, b->x, self->n, bits - MARGIN_BITS) < bits - MARGIN_BITS)
            return PD_OK;
        pd_algebraic_point *coarser = a->bits == bits ? a : b;
        PD_TRY(sharpen(coarser, 2 * bits, self->effort, error));
    }
}

static bool might_be_real(const pd_algebraic_points *self, const pd_algebraic_point *point) {
    for (int v = 0; v < self->n; v++)
        if (!arb_contains_zero(acb_imagref(point->x + v)))
            return false;
    return true;
}

pd_status pd_enclose_points(pd_arena *arena, const pd_point_groups *groups, bool has_unit,
                            pd_effort *effort, pd_algebraic_points *points, pd_error *error) {
    slong total = 0;
    for (int k = 0; k < groups->count; k++)
        total += fmpz_poly_degree(groups->groups[k].roots);
    *points = (pd_algebraic_points){arena, effort, groups->coordinates - has_unit,
                                    .points = PD_NEW(arena, pd_algebraic_point, total)};
    PD_ARENA_OK(arena, error);
    for (int k = 0; k < groups->count; k++)
        PD_TRY(add_group(points, groups, k, error));

    for (size_t a = 0; a < points->count; a++) {
        for (size_t b = 0; b < a; b++)
            PD_TRY(tell_apart(points, points->points + a, points->points + b, error));
        PD_TRY(pd_exert(effort, 100.0 * (double)a, error));
    }
    for (size_t k = 0; has_unit && k < points->count; k++)
        if (might_be_real(points, points->points + k))
            points->points[k].reality = PD_UNDECIDED;
    return PD_OK;
}

pd_status pd_find_real_points(pd_algebraic_points *points, size_t real_count, pd_error *error) {
    pd_algebraic_point *first = points->points, *end = first + points->count;
    for (;;) {
        size_t candidates = 0;
        for (const pd_algebraic_point *point = first; point < end; point++)
            candidates += point->reality == PD_UNDECIDED;
        if (candidates < real_count)
            return pd_give_up(points->effort, error);
        for (pd_algebraic_point *point = first; point < end; point++) {
            if (point->reality != PD_UNDECIDED)
                continue;
            if (candidates == real_count) {
                point->reality = PD_REAL;
                continue;
            }
            PD_TRY(sharpen(point, 2 * point->bits, points->effort, error));
            point->reality = might_be_real(points, point) ? PD_UNDECIDED : PD_NOT_REAL;
        }
        if (candidates == real_count)
            return PD_OK;
    }
}

/* Units so small that a box around a zero reaches no other point. */
static void find_units(const pd_algebraic_points *self, int *units) {
    mag_t size;
    mag_init(size);
    for (size_t k = 0; k < self->count; k++)
        for (int v = 0; v < self->n; v++) {
            acb_get_mag(size, self->points[k].x + v);
            if (!mag_is_zero(size))
                units[v] = (int)fmax(-1e9, fmin(units[v], mag_get_d_log2_approx(size) - 2));
        }
    mag_clear(size);
}

/* The proven solution is as near as the point's first enclosure, so it is not that of another
 * point. */
static pd_status certify(pd_algebraic_points *self, pd_algebraic_point *point,
                         pd_certifier *certifier, bool *is_certified, pd_error *error) {
    slong apart = point->bits;
    *is_certified = false;
    for (int turn = 0; turn < MOST_DOUBLINGS && !*is_certified; turn++) {
        PD_TRY(sharpen(point, 2 * point->bits, self->effort, error));
        *is_certified = pd_certify_within(certifier, point->x, point->bits, apart);
    }
    return PD_OK;
}

pd_status pd_add_algebraic_solutions(pd_algebraic_points *points, const pd_system *system,
                                     pd_point_kind kind, pd_solution_list *solutions,
                                     pd_error *error) {
    size_t n = (size_t)points->n;
    int *units = PD_NEW(points->arena, int, n);
    pd_complex *centres = PD_NEW(points->arena, pd_complex, points->count * n);
    pd_certifier certifier;
    pd_certifier_init(points->arena, system, units, &certifier);
    PD_ARENA_OK(points->arena, error);
    find_units(points, units);

    for (size_t k = 0; k < points->count; k++) {
        pd_algebraic_point *point = points->points + k;
        pd_solution solution = {
            .point = centres + k * n, .enclosure = point->x, .reality = point->reality};
        solution.multiplicity =
            kind == PD_ARE_ON_COMPONENTS ? 0 : point->group->exact->multiplicity;
        solution.certified = solution.multiplicity == 1 && pd_equation_count(system) == points->n;
        if (solution.certified && kind != PD_ARE_PROVEN)
            PD_TRY(certify(points, point, &certifier, &solution.certified, error));
        if (!solution.certified &&
            pd_count_nonzero_values(&certifier.balls, point->x, point->bits + 32) > 0)
            return pd_give_up(points->effort, error); /* the first prime was unlucky */

        pd_solution_of_enclosure(&solution, point->x, points->n);
        PD_TRY(pd_set_residual(&certifier, &solution, error));
        PD_ALLOCATED(PD_PUSH(solutions, solution), error);
    }
    return PD_OK;
}
