/* Gaussian rationals. Results may alias operands. */
#pragma once

#include "core/base/array.h"

typedef struct {
    fmpq re, im;
} pd_gaussian;

#define PD_GAUSSIAN(real, imaginary) ((pd_gaussian){{real, 1}, {imaginary, 1}})

void pd_gaussian_clear(void *number);
/* All 1. */
pd_gaussian *pd_gaussians(pd_arena *arena, size_t count);
void pd_gaussian_set(pd_gaussian *result, const pd_gaussian *x);
bool pd_gaussian_is_zero(const pd_gaussian *x);
bool pd_gaussian_is_one(const pd_gaussian *x);
void pd_gaussian_negate(pd_gaussian *x);
void pd_gaussian_add(pd_gaussian *result, const pd_gaussian *x, const pd_gaussian *y);
void pd_gaussian_multiply(pd_gaussian *result, const pd_gaussian *x, const pd_gaussian *y);
void pd_gaussian_divide(pd_gaussian *result, const pd_gaussian *x, const pd_gaussian *y);
void pd_gaussian_power(pd_gaussian *result, const pd_gaussian *x, const fmpz_t exponent);
/* The length of its longest numerator or denominator; 0 for 0 and the four units. */
size_t pd_gaussian_bits(const pd_gaussian *x);
/* As the reader takes it: 3/2, or (1 - 2*i). */
void pd_gaussian_print(pd_bytes *text, const pd_gaussian *x);
