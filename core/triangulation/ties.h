/* The exact tests, for the rare cases that a quick comparison leaves open.
 *
 * Point j has the height lifting[j] + eps^(j+1). The generic point q is the sum over the first
 * cell's points b of (weight[b] + eps^(b+1)) v[b]. Both need nothing but rows of a dictionary. */
#pragma once

#include "core/triangulation/observer.h"

#include <stdint.h>

enum { PD_NO_ROW = -1 };

/* Points, by the labels that dictionaries use for them. */
typedef struct {
    int count;
    fmpz *lifting;
    int32_t *point;  /* its number, which breaks ties */
    int32_t *weight; /* positive in the first cell, and otherwise 0 */
} pd_labels;

/* A dictionary in any kind of number. */
typedef struct pd_cell_view {
    const int32_t *basis, *outside;
    const void *source;
    /* Gives the row's entries, then the determinant. */
    void (*get_row)(const void *source, int row, fmpz *entries);
} pd_cell_view;

typedef struct {
    const pd_labels *labels;
    int size, rows;
    fmpz *first, *second, *child, *scalars;
    int *signs, *deciders;
} pd_ties;

void pd_ties_init(pd_arena *arena, pd_ties *ties, const pd_labels *labels, int size);
/* Whether row a is reached before row b across the facet opposite `column`. Both are negative
 * there. */
bool pd_comes_first(pd_ties *ties, const pd_cell_view *cell, int column, int a, int b);
/* Whether the neighbour that this pivot gives has the cell as its parent. */
bool pd_is_child(pd_ties *ties, const pd_cell_view *cell, int column, int row);
/* Whether the perturbed q is negative in this column. */
bool pd_lies_beyond(pd_ties *ties, const pd_cell_view *cell, const fmpz_t determinant, int column);
/* Sets the coordinates and slacks of a pd_cell_sight. */
void pd_observe_exactly(pd_ties *ties, const pd_cell_view *cell, const pd_observed *observed,
                        const fmpz_t determinant, fmpz *coordinates, fmpz *slacks);
