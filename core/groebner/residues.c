/* Makes and frees FLINT's modular objects. */
#include "core/groebner/residues.h"

#include "core/groebner/trace.h"

static void clear_matrix(void *matrix) {
    nmod_mat_clear(matrix);
}

nmod_mat_struct *pd_modular_matrix(pd_arena *arena, slong rows, slong columns, ulong prime) {
    nmod_mat_struct *matrix = PD_OWNED(arena, nmod_mat_struct, 1, clear_matrix);
    if (matrix)
        nmod_mat_init(matrix, rows, columns, prime);
    return matrix;
}

static void clear_polynomial(void *polynomial) {
    nmod_poly_clear(polynomial);
}

nmod_poly_struct *pd_modular_polynomials(pd_arena *arena, size_t count, ulong prime) {
    nmod_poly_struct *polynomials = PD_OWNED(arena, nmod_poly_struct, count, clear_polynomial);
    for (size_t k = 0; polynomials && k < count; k++)
        nmod_poly_init(polynomials + k, prime);
    return polynomials;
}

static void clear_factors(void *factors) {
    nmod_poly_factor_clear(factors);
}

nmod_poly_factor_struct *pd_modular_factors(pd_arena *arena) {
    nmod_poly_factor_struct *factors = PD_OWNED(arena, nmod_poly_factor_struct, 1, clear_factors);
    if (factors)
        nmod_poly_factor_init(factors);
    return factors;
}

ulong *pd_random_residues(pd_arena *arena, slong count, ulong prime, pd_random *random) {
    ulong *residues = PD_NEW(arena, ulong, count);
    for (slong k = 0; residues && k < count; k++)
        residues[k] = pd_random_below(random, prime);
    return residues;
}

ulong pd_random_prime(pd_random *random) {
    const ulong least = (ulong)1 << (PD_TRACE_PRIME_BITS - 1);
    return n_nextprime(least + pd_random_below(random, least / 2), 1);
}

nmod_mat_struct *pd_modular_kernel(pd_arena *arena, const nmod_mat_t echelon, ulong prime,
                                   slong *free_rows) {
    slong size = nmod_mat_ncols(echelon), rank = 0, count = 0;
    slong *pivots = PD_NEW(arena, slong, size);
    for (slong column = 0; pivots && column < size; column++)
        if (rank < nmod_mat_nrows(echelon) && nmod_mat_entry(echelon, rank, column))
            pivots[rank++] = column;
        else
            free_rows[count++] = column;

    nmod_mat_struct *kernel = !pivots ? NULL : pd_modular_matrix(arena, size, count, prime);
    for (slong k = 0; kernel && k < count; k++) {
        nmod_mat_entry(kernel, free_rows[k], k) = 1;
        for (slong row = 0; row < rank; row++)
            nmod_mat_entry(kernel, pivots[row], k) =
                n_negmod(nmod_mat_entry(echelon, row, free_rows[k]), prime);
    }
    return kernel;
}
