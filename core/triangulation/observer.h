/* What a walk shows of each cell, where more is wanted than its volume. */
#pragma once

#include "core/search/search.h"

/* With a second set of heights, and the vector that is the sum of weights[j] v[j]. */
typedef struct {
    const fmpz *heights, *weights; /* by label */
} pd_observed;

typedef struct {
    const int32_t *basis;
    const fmpz *determinant;
    const fmpz *coordinates; /* D times those of the vector */
    const fmpz *slacks;      /* under the second heights, for each row */
} pd_cell_sight;

/* It is handed to a worker in its outcome. */
struct pd_observer {
    void (*see)(pd_observer *observer, const pd_cell_sight *cell);
};
