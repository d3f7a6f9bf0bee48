/* Points are best taken by their distance from a large facet, then from a facet of that, and so on
 * down a flag of faces: each prefix then has few facets that the whole lacks. The user's
 * coordinates often measure just these distances, but a change of basis hides them. So some flags
 * are found by gift wrapping, and the one with the largest faces is taken. Floating point serves,
 * since any order is right. */
#include "core/polytope/flags.h"

#include "core/base/random.h"
#include "core/base/vector.h"

#include <math.h>

#define ON_FACE 1e-9

typedef struct {
    const pd_runner *runner;
    pd_random random;
    size_t count;
    int dimension;
    double *
        coordinates; /* like all tables here, one form after another, as its values on the points */
    double *forms;   /* that vanish on the present face, and with its own span all that do */
    double *flag;    /* for each face, from the facet down, a form that cuts it out */
} wrapper;

static double *form_at(const wrapper *self, double *table, int index) {
    return table + (size_t)index * self->count;
}

static void add_multiple(double *restrict target, double factor, const double *restrict source,
                         size_t count) {
    for (size_t point = 0; point < count; point++)
        target[point] += factor * source[point];
}

static void mix_forms(wrapper *self, int forms, double *mixture) {
    memset(mixture, 0, self->count * sizeof *mixture);
    for (int k = 0; k < forms; k++)
        add_multiple(mixture, pd_random_real(&self->random) - 0.5, form_at(self, self->forms, k),
                     self->count);
}

/* Scales the form into [0, 1], and returns the number of points on its face. */
static size_t normalize(double *form, size_t count) {
    double largest = 0;
    size_t on_face = 0;
    for (size_t point = 0; point < count; point++)
        largest = form[point] > largest ? form[point] : largest;
    for (size_t point = 0; point < count; point++) {
        form[point] /= largest;
        on_face += !(form[point] > ON_FACE);
    }
    return on_face;
}

/* Sets `wider` to a random form, turned about the face of `own` until it meets another point. */
static void widen_face(wrapper *self, int forms, const double *own, double *wider) {
    double turn = -INFINITY;
    size_t met = 0;
    mix_forms(self, forms, wider);
    for (size_t point = 0; point < self->count; point++)
        if (own[point] > ON_FACE && -wider[point] > turn * own[point])
            turn = -wider[met = point] / own[point];
    add_multiple(wider, turn, own, self->count);
    for (int k = 0; k + 1 < forms; k++) {
        double *form = form_at(self, self->forms, k);
        add_multiple(form, -form[met] / own[met], own, self->count);
    }
}

/* The empty face comes first, which the form 1 cuts out. The score adds the logarithms of the
 * faces' numbers of points. */
static pd_status draw_flag(wrapper *self, double *score, pd_error *error) {
    memcpy(self->forms, self->coordinates, (size_t)self->dimension * self->count * sizeof(double));
    for (size_t point = 0; point < self->count; point++)
        form_at(self, self->flag, self->dimension)[point] = 1;
    *score = 0;
    for (int level = self->dimension; level > 0; level--) {
        double *wider = form_at(self, self->flag, level - 1);
        widen_face(self, level, form_at(self, self->flag, level), wider);
        size_t on_face = normalize(wider, self->count);
        *score += on_face < self->count ? log((double)on_face) : -INFINITY;
        PD_TRY(pd_check_stop(self->runner, error));
    }
    return PD_OK;
}

/* Of the faces on which the first keys are least. */
static pd_status score_keys(pd_arena *arena, const fmpz_mat_t keys, double *score,
                            pd_error *error) {
    slong count = pd_row_count(keys);
    int32_t *face = PD_NEW(arena, int32_t, count);
    PD_ARENA_OK(arena, error);
    for (int32_t point = 0; point < count; point++)
        face[point] = point;
    *score = 0;
    for (slong k = 0; k < pd_column_count(keys); k++) {
        slong kept = 1;
        for (slong next = 1; next < count; next++) {
            int order =
                fmpz_cmp(fmpz_mat_entry(keys, face[next], k), fmpz_mat_entry(keys, face[0], k));
            kept = order < 0 ? 0 : kept;
            if (order <= 0)
                face[kept++] = face[next];
        }
        *score += kept < count ? log((double)kept) : 0;
        count = kept;
    }
    return PD_OK;
}

static const fmpz_mat_struct *users_keys(const pd_polytope *self) {
    enum { BITS = 40 };
    const pd_points *points = &self->moved.points;
    if (!points->denominators)
        return points->numerators;
    fmpz_mat_struct *keys = pd_arena_matrix(self->arena, pd_point_count(self), self->ambient);
    for (slong point = 0; keys && point < pd_row_count(keys); point++)
        for (int k = 0; k < self->ambient; k++)
            pd_round_coordinate(points, point, k, BITS, fmpz_mat_entry(keys, point, k));
    return keys;
}

static pd_status take_coordinates(wrapper *self, const pd_points *points, pd_error *error) {
    for (size_t point = 0; point < self->count; point++) {
        double denominator = pd_to_bounded_double(pd_denominator_at(points, (slong)point));
        for (int k = 0; k < self->dimension; k++)
            form_at(self, self->coordinates, k)[point] =
                pd_to_bounded_double(fmpz_mat_entry(points->numerators, (slong)point, k)) /
                denominator;
        PD_TRY(pd_check_stop_at(self->runner, point, error));
    }
    return PD_OK;
}

/* Values that are equal but for rounding then nearly always get one key. */
static void round_flag(const wrapper *self, fmpz_mat_t keys) {
    for (int k = 0; k < self->dimension; k++)
        for (size_t point = 0; point < self->count; point++)
            *fmpz_mat_entry(keys, (slong)point, k) =
                (slong)fmin(1e7, fmax(0, form_at(self, self->flag, k)[point] * 9999991 + 0.381966));
}

static pd_status try_flags(pd_arena *arena, const pd_polytope *polytope,
                           const fmpz_mat_struct **keys, pd_error *error) {
    enum { ALIKE_TRIES = 4, MOST_TRIES = 40 };
    size_t count = (size_t)pd_point_count(polytope), entries = count * (size_t)polytope->dimension;
    wrapper self = {polytope->runner,
                    {1},
                    count,
                    polytope->dimension,
                    PD_NEW(arena, double, entries),
                    PD_NEW(arena, double, entries),
                    PD_NEW(arena, double, entries + count)};
    fmpz_mat_struct *rounded = pd_arena_matrix(polytope->arena, (slong)count, self.dimension);
    PD_ALLOCATED(rounded && !arena->failed, error);
    PD_TRY(take_coordinates(&self, &polytope->own, error));
    double best;
    PD_TRY(score_keys(arena, *keys, &best, error));

    /* The more points for each dimension, the less a flag costs beside the hull. Flags that all
     * score alike show a polytope that has no better one. */
    int tries = (int)FLINT_MIN(MOST_TRIES, 2 + count / 20 / (size_t)self.dimension);
    bool are_alike = true;
    double previous = 0;
    for (int turn = 0; turn < (are_alike ? FLINT_MIN(tries, ALIKE_TRIES) : tries); turn++) {
        double score;
        PD_TRY(draw_flag(&self, &score, error));
        are_alike &= !turn || score == previous;
        previous = score;
        if (score > best + 1e-6) {
            best = score;
            round_flag(&self, rounded);
            *keys = rounded;
        }
    }
    return PD_OK;
}

pd_status pd_find_sorting_keys(const pd_polytope *polytope, const fmpz_mat_struct **keys,
                               pd_error *error) {
    *keys = users_keys(polytope);
    PD_ALLOCATED(*keys, error);
    if (pd_are_few_vectors(pd_point_count(polytope), polytope->dimension + 1) ||
        polytope->dimension < 3)
        return PD_OK;
    PD_RETURN_WITH_ARENA(arena, try_flags(&arena, polytope, keys, error));
}
