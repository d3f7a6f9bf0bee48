/* The isolated points of an ideal modulo one prime, through a linear form u that tells them apart.
 * For those of each multiplicity, u is a root of a monic squarefree f, and coordinate v is g_v(u) /
 * f'(u). */
#pragma once

#include "core/groebner/quotient.h"

typedef struct {
    pd_quotient *quotient;
    int coordinates; /* the first variables, which determine the others */
    uint64_t *form;
} pd_projection;

typedef struct {
    pd_words shape;       /* by ascending multiplicity: that, and the degree of its f */
    pd_residues residues; /* for each, f without its lead and then every g_v, all of that length */
} pd_modular_points;

void pd_modular_points_clear(void *points);
/* `values` are those of the trace. The result does not depend on the seed if the form is generic.
 * False without memory. */
bool pd_find_modular_points(const pd_projection *projection, const uint64_t *values, uint64_t prime,
                            uint64_t seed, pd_modular_points *points);
double pd_cost_of_points(const pd_quotient *quotient);
bool pd_have_one_shape(const pd_modular_points *a, const pd_modular_points *b);
