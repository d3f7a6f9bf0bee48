/* How many steps a worker takes in a given time. */
#pragma once

#include <stdint.h>

/* All zero before the first budget. */
typedef struct {
    double steps_per_second;
    uint64_t last_steps;
} pd_pace;

uint64_t pd_pace_budget(const pd_pace *pace, double seconds);
void pd_pace_update(pd_pace *pace, uint64_t steps, double seconds);
