/* Sparse Laurent polynomials over the Gaussian rationals. All zero is the zero polynomial.
 * Functions that return bool are false without memory, and leave their operands fit to clear. */
#pragma once

#include "core/poly/gaussian.h"

typedef struct {
    int variable;
    fmpz exponent;
} pd_power;

typedef struct {
    pd_gaussian coefficient;
    PD_ARRAY(pd_power) powers;
    size_t position; /* keeps terms in the order in which they were written */
} pd_term;

/* In normal form, variables ascend in a term, and no exponent, coefficient or monomial is void or
 * repeated. */
typedef PD_ARRAY(pd_term) pd_polynomial;

void pd_polynomial_clear(void *polynomial);
/* Appends a constant term, and returns it. */
pd_term *pd_polynomial_add_term(pd_polynomial *polynomial, const pd_gaussian *coefficient);
bool pd_term_multiply(pd_term *term, int variable, const fmpz_t exponent);
bool pd_polynomial_append(pd_polynomial *sum, const pd_polynomial *addend);
void pd_polynomial_negate(pd_polynomial *polynomial);
/* In place, and in normal form unless both are single terms. */
bool pd_polynomial_multiply(pd_polynomial *product, const pd_polynomial *factor);
void pd_polynomial_normalize(pd_polynomial *polynomial);
/* Multiplies by the monomial that makes no exponent of the first n variables negative; and with
 * `fully`, the least of each 0. */
bool pd_shift_exponents(pd_polynomial *polynomial, int n, bool fully);
/* Renames each variable v as renaming[v]. */
void pd_polynomial_rename(pd_polynomial *polynomial, const int *renaming);
