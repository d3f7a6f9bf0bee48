/* The Hilbert function of a system at a point modulo a prime, which needs no tolerance. */
#pragma once

#include "core/groebner/effort.h"
#include "core/poly/system.h"

typedef struct {
    ulong prime;
    ulong unit; /* the image of i */
    ulong *coordinates;
} pd_modular_point;

/* False if the prime divides a denominator. */
bool pd_residue_of_gaussian(const pd_gaussian *number, const pd_modular_point *point,
                            ulong *residue);
/* A variable with a negative exponent must not be zero. */
bool pd_vanishes_at(const pd_polynomial *polynomial, const pd_modular_point *point);
/* At a solution. Appends the functionals of each depth, until there are none or more than `bound`
 * in all. */
pd_status pd_find_local_hilbert_function(pd_arena *arena, const pd_system *system,
                                         const pd_modular_point *point, double bound,
                                         pd_effort *effort, pd_words *hilbert, pd_error *error);
