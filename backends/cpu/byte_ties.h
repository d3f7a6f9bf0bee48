/* The exact tests on a dictionary in bytes. Part of tier_byte.c. */
#pragma once

#include "backends/cpu/byte_frame.h"
#include "core/base/vector.h"
#include "core/triangulation/ties.h"

/* What the rows of a walk need besides their frame. */
typedef struct {
    shape form;
    int rows; /* without the padding */
    int rank_shift;
    int8_t *multiples; /* five lines, for a unit pivot */
    pd_ties ties;

    /* A frame in the forms that the exact tests take. */
    const frame *cell;
    int32_t basis[MOST_COLUMNS], *outside;
} referee;

static void get_row(const void *source, int row, fmpz *entries) {
    const referee *self = source;
    for (int k = 0; k < self->form.size; k++)
        pd_copy(entries + k, &(fmpz){column_of(self->cell, k, self->form)[row]}, 1);
    pd_copy(entries + self->form.size, &(fmpz){self->cell->determinant}, 1);
}

INLINE void spell_basis(const frame *cell, int32_t *basis) {
    for (int k = 0; k < MOST_COLUMNS; k++)
        basis[k] = (int32_t)cell->basis[k];
}

static pd_cell_view view_of(referee *self, const frame *cell) {
    self->cell = cell;
    spell_basis(cell, self->basis);
    const label_number *outside = outside_of(cell, self->form);
    for (int row = 0; row < self->rows; row++)
        self->outside[row] = (int32_t)outside[row];
    return (pd_cell_view){self->basis, self->outside, self, get_row};
}

static __attribute__((noinline)) bool wins_tie(referee *self, const frame *cell, int column,
                                               int row, int other) {
    pd_cell_view view = view_of(self, cell);
    return pd_comes_first(&self->ties, &view, column, row, other);
}

/* The ratio test between two rows that are negative in the column. */
INLINE int nearer_row(referee *self, const frame *cell, int column, int row, int other,
                      shape form) {
    const int8_t *entries = column_of(cell, column, form);
    const slack_number *slacks = slacks_of(cell, form);
    int64_t order = (int64_t)slacks[other] * entries[row] - (int64_t)slacks[row] * entries[other];
    if (__builtin_expect(order == 0, 0))
        return wins_tie(self, cell, column, row, other) ? row : other;
    return order < 0 ? row : other;
}

static __attribute__((noinline)) bool is_child_exactly(referee *self, const frame *cell, int column,
                                                       int row) {
    pd_cell_view view = view_of(self, cell);
    return pd_is_child(&self->ties, &view, column, row);
}
