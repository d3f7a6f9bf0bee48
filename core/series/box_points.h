/* Goes through the lattice points of a half-open box. */
#pragma once

#include "core/series/box_group.h"

typedef struct pd_box_walker pd_box_walker;
struct pd_box_walker {
    const pd_box_group *group; /* with all its elements */
    /* For each coordinate. An open one runs from 1 to N, and any other from 0 to N - 1. */
    const int32_t *weights;
    const bool *is_open;
    uint64_t *counts; /* by degree */

    /* Optional, and slow: sees each point, with 1 taken from its open coordinates. */
    void (*see)(pd_box_walker *walker, const int64_t *point);
    /* Is asked now and then in a large box. */
    bool (*may_go_on)(pd_box_walker *walker);

    struct pd_box_level *levels;
    int64_t *points;
    int32_t *lanes;
    int64_t until_asking;
};

/* Sets what it needs for itself. Check the arena afterwards. */
void pd_box_walker_init(pd_arena *arena, int most_width, pd_box_walker *walker);
/* False if it was stopped. */
bool pd_count_box_points(pd_box_walker *walker);
