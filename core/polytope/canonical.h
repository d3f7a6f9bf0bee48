/* An order for the points and facets of an incidence that depends little on their numbering.
 *
 * The key is the whole incidence in that order, so equal keys always mean isomorphic polytopes.
 * Isomorphic ones mostly get equal keys, and where they do not, only time is lost. */
#pragma once

#include "core/polytope/incidence.h"

/* One thread's room, and the result. */
typedef struct {
    pd_bit_words key; /* its first word has the sizes, and is never 0 */
    uint64_t hash;

    pd_bit_words lines, ranked, items, item_hashes;
    PD_ARRAY(uint32_t) numbers;
    pd_words order;
} pd_canonizer;

void pd_canonizer_clear(void *canonizer);
/* Of `facets` rows of `words` words each, whose union is `points`, and which tell those apart.
 * False without memory. */
bool pd_canonize(pd_canonizer *self, const uint64_t *rows, int facets, const uint64_t *points,
                 size_t words);
