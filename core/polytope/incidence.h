/* Which points lie off which facets, and the facets of a facet. */
#pragma once

#include "core/polytope/spanning.h"

/* All zero is an empty one. The facets must be distinct, and true facets. */
typedef struct {
    int facets, points;
    size_t words;       /* of a row */
    int least_in_ridge; /* a number of points that every ridge has; 0 will do */
    bool is_compressed; /* each facet has a form that is 1 on the points off it; false will do */
    pd_bit_words rows;  /* for each facet, the points off it */

    /* Set by pd_index_incidence, where facets are many enough for that to pay. */
    size_t blocks;     /* of a column, each of PD_BLOCK_WORDS words; 0 without the index */
    int planes;        /* the bits of the largest row's size */
    uint64_t *columns; /* for each point the facets off it; then each bit of the rows' sizes */
    pd_bit_words room; /* that holds them */
} pd_incidence;

enum { PD_BLOCK_WORDS = 4 };

static inline uint64_t *pd_points_off(const pd_incidence *incidence, int facet) {
    return incidence->rows.items + (size_t)facet * incidence->words;
}

void pd_incidence_clear(void *incidence);
/* Every point is then on every facet. Functions that return bool are false without memory. */
bool pd_incidence_reset(pd_incidence *incidence, int facets, int points);
/* Makes it that of the rows that lie within these points, which it numbers from 0. */
bool pd_restrict_incidence(pd_incidence *incidence, const uint64_t *rows, int facets,
                           const uint64_t *points, size_t words);
/* Speeds up about this many calls of pd_find_ridges. Any change to the rows needs it again. */
bool pd_index_incidence(pd_incidence *incidence, int calls);

/* For each point. */
void pd_count_facets_off(const pd_incidence *incidence, int32_t *counts);

/* One thread's room for the search, and its result. */
typedef struct {
    pd_words ridges;
    pd_words members;
    pd_bit_words sets;
} pd_ridge_finder;

void pd_ridge_finder_clear(void *finder);
/* Lists the facets that meet this one in a ridge. They are those whose points off them, within this
 * facet, are a minimal set. `wanted` is NULL, or a set of facets, of whole blocks, to choose among.
 */
bool pd_find_ridges(pd_ridge_finder *finder, const pd_incidence *incidence, int facet,
                    const uint64_t *wanted);
/* For a facet of a compressed polytope whose incidence has the index: its spanning facets, as sets
 * of the polytope's points. Its rank is one more than its dimension. */
bool pd_find_spanning_ridges(pd_ridge_finder *finder, const pd_incidence *incidence, int facet,
                             int rank, pd_spanning_sets *spanning);
