/* Each program that fails gives an inequality of the cone, which then spares many others. */
#include "core/series/suspects.h"

#include "core/base/vector.h"
#include "core/polytope/farkas.h"

enum { MOST_ENTRIES = 1 << 21 };

void pd_suspects_clear(void *suspects) {
    pd_suspects *self = suspects;
    pd_integers_clear(&self->entries);
    pd_intern_clear(&self->seen);
    pd_array_clear(&self->key);
}

bool pd_add_suspect(pd_suspects *suspects, const fmpz *vector, slong length) {
    int known = pd_intern_count(&suspects->seen);
    int number = pd_intern_add_vector(&suspects->seen, vector, length, &suspects->key);
    for (slong k = 0; number == known && k < length; k++)
        if (!pd_integers_push(&suspects->entries, vector + k))
            return false;
    suspects->is_full |= suspects->entries.count > MOST_ENTRIES;
    return number >= 0;
}

typedef struct {
    const pd_runner *runner;
    const pd_graded_cone *cone;
    pd_integers *forms;
    fmpz *rest, *value;
    pd_error *error;
} judge;

static pd_status decide_by_program(pd_arena *arena, judge *self, bool *is_inside) {
    pd_farkas answer;
    PD_TRY(pd_decide_cone(arena, self->runner, self->cone->generators, self->rest, &answer,
                          self->error));
    *is_inside = answer.coefficients != NULL;
    for (int k = 0; answer.form && k < pd_rank_of_cone(self->cone); k++)
        PD_ALLOCATED(pd_integers_push(self->forms, answer.form + k), self->error);
    return PD_OK;
}

static pd_status holds_rest(judge *self, bool *is_inside) {
    int rank = pd_rank_of_cone(self->cone);
    *is_inside = false;
    for (size_t at = 0; at < self->forms->count; at += (size_t)rank) {
        pd_dot(self->value, self->forms->items + at, self->rest, rank);
        if (pd_sign(self->value) < 0)
            return PD_OK;
    }
    PD_RETURN_WITH_ARENA(arena, decide_by_program(&arena, self, is_inside));
}

static int by_degree(const void *left, const void *right) {
    return fmpz_cmp(*(const fmpz *const *)left, *(const fmpz *const *)right);
}

/* Low degrees go first, since the holes are there. */
static pd_status judge_all(pd_arena *arena, judge *self, const pd_suspects *suspects,
                           pd_normality *verdict) {
    const fmpz_mat_struct *generators = self->cone->generators;
    size_t rank = (size_t)pd_rank_of_cone(self->cone), count = suspects->entries.count / (rank + 1);
    const fmpz **order = PD_NEW(arena, const fmpz *, count);
    self->forms = PD_OWNED(arena, pd_integers, 1, pd_integers_clear);
    self->rest = pd_arena_integers(arena, rank);
    self->value = pd_arena_integers(arena, 1);
    PD_ARENA_OK(arena, self->error);
    for (size_t k = 0; k < count; k++)
        order[k] = suspects->entries.items + k * (rank + 1);
    qsort((void *)order, count, sizeof *order, by_degree);

    bool is_cleared = true;
    for (size_t k = 0; k < count && is_cleared; k++) {
        is_cleared = false;
        for (slong row = 0; row < pd_row_count(generators) && !is_cleared; row++) {
            _fmpz_vec_sub(self->rest, order[k] + 1, pd_row_at(generators, row), (slong)rank);
            PD_TRY(holds_rest(self, &is_cleared));
        }
        PD_TRY(pd_check_stop(self->runner, self->error));
    }
    *verdict = !is_cleared ? PD_NOT_NORMAL : suspects->is_full ? PD_MAYBE_NORMAL : PD_NORMAL;
    return PD_OK;
}

pd_status pd_judge_suspects(const pd_runner *runner, const pd_graded_cone *cone,
                            const pd_suspects *suspects, pd_normality *verdict, pd_error *error) {
    PD_RETURN_WITH_ARENA(
        arena, judge_all(&arena, &(judge){runner, cone, .error = error}, suspects, verdict));
}
