/* A generic linear form raises the degree of any other element without end. So the finite part is
 * the largest subspace of the first standard monomials that such a form maps into itself. */
#include "core/groebner/finite_part.h"

#include <math.h>

/* Column b holds the variable times standard monomial b. */
static nmod_mat_struct *multiplication_matrix(pd_arena *arena, const pd_quotient *quotient,
                                              int variable, const uint64_t *values, ulong prime) {
    const pd_trace *trace = &quotient->ring->trace;
    nmod_mat_struct *matrix =
        pd_modular_matrix(arena, (slong)quotient->monomials.count, quotient->size, prime);
    for (int b = 0; matrix && b < quotient->size; b++) {
        int32_t product = quotient->products[variable * quotient->size + b];
        if (product >= 0) {
            nmod_mat_entry(matrix, product, b) = 1;
            continue;
        }
        pd_trace_row row = trace->rows.items[-1 - product];
        for (size_t k = 1; k < (size_t)row.length; k++)
            nmod_mat_entry(matrix, quotient->place_of_column[trace->columns.items[row.columns + k]],
                           b) = n_negmod(values[row.values + k], prime);
    }
    return matrix;
}

static void copy_rows(nmod_mat_t target, slong first, const nmod_mat_t source, slong from,
                      slong count) {
    for (slong row = 0; row < count; row++)
        for (slong column = 0; column < nmod_mat_ncols(source); column++)
            nmod_mat_entry(target, first + row, column) =
                nmod_mat_entry(source, from + row, column);
}

/* With the form's matrix as A over B, these are the rows of B A^k for all k, found by doubling k.
 */
static nmod_mat_struct *find_conditions(pd_arena *arena, const nmod_mat_t form, ulong prime) {
    slong size = nmod_mat_ncols(form), beyond = nmod_mat_nrows(form) - size;
    nmod_mat_struct *power = pd_modular_matrix(arena, size, size, prime);
    nmod_mat_struct *conditions = pd_modular_matrix(arena, beyond, size, prime);
    if (arena->failed)
        return NULL;
    copy_rows(power, 0, form, 0, size);
    copy_rows(conditions, 0, form, size, beyond);

    for (slong rank = nmod_mat_rref(conditions), before = 0; rank > before && rank < size;) {
        nmod_mat_struct *known = pd_modular_matrix(arena, rank, size, prime);
        nmod_mat_struct *both = pd_modular_matrix(arena, 2 * rank, size, prime);
        if (arena->failed)
            return NULL;
        if (before)
            nmod_mat_mul(power, power, power);
        copy_rows(known, 0, conditions, 0, rank);
        copy_rows(both, 0, known, 0, rank);
        nmod_mat_mul(known, known, power);
        copy_rows(both, rank, known, 0, rank);
        conditions = both;
        before = rank;
        rank = nmod_mat_rref(conditions);
    }
    return conditions;
}

static bool restrict_to_finite_part(pd_arena *arena, int n, ulong prime, pd_random *random,
                                    pd_finite_part *part) {
    slong size = part->size;
    nmod_mat_struct *form = pd_modular_matrix(arena, nmod_mat_nrows(part->actions[0]), size, prime);
    slong *free_rows = PD_NEW(arena, slong, size);
    part->element = PD_NEW(arena, ulong, size);
    if (arena->failed)
        return false;
    for (int v = 0; v < n; v++)
        nmod_mat_scalar_addmul_ui(form, form, part->actions[v], pd_random_below(random, prime));
    const nmod_mat_struct *conditions = find_conditions(arena, form, prime);
    const nmod_mat_struct *basis =
        conditions ? pd_modular_kernel(arena, conditions, prime, free_rows) : NULL;
    if (arena->failed || !basis)
        return false;

    part->size = nmod_mat_ncols(basis);
    const ulong *weights = pd_random_residues(arena, part->size, prime, random);
    nmod_mat_struct *rows = pd_modular_matrix(arena, part->size, size, prime);
    for (int v = 0; v < n && part->size; v++) {
        nmod_mat_struct *action = pd_modular_matrix(arena, part->size, part->size, prime);
        if (arena->failed)
            return false;
        for (slong k = 0; k < part->size; k++)
            copy_rows(rows, k, part->actions[v], free_rows[k], 1);
        nmod_mat_mul(action, rows, basis);
        part->actions[v] = action;
    }
    if (part->size)
        nmod_mat_mul_nmod_vec(part->element, basis, weights, part->size);
    return true;
}

bool pd_find_finite_part(pd_arena *arena, const pd_quotient *quotient, const uint64_t *values,
                         ulong prime, pd_random *random, pd_finite_part *part) {
    int n = quotient->ring->n;
    *part =
        (pd_finite_part){.size = quotient->size, .actions = PD_NEW(arena, nmod_mat_struct *, n)};
    for (int v = 0; part->actions && v < n; v++)
        part->actions[v] = multiplication_matrix(arena, quotient, v, values, prime);
    if (arena->failed || !part->actions)
        return false;
    return quotient->dimension == 0 || !part->size ||
           restrict_to_finite_part(arena, n, prime, random, part);
}

double pd_cost_of_finite_part(const pd_quotient *quotient) {
    double size = quotient->size,
           entries = size * (double)quotient->monomials.count * quotient->ring->n;
    return 4 * entries + (quotient->dimension
                              ? (2 * log2(size + 1) + quotient->ring->n) * size * size * size
                              : 0);
}
