/* Complex doubles, and small dense systems of them. */
#pragma once

#include "core/base/random.h"
#include "core/poly/gaussian.h"

/* The macro I goes, since FLINT's headers use that name. */
#include <complex.h>
#include <math.h>
#undef I

typedef double _Complex pd_complex;

#define PD_TAU 6.283185307179586476925

static inline pd_complex pd_make_complex(double re, double im) {
    return (union {
               double parts[2];
               pd_complex whole;
           }){{re, im}}
        .whole;
}

/* Within a factor of the square root of 2 of the absolute value, and quick. */
static inline double pd_size_of(pd_complex z) {
    return fabs(creal(z)) + fabs(cimag(z));
}

static inline pd_complex pd_turn(double angle) {
    return pd_make_complex(cos(angle), sin(angle));
}

static inline pd_complex pd_exp(pd_complex z) {
    return exp(creal(z)) * pd_turn(cimag(z));
}

static inline pd_complex pd_random_phase(pd_random *random) {
    return pd_turn(PD_TAU * pd_random_real(random));
}

/* The same logarithm on the principal branch. */
static inline pd_complex pd_principal(pd_complex z) {
    return pd_make_complex(creal(z), cimag(z) - PD_TAU * rint(cimag(z) / PD_TAU));
}

static inline pd_complex pd_scale_complex(pd_complex z, int exponent) {
    return pd_make_complex(ldexp(creal(z), exponent), ldexp(cimag(z), exponent));
}

/* x times 2^exponent, rounded; and in *rest, if given, what the rounding left. */
pd_complex pd_round_gaussian(const pd_gaussian *x, slong exponent, pd_complex *rest);
void pd_gaussian_of_complex(pd_gaussian *x, pd_complex z, slong exponent);
/* The base-2 logarithm of the absolute value, within 1/2; x must not be zero. */
double pd_log_size(const pd_gaussian *x);
/* Solves in place, for an n by n matrix by rows, which is destroyed. False if it is singular. */
bool pd_solve_dense(int n, pd_complex *matrix, pd_complex *vector);
