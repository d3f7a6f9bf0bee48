/* Makes polytopes, finds the span of points, and goes back to the user's coordinates. */
#include "core/polytope/polytope.h"

#include "core/base/vector.h"
#include "core/lattice/span.h"

static pd_status create(pd_arena *arena, const pd_runner *runner, slong ambient,
                        pd_polytope **polytope, pd_error *error) {
    *polytope = PD_NEW(arena, pd_polytope, 1);
    fmpz *unit = pd_arena_integers(arena, 1);
    PD_ARENA_OK(arena, error);
    fmpz_one(unit);
    **polytope = (pd_polytope){
        .arena = arena, .runner = runner, .ambient = (int)ambient, .dimension = -1, .unit = unit};
    return PD_OK;
}

static void multiply_unit_by_scale(pd_polytope *self) {
    fmpz_t power = {0};
    fmpz_pow_ui(power, self->moved.scale, (ulong)FLINT_MAX(0, self->dimension));
    fmpz_mul(self->unit, self->unit, power);
    fmpz_clear(power);
}

pd_status pd_take_own_points(pd_polytope *self, const pd_fraction_rows *rows, bool must_be_whole,
                             pd_error *error) {
    PD_TRY(pd_move_points(self->arena, must_be_whole ? self->runner : NULL, rows, must_be_whole,
                          &self->moved, error));
    self->own = self->moved.points;
    multiply_unit_by_scale(self);
    return PD_OK;
}

static fmpz_mat_struct *keep_columns(const pd_polytope *self, const fmpz_mat_t matrix) {
    fmpz_mat_struct *kept = pd_arena_matrix(self->arena, pd_row_count(matrix), self->dimension);
    for (slong row = 0; kept && row < pd_row_count(matrix); row++)
        for (int k = 0; k < self->dimension; k++)
            fmpz_set(fmpz_mat_entry(kept, row, k), fmpz_mat_entry(matrix, row, self->kept[k]));
    return kept;
}

/* The directions generate a lattice of some index in that of the span, and their kept coordinates
 * one of another index in Z^d. The quotient is the index of the span's lattice there. */
static pd_status drop_coordinates(pd_polytope *self, const fmpz_mat_t edges, const int *spanning,
                                  pd_error *error) {
    fmpz_mat_struct *directions = pd_arena_matrix(self->arena, self->dimension, self->ambient);
    fmpz *index = pd_arena_integers(self->arena, 1);
    PD_ARENA_OK(self->arena, error);
    for (int k = 0; k < self->dimension; k++)
        pd_copy(pd_row_at(directions, k), pd_row_at(edges, spanning[k]), self->ambient);
    self->directions = directions;

    qsort(self->kept, (size_t)self->dimension, sizeof *self->kept, pd_compare_words);
    self->own.numerators = keep_columns(self, self->moved.points.numerators);
    const fmpz_mat_struct *square = keep_columns(self, directions);
    PD_ARENA_OK(self->arena, error);
    PD_TRY(pd_lattice_index(square, self->unit, error));
    if (fmpz_is_one(self->unit))
        return PD_OK;
    PD_TRY(pd_lattice_index(directions, index, error));
    fmpz_divexact(self->unit, self->unit, index);
    return PD_OK;
}

pd_status pd_polytope_of_points(pd_arena *arena, const pd_runner *runner,
                                const pd_fraction_rows *rows, pd_polytope **polytope,
                                pd_error *error) {
    PD_TRY(create(arena, runner, rows->length, polytope, error));
    pd_polytope *self = *polytope;
    PD_TRY(pd_move_points(arena, NULL, rows, false, &self->moved, error));
    self->own = self->moved.points;
    if (!rows->count)
        return PD_OK;

    int *spanning = NULL;
    const fmpz_mat_struct *edges = pd_edges_from_first(arena, &self->own);
    PD_ARENA_OK(arena, error);
    self->dimension = pd_find_pivots(arena, edges, &spanning, &self->kept);
    PD_ARENA_OK(arena, error);
    if (self->dimension < self->ambient)
        PD_TRY(drop_coordinates(self, edges, spanning, error));
    else
        self->kept = NULL;
    multiply_unit_by_scale(self);
    return PD_OK;
}

pd_status pd_polytope_of_lattice_points(pd_arena *arena, const pd_runner *runner,
                                        fmpz_mat_struct *points, pd_polytope **polytope,
                                        pd_error *error) {
    if (!points)
        return pd_polytope_of_points(arena, runner, &(pd_fraction_rows){0}, polytope, error);
    PD_TRY(create(arena, runner, pd_column_count(points), polytope, error));
    pd_polytope *self = *polytope;
    assert(_fmpz_vec_is_zero(pd_row_at(points, 0), self->ambient));
    self->dimension = self->ambient;
    self->own.numerators = points;
    self->moved = (pd_moved_points){self->own, pd_arena_integers(arena, 1),
                                    pd_arena_integers(arena, (size_t)self->ambient),
                                    (double)labs(fmpz_mat_max_bits(points))};
    PD_ARENA_OK(arena, error);
    fmpz_one(self->moved.scale);
    self->index = self->moved.scale;
    return PD_OK;
}

pd_status pd_polytope_of_constraints(pd_arena *arena, const pd_runner *runner,
                                     const fmpz_mat_t constraints, const int32_t *relations,
                                     pd_polytope **polytope, pd_error *error) {
    PD_TRY(create(arena, runner, pd_column_count(constraints) - 1, polytope, error));
    (*polytope)->constraints = constraints;
    (*polytope)->relations = relations;
    return PD_OK;
}

void pd_locate_point(const pd_polytope *self, slong point, fmpz *vector) {
    if (!self->constraints) {
        pd_unmove_point(&self->moved, point, vector);
        return;
    }
    /* x = origin / t + (y / s) axes, over the denominator t s. */
    fmpz *own = _fmpz_vec_init(self->dimension + 1);
    pd_unmove_point(&self->moved, point, own);
    _fmpz_vec_scalar_mul_fmpz(vector, self->origin, self->ambient + 1, own);
    for (int k = 0; k < self->dimension; k++) {
        fmpz_mul(own, own + 1 + k, self->origin);
        _fmpz_vec_scalar_addmul_fmpz(vector + 1, pd_row_at(self->directions, k), self->ambient,
                                     own);
    }
    _fmpz_vec_clear(own, self->dimension + 1);
}

pd_status pd_find_normals(const pd_polytope *self, fmpz_mat_struct **normals, pd_error *error) {
    int dimension = self->dimension, ambient = self->ambient;
    *normals = pd_arena_matrix(self->arena, ambient - dimension, ambient);
    PD_ARENA_OK(self->arena, error);
    if (dimension == ambient)
        return PD_OK;
    fmpz_mat_struct *echelon = pd_arena_matrix(self->arena, dimension, ambient);
    fmpz *pivot = pd_arena_integers(self->arena, 1);
    int *leads = PD_NEW(self->arena, int, dimension);
    PD_ARENA_OK(self->arena, error);
    fmpz_one(pivot);
    if (dimension)
        fmpz_mat_rref(echelon, pivot, self->directions);

    for (int column = 0, rank = 0; column < ambient; column++) {
        if (rank < dimension && !fmpz_is_zero(fmpz_mat_entry(echelon, rank, column))) {
            leads[rank++] = column;
            continue;
        }
        fmpz *normal = pd_row_at(*normals, column - rank);
        fmpz_set(normal + column, pivot);
        for (int row = 0; row < rank; row++)
            fmpz_neg(normal + leads[row], fmpz_mat_entry(echelon, row, column));
        pd_make_primitive(normal, column + 1);
        if (fmpz_sgn(pivot) < 0)
            _fmpz_vec_neg(normal, normal, column + 1);
    }
    return PD_OK;
}

/* Among many points, a few independent ones give a modulus for the others. */
static pd_status find_index_of_many(pd_arena *arena, const pd_polytope *self, fmpz_t index,
                                    pd_error *error) {
    const fmpz_mat_struct *points = self->own.numerators;
    fmpz_mat_struct *basis = pd_arena_matrix(arena, self->dimension, self->dimension);
    int *independent = NULL;
    (void)pd_independent_rows(arena, points, &independent);
    PD_ARENA_OK(arena, error);
    for (int k = 0; k < self->dimension; k++)
        pd_copy(pd_row_at(basis, k), pd_row_at(points, independent[k]), self->dimension);
    PD_TRY(pd_lattice_index(basis, index, error));
    if (fmpz_is_one(index))
        return PD_OK;
    PD_TRY(pd_lattice_basis(arena, self->runner, points, index, &basis, error));
    pd_diagonal_product(index, basis);
    return PD_OK;
}

static pd_status find_index(const pd_polytope *self, fmpz_t index, pd_error *error) {
    if (pd_point_count(self) <= 4 * (slong)self->dimension)
        return pd_lattice_index(self->own.numerators, index, error);
    PD_RETURN_WITH_ARENA(arena, find_index_of_many(&arena, self, index, error));
}

pd_status pd_find_own_index(pd_polytope *self, pd_error *error) {
    assert(!self->own.denominators);
    if (self->index)
        return PD_OK;
    fmpz *index = pd_arena_integers(self->arena, 1);
    PD_ARENA_OK(self->arena, error);
    PD_TRY(find_index(self, index, error));
    self->index = index;
    return PD_OK;
}

pd_status pd_find_lattice_index(pd_polytope *self, fmpz_t index, pd_error *error) {
    assert(pd_has_lattice_points(self));
    PD_TRY(pd_find_own_index(self, error));
    fmpz_divexact(index, self->index, self->unit);
    return PD_OK;
}

/* It is the factor by which the first point raises the index of the directions' lattice. */
pd_status pd_distance_from_origin(const pd_polytope *self, fmpz_t distance, pd_error *error) {
    assert(pd_has_lattice_points(self));
    fmpz_zero(distance);
    if (!self->directions)
        return PD_OK;
    fmpz_mat_struct *cone = pd_arena_matrix(self->arena, self->dimension + 1, self->ambient);
    fmpz *index = pd_arena_integers(self->arena, 1);
    PD_ARENA_OK(self->arena, error);
    for (int row = 0; row <= self->dimension; row++)
        pd_copy(pd_row_at(cone, row),
                row < self->dimension ? pd_row_at(self->directions, row) : self->moved.shift,
                self->ambient);
    if (fmpz_mat_rank(cone) == self->dimension)
        return PD_OK;
    PD_TRY(pd_lattice_index(cone, distance, error));
    PD_TRY(pd_lattice_index(self->directions, index, error));
    fmpz_divexact(distance, distance, index);
    return PD_OK;
}
