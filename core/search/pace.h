/* How many steps a worker takes in a given time. */
#pragma once

#include <stdint.h>

/* All zero before the first budget. */
typedef struct {
    double steps_per_second;
    uint64_t last_steps, budget;
    uint64_t unclocked_steps; /* since the clock last moved */
} pd_pace;

uint64_t pd_pace_budget(pd_pace *pace, double seconds);
void pd_pace_update(pd_pace *pace, uint64_t steps, double seconds);
