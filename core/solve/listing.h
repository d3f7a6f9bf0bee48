/* Lists of points as text, written piece by piece so that they can be streamed. */
#pragma once

#include "core/solve/solutions.h"

typedef enum { PD_AS_TABLE, PD_AS_PHC, PD_AS_JSON } pd_listing_format;

typedef struct {
    pd_listing_format format;
    const pd_system *system;
    bool with_verdicts; /* a table also says whether each point is real, certified or multiple */
    size_t written;
} pd_listing;

void pd_listing_begin(pd_bytes *text, const pd_listing *listing, size_t count);
void pd_listing_add(pd_bytes *text, pd_listing *listing, const pd_solution *solution);
/* Its two halves. Only the first depends on the place in the list, so threads can share the second.
 */
void pd_listing_lead(pd_bytes *text, pd_listing *listing);
void pd_listing_entry(pd_bytes *text, const pd_listing *listing, const pd_solution *solution);
/* One row: a JSON list of pairs, or else numbers that the reader takes. */
void pd_print_point(pd_bytes *text, pd_listing_format format, const pd_complex *point, size_t n);
/* One part of one coordinate, for a solution that has `digits`. */
void pd_print_digits(pd_bytes *text, const pd_solution *solution, size_t variable,
                     bool is_imaginary);
/* All that a solver found, with its verdicts. */
void pd_list_solutions(pd_bytes *text, pd_listing listing, const pd_solutions *solutions);
