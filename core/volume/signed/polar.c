/* About an inner point, the inequalities b + a y >= 0 are the points a / b of the polar polytope.
 * The simplices of its boundary, by Quickhull, cut the cone of normals at each vertex into cells.
 */
#include "core/volume/signed/polar.h"

#include "core/base/random.h"
#include "core/base/rational.h"
#include "core/base/vector.h"
#include "core/polytope/boundary.h"
#include "core/volume/signed/racer.h"

#include <math.h>

typedef struct {
    pd_volume_racer base;
    const fmpz_mat_struct *inequalities;
    pd_polytope *polar; /* NULL until it is made */
    double hull_seconds;

    fmpz_mat_struct *generic;
    atomic_bool has_pole;
    slong precision;
    pd_fraction_sum *sums; /* of each batch of simplices */
    fmpq volume;
} polar_racer;

enum { BATCH = 64 };

static void clear_racer(void *racer) {
    fmpq_clear(&((polar_racer *)racer)->volume);
}

/* Sets the first column to the values at (t, t y), and returns whether all are positive. */
static bool measure_slacks(const fmpz_mat_t inequalities, const fmpz *point, fmpz_mat_t rows) {
    for (slong row = 0; row < pd_row_count(rows); row++) {
        pd_dot(pd_row_at(rows, row), pd_row_at(inequalities, row), point, pd_column_count(rows));
        if (pd_sign(pd_row_at(rows, row)) <= 0)
            return false;
    }
    return true;
}

/* About the origin if that will do, and else about the inner point, rounded as far as it can be. */
static pd_status make_polar(polar_racer *self, pd_arena *arena, const pd_polytope *polytope,
                            pd_error *error) {
    slong count = pd_row_count(self->inequalities), length = polytope->dimension + 1;
    fmpz_mat_struct *rows = pd_arena_matrix(arena, count, length);
    fmpz *point = pd_arena_integers(arena, (size_t)length);
    PD_ARENA_OK(arena, error);
    fmpz_mat_set(rows, self->inequalities);
    fmpz_one(point);
    for (ulong bits = 2; !measure_slacks(self->inequalities, point, rows); bits *= 2) {
        _fmpz_vec_scalar_mul_2exp(point, polytope->inner, length, bits);
        _fmpz_vec_scalar_fdiv_q_fmpz(point, point, length, polytope->inner);
        PD_TRY(pd_check_stop(polytope->runner, error));
    }
    pd_fraction_rows points = pd_rows_of_vectors(pd_row_at(rows, 0), count, length);
    pd_polytope *polar;
    PD_TRY(pd_polytope_of_points(arena, polytope->runner, &points, &polar, error));
    self->polar = polar;
    return PD_OK;
}

typedef struct {
    fmpz_mat_struct *normals, *q;
    fmpz *denominator; /* of q */
} term_room;

static pd_status prepare(void *context, pd_arena *arena, void *local, pd_error *error) {
    int dimension = ((const polar_racer *)context)->polar->dimension;
    *(term_room *)local =
        (term_room){pd_arena_matrix(arena, dimension, dimension),
                    pd_arena_matrix(arena, dimension, 1), pd_arena_integers(arena, 1)};
    PD_ARENA_OK(arena, error);
    return PD_OK;
}

/* Any multiple of q gives the same term. False at a pole. */
static bool find_term(const polar_racer *self, const term_room *room, const int32_t *cell,
                      fmpq_t term) {
    int dimension = self->polar->dimension;
    for (int k = 0; k < dimension; k++)
        for (int row = 0; row < dimension; row++)
            pd_copy(fmpz_mat_entry(room->normals, row, k),
                    pd_row_at(self->inequalities, cell[k]) + 1 + row, 1);
    int is_regular = fmpz_mat_solve_fflu(room->q, room->denominator, room->normals, self->generic);
    assert(is_regular);
    (void)is_regular;

    fmpz *above = fmpq_numref(term), *below = fmpq_denref(term);
    fmpz_mat_det_bareiss(below, room->normals);
    fmpz_abs(below, below);
    fmpz_zero(above);
    for (int k = 0; k < dimension; k++) {
        fmpz_addmul(above, pd_row_at(room->q, k), pd_row_at(self->inequalities, cell[k]));
        fmpz_mul(below, below, pd_row_at(room->q, k));
    }
    fmpz_pow_ui(above, above, (ulong)dimension);
    return !fmpz_is_zero(below);
}

static pd_status add_batch(void *context, void *local, size_t batch, pd_error *error) {
    (void)error;
    polar_racer *self = context;
    const pd_quickhull *hull = self->polar->boundary;
    fmpq_t term = {{0, 1}};
    self->sums[batch].precision = self->precision;
    for (size_t simplex = batch * BATCH;
         !self->has_pole && simplex < FLINT_MIN((batch + 1) * BATCH, hull->simplices.count);
         simplex++) {
        if (!hull->simplices.items[simplex].sign)
            continue;
        if (find_term(self, local, pd_simplex_vertices(hull, (int32_t)simplex), term))
            pd_add_fraction(self->sums + batch, term);
        else
            self->has_pole = true;
    }
    fmpq_clear(term);
    return PD_OK;
}

static pd_status add_terms(pd_arena *arena, polar_racer *self, slong *proven, pd_error *error) {
    const pd_runner *runner = self->polar->runner;
    size_t batches = (self->polar->boundary->simplices.count + BATCH - 1) / BATCH;
    self->sums = PD_OWNED(arena, pd_fraction_sum, batches, pd_fraction_sum_clear);
    PD_ARENA_OK(arena, error);
    self->has_pole = false;
    PD_TRY(pd_run_loop(
        runner,
        &(pd_loop){"batches of terms", batches, self, sizeof(term_room), prepare, add_batch},
        error));
    for (size_t batch = 1; batch < batches && !self->has_pole; batch++) {
        pd_merge_fraction_sums(self->sums, self->sums + batch);
        PD_TRY(pd_check_stop(runner, error));
    }
    *proven = self->has_pole ? 0 : pd_value_of_fraction_sum(self->sums, &self->volume);
    return PD_OK;
}

static pd_status try_sum(polar_racer *self, slong *proven, pd_error *error) {
    PD_RETURN_WITH_ARENA(arena, add_terms(&arena, self, proven, error));
}

static pd_status run(pd_racer *racer, pd_error *error) {
    polar_racer *self = (polar_racer *)racer;
    pd_volume_race *race = pd_race_of(&self->base);
    const pd_volume_task *task = race->task;
    self->generic = pd_arena_matrix(race->arena, task->polytope->dimension, 1);
    /* Measured data has no structure that would let the vertices' denominators cancel. */
    double bits_of_entries = (double)labs(fmpz_mat_max_bits(self->inequalities));
    if (bits_of_entries > 40)
        pd_offer_digits(race, bits_of_entries * (double)pd_row_count(self->inequalities) *
                                  task->polytope->dimension);
    PD_TRY(make_polar(self, race->arena, task->polytope, error));
    PD_TRY(pd_find_boundary(self->polar, error));
    self->hull_seconds = pd_own_time(racer);

    pd_random random = {task->seed};
    self->precision = task->precision ? task->precision + PD_CANCELLED_BITS : 0;
    for (int bits = 20;; bits = FLINT_MIN(bits + 14, 62)) {
        for (int k = 0; k < task->polytope->dimension; k++)
            fmpz_set_ui(pd_row_at(self->generic, k), pd_random_bits(&random) >> (64 - bits));
        slong proven;
        PD_TRY(try_sum(self, &proven, error));
        if (!self->has_pole && proven >= task->precision)
            return PD_OK;
        if (!self->has_pole)
            self->precision = pd_next_precision(self->precision, proven, task->precision);
    }
}

static double live_simplices(const polar_racer *self) {
    const pd_quickhull *hull = self->polar ? self->polar->boundary : NULL;
    return hull ? (double)(hull->simplices.count - hull->unused.count) : 0;
}

/* Fractions are far dearer than the primes that its rival may do with. */
static double outlook(const pd_racer *racer) {
    const polar_racer *self = (const polar_racer *)racer;
    if (live_simplices(self) == 0)
        return racer->spent;
    if (pd_has_boundary(self->polar))
        return (racer->spent - self->hull_seconds) * (self->precision ? 1 : 3);
    double by_cells = pd_race_of(&self->base)->dual_cells / live_simplices(self) - 1;
    return racer->spent * fmax(by_cells, pd_boundary_time_ahead(self->polar));
}

static void conclude(pd_volume_racer *racer, pd_volume_result *result) {
    const polar_racer *self = (polar_racer *)racer;
    if (!pd_has_won(&racer->racer))
        return;
    fmpq_set(&result->volume, &self->volume);
    fmpz_set_d(&result->cells, live_simplices(self));
}

pd_status pd_enter_polar(pd_volume_race *race, pd_error *error) {
    const pd_polytope *polytope = race->task->polytope;
    if (!polytope->inequalities || polytope->dimension > PD_MOST_CLOUD_DIMENSION ||
        pd_row_count(polytope->inequalities) < 8 * (slong)(polytope->dimension + 1))
        return PD_OK;
    polar_racer *self = PD_OWNED(race->arena, polar_racer, 1, clear_racer);
    PD_ARENA_OK(race->arena, error);
    *self = (polar_racer){.base = {{run, outlook}, &pd_signed_method, NULL, conclude},
                          .inequalities = polytope->inequalities,
                          .volume = {0, 1}};
    pd_enter_race(&race->race, &self->base.racer);
    return PD_OK;
}
