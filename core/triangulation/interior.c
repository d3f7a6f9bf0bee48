/* Floating point looks for a simplex around a point, and exact arithmetic confirms it. */
#include "core/triangulation/interior.h"

#include "core/base/intern_table.h"
#include "core/base/vector.h"

#include <math.h>

typedef struct {
    double distance;
    int point;
} ranked;

typedef struct {
    const fmpz_mat_struct *points;
    size_t size;     /* the dimension plus one */
    double *vectors; /* (1, point - centre) */
    double *inverse, *first_inverse, *weights;
    int *simplex, *first_simplex;
    int *kept, kept_count;
    bool *is_corner;
    fmpz_mat_struct *corners, *target, *solution;
    fmpz *denominator;
} finder;

static double coordinate(const finder *self, size_t corner, int point) {
    const double *row = self->inverse + corner * self->size;
    const double *vector = self->vectors + (size_t)point * self->size;
    double sum = 0;
    for (size_t k = 0; k < self->size; k++)
        sum += row[k] * vector[k];
    return sum;
}

static void replace_corner(finder *self, size_t corner, int point) {
    size_t size = self->size;
    for (size_t i = 0; i < size; i++)
        self->weights[i] = coordinate(self, i, point);
    for (size_t k = 0; k < size; k++) {
        double scaled = self->inverse[corner * size + k] / self->weights[corner];
        for (size_t i = 0; i < size; i++)
            self->inverse[i * size + k] =
                i == corner ? scaled : self->inverse[i * size + k] - self->weights[i] * scaled;
    }
    self->simplex[corner] = point;
}

static void set_column(const finder *self, fmpz_mat_t matrix, slong column, int point) {
    fmpz_one(fmpz_mat_entry(matrix, 0, column));
    for (slong k = 1; k < (slong)self->size; k++)
        fmpz_set(fmpz_mat_entry(matrix, k, column), fmpz_mat_entry(self->points, point, k - 1));
}

static bool holds_exactly(const finder *self, int point) {
    for (size_t corner = 0; corner < self->size; corner++)
        set_column(self, self->corners, (slong)corner, self->simplex[corner]);
    set_column(self, self->target, 0, point);
    if (!fmpz_mat_solve(self->solution, self->denominator, self->corners, self->target))
        return false;
    for (size_t i = 0; i < self->size; i++)
        if (fmpz_sgn(pd_row_at(self->solution, (slong)i)) == -fmpz_sgn(self->denominator))
            return false;
    return true;
}

static bool is_inside(finder *self, int point, const bool *redundant) {
    const double tolerance = 1e-9;
    for (size_t i = 0; i < self->size; i++)
        if (self->first_simplex[i] == point || self->is_corner[point])
            return false;
    memcpy(self->inverse, self->first_inverse, self->size * self->size * sizeof(double));
    memcpy(self->simplex, self->first_simplex, self->size * sizeof(int));

    for (size_t step = 0; step < 6 * self->size; step++) {
        size_t corner = 0;
        double least = 0;
        for (size_t i = 0; i < self->size; i++)
            if (coordinate(self, i, point) < least)
                least = coordinate(self, corner = i, point);
        if (least > -tolerance)
            return holds_exactly(self, point);
        int farthest = -1;
        double reach = least * (1 - tolerance); /* a point that reaches less far cannot cover it */
        for (int k = 0; k < self->kept_count && !(k % 64 == 0 && reach < 2 * least); k++) {
            double value = coordinate(self, corner, self->kept[k]);
            if (value < reach && self->kept[k] != point && !redundant[self->kept[k]]) {
                reach = value;
                farthest = self->kept[k];
            }
        }
        if (farthest < 0)
            return false;
        replace_corner(self, corner, farthest);
    }
    return false;
}

/* A corner of the bounding box is a vertex, so a 0/1 polytope needs no search at all. */
static void mark_corners(const fmpz_mat_t points, bool *is_corner) {
    slong count = pd_row_count(points);
    memset(is_corner, true, (size_t)count);
    for (slong k = 0; k < pd_column_count(points); k++) {
        const fmpz *least = fmpz_mat_entry(points, 0, k), *most = least;
        for (slong point = 0; point < count; point++) {
            const fmpz *own = fmpz_mat_entry(points, point, k);
            least = fmpz_cmp(own, least) < 0 ? own : least;
            most = fmpz_cmp(own, most) > 0 ? own : most;
        }
        for (slong point = 0; point < count; point++)
            is_corner[point] &= fmpz_equal(fmpz_mat_entry(points, point, k), least) ||
                                fmpz_equal(fmpz_mat_entry(points, point, k), most);
    }
}

static int farthest_first(const void *left, const void *right) {
    const ranked *a = left;
    const ranked *b = right;
    return a->distance != b->distance ? (a->distance < b->distance) - (a->distance > b->distance)
                                      : a->point - b->point;
}

static void centre_points(const finder *self, ranked *order) {
    size_t count = (size_t)pd_row_count(self->points);
    for (size_t k = 0; k < self->size; k++) {
        double mean = 0;
        for (size_t j = 0; k && j < count; j++)
            mean += pd_to_double(pd_row_at(self->points, (slong)j) + k - 1) / (double)count;
        for (size_t j = 0; j < count; j++) {
            double value = self->vectors[j * self->size + k] =
                k ? pd_to_double(pd_row_at(self->points, (slong)j) + k - 1) - mean : 1;
            order[j] = (ranked){order[j].distance + value * value, (int)j};
        }
    }
    qsort(order, count, sizeof *order, farthest_first);
}

static bool choose_first_simplex(finder *self, const bool *redundant) {
    for (size_t i = 0; i < self->size; i++)
        self->inverse[i * self->size + i] = 1;
    for (size_t corner = 0; corner < self->size; corner++) {
        int best = -1;
        double largest = 1e-9;
        for (int point = 0; point < pd_row_count(self->points); point++)
            if (!redundant[point] && fabs(coordinate(self, corner, point)) > largest)
                largest = fabs(coordinate(self, corner, best = point));
        if (best < 0)
            return false;
        replace_corner(self, corner, best);
    }

    memcpy(self->first_inverse, self->inverse, self->size * self->size * sizeof(double));
    memcpy(self->first_simplex, self->simplex, self->size * sizeof(int));
    return true;
}

static pd_status mark_repeats(pd_arena *arena, const pd_runner *runner, const fmpz_mat_t points,
                              bool *redundant, pd_error *error) {
    pd_intern_table *seen = PD_OWNED(arena, pd_intern_table, 1, pd_intern_clear);
    pd_bytes *key = PD_NEW_ARRAY(arena, pd_bytes);
    PD_ARENA_OK(arena, error);

    for (slong point = 0; point < pd_row_count(points); point++) {
        int known = pd_intern_count(seen);
        int number = pd_column_count(points) ? pd_intern_add_vector(seen, pd_row_at(points, point),
                                                                    pd_column_count(points), key)
                                             : 0;
        PD_ALLOCATED(number >= 0, error);
        redundant[point] = pd_column_count(points) ? number < known : point > 0;
        PD_TRY(pd_check_stop_at(runner, (size_t)point, error));
    }
    return PD_OK;
}

static pd_status mark(pd_arena *arena, const pd_runner *runner, const fmpz_mat_t points,
                      bool *redundant, pd_inner_search *progress, pd_error *error) {
    PD_TRY(mark_repeats(arena, runner, points, redundant, error));
    size_t size = (size_t)pd_column_count(points) + 1;
    size_t count = (size_t)pd_row_count(points);
    if (!pd_column_count(points) || count < 8 * size || labs(fmpz_mat_max_bits(points)) > 400)
        return PD_OK;

    finder self = {.points = points,
                   .size = size,
                   .vectors = PD_NEW(arena, double, count *size),
                   .inverse = PD_NEW(arena, double, size *size),
                   .first_inverse = PD_NEW(arena, double, size *size),
                   .weights = PD_NEW(arena, double, size),
                   .simplex = PD_NEW(arena, int, size),
                   .first_simplex = PD_NEW(arena, int, size),
                   .kept = PD_NEW(arena, int, count),
                   .is_corner = PD_NEW(arena, bool, count),
                   .corners = pd_arena_matrix(arena, (slong)size, (slong)size),
                   .target = pd_arena_matrix(arena, (slong)size, 1),
                   .solution = pd_arena_matrix(arena, (slong)size, 1),
                   .denominator = pd_arena_integers(arena, 1)};
    ranked *order = PD_NEW(arena, ranked, count);
    PD_ARENA_OK(arena, error);

    mark_corners(points, self.is_corner);
    centre_points(&self, order);
    if (!choose_first_simplex(&self, redundant))
        return PD_OK;
    for (size_t k = 0; k < count; k++) {
        int point = order[k].point;
        PD_TRY(pd_check_stop(runner, error));
        redundant[point] = redundant[point] || is_inside(&self, point, redundant);
        if (!redundant[point])
            self.kept[self.kept_count++] = point;
        *progress =
            (pd_inner_search){(double)(k + 1) / (double)count, self.kept_count / (double)(k + 1)};
    }

    for (int k = self.kept_count; k-- > 0;) {
        PD_TRY(pd_check_stop(runner, error));
        redundant[self.kept[k]] = is_inside(&self, self.kept[k], redundant);
    }
    return PD_OK;
}

pd_status pd_mark_redundant(const pd_runner *runner, const fmpz_mat_t points, bool *redundant,
                            pd_inner_search *progress, pd_error *error) {
    PD_RETURN_WITH_ARENA(arena, mark(&arena, runner, points, redundant, progress, error));
}
