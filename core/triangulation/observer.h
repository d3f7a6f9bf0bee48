/* What a walk shows of each cell, where more is wanted than its volume. */
#pragma once

#include "core/search/search.h"

/* With a second set of heights, and the vector that is the sum of weights[j] v[j]. */
typedef struct {
    const fmpz *heights, *weights; /* by label */
    bool as_cones;                 /* in place of those: each cell as a half-open cone */
} pd_observed;

typedef struct {
    const int32_t *basis;
    const fmpz *determinant;
    const fmpz *coordinates; /* D times those of the vector */
    const fmpz *slacks;      /* under the second heights, for each row */
} pd_cell_sight;

/* Without the facets that the walk's q lies beyond, the cones of the cells are disjoint. */
typedef struct {
    const struct pd_cell_view *view;
    const fmpz *determinant;
    const bool *is_open; /* the facet opposite each point */
} pd_cone_sight;

/* It is handed to a worker in its outcome. */
struct pd_observer {
    void (*see)(pd_observer *observer, const pd_cell_sight *cell);
    void (*see_cone)(pd_observer *observer, const pd_cone_sight *cone);
    /* Optional: a cone of determinant 1 may instead be counted here, by its number of open facets.
     */
    uint64_t *unit_cones;
};
