/* Aberth's iteration on a secular equation, as in Bini and Robol's MPSolve.
 *
 * With nodes b_j and W_j = p(b_j) / (lead prod (b_j - b_k)), the roots of p are those of
 * 1 + sum W_j / (x - b_j). The nearer the nodes are to the roots, the better this is conditioned,
 * so doubles suffice. Root i is b_i + s_i d_i, where s_i is about the distance to the nearest other
 * node. */
#pragma once

#include "core/numeric/scalar.h"

typedef struct {
    size_t count;
    pd_complex *nearness; /* row i holds s_i / (b_i - b_j), and 0 for j = i */
    pd_complex *weights;  /* row i holds W_j / (b_i - b_j), and W_i / s_i for j = i */
    pd_complex *offsets;  /* the d_i */
    bool *moves;          /* the other roots stay at their nodes; this is used up */
} pd_secular;

/* Sets the offsets. Returns the work done. */
double pd_solve_secular(const pd_secular *equation);
