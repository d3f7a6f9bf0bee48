/* The part of a quotient ring that is supported on finitely many points, modulo one prime. It is
 * the sum of the local rings of the isolated points, and of what is embedded in larger components.
 */
#pragma once

#include "core/groebner/quotient.h"
#include "core/groebner/residues.h"

typedef struct {
    slong size;
    nmod_mat_struct **actions; /* of each variable */
    /* NULL in dimension 0. Otherwise a random element by its standard monomials: it vanishes on the
     * larger components, and at no isolated point. */
    ulong *element;
} pd_finite_part;

/* `values` are those of the trace modulo the prime. False without memory. */
bool pd_find_finite_part(pd_arena *arena, const pd_quotient *quotient, const uint64_t *values,
                         ulong prime, pd_random *random, pd_finite_part *part);
double pd_cost_of_finite_part(const pd_quotient *quotient);
