/* Rational functions of t whose poles are roots of unity: the series of graded cones and rings. */
#pragma once

#include "core/search/search.h"

#include <flint/fmpq_poly.h>
#include <flint/fmpz_poly.h>

/* The numerator over the product of the (1 - t^e). All zero bytes are the series 0. */
typedef struct {
    fmpz_poly_struct numerator;
    pd_words exponents;
} pd_series;

typedef PD_ARRAY(pd_series) pd_series_terms;

/* A polynomial may have this many coefficients. */
enum { PD_LONGEST_SERIES = 1 << 24 };

void pd_series_clear(void *series);
void pd_series_terms_clear(void *terms);
/* Refuses a length that is past the limit, and says how far. */
pd_status pd_check_series_length(double length, pd_error *error);

/* Adds terms whose numerators are no longer than their denominators, or any single one. The sum is
 * in lowest terms, as far as the form allows, and its exponents ascend. They are as many as the
 * order of the pole at 1, unless that would make them far larger. */
pd_status pd_add_series(const pd_runner *runner, const pd_series_terms *terms, pd_series *sum,
                        fmpz_t period, pd_error *error);
/* Sets the first coefficients of the power series. */
void pd_expand_series(const pd_series *series, fmpz *coefficients, slong count);
bool pd_series_are_equal(const pd_series *first, const pd_series *second);
/* For a pole of this order at 1. */
bool pd_is_palindromic(const pd_series *series, int order);
/* The coefficient of t^n is polynomial n mod period at n, from this n on. */
slong pd_start_of_polynomials(const pd_series *series);
pd_status pd_find_polynomials(pd_arena *arena, const pd_series *series, int order, int period,
                              fmpq_poly_struct **polynomials, pd_error *error);
