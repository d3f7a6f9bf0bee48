/* Points that lie in independent subspaces through a centre in their hull make a free sum, and in a
 * basis among them the normalized volumes multiply. The origin and the centroid are tried. The
 * vectors from the centroid add up to 0, and so do those in each subspace, so every summand holds
 * it.
 *
 * Inequalities whose normals lie in independent subspaces make a product, in which the Euclidean
 * volumes multiply. Either has a number of faces that soon no hull can list. */
#include "core/volume/split.h"

#include "core/base/vector.h"
#include "core/lattice/summands.h"
#include "core/polytope/farkas.h"
#include "core/volume/product.h"

typedef struct {
    pd_volume_racer base;
    pd_arena *arena;
    bool is_product, has_split;
    const fmpz_mat_struct *rows; /* whole points, or inequalities */
    fmpz *centre;                /* (t, t x) */
    pd_vector_source vectors;
    fmpq factor; /* from the product of the parts' normalized volumes to that of the polytope */
    fmpz shuffles;
    pd_volume_result parts;
} split_racer;

static void clear_racer(void *racer) {
    split_racer *self = racer;
    fmpq_clear(&self->factor);
    fmpz_clear(&self->shuffles);
    pd_volume_result_clear(&self->parts);
}

static void get_normal(const void *context, int index, fmpz *vector) {
    const split_racer *self = context;
    pd_copy(vector, pd_row_at(self->rows, index) + 1, self->vectors.length);
}

static void get_from_centre(const void *context, int index, fmpz *vector) {
    const split_racer *self = context;
    pd_combine(vector, self->centre, pd_row_at(self->rows, index), &(fmpz){-1}, self->centre + 1,
               NULL, self->vectors.length);
}

static pd_status make_summand(pd_arena *arena, const pd_runner *runner, fmpz_mat_struct *points,
                              pd_polytope **polytope, pd_error *error) {
    pd_fraction_rows rows = pd_rows_of_points(&(pd_points){points});
    return pd_polytope_of_points(arena, runner, &rows, polytope, error);
}

static pd_status make_factor(pd_arena *arena, const pd_runner *runner, fmpz_mat_struct *rows,
                             pd_polytope **polytope, pd_error *error) {
    int32_t *relations = PD_NEW(arena, int32_t, pd_row_count(rows));
    PD_ARENA_OK(arena, error);
    for (slong row = 0; row < pd_row_count(rows); row++)
        relations[row] = PD_AT_LEAST_0;
    PD_TRY(pd_polytope_of_constraints(arena, runner, rows, relations, polytope, error));
    return pd_solve_constraints(*polytope, error);
}

/* Its inequalities, or its points and maybe the centre, in its kept coordinates. */
static fmpz_mat_struct *rows_of_part(const split_racer *self, const pd_summand *part,
                                     bool with_centre) {
    fmpz_mat_struct *rows =
        pd_arena_matrix(self->arena, part->count + with_centre, part->rank + self->is_product);
    fmpz *vector = pd_arena_integers(self->arena, (size_t)self->vectors.length);
    for (int row = 0; !self->arena->failed && row < part->count; row++) {
        self->vectors.get(self, part->members[row], vector);
        for (int k = 0; k < part->rank; k++)
            fmpz_swap(fmpz_mat_entry(rows, row, k + self->is_product), vector + part->kept[k]);
        if (self->is_product)
            fmpz_set(pd_row_at(rows, row), pd_row_at(self->rows, part->members[row]));
    }
    return self->arena->failed ? NULL : rows;
}

static pd_status measure_parts(split_racer *self, const pd_summands *parts, bool with_centre,
                               pd_error *error) {
    pd_point_sets *sets = PD_NEW_ARRAY(self->arena, pd_point_sets);
    PD_ARENA_OK(self->arena, error);
    for (int k = 0; k < parts->count; k++) {
        fmpz_mat_struct *rows = rows_of_part(self, parts->summands + k, with_centre);
        PD_ALLOCATED(rows && PD_PUSH(sets, rows), error);
    }
    pd_send_off_rivals(&self->base.racer);
    self->has_split = true;
    return pd_find_volume_product(pd_task_of(&self->base), sets,
                                  self->is_product ? make_factor : make_summand, &self->parts,
                                  error);
}

static pd_status split_product(split_racer *self, const pd_polytope *polytope, pd_error *error) {
    pd_summands *parts;
    self->rows = polytope->inequalities;
    self->vectors =
        (pd_vector_source){(int)pd_row_count(self->rows), polytope->dimension, self, get_normal};
    PD_TRY(pd_find_summands(self->arena, polytope->runner, &self->vectors, &parts, error));
    if (!parts->count)
        return pd_leave_race(&self->base.racer);

    fmpz_t binomial = {0};
    for (int k = 0, rank = 0; k < parts->count; k++) {
        rank += parts->summands[k].rank;
        fmpz_bin_uiui(binomial, (ulong)rank, (ulong)parts->summands[k].rank);
        fmpz_mul(&self->shuffles, &self->shuffles, binomial);
    }
    fmpz_clear(binomial);
    fmpq_inv(&self->factor, &parts->index);
    fmpq_mul_fmpz(&self->factor, &self->factor, &self->shuffles);
    return measure_parts(self, parts, false, error);
}

static pd_status find_centroid(split_racer *self, const pd_runner *runner, pd_error *error) {
    _fmpz_vec_zero(self->centre, self->vectors.length + 1);
    fmpz_set_si(self->centre, self->vectors.count);
    for (slong point = 0; point < self->vectors.count; point++) {
        _fmpz_vec_add(self->centre + 1, self->centre + 1, pd_row_at(self->rows, point),
                      self->vectors.length);
        PD_TRY(pd_check_stop_at(runner, (size_t)point, error));
    }
    pd_make_primitive(self->centre, self->vectors.length + 1);
    return PD_OK;
}

static pd_status split_at_origin(split_racer *self, const pd_polytope *whole, pd_summands **parts,
                                 pd_error *error) {
    fmpz_one(self->centre);
    for (int k = 0; k < whole->dimension; k++)
        fmpz_neg(self->centre + 1 + k, whole->moved.shift + (whole->kept ? whole->kept[k] : k));
    PD_TRY(pd_find_summands(self->arena, whole->runner, &self->vectors, parts, error));
    if (!(*parts)->count)
        return PD_OK;

    const fmpz_mat_struct *vectors = pd_homogenize(self->arena, &whole->own);
    pd_farkas answer;
    PD_ARENA_OK(self->arena, error);
    PD_TRY(pd_decide_cone(self->arena, whole->runner, vectors, self->centre, &answer, error));
    if (!answer.coefficients)
        (*parts)->count = 0;
    return PD_OK;
}

static pd_status split_free_sum(split_racer *self, pd_polytope *polytope, pd_error *error) {
    pd_polytope *whole;
    pd_summands *parts;
    self->centre = pd_arena_integers(self->arena, (size_t)polytope->dimension + 1);
    PD_ARENA_OK(self->arena, error);
    PD_TRY(pd_dilate(polytope, &whole, error));
    self->rows = whole->own.numerators;
    self->vectors =
        (pd_vector_source){(int)pd_point_count(whole), whole->dimension, self, get_from_centre};

    PD_TRY(split_at_origin(self, whole, &parts, error));
    bool is_at_origin = parts->count;
    if (!is_at_origin) {
        PD_TRY(find_centroid(self, whole->runner, error));
        PD_TRY(pd_find_summands(self->arena, whole->runner, &self->vectors, &parts, error));
    }
    if (!parts->count)
        return pd_leave_race(&self->base.racer);

    fmpz *divisor = pd_arena_integers(self->arena, 1);
    PD_ARENA_OK(self->arena, error);
    fmpz_pow_ui(divisor, self->centre, (ulong)whole->dimension);
    fmpz_mul(divisor, divisor, whole->unit);
    fmpq_div_fmpz(&self->factor, &parts->index, divisor);
    return measure_parts(self, parts, is_at_origin, error);
}

static pd_status run(pd_racer *racer, pd_error *error) {
    split_racer *self = (split_racer *)racer;
    pd_polytope *polytope = pd_task_of(&self->base)->polytope;
    return self->is_product ? split_product(self, polytope, error)
                            : split_free_sum(self, polytope, error);
}

static double outlook(const pd_racer *racer) {
    return 2 * racer->spent;
}

/* A summand that was not reached has a volume of at least 1, but a factor may have less. */
static void conclude(pd_volume_racer *racer, pd_volume_result *result) {
    const split_racer *self = (split_racer *)racer;
    if (!self->has_split || (self->is_product && !pd_has_won(&racer->racer)))
        return;
    result->method = self->parts.method ? self->parts.method : result->method;
    result->host_cells = self->parts.host_cells;
    fmpq_mul(&result->volume, &self->parts.volume, &self->factor);
    fmpz_mul(&result->cells, &self->parts.cells, &self->shuffles);
}

pd_status pd_enter_split(pd_volume_race *race, pd_error *error) {
    extern const pd_volume_method pd_descent_method;
    if (race->task->polytope->dimension < 2 || race->race.runner.in_cluster)
        return PD_OK;
    split_racer *self = PD_OWNED(race->arena, split_racer, 1, clear_racer);
    PD_ARENA_OK(race->arena, error);
    *self = (split_racer){.base = {{run, outlook}, &pd_descent_method, NULL, conclude},
                          .arena = race->arena,
                          .is_product = !pd_has_points(race->task->polytope),
                          .factor = {1, 1},
                          .shuffles = 1,
                          .parts = PD_NO_VOLUME};
    pd_enter_race(&race->race, &self->base.racer);
    return PD_OK;
}
