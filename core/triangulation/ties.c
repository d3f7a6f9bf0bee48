/* Compares the perturbed heights, and signs the perturbed q. */
#include "core/triangulation/ties.h"

#include "core/base/vector.h"

void pd_ties_init(pd_arena *arena, pd_ties *ties, const pd_labels *labels, int size) {
    size_t length = (size_t)size + 1;
    *ties = (pd_ties){labels,
                      size,
                      labels->count - size,
                      pd_arena_integers(arena, length),
                      pd_arena_integers(arena, length),
                      pd_arena_integers(arena, length),
                      pd_arena_integers(arena, 3),
                      PD_NEW(arena, int, size),
                      PD_NEW(arena, int, size)};
}

static void find_slack(pd_ties *ties, const pd_cell_view *cell, const fmpz *heights, int row,
                       fmpz *entries, fmpz_t slack) {
    cell->get_row(cell->source, row, entries);
    for (int k = 0; k < ties->size; k++)
        pd_copy(ties->child + k, heights + cell->basis[k], 1);
    fmpz_neg(ties->child + ties->size, heights + cell->outside[row]);
    pd_dot(slack, entries, ties->child, ties->size + 1);
    fmpz_neg(slack, slack);
}

void pd_observe_exactly(pd_ties *ties, const pd_cell_view *cell, const pd_observed *observed,
                        const fmpz_t determinant, fmpz *coordinates, fmpz *slacks) {
    for (int k = 0; k < ties->size; k++)
        fmpz_mul(coordinates + k, determinant, observed->weights + cell->basis[k]);
    for (int row = 0; row < ties->rows; row++) {
        find_slack(ties, cell, observed->heights, row, ties->first, slacks + row);
        if (observed->weights[cell->outside[row]])
            _fmpz_vec_scalar_addmul_fmpz(coordinates, ties->first, ties->size,
                                         observed->weights + cell->outside[row]);
    }
}

bool pd_comes_first(pd_ties *ties, const pd_cell_view *cell, int column, int a, int b) {
    fmpz *row_a = ties->first;
    fmpz *row_b = ties->second;
    fmpz *slacks = ties->scalars;
    find_slack(ties, cell, ties->labels->lifting, a, row_a, slacks);
    find_slack(ties, cell, ties->labels->lifting, b, row_b, slacks + 1);
    assert(pd_sign(row_a + column) < 0 && pd_sign(row_b + column) < 0);
    assert(pd_sign(slacks) >= 0 && pd_sign(slacks + 1) >= 0); /* the cell is a lower facet */

    int sign = pd_cross_sign(slacks + 1, row_a + column, slacks, row_b + column);
    if (sign)
        return sign < 0;

    /* The lowest point whose eps enters the two ratios differently decides. */
    const int32_t *point = ties->labels->point;
    int32_t point_a = point[cell->outside[a]];
    int32_t point_b = point[cell->outside[b]];
    int32_t lowest = FLINT_MIN(point_a, point_b);
    bool first = point_b < point_a;

    for (int k = 0; k < ties->size; k++)
        if (point[cell->basis[k]] < lowest &&
            (sign = pd_cross_sign(row_a + k, row_b + column, row_b + k, row_a + column))) {
            lowest = point[cell->basis[k]];
            first = sign < 0;
        }
    return first;
}

/* Adds one point of the first cell to the neighbour's q, from its coordinates in this cell. */
static void add_to_q(pd_ties *ties, int column, int32_t label, fmpz *coordinates) {
    const fmpz *pivot_row = ties->first;
    fmpz_neg(ties->scalars, pivot_row + column);
    fmpz_set(ties->scalars + 1, coordinates + column);
    pd_combine(coordinates, ties->scalars, coordinates, ties->scalars + 1, pivot_row, NULL,
               ties->size);
    fmpz_neg(coordinates + column, ties->scalars + 1);
    pd_combine(ties->child, &(fmpz){1}, ties->child, &(fmpz){ties->labels->weight[label]},
               coordinates, NULL, ties->size);

    for (int k = 0; k < ties->size; k++)
        if (coordinates[k] && label < ties->deciders[k]) {
            ties->deciders[k] = label;
            ties->signs[k] = pd_sign(coordinates + k);
        }
}

bool pd_is_child(pd_ties *ties, const pd_cell_view *cell, int column, int row) {
    const int32_t *weight = ties->labels->weight;
    cell->get_row(cell->source, row, ties->first);
    assert(pd_sign(ties->first + column) < 0);
    _fmpz_vec_zero(ties->child, ties->size);
    for (int k = 0; k < ties->size; k++)
        ties->deciders[k] = INT32_MAX;

    for (int k = 0; k < ties->size; k++)
        if (weight[cell->basis[k]]) {
            _fmpz_vec_zero(ties->second, ties->size);
            fmpz_set(ties->second + k, ties->first + ties->size);
            add_to_q(ties, column, cell->basis[k], ties->second);
        }

    for (int other = 0; other < ties->rows; other++)
        if (weight[cell->outside[other]]) {
            cell->get_row(cell->source, other, ties->second);
            add_to_q(ties, column, cell->outside[other], ties->second);
        }

    for (int k = 0; k < ties->size; k++) {
        bool negative = (ties->child[k] ? pd_sign(ties->child + k) : ties->signs[k]) < 0;
        if (k == column ? !negative : negative && cell->basis[k] < cell->outside[row])
            return false;
    }
    return true;
}

bool pd_lies_beyond(pd_ties *ties, const pd_cell_view *cell, const fmpz_t determinant, int column) {
    const int32_t *weight = ties->labels->weight;
    fmpz *q = ties->scalars;
    const fmpz *entry = ties->first + column;
    fmpz_mul_si(q, determinant, weight[cell->basis[column]]);
    int32_t lowest = weight[cell->basis[column]] ? cell->basis[column] : INT32_MAX;
    int sign_of_eps = 1;
    for (int row = 0; row < ties->rows; row++) {
        if (!weight[cell->outside[row]])
            continue;
        cell->get_row(cell->source, row, ties->first);
        fmpz_addmul_ui(q, entry, (ulong)weight[cell->outside[row]]);
        if (*entry && cell->outside[row] < lowest) {
            lowest = cell->outside[row];
            sign_of_eps = pd_sign(entry);
        }
    }
    return (*q ? pd_sign(q) : sign_of_eps) < 0;
}
