/* Step 1: from the stated problem to the points whose hull is measured. */
#pragma once

#include "verify/reader.h"

typedef struct {
    size_t count, size; /* of the vectors (1, point) */
    vf_numbers vectors, lifting;
    mpz_t scale, components; /* the value is the total divided by scale^dimension */
    uint64_t
        *loose; /* NULL, or for each point the set of the constraints that are not tight there */
    size_t loose_words;
} vf_points;

/* Each reads its part of the file, checks it, and appends the vectors that follow from it. */
bool vf_check_system(vf_reader *reader, vf_points *points);
bool vf_check_polytope(vf_reader *reader, vf_points *points);

/* Ends the echo of the problem's lines, and lets the caller judge them. */
bool vf_confirm_problem(vf_reader *reader);
/* Whether some constraint is tight on these points of a facet, and not on the point `off`. True
 * where there are no constraints, or no facets. */
bool vf_lies_in_constraint(const vf_points *points, const uint32_t *facet, size_t count,
                           uint32_t off);
