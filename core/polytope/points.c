/* Clears denominators, and moves the first point to the origin. */
#include "core/polytope/points.h"

#include "core/base/random.h"
#include "core/base/vector.h"

/* A common denominator is short if it has no more than twice the bits of the longest one, and
 * these. It is not followed past the other bound, where its length already rules out its use. */
enum { SPARE_BITS = 128, MOST_COUNTED_BITS = 20000 };

static const fmpz *entry_of(const struct pd_strided *entries, slong point, slong k) {
    return entries->first + point * entries->steps[0] + k * entries->steps[1];
}

pd_fraction_rows pd_rows_of_points(const pd_points *points) {
    slong count = pd_row_count(points->numerators), length = pd_column_count(points->numerators);
    return (pd_fraction_rows){count,
                              length,
                              {count ? pd_row_at(points->numerators, 0) : NULL, {length, 1}},
                              {pd_denominator_at(points, 0), {points->denominators != NULL, 0}}};
}

pd_fraction_rows pd_rows_of_vectors(const fmpz *vectors, slong count, slong length) {
    return (pd_fraction_rows){
        count, length - 1, {vectors ? vectors + 1 : NULL, {length, 1}}, {vectors, {length, 0}}};
}

/* Measured points have many entries and few denominators, so what is known of those is kept. */
typedef struct {
    size_t slots;
    fmpz *known, *factors;
} denominator_cache;

/* Gives the denominator a slot, and sets *is_new unless it had that already. */
static size_t remember(denominator_cache *cache, const fmpz_t denominator, bool *is_new) {
    size_t slot = pd_mix(fmpz_get_ui(denominator)) & (cache->slots - 1);
    *is_new = !fmpz_equal(cache->known + slot, denominator);
    if (*is_new)
        fmpz_set(cache->known + slot, denominator);
    return slot;
}

/* Unless `must_finish`, one that is not short may be left unfinished. */
static pd_status find_common_denominator(const pd_runner *runner, const pd_fraction_rows *rows,
                                         denominator_cache *cache, bool must_finish, fmpz_t common,
                                         bool *is_short, pd_error *error) {
    ulong longest = 0;
    fmpz_one(common);
    for (slong point = 0; point < rows->count &&
                          (must_finish || fmpz_bits(common) <= 2 * longest + MOST_COUNTED_BITS);
         point++) {
        for (slong k = 0; k < rows->length; k++) {
            const fmpz *own = entry_of(&rows->denominators, point, k);
            bool is_new = false;
            if (*own != 1)
                (void)remember(cache, own, &is_new);
            if (!is_new)
                continue;
            longest = FLINT_MAX(longest, fmpz_bits(own));
            fmpz_lcm(common, common, own);
        }
        PD_TRY(pd_check_stop_at(runner, (size_t)point, error));
    }
    *is_short = fmpz_bits(common) <= 2 * longest + SPARE_BITS;
    return PD_OK;
}

static pd_status scale_all(const pd_runner *runner, const pd_fraction_rows *rows,
                           denominator_cache *cache, const fmpz_t scale, fmpz_mat_t numerators,
                           pd_error *error) {
    _fmpz_vec_zero(cache->known, (slong)cache->slots);
    for (slong point = 0; point < rows->count; point++) {
        PD_TRY(pd_check_stop_at(runner, (size_t)point, error));
        for (slong k = 0; k < rows->length; k++) {
            const fmpz *own = entry_of(&rows->denominators, point, k);
            bool is_new;
            fmpz *factor = cache->factors + remember(cache, own, &is_new);
            if (is_new)
                fmpz_divexact(factor, scale, own);
            fmpz_mul(fmpz_mat_entry(numerators, point, k), factor,
                     entry_of(&rows->numerators, point, k));
        }
    }
    return PD_OK;
}

static void scale_each(const pd_fraction_rows *rows, pd_points *points) {
    for (slong point = 0; point < rows->count; point++) {
        fmpz *denominator = points->denominators + point;
        fmpz_one(denominator);
        for (slong k = 0; k < rows->length; k++)
            fmpz_lcm(denominator, denominator, entry_of(&rows->denominators, point, k));
        for (slong k = 0; k < rows->length; k++) {
            fmpz *entry = fmpz_mat_entry(points->numerators, point, k);
            fmpz_divexact(entry, denominator, entry_of(&rows->denominators, point, k));
            fmpz_mul(entry, entry, entry_of(&rows->numerators, point, k));
        }
    }
}

/* By a whole vector, which keeps the denominators. */
static void shift_near_origin(pd_points *points, fmpz *shift) {
    slong count = pd_row_count(points->numerators), length = pd_column_count(points->numerators);
    for (slong k = 0; count && k < length; k++)
        pd_round_coordinate(points, 0, k, 0, shift + k);
    for (slong point = 0; point < count; point++) {
        fmpz *row = pd_row_at(points->numerators, point);
        if (points->denominators)
            _fmpz_vec_scalar_submul_fmpz(row, shift, length, points->denominators + point);
        else
            _fmpz_vec_sub(row, row, shift, length);
    }
}

pd_status pd_move_points(pd_arena *arena, const pd_runner *runner, const pd_fraction_rows *rows,
                         bool must_be_whole, pd_moved_points *moved, pd_error *error) {
    denominator_cache cache = {.slots = rows->count * rows->length < 1024 ? 16 : 4096};
    cache.known = pd_arena_integers(arena, cache.slots);
    cache.factors = pd_arena_integers(arena, cache.slots);
    *moved = (pd_moved_points){.points = {pd_arena_matrix(arena, rows->count, rows->length)},
                               .scale = pd_arena_integers(arena, 1),
                               .shift = pd_arena_integers(arena, (size_t)rows->length)};
    PD_ARENA_OK(arena, error);

    bool is_short;
    PD_TRY(find_common_denominator(runner, rows, &cache, must_be_whole, moved->scale, &is_short,
                                   error));
    if (is_short || must_be_whole) {
        PD_TRY(scale_all(runner, rows, &cache, moved->scale, moved->points.numerators, error));
    } else {
        moved->points.denominators = pd_arena_integers(arena, (size_t)rows->count);
        PD_ARENA_OK(arena, error);
        moved->bits = (double)fmpz_bits(moved->scale);
        fmpz_one(moved->scale);
        scale_each(rows, &moved->points);
    }
    shift_near_origin(&moved->points, moved->shift);
    moved->bits += (double)labs(fmpz_mat_max_bits(moved->points.numerators));
    return PD_OK;
}

void pd_unmove_point(const pd_moved_points *moved, slong point, fmpz *vector) {
    const fmpz *denominator = pd_denominator_at(&moved->points, point);
    fmpz_mul(vector, denominator, moved->scale);
    pd_combine(vector + 1, &(fmpz){1}, pd_row_at(moved->points.numerators, point), denominator,
               moved->shift, NULL, pd_column_count(moved->points.numerators));
}

void pd_move_form(const pd_moved_points *moved, fmpz *form) {
    slong length = pd_column_count(moved->points.numerators);
    fmpz_mul(form, form, moved->scale);
    for (slong k = 0; k < length; k++)
        fmpz_addmul(form, form + 1 + k, moved->shift + k);
    pd_make_primitive(form, length + 1);
}

void pd_find_edge(const pd_points *points, slong from, slong to, fmpz *edge) {
    const fmpz *start = pd_row_at(points->numerators, from),
               *end = pd_row_at(points->numerators, to);
    slong length = pd_column_count(points->numerators);
    if (!points->denominators) {
        _fmpz_vec_sub(edge, end, start, length);
        return;
    }
    for (slong k = 0; k < length; k++)
        fmpz_fmms(edge + k, end + k, points->denominators + from, start + k,
                  points->denominators + to);
}

const fmpz_mat_struct *pd_edges_from_first(pd_arena *arena, const pd_points *points) {
    if (!points->denominators)
        return points->numerators; /* the first is the origin */
    fmpz_mat_struct *edges = pd_arena_matrix(arena, pd_row_count(points->numerators),
                                             pd_column_count(points->numerators));
    for (slong point = 0; edges && point < pd_row_count(edges); point++)
        pd_find_edge(points, 0, point, pd_row_at(edges, point));
    return edges;
}

fmpz_mat_struct *pd_homogenize(pd_arena *arena, const pd_points *points) {
    slong count = pd_row_count(points->numerators), length = pd_column_count(points->numerators);
    fmpz_mat_struct *vectors = pd_arena_matrix(arena, count, length + 1);
    for (slong point = 0; vectors && point < count; point++) {
        fmpz_set(pd_row_at(vectors, point), pd_denominator_at(points, point));
        pd_copy(pd_row_at(vectors, point) + 1, pd_row_at(points->numerators, point), length);
    }
    return vectors;
}

void pd_round_coordinate(const pd_points *points, slong point, slong k, ulong shift,
                         fmpz_t rounded) {
    fmpz_mul_2exp(rounded, fmpz_mat_entry(points->numerators, point, k), shift);
    fmpz_fdiv_q(rounded, rounded, pd_denominator_at(points, point));
}
