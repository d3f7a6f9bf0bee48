/* The exact simplex dictionary of a basis among lifted vectors, in integers of any size. */
#pragma once

#include "core/search/search.h"
#include "core/triangulation/ties.h"

typedef struct {
    int size, rows;
    fmpz *determinant; /* D, the absolute value */
    /* By columns: D times each barycentric coordinate of each outside point, and in column `size`
     * D times its height above the basis's hyperplane. */
    fmpz *entries;
    int32_t *basis, *outside;
    fmpz *scratch;
} pd_dictionary;

static inline fmpz *pd_column(const pd_dictionary *cell, int column) {
    return cell->entries + (size_t)column * (size_t)cell->rows;
}

/* Of the largest entry, without the slacks. */
static inline slong pd_entry_bits(const pd_dictionary *cell) {
    return labs(_fmpz_vec_max_bits(cell->entries, (slong)cell->size * cell->rows));
}

/* Check the arena afterwards. */
void pd_dictionary_init(pd_arena *arena, pd_dictionary *cell, int size, int rows);
void pd_dictionary_copy(pd_dictionary *target, const pd_dictionary *source);
pd_cell_view pd_dictionary_view(const pd_dictionary *cell);
/* The entry must not be zero. */
void pd_dictionary_pivot(pd_dictionary *cell, int column, int row);

/* Some lower facet of the rows of `vectors`, which must span their space and have one. */
pd_status pd_first_cell(pd_arena *arena, const pd_runner *runner, const fmpz_mat_t vectors,
                        const pd_labels *labels, pd_dictionary *cell, pd_error *error);
/* The row across the facet opposite `column`, or PD_NO_ROW on the boundary. */
int pd_entering_row(const pd_dictionary *cell, pd_ties *ties, int column);
/* Pivots to the basis whose labels are marked. False if those points are not a basis. */
bool pd_dictionary_move(pd_dictionary *cell, const bool *marked);
/* Phase two: moves through lower facets that hold the marked points to one that also holds `label`.
 * False if there is none. Marks in `seen`, if given, every point that enters on the way. */
bool pd_dictionary_extend(pd_dictionary *cell, pd_ties *ties, const bool *marked, int32_t label,
                          bool *seen);
