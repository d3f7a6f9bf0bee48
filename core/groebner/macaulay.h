/* Polynomials modulo a prime in the degree reverse lexicographic order, and the matrices of their
 * multiples. */
#pragma once

#include "core/base/intern_table.h"
#include "core/groebner/effort.h"
#include "core/groebner/trace.h"

enum { PD_MOST_EXACT_VARIABLES = 63, PD_MOST_EXACT_DEGREE = 30000 };

/* A monomial is its degree, and then an exponent for each variable. */
typedef uint16_t pd_exponent;
typedef pd_exponent pd_monomial_room[PD_MOST_EXACT_VARIABLES + 1];

typedef struct {
    size_t values, terms; /* where it starts in the trace's values, and in the ring's terms */
    int32_t length, lead;
    uint64_t mask; /* of its lead */
} pd_modular_polynomial;

typedef struct {
    int n;
    pd_effort *effort;
    pd_intern_table monomials;
    pd_words terms; /* monomials, descending within a polynomial */
    PD_ARRAY(pd_modular_polynomial) polynomials;
    pd_words minimal; /* the polynomials whose leads generate all others */
    pd_trace trace;
    bool is_trace_dropped; /* it grew too long to keep */

    /* The matrix in hand. */
    pd_words columns, pivots; /* for each column, its monomial, and a row that leads there or -1 */
    pd_words column_of;       /* for each monomial, or -1 */
    size_t first_entry;
} pd_ring;

void pd_ring_clear(void *ring);

static inline const pd_exponent *pd_monomial(const pd_ring *ring, int32_t number) {
    return (const pd_exponent *)(const void *)ring->monomials.keys.items +
           (size_t)number * (size_t)(ring->n + 1);
}

static inline bool pd_monomial_divides(const pd_ring *ring, const pd_exponent *a,
                                       const pd_exponent *b) {
    for (int v = 0; v <= ring->n; v++)
        if (a[v] > b[v])
            return false;
    return true;
}

/* Its number, or -1 without memory. This may move the others. */
int32_t pd_add_monomial(pd_ring *ring, const pd_exponent *monomial);
/* A divisor's mask has no other bits than this one. */
uint64_t pd_monomial_mask(const pd_ring *ring, const pd_exponent *monomial);
/* A polynomial whose lead divides the monomial, or -1. */
int32_t pd_find_reducer(pd_ring *ring, const pd_exponent *monomial);

void pd_begin_matrix(pd_ring *ring);
pd_status pd_add_column(pd_ring *ring, int32_t monomial, pd_error *error);
/* Adds the multiple of a polynomial whose first term is `lead`. */
pd_status pd_add_multiple_row(pd_ring *ring, int32_t polynomial, int32_t lead, int32_t *row,
                              pd_error *error);
/* Gives a pivot to every column that can have one, and puts the columns in descending order. */
pd_status pd_complete_matrix(pd_ring *ring, pd_error *error);
/* pd_reduce_rows in this matrix. A row that is left becomes the pivot of its first column. */
pd_status pd_reduce_to_pivot(pd_ring *ring, const int32_t *sources, int32_t count, int32_t *result,
                             pd_error *error);
/* Clears all other pivots' columns from the pivot of this one. */
pd_status pd_reduce_tail(pd_ring *ring, int32_t column, pd_error *error);
