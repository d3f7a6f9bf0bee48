/* Step 1 for a polytope that constraints give: the given points have it as their hull, provided
 * that each facet of that hull lies in a constraint, which step 3 checks. */
#pragma once

#include "verify/problem.h"

typedef struct {
    size_t count, width;
    vf_numbers rows; /* each (b, a), for the value b + a x */
    vf_numbers multipliers;
    char *relations; /* `=`, `>` or, for at least, `+` */
    size_t relation_capacity;
} vf_region;

/* Reads the constraints and the multipliers, and lets the caller judge the former. */
bool vf_read_region(vf_reader *reader, vf_region *region);
void vf_region_clear(vf_region *region);
bool vf_check_empty_region(vf_verdict *verdict, const vf_region *region);
/* Coordinate k of a given point, times the scale, is at 2 k in its part of `scaled`. */
bool vf_check_vertices(vf_verdict *verdict, const vf_region *region, const vf_numbers *scaled,
                       vf_points *points);
