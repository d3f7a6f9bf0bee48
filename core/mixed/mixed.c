#include "core/mixed/mixed.h"

#include "core/base/random.h"
#include "core/base/vector.h"

static bool has_row(const fmpz_mat_t matrix, const fmpz *row) {
    for (slong k = 0; k < matrix->r; k++)
        if (_fmpz_vec_equal(matrix->rows[k], row, matrix->c))
            return true;
    return false;
}

static bool same_points(const fmpz_mat_t a, const fmpz_mat_t b) {
    bool same = a->r == b->r;
    for (slong k = 0; same && k < a->r; k++)
        same = _fmpz_vec_equal(a->rows[k], b->rows[k], a->c) || has_row(b, a->rows[k]);
    return same;
}

pd_status pd_mixed_problem_of(pd_arena *arena, const pd_supports *supports, bool merge,
                              uint64_t seed, int64_t range, pd_mixed_problem *problem,
                              pd_error *error) {
    const fmpz_mat_struct **distinct = PD_NEW(arena, const fmpz_mat_struct *, supports->count);
    *problem = (pd_mixed_problem){.dimension = supports->variables,
                                  .first = PD_NEW(arena, int, supports->count + 1),
                                  .multiplicity = PD_NEW(arena, int, supports->count)};
    PD_ARENA_OK(arena, error);
    for (int i = 0; i < supports->count; i++) {
        int k = merge ? 0 : problem->count;
        while (k < problem->count && !same_points(supports->matrices[i], distinct[k]))
            k++;
        if (k == problem->count) {
            distinct[problem->count++] = supports->matrices[i];
            problem->first[k + 1] = problem->first[k] + (int)distinct[k]->r;
        }
        problem->multiplicity[k]++;
    }
    problem->points = pd_arena_matrix(arena, pd_mixed_point_count(problem), problem->dimension);
    problem->lifting = PD_NEW(arena, int64_t, pd_mixed_point_count(problem));
    PD_ARENA_OK(arena, error);
    pd_random random = {seed};
    for (int k = 0; k < problem->count; k++)
        for (int point = problem->first[k]; point < problem->first[k + 1]; point++) {
            _fmpz_vec_set(problem->points->rows[point],
                          distinct[k]->rows[point - problem->first[k]], problem->dimension);
            problem->lifting[point] = (int64_t)pd_random_below(&random, (uint64_t)range);
        }
    return PD_OK;
}
