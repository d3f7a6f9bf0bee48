/* Lattices that points span. */
#pragma once

#include "core/lattice/smith.h"

/* A short basis, as rows, of the integer vectors x with matrix * x = 0. */
pd_status pd_integer_kernel(pd_arena *arena, const fmpz_mat_t matrix, fmpz_mat_struct **kernel,
                            pd_error *error);
/* Lists rows that are independent and span all, earliest first. Returns how many, or -1. */
int pd_independent_rows(pd_arena *arena, const fmpz_mat_t matrix, int **rows);

typedef struct {
    fmpz_mat_struct *basis_change; /* unimodular; its last rows vanish on the differences */
    fmpz_mat_struct *coordinates;  /* of each point minus the first, by the first rows */
} pd_span;

/* Writes integer points in a basis of the lattice of their affine span. */
pd_status pd_affine_span(pd_arena *arena, const fmpz_mat_t points, pd_span *span, pd_error *error);
/* The index of the lattice that the rows generate, in its saturation. */
pd_status pd_lattice_index(const fmpz_mat_t generators, fmpz_t index, pd_error *error);
