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

/* The values of a face's facets at q, and the facets where they are negative. */
typedef struct {
    pd_form_values values;
    pd_words open;
} pd_facet_signs;

void pd_facet_signs_clear(void *signs);
/* For a q inside. Functions that return bool are false without memory. */
bool pd_choose_signs(const pd_half_open *plan, const pd_incidence *incidence,
                     pd_facet_signs *signs);
/* For the ridges of a facet that misses the apex. */
bool pd_project_signs(pd_half_open *plan, const pd_incidence *incidence,
                      const pd_form_value *values, int apex, int facet, const pd_words *ridges,
                      pd_facet_signs *signs);

/* Below, `rows` has the points off each facet. */

/* The open facets that miss one point only, so that the face is a pyramid over them. */
int pd_count_open_bases(const pd_facet_signs *signs, const uint64_t *rows, size_t words);
/* The key of a factor of a join, from its spanning sets and its signs. `room` is for its own use.
 */
bool pd_canonize_signed(pd_canonizer *canonizer, const uint64_t *sets, int count,
                        const uint64_t *factor, size_t words, const pd_facet_signs *signs,
                        const uint64_t *rows, pd_bit_words *room);
/* The values of the factor's facets. */
bool pd_restrict_values(const pd_facet_signs *signs, const uint64_t *rows, const uint64_t *factor,
                        size_t words, pd_form_values *values);
/* Lowers the cost of each point as an apex for the open facets that miss it. */
void pd_favour_open_facets(const pd_incidence *incidence, const pd_form_values *values,
                           int32_t *costs);
