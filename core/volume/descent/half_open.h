/* Half-open faces, with which the descent through a compressed polytope gives its h*-polynomial.
 *
 * Fix a generic vector q, and take from the cone over a face the facets whose forms are negative at
 * q. Such a cone is the disjoint union of the half-open pyramids from its apex v over the facets G
 * that miss v, and the form H of a ridge has the value H(q) - G(q) H(v) there. So h is the sum of
 * the h(G), each times t if G(q) < 0. It depends only on the face and the signs.
 *
 * The descent takes h at t = 2^digit_bits in place of the volume, so that its sums and products are
 * those of whole numbers. No coefficient exceeds the number of cells. */
#pragma once

#include "core/polytope/canonical.h"

#include <stdatomic.h>

typedef struct {
    uint64_t seed;
    ulong digit_bits;
    atomic_bool has_tie; /* q was not generic, or grew too long; the sums are then of no use */
} pd_half_open;

__extension__ typedef __int128 pd_form_value;
typedef PD_ARRAY(pd_form_value) pd_form_values;

/* All facets of a face, as the sets of the points off them, with their values at q. */
typedef struct {
    int count;
    size_t words;
    const uint64_t *rows;
    const pd_form_value *values; /* NULL where q is inside */
} pd_signed_facets;

/* The values of a facet's ridges. Functions that return bool are false without memory. */
bool pd_project_values(pd_half_open *plan, const pd_incidence *incidence,
                       const pd_form_value *values, int apex, int facet, const pd_words *ridges,
                       pd_form_values *projected);
/* Of the facets that miss one point only, so that the face is a pyramid over them. */
int pd_count_open_bases(const pd_signed_facets *facets);
/* The key of a factor of a join, from its spanning sets and its signs. `room` is for its own use.
 */
bool pd_canonize_signed(pd_canonizer *canonizer, const uint64_t *sets, int count,
                        const uint64_t *factor, const pd_signed_facets *facets, pd_bit_words *room);
/* The values for the factor's own incidence. */
bool pd_restrict_values(const pd_half_open *plan, const pd_signed_facets *facets,
                        const uint64_t *factor, const pd_incidence *incidence,
                        pd_form_values *values);
