/* Lattices that points span. */
#pragma once

#include "core/lattice/smith.h"
#include "core/search/search.h"

/* A short basis, as rows, of the integer vectors x with matrix * x = 0. */
pd_status pd_integer_kernel(pd_arena *arena, const fmpz_mat_t matrix, fmpz_mat_struct **kernel,
                            pd_error *error);
/* Lists rows that are independent and span all, earliest first. Returns how many, or -1. */
int pd_independent_rows(pd_arena *arena, const fmpz_mat_t matrix, int **rows);
/* Also lists as many columns, in no order: the earliest ones that are independent. */
int pd_find_pivots(pd_arena *arena, const fmpz_mat_t matrix, int **rows, int32_t **columns);

typedef struct {
    fmpz_mat_struct *basis_change; /* unimodular; its last rows vanish on the differences */
    fmpz_mat_struct *coordinates;  /* of each point minus the first, by the first rows */
} pd_span;

/* Writes integer points in a basis of the lattice of their affine span. */
pd_status pd_affine_span(pd_arena *arena, const fmpz_mat_t points, pd_span *span, pd_error *error);
/* The same for points of which the first is the origin. The span may then borrow them. */
pd_status pd_linear_span(pd_arena *arena, fmpz_mat_t differences, pd_span *span, pd_error *error);
/* The index of the lattice that the rows generate, in its saturation. */
pd_status pd_lattice_index(const fmpz_mat_t generators, fmpz_t index, pd_error *error);
/* The Hermite basis of the lattice that the rows generate, which must have full rank and an index
 * that divides the modulus. The runner, which may be NULL, can stop it. */
pd_status pd_lattice_basis(pd_arena *arena, const pd_runner *runner, const fmpz_mat_t generators,
                           const fmpz_t modulus, fmpz_mat_struct **basis, pd_error *error);
/* Replaces a vector by its coordinates in a Hermite basis. False if it is not in that lattice. */
bool pd_write_in_basis(const fmpz_mat_t basis, fmpz *vector);
void pd_diagonal_product(fmpz_t product, const fmpz_mat_t basis);
