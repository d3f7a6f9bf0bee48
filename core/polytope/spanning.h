/* The few facets that determine a compressed polytope.
 *
 * Its facets' forms are 0 or 1 on each vertex, so each is the set of the vertices off it. Any of
 * them that span the linear forms fix all relations among the vertices, and so the polytope. Modulo
 * 2 they have the same rank, since those of a flag are triangular on a simplex.
 *
 * The spanning facets are those whose sets are no sum of strictly smaller ones. That depends on no
 * numbering, and leaves hardly more than the rank, where all facets may be thousands. */
#pragma once

#include "core/base/bits.h"

/* Sets are offered by size. All zero is ready for pd_begin_spanning. */
typedef struct {
    size_t words;
    int count, rank;
    pd_bit_words sets;               /* those that were kept */
    pd_bit_words echelon;            /* sets that each start at a point of their own, its lead */
    pd_words places;                 /* in the echelon form, by lead */
    uint64_t *leads, *earlier_leads; /* all, and those from smaller sets */
    uint64_t *rest;
    pd_bit_words by_size;
    pd_words order;
} pd_spanning_sets;

void pd_spanning_sets_clear(void *spanning);
/* For at most this many sets. These two are false without memory. */
bool pd_begin_spanning(pd_spanning_sets *self, int most, size_t words);
/* From all facets, in any order. */
bool pd_choose_spanning(pd_spanning_sets *self, const uint64_t *rows, int facets, size_t words);

/* Offers the listed rows, without the points that are gone. They must all have one size then,
 * larger than any before. */
void pd_offer_sets(pd_spanning_sets *self, const uint64_t *rows, const int32_t *listed, int count,
                   const uint64_t *gone);
