/* A Groebner basis modulo a prime. */
#pragma once

#include "core/groebner/macaulay.h"
#include "core/poly/system.h"

/* The system must have real coefficients, and no negative exponent. The prime must divide none of
 * their denominators. The basis is the ring's `minimal`. */
pd_status pd_find_groebner_basis(pd_arena *arena, const pd_system *system, uint64_t prime,
                                 pd_effort *effort, pd_ring **ring, pd_error *error);
/* The values with which the trace starts. False if the prime divides a numerator or a denominator.
 */
bool pd_reduce_coefficients(const pd_system *system, uint64_t prime, uint64_t *values);
/* False if the prime divides the denominator. */
bool pd_residue_of(const fmpq_t number, uint64_t prime, uint64_t *residue);
