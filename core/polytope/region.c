/* A polytope from constraints. Solves the equations, and asks whether some of the inequalities add
 * up to 0. Those are equations too, so it repeats until none do. */
#include "core/polytope/polytope.h"

#include "core/base/vector.h"
#include "core/lattice/span.h"
#include "core/polytope/farkas.h"

typedef struct {
    const fmpz *entries;
    slong length;
    int32_t constraint;
} reduced_row;

typedef struct {
    pd_arena *arena;
    const pd_runner *runner;
    bool *is_equation;
    fmpz
        *origin; /* (t, t x) for a solution x of the equations, with the least t; t is 0 for none */
    pd_polytope *region;
    fmpz_mat_struct *axes;
    reduced_row *kept; /* for each row of the region */
    pd_error *error;
} reduction;

/* The integer vectors on which the equations vanish, from this column on. */
static pd_status kernel_of_equations(reduction *self, slong first, fmpz_mat_struct **kernel) {
    const fmpz_mat_struct *rows = self->region->constraints;
    slong count = 0, width = pd_column_count(rows) - first;
    for (slong row = 0; row < pd_row_count(rows); row++)
        count += self->is_equation[row];
    fmpz_mat_struct *matrix = *kernel =
        pd_arena_matrix(self->arena, count && width ? count : width, width);
    PD_ARENA_OK(self->arena, self->error);
    if (!count || !width) {
        fmpz_mat_one(matrix);
        return PD_OK;
    }

    for (slong row = 0, next = 0; row < pd_row_count(rows); row++)
        if (self->is_equation[row])
            _fmpz_vec_set(pd_row_at(matrix, next++), pd_row_at(rows, row) + first, width);
    return pd_integer_kernel(self->arena, matrix, kernel, self->error);
}

static pd_status solve_equations(reduction *self) {
    fmpz_mat_struct *solutions;
    fmpz *factors = pd_arena_integers(self->arena, 3);
    PD_TRY(kernel_of_equations(self, 0, &solutions));
    slong width = pd_column_count(solutions);
    _fmpz_vec_zero(self->origin, width);
    for (slong row = 0; row < pd_row_count(solutions) && !fmpz_is_one(self->origin); row++) {
        const fmpz *solution = pd_row_at(solutions, row);
        if (fmpz_is_zero(solution))
            continue;
        fmpz_xgcd(factors, factors + 1, factors + 2, self->origin, solution);
        pd_combine(self->origin, factors + 1, self->origin, factors + 2, solution, NULL, width);
    }
    assert(fmpz_sgn(self->origin) >= 0);
    return kernel_of_equations(self, 1, &self->axes);
}

static void substitute(const reduction *self, const fmpz *row, fmpz *reduced) {
    const fmpz_mat_struct *axes = self->axes;
    slong ambient = pd_column_count(axes), dimension = pd_row_count(axes);
    pd_dot(reduced, row, self->origin, ambient + 1);
    for (slong k = 0; k < dimension; k++) {
        pd_dot(reduced + 1 + k, row + 1, pd_row_at(axes, k), ambient);
        fmpz_mul(reduced + 1 + k, reduced + 1 + k, self->origin);
    }
    pd_make_primitive(reduced, dimension + 1);
}

/* By the normal, and then the tightest first. */
static int compare_rows(const void *left, const void *right) {
    const reduced_row *a = left, *b = right;
    int order = pd_compare_vectors(a->entries + 1, b->entries + 1, a->length - 1);
    order = order ? order : fmpz_cmp(a->entries, b->entries);
    return order ? order : a->constraint - b->constraint;
}

/* Of the rows with one normal, only the tightest is kept. Leaves the dimension -1 if one is false.
 */
static pd_status reduce_inequalities(reduction *self) {
    const fmpz_mat_struct *constraints = self->region->constraints;
    slong dimension = pd_row_count(self->axes);
    fmpz_mat_struct *all = pd_arena_matrix(self->arena, pd_row_count(constraints), dimension + 1);
    PD_ARENA_OK(self->arena, self->error);
    size_t count = 0, distinct = 0;
    for (int32_t row = 0; row < pd_row_count(all); row++) {
        fmpz *reduced = pd_row_at(all, row);
        substitute(self, pd_row_at(constraints, row), reduced);
        if (!_fmpz_vec_is_zero(reduced + 1, dimension))
            self->kept[count++] = (reduced_row){reduced, dimension + 1, row};
        else if (fmpz_sgn(reduced) < (self->region->relations[row] == PD_ABOVE_0))
            return PD_OK;
    }

    qsort(self->kept, count, sizeof *self->kept, compare_rows);
    for (size_t k = 0; k < count; k++)
        if (!k || !_fmpz_vec_equal(self->kept[k].entries + 1, self->kept[distinct - 1].entries + 1,
                                   dimension))
            self->kept[distinct++] = self->kept[k];

    fmpz_mat_struct *rows = pd_arena_matrix(self->arena, (slong)distinct, dimension + 1);
    PD_ARENA_OK(self->arena, self->error);
    for (size_t k = 0; k < distinct; k++) {
        _fmpz_vec_set(pd_row_at(rows, (slong)k), self->kept[k].entries, dimension + 1);
        self->region->sources[k] = self->kept[k].constraint;
    }
    self->region->inequalities = rows;
    self->region->dimension = (int)dimension;
    return PD_OK;
}

/* The rows and 1 >= 0 have a strict solution unless 0 is in their convex hull. If 1 >= 0 takes part
 * in that, the others contradict each other, which making them equations brings out. */
static pd_status find_forced_equations(pd_arena *arena, reduction *self, bool *found) {
    const fmpz_mat_struct *rows = self->region->inequalities;
    slong count = pd_row_count(rows), width = pd_column_count(rows);
    fmpz_mat_struct *generators = pd_arena_matrix(arena, count + 1, width + 1);
    fmpz *target = pd_arena_integers(arena, (size_t)width + 1);
    PD_ARENA_OK(arena, self->error);
    for (slong row = 0; row <= count; row++) {
        if (row < count)
            _fmpz_vec_set(pd_row_at(generators, row), pd_row_at(rows, row), width);
        fmpz_one(fmpz_mat_entry(generators, row, width));
    }
    fmpz_one(pd_row_at(generators, count));
    fmpz_one(target + width);

    pd_farkas answer;
    PD_TRY(pd_decide_cone(arena, self->runner, generators, target, &answer, self->error));
    *found = answer.coefficients != NULL;
    if (answer.form)
        pd_copy(self->region->inner, answer.form, width);
    for (slong row = 0; *found && row < count; row++)
        self->is_equation[self->region->sources[row]] |= !fmpz_is_zero(answer.coefficients + row);
    return PD_OK;
}

static pd_status add_forced_equations(reduction *self, bool *found) {
    PD_RETURN_WITH_ARENA(arena, find_forced_equations(&arena, self, found));
}

/* It is bounded if the normals span their space, and minus their sum lies in their cone. */
static pd_status find_ray(reduction *self) {
    pd_polytope *region = self->region;
    slong count = pd_row_count(region->inequalities), dimension = region->dimension;
    fmpz_mat_struct *lines = NULL,
                    *normals = pd_arena_matrix(self->arena, FLINT_MAX(count, 1), dimension);
    fmpz *target = pd_arena_integers(self->arena, (size_t)dimension);
    fmpz *ray = pd_arena_integers(self->arena, (size_t)pd_column_count(self->axes));
    PD_ARENA_OK(self->arena, self->error);
    for (slong row = 0; row < count; row++) {
        _fmpz_vec_set(pd_row_at(normals, row), pd_row_at(region->inequalities, row) + 1, dimension);
        _fmpz_vec_sub(target, target, pd_row_at(normals, row), dimension);
    }

    int *independent;
    int rank = pd_independent_rows(self->arena, normals, &independent);
    PD_ARENA_OK(self->arena, self->error);
    pd_farkas answer = {0};
    if (rank < dimension)
        PD_TRY(pd_integer_kernel(self->arena, normals, &lines, self->error));
    else
        PD_TRY(pd_decide_cone(self->arena, self->runner, normals, target, &answer, self->error));

    const fmpz *direction = lines ? pd_row_at(lines, 0) : answer.form;
    for (slong k = 0; direction && k < dimension; k++)
        _fmpz_vec_scalar_addmul_fmpz(ray, pd_row_at(self->axes, k), pd_column_count(self->axes),
                                     direction + k);
    region->ray = direction ? ray : NULL;
    return PD_OK;
}

pd_status pd_solve_constraints(pd_polytope *region, pd_error *error) {
    pd_arena *arena = region->arena;
    slong count = pd_row_count(region->constraints);
    region->origin = pd_arena_integers(arena, (size_t)region->ambient + 1);
    region->inner = pd_arena_integers(arena, (size_t)region->ambient + 1);
    region->sources = PD_NEW(arena, int32_t, count);
    reduction self = {.arena = arena,
                      .runner = region->runner,
                      .is_equation = PD_NEW(arena, bool, count),
                      .origin = region->origin,
                      .region = region,
                      .kept = PD_NEW(arena, reduced_row, count),
                      .error = error};
    PD_ARENA_OK(arena, error);
    for (slong row = 0; row < count; row++)
        self.is_equation[row] = region->relations[row] == PD_EQUALS_0;

    for (bool has_more = true; has_more;) {
        region->dimension = -1;
        PD_TRY(solve_equations(&self));
        region->directions = self.axes;
        if (!fmpz_is_zero(self.origin))
            PD_TRY(reduce_inequalities(&self));
        if (region->dimension <= 0) /* it has one point with no coordinates, or none */
            return pd_take_own_points(region, &(pd_fraction_rows){.count = region->dimension + 1},
                                      true, error);
        PD_TRY(add_forced_equations(&self, &has_more));
    }
    return find_ray(&self);
}
