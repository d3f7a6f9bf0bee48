/* FLINT's matrices and polynomials modulo a prime, owned by an arena. */
#pragma once

#include "core/base/arena.h"
#include "core/base/random.h"

#include <flint/nmod.h>
#include <flint/nmod_mat.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>
#include <flint/nmod_vec.h>

nmod_mat_struct *pd_modular_matrix(pd_arena *arena, slong rows, slong columns, ulong prime);
nmod_poly_struct *pd_modular_polynomials(pd_arena *arena, size_t count, ulong prime);
nmod_poly_factor_struct *pd_modular_factors(pd_arena *arena);
ulong *pd_random_residues(pd_arena *arena, slong count, ulong prime, pd_random *random);
/* A prime of PD_TRACE_PRIME_BITS bits, with room for any number of larger ones. */
ulong pd_random_prime(pd_random *random);
/* The columns of the result span the kernel of a reduced echelon form, and its rows `free_rows` are
 * the identity. */
nmod_mat_struct *pd_modular_kernel(pd_arena *arena, const nmod_mat_t echelon, ulong prime,
                                   slong *free_rows);
