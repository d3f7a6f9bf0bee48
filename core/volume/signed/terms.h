/* The sum of Lawrence's terms z^d / (D prod q[i]) over some cells of the dual, with what they show
 * of the vertices. Each worker has one. */
#pragma once

#include "core/base/modular.h"
#include "core/base/rational.h"
#include "core/triangulation/observer.h"

enum { PD_MOST_PRIMES = 256, PD_MOST_LIMBS = 48, PD_KNOWN_DENOMINATORS = 1021 };

/* With no primes and no fractions, only the vertices are looked at. */
typedef struct {
    int dimension, rows;
    const fmpz *offsets; /* b, by label */
    int primes;
    pd_modulus moduli[PD_MOST_PRIMES];
    uint64_t shifts[PD_MOST_LIMBS + 1][PD_MOST_PRIMES]; /* 2^(64 (k + 2)) */
    bool in_fractions;
    slong precision; /* of their sum, or 0 if it is exact */
} pd_term_plan;

typedef struct {
    pd_observer observer;
    const pd_term_plan *plan;
    bool is_outside;  /* a cell's vertex is outside the polytope, so the lifting is too coarse */
    bool has_pole;    /* some q[i] is 0 */
    fmpz denominator; /* the least common one of the vertices' slacks, unless in fractions */
    slong slack_bits; /* every slack is below 2 to this power */

    pd_mod_fraction sums[PD_MOST_PRIMES];
    pd_fraction_sum fractions;

    ulong known[PD_KNOWN_DENOMINATORS]; /* that divide the denominator */
    fmpz z, product;
    fmpq term;
} pd_terms;

/* Replaces the primes by this many later ones. */
void pd_plan_primes(pd_term_plan *plan, int primes);
/* Starts, or starts again, on memory that was zero at first. */
void pd_begin_terms(pd_terms *terms, const pd_term_plan *plan);
void pd_terms_clear(void *terms);
/* The sum of several modulo a prime of their plan. False if it divides a denominator. */
bool pd_residue_of_terms(const pd_terms *terms, int count, int prime, uint64_t *residue);
