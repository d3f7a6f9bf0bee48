/* Exchanges generators until the target has no negative coordinate. The unit vectors are the first
 * basis, and stay in the dictionary, where their coordinates are the forms of the basis. */
#include "core/polytope/farkas.h"

#include "core/base/vector.h"
#include "core/triangulation/dictionary.h"

/* Generators have their row as a label, and unit vector k has -1 - k. The target is the last row.
 */
static void fill(pd_dictionary *cell, const fmpz_mat_t generators, const fmpz *target) {
    fmpz_one(cell->determinant);
    for (int k = 0; k < cell->size; k++)
        cell->basis[k] = -1 - k;
    for (int row = 0; row < cell->rows; row++) {
        const fmpz *vector = row + 1 < cell->rows ? pd_row_at(generators, row) : target;
        cell->outside[row] = row;
        for (int k = 0; k < cell->size; k++)
            fmpz_set(pd_column(cell, k) + row, vector + k);
    }
}

static bool is_generator(const pd_dictionary *cell, int row) {
    return row + 1 < cell->rows && cell->outside[row] >= 0;
}

static const fmpz *target_at(const pd_dictionary *cell, int column) {
    return pd_column(cell, column) + cell->rows - 1;
}

/* With the least entry that is not 0, which keeps the determinant small. */
static void replace_unit_vector(pd_dictionary *cell, int column) {
    const fmpz *entries = pd_column(cell, column);
    int best = PD_NO_ROW;
    for (int row = 0; row < cell->rows; row++)
        if (is_generator(cell, row) && entries[row] &&
            (best < 0 || fmpz_cmpabs(entries + row, entries + best) < 0))
            best = row;
    if (best >= 0)
        pd_dictionary_pivot(cell, column, best);
}

/* A coordinate that the target must not have. No generator has one along a unit vector that is
 * left. */
static int find_bad_column(const pd_dictionary *cell, bool by_label) {
    int best = -1;
    for (int k = 0; k < cell->size; k++) {
        if (cell->basis[k] < 0 && *target_at(cell, k))
            return k;
        if (pd_sign(target_at(cell, k)) < 0 &&
            (best < 0 || (by_label ? cell->basis[k] < cell->basis[best]
                                   : fmpz_cmp(target_at(cell, k), target_at(cell, best)) < 0)))
            best = k;
    }
    return best;
}

static int find_entering_row(const pd_dictionary *cell, int column, bool by_label) {
    const fmpz *entries = pd_column(cell, column);
    int best = PD_NO_ROW;
    for (int row = 0; row < cell->rows; row++)
        if (is_generator(cell, row) && pd_sign(entries + row) < 0 &&
            (best < 0 || (by_label ? cell->outside[row] < cell->outside[best]
                                   : fmpz_cmp(entries + row, entries + best) < 0)))
            best = row;
    return best;
}

static void read_form(const pd_dictionary *cell, int column, fmpz *form) {
    for (int row = 0; row < cell->rows; row++)
        if (cell->outside[row] < 0)
            fmpz_set(form - 1 - cell->outside[row], pd_column(cell, column) + row);
    if (cell->basis[column] < 0)
        fmpz_set(form - 1 - cell->basis[column], cell->determinant);
    if (pd_sign(target_at(cell, column)) > 0)
        _fmpz_vec_neg(form, form, cell->size);
    pd_make_primitive(form, cell->size);
}

static pd_status decide_among_all(pd_arena *arena, const pd_runner *runner,
                                  const fmpz_mat_t generators, const fmpz *target,
                                  pd_farkas *answer, pd_error *error) {
    pd_dictionary cell;
    pd_dictionary_init(arena, &cell, (int)pd_column_count(generators),
                       (int)pd_row_count(generators) + 1);
    fmpz *coefficients = pd_arena_integers(arena, (size_t)cell.rows);
    fmpz *form = pd_arena_integers(arena, (size_t)cell.size);
    PD_ARENA_OK(arena, error);
    fill(&cell, generators, target);
    for (int k = 0; k < cell.size; k++) {
        replace_unit_vector(&cell, k);
        PD_TRY(pd_check_stop(runner, error));
    }

    /* The steepest steps are quick, and Bland's rule after them cannot cycle. */
    for (long steps = 0;; steps++) {
        bool by_label = steps > 50 + 20L * cell.size;
        int column = find_bad_column(&cell, by_label);
        if (column < 0)
            break;
        int row = find_entering_row(&cell, column, by_label);
        if (row < 0) {
            read_form(&cell, column, form);
            *answer = (pd_farkas){.form = form};
            return PD_OK;
        }
        pd_dictionary_pivot(&cell, column, row);
        PD_TRY(pd_check_stop(runner, error));
    }

    for (int k = 0; k < cell.size; k++)
        if (*target_at(&cell, k))
            fmpz_set(coefficients + cell.basis[k], target_at(&cell, k));
    fmpz_set(coefficients + cell.rows - 1, cell.determinant);
    *answer = (pd_farkas){.coefficients = coefficients};
    return PD_OK;
}

typedef struct {
    double depth;
    int32_t generator;
} violator;

static int deepest_first(const void *left, const void *right) {
    const violator *a = left, *b = right;
    return a->depth != b->depth ? (a->depth > b->depth) - (a->depth < b->depth)
                                : a->generator - b->generator;
}

typedef struct {
    const fmpz_mat_struct *generators;
    pd_words *chosen;
    violator *violators;
    fmpz *value;
} working_set;

/* Adds the generators on which the form is most negative. None of those is in the set yet. */
static pd_status widen(working_set *self, const fmpz *form, bool *has_grown, pd_error *error) {
    slong length = pd_column_count(self->generators);
    size_t count = 0;
    for (int32_t row = 0; row < pd_row_count(self->generators); row++) {
        pd_dot(self->value, form, pd_row_at(self->generators, row), length);
        if (pd_sign(self->value) < 0)
            self->violators[count++] = (violator){pd_to_bounded_double(self->value), row};
    }
    qsort(self->violators, count, sizeof *self->violators, deepest_first);
    for (size_t k = 0; k < FLINT_MIN(count, 2 + self->chosen->count / 2); k++)
        PD_ALLOCATED(PD_PUSH(self->chosen, self->violators[k].generator), error);
    *has_grown = count > 0;
    return PD_OK;
}

static pd_status decide_among_chosen(pd_arena *arena, const pd_runner *runner,
                                     const working_set *self, const fmpz *target, pd_farkas *answer,
                                     pd_error *error) {
    slong count = (slong)self->chosen->count, length = pd_column_count(self->generators);
    fmpz_mat_struct *some = pd_arena_matrix(arena, count, length);
    PD_ARENA_OK(arena, error);
    for (slong k = 0; k < count; k++)
        pd_copy(pd_row_at(some, k), pd_row_at(self->generators, self->chosen->items[k]), length);
    return decide_among_all(arena, runner, some, target, answer, error);
}

/* A few of many generators decide it, so the dictionary holds only those that have proved needed.
 */
pd_status pd_decide_cone(pd_arena *arena, const pd_runner *runner, const fmpz_mat_t generators,
                         const fmpz *target, pd_farkas *answer, pd_error *error) {
    enum { MANY_PER_DIMENSION = 8 };
    slong count = pd_row_count(generators);
    if (count <= MANY_PER_DIMENSION * pd_column_count(generators))
        return decide_among_all(arena, runner, generators, target, answer, error);

    working_set self = {generators, PD_NEW_ARRAY(arena, pd_words), PD_NEW(arena, violator, count),
                        pd_arena_integers(arena, 1)};
    fmpz *coefficients = pd_arena_integers(arena, (size_t)count + 1);
    PD_ARENA_OK(arena, error);
    for (bool has_grown = true; has_grown;) {
        PD_TRY(decide_among_chosen(arena, runner, &self, target, answer, error));
        has_grown = false;
        if (answer->form)
            PD_TRY(widen(&self, answer->form, &has_grown, error));
    }
    if (answer->form)
        return PD_OK;
    for (size_t k = 0; k <= self.chosen->count; k++)
        fmpz_swap(coefficients + (k < self.chosen->count ? self.chosen->items[k] : count),
                  answer->coefficients + k);
    answer->coefficients = coefficients;
    return PD_OK;
}
