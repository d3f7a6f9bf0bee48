/* The stages of the tropical homotopy, and the pivots between its cells. */
#include "core/mixed/regeneration.h"

#include "core/base/random.h"
#include "core/base/simd.h"
#include "core/base/vector.h"

#include <math.h>

void pd_point_at_level(const pd_regeneration *plan, int level, int point, fmpz *vector) {
    pd_copy(vector + plan->n, plan->heights + point, 1);
    if (point < plan->own_count) {
        pd_copy(vector, pd_row_at(plan->points, point), plan->n);
        return;
    }
    int support = plan->support_of[point], vertex = point - pd_corner(plan, support, 0);
    const fmpz *scale = plan->level_of[support] == level ? plan->scales + support : &(fmpz){1};
    _fmpz_vec_zero(vector, plan->n);
    if (vertex)
        fmpz_set(vector + vertex - 1, scale);
    fmpz_mul(vector + plan->n, vector + plan->n, scale);
}

static void place_support(pd_regeneration *plan, int support, fmpz *work) {
    const pd_mixed_problem *problem = plan->problem;
    int first = problem->first[support];
    int end = problem->first[support + 1];
    for (int v = 0; v < plan->n; v++) {
        fmpz_set(work, fmpz_mat_entry(problem->points, first, v));
        for (int point = first; point < end; point++)
            if (fmpz_cmp(fmpz_mat_entry(problem->points, point, v), work) < 0)
                fmpz_set(work, fmpz_mat_entry(problem->points, point, v));
        for (int point = first; point < end; point++)
            fmpz_sub(fmpz_mat_entry(plan->points, point, v),
                     fmpz_mat_entry(problem->points, point, v), work);
    }

    fmpz_one(plan->scales + support);
    for (int point = first; point < end; point++) {
        _fmpz_vec_sum(work, pd_row_at(plan->points, point), plan->n);
        if (fmpz_cmp(work, plan->scales + support) > 0)
            fmpz_set(plan->scales + support, work);
        plan->support_of[point] = support;
        fmpz_set_si(plan->heights + point, problem->lifting[point]);
    }
}

/* Simplex k is lowest along the edge from its corner 0 to corner k + 1, so those edges are the one
 * mixed cell of the simplices. */
static void place_simplex(pd_regeneration *plan, int support, pd_random *random) {
    for (int vertex = 0; vertex <= plan->n; vertex++) {
        int corner = pd_corner(plan, support, vertex);
        plan->support_of[corner] = support;
        fmpz_set_ui(plan->heights + corner, vertex == 0 || vertex == support + 1
                                                ? 0
                                                : 1 + pd_random_below(random, 1 << 24));
    }
}

/* Low degrees first keep the cells of the early levels few. */
static void order_supports(pd_regeneration *plan) {
    for (int support = 0; support < plan->n; support++) {
        int level = support;
        for (; level > 0 &&
               fmpz_cmp(plan->scales + plan->order[level - 1], plan->scales + support) > 0;
             level--)
            plan->order[level] = plan->order[level - 1];
        plan->order[level] = support;
    }
    for (int level = 0; level < plan->n; level++)
        plan->level_of[plan->order[level]] = level;
}

static double to_double(const fmpz_t value) {
    return fmpz_bits(value) > 200 ? 0x1p200 : pd_to_double(value);
}

static int whole_vectors(int count) {
    return (count + PD_SIMD_LANES - 1) / PD_SIMD_LANES * PD_SIMD_LANES;
}

/* Returns the next free place. */
static int give_places(pd_regeneration *plan, int first, int count, int place) {
    for (int k = whole_vectors(count); k-- > 0;) {
        int point = plan->point_at[place + k] = first + FLINT_MIN(k, count - 1);
        plan->place_of[point] = place + k;
        plan->place_heights[place + k] = to_double(plan->heights + point);
    }
    return place + whole_vectors(count);
}

static void tabulate(pd_regeneration *plan) {
    const int *first = plan->problem->first;
    int place = 0, corners = plan->n * plan->corner_places;
    for (int level = 0; level < plan->n; level++)
        place = give_places(plan, pd_corner(plan, plan->order[level], 0), plan->n + 1, place);
    for (int level = 0; level < plan->n; level++) {
        int support = plan->order[level];
        place = give_places(plan, first[support], first[support + 1] - first[support], place);
        plan->level_ends[level] = place;
    }

    for (int at = 0; at < place; at++) {
        int point = plan->point_at[at];
        double scale = to_double(plan->scales + plan->support_of[point]);
        plan->reach = fmax(plan->reach, scale);
        plan->tallest = fmax(plan->tallest, plan->place_heights[at] * (at < corners ? scale : 1));
        for (int v = 0; at >= corners && v < plan->n; v++)
            plan->coordinates[(size_t)v * (size_t)plan->stride + (size_t)(at - corners)] =
                to_double(fmpz_mat_entry(plan->points, point, v));
    }
}

pd_status pd_plan_regeneration(pd_arena *arena, const pd_mixed_problem *problem,
                               pd_regeneration *plan, pd_error *error) {
    int n = problem->dimension, own = pd_mixed_point_count(problem);
    PD_ALLOCATED((double)n * (n + 12) + own < INT32_MAX / 2, error);
    int count = own + n * (n + 1), corner_places = whole_vectors(n + 1);
    int stride = (own + n * PD_SIMD_LANES + 15) / 16 * 16, places = n * corner_places + stride;
    *plan = (pd_regeneration){.problem = problem,
                              .n = n,
                              .own_count = own,
                              .count = count,
                              .support_of = PD_NEW(arena, int, count),
                              .points = pd_arena_matrix(arena, own, n),
                              .scales = pd_arena_integers(arena, (size_t)n),
                              .heights = pd_arena_integers(arena, (size_t)count),
                              .order = PD_NEW(arena, int, n),
                              .level_of = PD_NEW(arena, int, n),
                              .place_of = PD_NEW(arena, int, count),
                              .point_at = PD_NEW(arena, int, places),
                              .corner_places = corner_places,
                              .level_ends = PD_NEW(arena, int, n),
                              .place_heights = PD_NEW(arena, double, places),
                              .coordinates = PD_NEW(arena, double, (size_t)n *(size_t)stride),
                              .stride = stride};
    fmpz *work = pd_arena_integers(arena, 1);
    PD_ARENA_OK(arena, error);

    pd_random random = {(uint64_t)problem->lifting[0]};
    for (int support = 0; support < n; support++) {
        place_support(plan, support, work);
        place_simplex(plan, support, &random);
    }
    order_supports(plan);
    tabulate(plan);
    return PD_OK;
}

void pd_mixed_tools_init(pd_arena *arena, const pd_regeneration *plan, pd_mixed_tools *tools) {
    size_t n = (size_t)plan->n, places = n * (size_t)plan->corner_places + (size_t)plan->stride;
    *tools =
        (pd_mixed_tools){plan,
                         pd_arena_integers(arena, n + 1),
                         pd_arena_integers(arena, n + 1),
                         pd_arena_integers(arena, n),
                         pd_arena_integers(arena, 8),
                         {pd_arena_integers(arena, 2 * n + 3), pd_arena_integers(arena, 2 * n + 3)},
                         {PD_NEW(arena, int32_t, 2 * n + 1), PD_NEW(arena, int32_t, 2 * n + 1)},
                         PD_NEW(arena, double, 2 * plan->corner_places),
                         PD_NEW(arena, double, places),
                         PD_NEW(arena, double, places),
                         PD_NEW(arena, double, 2 * n)};
}

static void locate_from(pd_mixed_tools *tools, const pd_mixed_cell *cell, int point, int start) {
    const pd_regeneration *plan = tools->plan;
    pd_point_at_level(plan, cell->job[0], point, tools->vector);
    pd_point_at_level(plan, cell->job[0], start, tools->other);
    pd_combine(tools->vector, &(fmpz){1}, tools->vector, &(fmpz){-1}, tools->other, NULL, plan->n);
    for (int k = 0; k < plan->n; k++)
        pd_dot(tools->along + k, cell->inverse + (size_t)k * (size_t)plan->n, tools->vector,
               plan->n);
}

void pd_locate(pd_mixed_tools *tools, const pd_mixed_cell *cell, int point) {
    locate_from(tools, cell, point, cell->job[1 + 2 * tools->plan->support_of[point]]);
}

/* The other rows of an exchange in one pass, if every number is short. */
PD_CLONED static bool exchange_in_words(slong n, const pd_mixed_cell *from, pd_mixed_cell *to,
                                        const fmpz *along, int edge) {
    uint64_t excess = pd_excess(*from->determinant);
    for (slong k = 0; k < n * n; k++)
        excess |= pd_excess(from->inverse[k]) | pd_excess(to->inverse[k]);
    for (slong k = 0; k < n; k++)
        excess |= pd_excess(along[k]);
    if (excess)
        return false;

    int twos = __builtin_ctzl((ulong)*from->determinant);
    uint64_t inverse = pd_odd_inverse((uint64_t)*from->determinant >> twos);
    uint64_t scale = (uint64_t)labs(along[edge]) * inverse;
    for (slong k = 0; k < n; k++) {
        uint64_t factor = (uint64_t)(along[edge] < 0 ? along[k] : -along[k]) * inverse;
        for (slong v = 0; v < n && k != edge; v++)
            to->inverse[k * n + v] = (slong)(scale * (uint64_t)from->inverse[k * n + v] +
                                             factor * (uint64_t)from->inverse[edge * n + v]) >>
                                     twos;
    }
    return true;
}

/* Makes the vector with the coordinates tools->along the edge in row `edge`. */
static void exchange(pd_mixed_tools *tools, const pd_mixed_cell *from, pd_mixed_cell *to,
                     int edge) {
    slong n = tools->plan->n;
    fmpz *next = tools->scalars;
    fmpz *factor = tools->scalars + 1;
    const fmpz *pivot_row = from->inverse + edge * n;
    bool negative = pd_sign(tools->along + edge) < 0;
    fmpz_abs(next, tools->along + edge);

    bool done = exchange_in_words(n, from, to, tools->along, edge);
    for (slong k = 0; !done && k < n; k++) {
        if (k == edge)
            continue;
        if (negative)
            pd_copy(factor, tools->along + k, 1);
        else
            fmpz_neg(factor, tools->along + k);
        if (*factor || !fmpz_equal(next, from->determinant))
            pd_combine(to->inverse + k * n, next, from->inverse + k * n, factor, pivot_row,
                       from->determinant, n);
        else if (to != from)
            pd_copy(to->inverse + k * n, from->inverse + k * n, n);
    }

    if (negative)
        _fmpz_vec_neg(to->inverse + edge * n, pivot_row, n);
    else
        pd_copy(to->inverse + edge * n, pivot_row, n);
    fmpz_set(to->determinant, next);
}

void pd_invert_edges(pd_mixed_tools *tools, pd_mixed_cell *cell) {
    slong n = tools->plan->n;
    _fmpz_vec_zero(cell->inverse, n * n);
    fmpz_one(cell->determinant);
    for (slong k = 0; k < n; k++)
        fmpz_one(cell->inverse + k * n + k);

    for (int edge = 0; edge < n; edge++) {
        locate_from(tools, cell, cell->job[2 + 2 * edge], cell->job[1 + 2 * edge]);
        int row = edge;
        while (row + 1 < n && !tools->along[row])
            row++;
        _fmpz_vec_swap(cell->inverse + edge * n, cell->inverse + row * n, row == edge ? 0 : n);
        fmpz_swap(tools->along + edge, tools->along + row);
        exchange(tools, cell, cell, edge);
    }
}

void pd_replace_end(pd_mixed_tools *tools, const pd_mixed_cell *from, pd_mixed_cell *to, int point,
                    int end) {
    const pd_regeneration *plan = tools->plan;
    int edge = plan->support_of[point];
    int32_t kept = from->job[2 + 2 * edge - end];
    if (end == 0) /* the new edge starts from the old one's far end */
        fmpz_sub(tools->along + edge, tools->along + edge, from->determinant);
    exchange(tools, from, to, edge);
    memmove(to->job, from->job, (size_t)(2 * plan->n + 1) * sizeof(int32_t));
    to->job[1 + 2 * edge] = kept;
    to->job[2 + 2 * edge] = point;
}
