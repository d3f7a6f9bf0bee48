/* The volume is the sum of the oriented determinants of the boundary's simplices. Those of whole
 * points are added modulo enough primes to fix the sum, which no long number then touches. */
#include "core/volume/descent/cloud.h"

#include "core/base/modular.h"
#include "core/base/rational.h"
#include "core/base/vector.h"
#include "core/polytope/boundary.h"
#include "core/volume/descent/racer.h"

#include <math.h>

typedef struct {
    pd_volume_racer base;
    pd_arena *arena;
    pd_polytope *polytope;
    double hull_seconds;
    fmpq volume;
    fmpz cells;
} cloud_racer;

static void clear_racer(void *racer) {
    cloud_racer *self = racer;
    fmpq_clear(&self->volume);
    fmpz_clear(&self->cells);
}

typedef struct {
    const pd_quickhull *hull;
    pd_modulus modulus;
    uint64_t *residues;    /* of the coordinates of the hull's vertices */
    bool *is_cell;         /* a simplex whose determinant is not 0 */
    pd_mod_fraction *sums; /* of each batch */
} determinant_sum;

enum { BATCH = 256 };

/* Elimination without division: each step multiplies the rows below by its pivot. */
static pd_mod_fraction determinant_of(uint64_t matrix[][PD_MOST_CLOUD_DIMENSION], int size,
                                      bool negate, pd_modulus modulus) {
    uint64_t pivots = modulus.one, scale = modulus.one;
    for (int k = 0; k + 1 < size; k++) {
        int row = k;
        while (row < size && !matrix[row][k])
            row++;
        if (row == size)
            return (pd_mod_fraction){0, modulus.one};
        negate ^= row != k;
        for (int column = k; row != k && column < size; column++) {
            uint64_t entry = matrix[row][column];
            matrix[row][column] = matrix[k][column];
            matrix[k][column] = entry;
        }

        uint64_t pivot = matrix[k][k];
        for (row = k + 1; row < size; row++) {
            uint64_t factor = pd_mod_negate(matrix[row][k], modulus);
            for (int column = k + 1; column < size; column++)
                matrix[row][column] =
                    pd_mod_combine(pivot, matrix[row][column], factor, matrix[k][column], modulus);
        }
        /* The last entry ends as the determinant times pivot k to the power size - k - 2. */
        scale = pd_mod_multiply(scale, pivots, modulus);
        pivots = pd_mod_multiply(pivots, pivot, modulus);
    }
    uint64_t last = matrix[size - 1][size - 1];
    return (pd_mod_fraction){negate ? pd_mod_negate(last, modulus) : last, scale};
}

static pd_status add_batch(void *context, void *local, size_t batch, pd_error *error) {
    (void)local, (void)error;
    const determinant_sum *self = context;
    const pd_quickhull *hull = self->hull;
    const int dimension = hull->cloud.dimension;
    pd_mod_fraction sum = {0, self->modulus.one};
    uint64_t matrix[PD_MOST_CLOUD_DIMENSION][PD_MOST_CLOUD_DIMENSION] = {{0}};

    for (size_t simplex = batch * BATCH;
         simplex < FLINT_MIN((batch + 1) * BATCH, hull->simplices.count); simplex++) {
        int8_t sign = hull->simplices.items[simplex].sign;
        if (!sign)
            continue;
        const int32_t *vertices = pd_simplex_vertices(hull, (int32_t)simplex);
        for (int row = 0; row < dimension; row++)
            for (int k = 0; k < dimension; k++)
                matrix[row][k] =
                    self->residues[(size_t)vertices[row] * (size_t)dimension + (size_t)k];
        pd_mod_fraction determinant = determinant_of(matrix, dimension, sign < 0, self->modulus);
        self->is_cell[simplex] |= determinant.numerator != 0;
        pd_mod_add(&sum, determinant, self->modulus);
    }
    self->sums[batch] = sum;
    return PD_OK;
}

static pd_status add_modulo_prime(const pd_runner *runner, determinant_sum *sum,
                                  const bool *is_vertex, uint64_t *residue, pd_error *error) {
    const fmpz_mat_struct *points = sum->hull->cloud.points->numerators;
    slong dimension = pd_column_count(points);
    for (slong point = 0; point < pd_row_count(points); point++)
        for (slong k = 0; is_vertex[point] && k < dimension; k++)
            sum->residues[point * dimension + k] =
                pd_mod_of_integer(fmpz_mat_entry(points, point, k), sum->modulus);

    size_t batches = (sum->hull->simplices.count + BATCH - 1) / BATCH;
    PD_TRY(pd_run_loop(
        runner,
        &(pd_loop){
            .unit = "batches of determinants", .count = batches, .context = sum, .body = add_batch},
        error));

    pd_mod_fraction total = {0, sum->modulus.one};
    for (size_t batch = 0; batch < batches; batch++)
        pd_mod_add(&total, sum->sums[batch], sum->modulus);
    *residue = pd_mod_value(total, sum->modulus);
    return pd_check_stop(runner, error);
}

/* That the volume cannot reach: it lies in a box, with sides below twice the largest coordinate. */
static double bound_bits(const pd_polytope *polytope) {
    return polytope->dimension * (polytope->moved.bits + 1 + log2(polytope->dimension));
}

static pd_status add_determinants(cloud_racer *self, pd_error *error) {
    const pd_quickhull *hull = self->polytope->boundary;
    const fmpz_mat_struct *points = self->polytope->own.numerators;
    size_t count = hull->simplices.count;
    determinant_sum sum = {
        .hull = hull,
        .residues = PD_NEW(self->arena, uint64_t, pd_row_count(points) * pd_column_count(points)),
        .is_cell = PD_NEW(self->arena, bool, count),
        .sums = PD_NEW(self->arena, pd_mod_fraction, count / BATCH + 1)};
    bool *is_vertex = PD_NEW(self->arena, bool, pd_row_count(points));
    fmpz *product = pd_arena_integers(self->arena, 1);
    PD_ARENA_OK(self->arena, error);
    for (size_t simplex = 0; simplex < count; simplex++)
        for (int k = 0; hull->simplices.items[simplex].sign && k < hull->cloud.dimension; k++)
            is_vertex[pd_simplex_vertices(hull, (int32_t)simplex)[k]] = true;

    for (fmpz_one(product); (double)fmpz_bits(product) < bound_bits(self->polytope) + 2;) {
        uint64_t residue;
        sum.modulus = pd_next_modulus(sum.modulus);
        PD_TRY(add_modulo_prime(self->polytope->runner, &sum, is_vertex, &residue, error));
        pd_mod_lift(fmpq_numref(&self->volume), product, residue, sum.modulus);
    }
    for (size_t simplex = 0; simplex < count; simplex++)
        fmpz_add_ui(&self->cells, &self->cells, sum.is_cell[simplex]);
    return PD_OK;
}

static pd_status add_fractions(cloud_racer *self, slong precision, slong *proven, pd_error *error) {
    const pd_quickhull *hull = self->polytope->boundary;
    const pd_points *points = &self->polytope->own;
    int dimension = self->polytope->dimension;
    fmpz_mat_struct *corners = pd_arena_matrix(self->arena, dimension, dimension);
    pd_fraction_sum *sum = PD_OWNED(self->arena, pd_fraction_sum, 1, pd_fraction_sum_clear);
    PD_ARENA_OK(self->arena, error);

    fmpq *term = &self->volume;
    fmpq_zero(term);
    fmpz_zero(&self->cells);
    sum->precision = precision;
    for (int32_t simplex = 0; simplex < (int32_t)hull->simplices.count; simplex++) {
        if (!hull->simplices.items[simplex].sign)
            continue;
        for (int k = 0; k < dimension; k++) {
            int32_t vertex = pd_simplex_vertices(hull, simplex)[k];
            pd_copy(pd_row_at(corners, k), pd_row_at(points->numerators, vertex), dimension);
            fmpz_mul(fmpq_denref(term), fmpq_denref(term), points->denominators + vertex);
        }
        fmpz_mat_det(fmpq_numref(term), corners);
        fmpz_mul_si(fmpq_numref(term), fmpq_numref(term), hull->simplices.items[simplex].sign);
        fmpz_add_ui(&self->cells, &self->cells, !fmpq_is_zero(term));
        pd_add_fraction(sum, term);
        PD_TRY(pd_check_stop(self->polytope->runner, error));
    }
    *proven = pd_value_of_fraction_sum(sum, &self->volume);
    return PD_OK;
}

/* Each point's denominator is likely to stay in that of the volume. */
static double bits_of_denominators(const cloud_racer *self) {
    const pd_quickhull *hull = self->polytope->boundary;
    fmpz_t common = {1};
    for (int32_t simplex = 0;
         simplex < (int32_t)hull->simplices.count && fmpz_bits(common) < PD_HUGE_BITS; simplex++)
        if (hull->simplices.items[simplex].sign)
            fmpz_lcm(common, common,
                     self->polytope->own.denominators + pd_simplex_vertices(hull, simplex)[0]);
    double bits = (double)fmpz_bits(common);
    fmpz_clear(common);
    return bits;
}

static pd_status measure_fractions(cloud_racer *self, pd_error *error) {
    slong wanted = pd_task_of(&self->base)->precision, proven;
    if (!wanted)
        pd_offer_digits(pd_race_of(&self->base), bits_of_denominators(self));
    for (slong precision = wanted ? wanted + 64 : 0;;
         precision = pd_next_precision(precision, proven, wanted)) {
        PD_TRY(add_fractions(self, precision, &proven, error));
        if (proven >= wanted)
            return PD_OK;
    }
}

static pd_status run(pd_racer *racer, pd_error *error) {
    cloud_racer *self = (cloud_racer *)racer;
    PD_TRY(pd_find_boundary(self->polytope, error));
    self->hull_seconds = pd_own_time(racer);
    return self->polytope->own.denominators ? measure_fractions(self, error)
                                            : add_determinants(self, error);
}

/* Each simplex that is gone, with the point that saw it, is a cell of a triangulation. */
static double cells_so_far(const cloud_racer *self) {
    const pd_quickhull *hull = self->polytope->boundary;
    return hull ? hull->created - (double)(hull->simplices.count - hull->unused.count) : 0;
}

static double expect_cells(const pd_volume_racer *racer) {
    return 2 * cells_so_far((const cloud_racer *)racer);
}

static double outlook(const pd_racer *racer) {
    const cloud_racer *self = (const cloud_racer *)racer;
    if (pd_has_boundary(self->polytope))
        return (racer->spent - self->hull_seconds) / 2;
    double done = cells_so_far(self);
    double by_cells = done > 0 ? pd_expected_cells(pd_race_of(&self->base)) / done - 1 : 1;
    return racer->spent * fmax(by_cells, pd_boundary_time_ahead(self->polytope));
}

static void conclude(pd_volume_racer *racer, pd_volume_result *result) {
    const cloud_racer *self = (cloud_racer *)racer;
    if (!pd_has_won(&racer->racer))
        return;
    fmpq_div_fmpz(&result->volume, &self->volume, self->polytope->unit);
    fmpq_abs(&result->volume, &result->volume);
    fmpz_set(&result->cells, &self->cells);
}

pd_status pd_enter_cloud(pd_volume_race *race, pd_error *error) {
    cloud_racer *self = PD_OWNED(race->arena, cloud_racer, 1, clear_racer);
    PD_ARENA_OK(race->arena, error);
    *self = (cloud_racer){.base = {{run, outlook}, &pd_descent_method, expect_cells, conclude},
                          .arena = race->arena,
                          .polytope = race->task->polytope,
                          .volume = {0, 1}};
    pd_enter_race(&race->race, &self->base.racer);
    return PD_OK;
}
