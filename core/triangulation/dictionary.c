/* Exact pivots, the ratio test, and the two phases of the simplex method. */
#include "core/triangulation/dictionary.h"

#include "core/base/vector.h"

#include <string.h>

void pd_dictionary_init(pd_arena *arena, pd_dictionary *cell, int size, int rows) {
    *cell = (pd_dictionary){size,
                            rows,
                            pd_arena_integers(arena, 1),
                            pd_arena_integers(arena, (size_t)(size + 1) * (size_t)rows),
                            PD_NEW(arena, int32_t, size),
                            PD_NEW(arena, int32_t, rows),
                            pd_arena_integers(arena, 2)};
}

void pd_dictionary_copy(pd_dictionary *target, const pd_dictionary *source) {
    assert(target->size == source->size && target->rows == source->rows);
    fmpz_set(target->determinant, source->determinant);
    pd_copy(target->entries, source->entries, (slong)(source->size + 1) * source->rows);
    memcpy(target->basis, source->basis, (size_t)source->size * sizeof(int32_t));
    memcpy(target->outside, source->outside, (size_t)source->rows * sizeof(int32_t));
}

static void get_row(const void *source, int row, fmpz *entries) {
    const pd_dictionary *cell = source;
    for (int k = 0; k < cell->size; k++)
        pd_copy(entries + k, pd_column(cell, k) + row, 1);
    fmpz_set(entries + cell->size, cell->determinant);
}

pd_cell_view pd_dictionary_view(const pd_dictionary *cell) {
    return (pd_cell_view){cell->basis, cell->outside, cell, get_row};
}

void pd_dictionary_pivot(pd_dictionary *cell, int column, int row) {
    fmpz *pivots = pd_column(cell, column);
    fmpz *next = cell->scratch;
    fmpz *factor = cell->scratch + 1;
    assert(row >= 0 && row < cell->rows && pivots[row] != 0 && pd_sign(cell->determinant) > 0);

    bool negative = pd_sign(pivots + row) < 0;
    fmpz_abs(next, pivots + row);
    bool rescales = !fmpz_equal(next, cell->determinant);
    for (int k = 0; k <= cell->size; k++) {
        fmpz *entries = pd_column(cell, k);
        if (k == column || (!entries[row] && !rescales))
            continue;
        fmpz_mul_si(factor, entries + row, negative ? 1 : -1);
        pd_combine(entries, next, entries, factor, pivots, cell->determinant, cell->rows);
        fmpz_swap(entries + row, factor);
    }

    fmpz_swap(pivots + row, cell->determinant);
    fmpz_swap(cell->determinant, next);
    if (negative)
        _fmpz_vec_neg(pivots, pivots, cell->rows);

    int32_t leaving = cell->basis[column];
    cell->basis[column] = cell->outside[row];
    cell->outside[row] = leaving;
}

/* Whether the perturbed point lies below the basis's hyperplane. */
static bool lies_below(const pd_dictionary *cell, const pd_labels *labels, int row) {
    int sign = pd_sign(pd_column(cell, cell->size) + row);
    if (sign)
        return sign < 0;
    int32_t lowest = labels->point[cell->outside[row]];
    for (int k = 0; k < cell->size; k++)
        if (pd_column(cell, k)[row] && labels->point[cell->basis[k]] < lowest) {
            lowest = labels->point[cell->basis[k]];
            sign = -pd_sign(pd_column(cell, k) + row);
        }
    return sign < 0;
}

/* The primal simplex method, for the right side that the starting basis sums to. It takes the
 * deepest point after a step that gains, and otherwise follows Bland's rule, so it cannot cycle. */
static pd_status sink_to_lower_hull(const pd_runner *runner, pd_dictionary *cell,
                                    const pd_labels *labels, fmpz *values, fmpz *work,
                                    pd_error *error) {
    const fmpz *slacks = pd_column(cell, cell->size);
    for (int k = 0; k < cell->size; k++)
        fmpz_set(values + k, cell->determinant);
    for (bool gained = true;;) {
        int row = PD_NO_ROW;
        int column = -1;
        for (int r = 0; r < cell->rows; r++)
            if (lies_below(cell, labels, r) &&
                (row < 0 || (gained ? fmpz_cmp(slacks + r, slacks + row) < 0
                                    : cell->outside[r] < cell->outside[row])))
                row = r;
        if (row < 0)
            return PD_OK;
        PD_TRY(pd_check_stop(runner, error));
        get_row(cell, row, work);
        for (int k = 0; k < cell->size; k++) {
            if (pd_sign(work + k) <= 0)
                continue;
            int order = column < 0
                            ? -1
                            : pd_cross_sign(values + k, work + column, values + column, work + k);
            if (order < 0 || (order == 0 && cell->basis[k] < cell->basis[column]))
                column = k;
        }
        assert(column >= 0); /* there is a lower facet, so the program is bounded */
        gained = values[column] != 0;
        fmpz *step = work + cell->size;
        fmpz_neg(step, values + column);
        pd_combine(values, work + column, values, step, work, cell->determinant, cell->size);
        fmpz_neg(values + column, step);
        pd_dictionary_pivot(cell, column, row);
    }
}

/* Phase one: real points replace the unit vectors, which have the label -1 and are then dropped. */
static pd_status find_basis(const pd_runner *runner, const fmpz_mat_t vectors,
                            const pd_labels *labels, pd_dictionary *all, pd_dictionary *cell,
                            pd_error *error) {
    fmpz_one(all->determinant);
    for (int row = 0; row < all->rows; row++) {
        all->outside[row] = row;
        fmpz_set(pd_column(all, all->size) + row, labels->lifting + row);
        for (int k = 0; k < all->size; k++)
            fmpz_set(pd_column(all, k) + row, fmpz_mat_entry(vectors, row, k));
    }

    for (int k = 0; k < all->size; k++) {
        int best = PD_NO_ROW;
        for (int row = 0; row < all->rows; row++)
            if (all->outside[row] >= 0 && pd_column(all, k)[row] &&
                (best < 0 || fmpz_cmp(labels->lifting + row, labels->lifting + best) < 0))
                best = row;
        if (best < 0)
            return PD_FAIL(error, PD_FAILED, "internal error: the points do not span their space");
        PD_TRY(pd_check_stop(runner, error));
        all->basis[k] = -1;
        pd_dictionary_pivot(all, k, best);
        cell->basis[k] = best;
    }

    fmpz_set(cell->determinant, all->determinant);
    for (int row = 0, kept = 0; row < all->rows; row++) {
        if (all->outside[row] < 0)
            continue;
        for (int k = 0; k <= all->size; k++)
            fmpz_swap(pd_column(cell, k) + kept, pd_column(all, k) + row);
        cell->outside[kept++] = row;
    }
    return PD_OK;
}

pd_status pd_first_cell(pd_arena *arena, const pd_runner *runner, const fmpz_mat_t vectors,
                        const pd_labels *labels, pd_dictionary *cell, pd_error *error) {
    int size = (int)pd_column_count(vectors);
    pd_dictionary all;
    pd_dictionary_init(arena, &all, size, (int)pd_row_count(vectors));
    pd_dictionary_init(arena, cell, size, FLINT_MAX(0, (int)pd_row_count(vectors) - size));

    fmpz *values = pd_arena_integers(arena, (size_t)size);
    fmpz *work = pd_arena_integers(arena, (size_t)size + 1);
    PD_ARENA_OK(arena, error);

    PD_TRY(find_basis(runner, vectors, labels, &all, cell, error));
    return sink_to_lower_hull(runner, cell, labels, values, work, error);
}

int pd_entering_row(const pd_dictionary *cell, pd_ties *ties, int column) {
    const fmpz *entries = pd_column(cell, column);
    const fmpz *slacks = pd_column(cell, cell->size);
    pd_cell_view view = pd_dictionary_view(cell);
    int best = PD_NO_ROW;
    for (int row = 0; row < cell->rows; row++) {
        if (pd_sign(entries + row) >= 0)
            continue;
        int order = best < 0
                        ? -1
                        : pd_cross_sign(slacks + best, entries + row, slacks + row, entries + best);
        if (order < 0 || (order == 0 && pd_comes_first(ties, &view, column, row, best)))
            best = row;
    }
    return best;
}

bool pd_dictionary_move(pd_dictionary *cell, const bool *marked) {
    for (int column = 0; column < cell->size; column++) {
        if (marked[cell->basis[column]])
            continue;
        int row = 0;
        while (row < cell->rows && !(marked[cell->outside[row]] && pd_column(cell, column)[row]))
            row++;
        if (row == cell->rows)
            return false;
        pd_dictionary_pivot(cell, column, row);
    }
    return true;
}

bool pd_dictionary_extend(pd_dictionary *cell, pd_ties *ties, const bool *marked, int32_t label,
                          bool *seen) {
    int target = 0;
    while (target < cell->rows && cell->outside[target] != label)
        target++;

    /* Each pivot lowers the target's perturbed height, so no basis comes twice. */
    while (target < cell->rows && cell->outside[target] == label) {
        int column = -1;
        for (int k = 0; k < cell->size; k++)
            if (!marked[cell->basis[k]] && pd_sign(pd_column(cell, k) + target) < 0 &&
                (column < 0 ||
                 fmpz_cmp(pd_column(cell, k) + target, pd_column(cell, column) + target) < 0))
                column = k;
        if (column < 0)
            return false;
        pd_dictionary_pivot(cell, column, pd_entering_row(cell, ties, column));
        if (seen)
            seen[cell->basis[column]] = true;
    }
    return true;
}
