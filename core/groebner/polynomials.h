/* FLINT's polynomials in one variable over the integers, owned by an arena. */
#pragma once

#include "core/base/arena.h"

#include <flint/fmpz_poly.h>
#include <flint/fmpz_poly_factor.h>

static inline void pd_integer_polynomial_clear(void *polynomial) {
    fmpz_poly_clear(polynomial);
}

/* All zero bytes are the polynomial 0. */
static inline fmpz_poly_struct *pd_integer_polynomials(pd_arena *arena, size_t count) {
    return PD_OWNED(arena, fmpz_poly_struct, count, pd_integer_polynomial_clear);
}

static inline void pd_integer_factors_clear(void *factors) {
    fmpz_poly_factor_clear(factors);
}

static inline fmpz_poly_factor_struct *pd_integer_factors(pd_arena *arena) {
    fmpz_poly_factor_struct *factors =
        PD_OWNED(arena, fmpz_poly_factor_struct, 1, pd_integer_factors_clear);
    if (factors)
        fmpz_poly_factor_init(factors);
    return factors;
}

/* Points of one multiplicity. For each root u of the squarefree `roots`, coordinate v is
 * numerators[v](u) / (scales[v] roots'(u)). Without numerators, u is the one coordinate. */
typedef struct {
    int multiplicity;
    fmpz_poly_struct *roots, *numerators;
    fmpz *scales;
} pd_point_group;

typedef struct {
    int count, coordinates;
    pd_point_group *groups;
} pd_point_groups;
