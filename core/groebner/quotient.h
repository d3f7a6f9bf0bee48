/* The ring modulo an ideal, by its standard monomials: those that no lead divides. */
#pragma once

#include "core/groebner/macaulay.h"

typedef struct {
    pd_ring *ring;
    int dimension; /* of the solution set; -1 if it is empty */
    /* In dimension 0 there are `size` standard monomials. Otherwise the first `size` span all that
     * is supported on finitely many points, and those of the next degree follow. */
    int size;
    pd_words monomials, parents,
        variables; /* each but the first is its parent times its variable */

    /* For each variable and each of the first monomials, the place of their product among the
     * standard ones; or else, as -1 - row, a row of the trace that rewrites it. */
    int32_t *products;
    int32_t *place_of_column;
} pd_quotient;

/* Sets all but the products. */
pd_status pd_find_quotient(pd_arena *arena, pd_ring *ring, pd_quotient **quotient, pd_error *error);
pd_status pd_find_products(pd_arena *arena, pd_quotient *quotient, pd_error *error);
