/* Row reduction modulo a prime, recorded so that other primes can repeat it without any search. */
#pragma once

#include "core/base/array.h"

/* Primes have this many bits, so a sum of 2^20 products fits 128. */
enum { PD_TRACE_PRIME_BITS = 54, PD_WIDEST_MATRIX = 1000000 };

typedef struct {
    size_t values, columns; /* where its entries start in these two arrays */
    int32_t length;
} pd_trace_row;

/* A random combination of some rows, reduced by others, and made monic. */
typedef struct {
    int32_t sources, pivots; /* so many of `used`, one list after the other */
    int32_t result, width;
} pd_reduction;

typedef PD_ARRAY(uint64_t) pd_residues;

typedef struct {
    PD_ARRAY(pd_trace_row) rows;
    PD_ARRAY(pd_reduction) reductions;
    pd_words columns, used;
    pd_residues values; /* modulo the first prime; the input comes first */
    PD_ARRAY(__uint128_t) dense;
    uint64_t prime;
    int32_t widest;
    double work, replay_work;
} pd_trace;

void pd_trace_clear(void *trace);
/* Reduces a combination of the rows `sources` by the row that `pivots` names for each column, or
 * -1. Sets *result to a new row, or to -1 if nothing is left. False without memory. */
bool pd_reduce_rows(pd_trace *trace, const int32_t *sources, int32_t count, const int32_t *pivots,
                    int32_t width, int32_t *result);
/* Fills in the values after the input. False if the prime is unlucky. `dense` has room for
 * `widest`. */
bool pd_replay_trace(const pd_trace *trace, uint64_t prime, uint64_t *values, __uint128_t *dense);
