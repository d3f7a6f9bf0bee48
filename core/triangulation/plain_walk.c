/* Reverse search over the cells. docs/design.md derives each step.
 *
 * T[j][i] is D times the i-th barycentric coordinate of the outside point j, S[j] is D times its
 * height above the cell, and q[i] is D times the i-th coordinate of the generic point. */
#include "core/triangulation/plain_walk.h"

typedef struct {
    const pd_labels *labels;
    pd_dictionary cell;
    pd_ties ties;
    pd_outcome *outcome;
} walker;

/* The sign of q[i], where q is the sum of (weight[b] + eps^(b+1)) v[b] over the first cell. */
static int sign_of_q(const walker *self, int i) {
    const pd_dictionary *cell = &self->cell;
    const int32_t *weight = self->labels->weight;
    fmpz_t q = {0};
    fmpz_mul_si(q, cell->determinant, weight[cell->basis[i]]);
    int32_t lowest = weight[cell->basis[i]] ? cell->basis[i] : INT32_MAX;
    int sign_of_eps = 1;

    for (int j = 0; j < cell->rows; j++) {
        const fmpz *entry = pd_column(cell, i) + j;
        int32_t point = cell->outside[j];
        fmpz_addmul_ui(q, entry, (ulong)weight[point]);
        if (weight[point] && !fmpz_is_zero(entry) && point < lowest) {
            lowest = point;
            sign_of_eps = fmpz_sgn(entry);
        }
    }

    int sign = fmpz_is_zero(q) ? sign_of_eps : fmpz_sgn(q);
    fmpz_clear(q);
    return sign;
}

/* The parent lies across the facet opposite the lowest point with q < 0. The first cell has none.
 */
static int column_to_parent(const walker *self) {
    const int32_t *basis = self->cell.basis;
    int column = -1;
    for (int i = 0; i < self->cell.size; i++)
        if (sign_of_q(self, i) < 0 && (column < 0 || basis[i] < basis[column]))
            column = i;
    return column;
}

static bool visit(walker *self) {
    pd_dictionary *cell = &self->cell;
    pd_tally *tally = &self->outcome->tally;
    pd_add_constant(&tally->sum, cell->determinant);
    tally->cells++;
    bool fits = pd_outcome_record(self->outcome, cell->basis, cell->size, cell->determinant);

    for (int i = 0; fits && i < cell->size; i++) {
        /* Across facet i lies the point j with T[j][i] < 0 and the least S[j] / -T[j][i]. */
        int j = pd_entering_row(cell, &self->ties, i);
        if (j == PD_NO_ROW)
            continue;

        pd_dictionary_pivot(cell, i, j);
        if (column_to_parent(self) == i)
            fits = visit(self);
        pd_dictionary_pivot(cell, i, j); /* the same pivot leads back */
    }
    return fits;
}

static pd_status walk(pd_arena *arena, const pd_configuration *configuration, pd_outcome *outcome,
                      pd_error *error) {
    const pd_dictionary *root = &configuration->root;
    walker self = {.labels = &configuration->labels, .outcome = outcome};
    pd_dictionary_init(arena, &self.cell, root->size, root->rows);
    pd_ties_init(arena, &self.ties, self.labels, root->size);
    PD_ARENA_OK(arena, error);

    pd_dictionary_copy(&self.cell, root);
    assert(column_to_parent(&self) < 0);
    PD_ALLOCATED(visit(&self), error);
    return PD_OK;
}

pd_status pd_plain_walk(const pd_configuration *configuration, pd_outcome *outcome,
                        pd_error *error) {
    PD_RETURN_WITH_ARENA(arena, walk(&arena, configuration, outcome, error));
}
