/* What is to be solved, and the same as an ideal over the rationals. */
#pragma once

#include "core/poly/system.h"

/* The solutions of `system` at which no denominator is zero, and in the torus no coordinate. */
typedef struct {
    const pd_system
        *system; /* with no equation that is zero; outside the torus, no negative exponent */
    const pd_system *denominators; /* in the same variables */
    bool torus;
} pd_locus;

typedef struct {
    pd_system *system;
    /* The locus's variables come first. With coefficients that are not real, one for i follows, so
     * that the ideal has the conjugate system's solutions too. Then come the inverses of the
     * denominators. */
    bool has_unit;
    int coordinates;
} pd_ideal;

bool pd_has_real_coefficients(const pd_system *system);
pd_status pd_ideal_of(pd_arena *arena, const pd_locus *locus, pd_ideal *ideal, pd_error *error);
/* The real and the imaginary part of each equation: those of its solutions that the conjugate
 * shares. */
pd_status pd_split_into_parts(pd_arena *arena, const pd_system *system, const pd_system **parts,
                              pd_error *error);
/* With this many random linear equations more. */
pd_status pd_slice_system(pd_arena *arena, const pd_system *system, int count, uint64_t seed,
                          const pd_system **sliced, pd_error *error);
